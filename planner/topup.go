package planner

import (
	"cmp"
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// claim is how strong a piece's right is to a place on the units being solved.
type claim int

const (
	unwelcome claim = iota
	welcome
	preferred
	pressing
	required
)

const (
	// maxOffered bounds the pieces that are merely welcome: a few units cannot
	// hold more, and each one slows the search.
	maxOffered = 400
	// maxFillerTrials bounds the fillers tried one by one beside a remnant.
	maxFillerTrials = 16
)

// offer returns the pieces that could go between the draft and the later
// layouts, with their claims as priorities. A piece is left out if one ahead of
// it in its stack is, or if it must wait for a piece of the later layouts.
func (d *draft) offer(later []domain.Layout, claimOf func(*piece) claim) []search.Piece {
	reserved := d.piecesOn(later...)
	level := make([]int, len(d.todo))
	for _, pc := range d.todo {
		if !d.placed[pc.n] && !pc.barred && !reserved[pc] {
			level[pc.n] = int(claimOf(pc))
		}
	}
	depth := make([]int, len(d.todo)) // how many pieces must come off first
	for _, stack := range d.stacks {
		var stop *piece
		ahead := 0
		for _, pc := range stack {
			if d.placed[pc.n] {
				continue
			}
			if stop != nil && pc.Rank > stop.Rank {
				level[pc.n] = int(unwelcome)
			} else if stop == nil && level[pc.n] == int(unwelcome) {
				stop = pc
			}
			depth[pc.n], ahead = ahead, ahead+1
		}
	}
	d.raiseAhead(level)

	offered := slices.DeleteFunc(slices.Clone(d.todo), func(pc *piece) bool { return d.placed[pc.n] || level[pc.n] == int(unwelcome) })
	slices.SortStableFunc(offered, func(a, b *piece) int {
		return cmp.Or(cmp.Compare(level[b.n], level[a.n]), cmp.Compare(depth[a.n], depth[b.n]))
	})
	var pieces []search.Piece
	for i, pc := range offered {
		if i >= maxOffered && level[pc.n] == int(welcome) {
			break
		}
		pieces = append(pieces, search.Piece{Item: pc.Item, Rank: pc.Rank, Priority: level[pc.n]})
	}
	return pieces
}

// fill solves the units as a window. It fails unless all the pieces of must get a place.
func (d *draft) fill(ctx context.Context, share float64, problem search.Problem, must map[*piece]bool) ([]domain.Layout, bool) {
	problem.Window = true
	kinds := kindsOf(problem.Stock)
	problem.Pieces = d.fitting(problem.Pieces, kinds)
	layouts := d.solve(ctx, share, problem, search.Effort{}).Layouts
	got := d.piecesOn(layouts...)
	for pc := range must {
		if !got[pc] {
			return nil, false
		}
	}
	return layouts, true
}

// fitting drops the pieces that fit none of the stock, and those behind them.
func (d *draft) fitting(pieces []search.Piece, stock []domain.Stock) []search.Piece {
	stop := map[string]int{}
	pieces = slices.DeleteFunc(pieces, func(pc search.Piece) bool {
		if d.fitsAny(d.byID[pc.ID], stock) {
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

// topUp returns l with more pieces in it, if any will go. The later layouts still stand after it.
func (d *draft) topUp(ctx context.Context, share float64, l domain.Layout, later []domain.Layout, claimOf func(*piece) claim) domain.Layout {
	own := d.piecesOn(l)
	pieces := d.offer(later, func(pc *piece) claim {
		if own[pc] {
			return required
		}
		return claimOf(pc)
	})
	if len(pieces) == len(own) || len(own) == 0 {
		return l
	}
	unit, _ := d.index.Unit(l.Stock)
	start := l
	if d.job.Rules.MinRemnant == (domain.Size{}) && !unit.IsRoll() {
		start.Remnants = nil
	}
	filled, ok := d.fill(ctx, share, search.Problem{Stock: []domain.Stock{unit}, Pieces: pieces, Start: []domain.Layout{start}}, own)
	if !ok || len(filled[0].Placements) == len(own) {
		return l
	}
	return filled[0]
}

// withFillers spends the waste of the open layouts on pieces that are not yet due.
func (d *draft) withFillers(ctx context.Context, open func(i int) bool) *draft {
	isFiller := func(pc *piece) bool { return pc.filler }
	if len(d.left(isFiller)) == 0 {
		return d
	}
	filled, layouts := d.draft(nil), d.settled()
	for i, l := range layouts {
		share, later := 1/float64(len(layouts)-i), layouts[i+1:]
		switch {
		case !open(i) || d.budget.spent(ctx):
		case len(l.Remnants) > 0:
			d.budget.within(share, func() { l = filled.squeezeFillers(ctx, l, later) })
		default:
			l = filled.topUp(ctx, share, l, later, fillerClaim)
		}
		filled.add(l)
	}
	return filled
}

func fillerClaim(pc *piece) claim {
	if pc.filler {
		return welcome
	}
	return unwelcome
}

// squeezeFillers adds fillers one by one, as long as the layout's remnants do not shrink.
func (d *draft) squeezeFillers(ctx context.Context, l domain.Layout, later []domain.Layout) domain.Layout {
	unit, _ := d.index.Unit(l.Stock)
	tried := map[*piece]bool{}
	for trial := 0; trial < maxFillerTrials && !d.budget.spent(ctx); trial++ {
		own, with := d.piecesOn(l), d.draft(append(slices.Clip(d.layouts), l))
		room := d.index.Totals([]domain.Layout{l}, 0).Waste
		offered := with.offer(later, fillerClaim)
		next := slices.IndexFunc(offered, func(pc search.Piece) bool {
			filler := d.byID[pc.ID]
			return !tried[filler] && filler.Bulk() <= room && with.isNext(filler) && d.fitsAny(filler, []domain.Stock{unit})
		})
		if next < 0 {
			break
		}
		filler := d.byID[offered[next].ID]
		tried[filler], own[filler] = true, true
		problem := search.Problem{Stock: []domain.Stock{unit}, Pieces: d.left(func(pc *piece) bool { return own[pc] })}
		got := d.solve(ctx, 0.25, problem, search.Effort{}).Layouts
		if len(got) == 1 && len(got[0].Placements) == len(own) && leavesAsMuch(got[0], l) {
			l = got[0]
		}
	}
	return l
}

// isNext reports whether nothing holds the piece up in its stack.
func (d *draft) isNext(pc *piece) bool {
	return !slices.ContainsFunc(d.stacks[pc.Stack], func(ahead *piece) bool { return ahead.Rank < pc.Rank && !d.placed[ahead.n] })
}

// leavesAsMuch reports whether one layout leaves as large a remnant as another. That of a roll has no area, but a start.
func leavesAsMuch(a, b domain.Layout) bool {
	if len(a.Remnants) == 1 && len(b.Remnants) == 1 && b.Remnants[0].Width == 0 {
		return a.Remnants[0].X <= b.Remnants[0].X
	}
	return remnantArea(a) >= remnantArea(b)
}

func remnantArea(l domain.Layout) (sum float64) {
	for _, r := range l.Remnants {
		sum += r.Area()
	}
	return sum
}
