package draft

import (
	"cmp"
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Claim says how strongly a piece should be preferred for the units that are being solved.
type Claim int

// The claims, from the weakest.
const (
	Unwelcome Claim = iota
	Welcome
	Pressing
	required
)

// maxOffered bounds the pieces with the weakest claim. A few units cannot hold more, and each piece slows the search.
const maxOffered = 400

// Offer returns the pieces that could go between the draft and the later
// layouts, with their claims as priorities. A piece is left out if one ahead of
// it in its stack is, or if it must wait for a piece of the later layouts.
func (d *Draft) Offer(later []domain.Layout, claimOf func(*Piece) Claim) []search.Piece {
	reserved := d.PiecesOn(later...)
	level := make([]int, len(d.Todo))
	for _, pc := range d.Todo {
		if d.needsPlace(pc) && !reserved[pc] {
			level[pc.N] = int(claimOf(pc))
		}
	}
	depth := make([]int, len(d.Todo)) // how many pieces must come off first
	for _, stack := range d.Stacks {
		var stop *Piece
		ahead := 0
		for _, pc := range stack {
			if d.Placed[pc.N] {
				continue
			}
			if stop != nil && pc.Rank > stop.Rank {
				level[pc.N] = int(Unwelcome)
			} else if stop == nil && level[pc.N] == int(Unwelcome) {
				stop = pc
			}
			depth[pc.N], ahead = ahead, ahead+1
		}
	}
	d.raiseAhead(level)

	offered := slices.DeleteFunc(slices.Clone(d.Todo), func(pc *Piece) bool { return d.Placed[pc.N] || level[pc.N] == int(Unwelcome) })
	slices.SortStableFunc(offered, func(a, b *Piece) int {
		return cmp.Or(cmp.Compare(level[b.N], level[a.N]), cmp.Compare(depth[a.N], depth[b.N]))
	})
	var pieces []search.Piece
	for i, pc := range offered {
		if i >= maxOffered && level[pc.N] == int(Welcome) {
			break
		}
		pieces = append(pieces, search.Piece{ID: pc.ID, Item: pc.Item, Bulk: pc.Bulk, Rank: pc.Rank, Priority: level[pc.N]})
	}
	return pieces
}

// OfferByPriority is like [Draft.Offer] with one claim for the pieces that pass a test, but leaves them their own priorities.
func (d *Draft) OfferByPriority(claim Claim, test func(*Piece) bool) []search.Piece {
	pieces := d.Offer(nil, func(pc *Piece) Claim {
		if test(pc) {
			return claim
		}
		return Unwelcome
	})
	for i := range pieces {
		pieces[i].Priority = d.ByID[pieces[i].ID].Priority
	}
	return pieces
}

// Fitting drops the pieces that fit none of the stock, and those behind them.
func (p *Planning) Fitting(pieces []search.Piece, stock []domain.Stock) []search.Piece {
	stock = p.KindsOf(stock)
	stop := map[string]int{}
	pieces = slices.DeleteFunc(pieces, func(pc search.Piece) bool {
		if p.FitsAny(p.ByID[pc.ID], stock) {
			return false
		}
		if rank, stopped := stop[pc.Stack]; pc.Stack != "" && (!stopped || pc.Rank < rank) {
			stop[pc.Stack] = pc.Rank
		}
		return true
	})
	return slices.DeleteFunc(pieces, func(pc search.Piece) bool {
		rank, stopped := stop[pc.Stack]
		return stopped && pc.Rank > rank
	})
}

// AddPieces returns l with more pieces in it, if any will fit. The later layouts stay valid after it.
func (d *Draft) AddPieces(ctx context.Context, share float64, l domain.Layout, later []domain.Layout, claimOf func(*Piece) Claim) domain.Layout {
	own := d.PiecesOn(l)
	pieces := d.Offer(later, func(pc *Piece) Claim {
		if own[pc] {
			return required
		}
		return claimOf(pc)
	})
	if len(pieces) == len(own) || len(own) == 0 {
		return l
	}
	unit, _ := d.Index.Unit(l.Stock)
	start := l
	if !d.KeepsRemnants(unit) {
		start.Remnants = nil
	}
	stock := []domain.Stock{unit}
	filled := d.Solve(ctx, share, search.Problem{Stock: stock, Pieces: d.Fitting(pieces, stock), Start: []domain.Layout{start}, Window: true}, search.Effort{}).Layouts
	got := d.PiecesOn(filled...)
	for pc := range own {
		if !got[pc] {
			return l
		}
	}
	if len(got) == len(own) {
		return l
	}
	return filled[0]
}
