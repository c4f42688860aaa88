package draft

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// maxFillerTrials bounds the fillers tried one by one beside a remnant.
const maxFillerTrials = 16

// WithFillers spends the waste of the open layouts on pieces that are not yet due. Under a limit it does not,
// since their orders would stand open beside the machine for days.
func (d *Draft) WithFillers(ctx context.Context, open func(i int) bool) *Draft {
	isFiller := func(pc *Piece) bool { return pc.Filler }
	if d.Limited || d.Count(isFiller) == 0 {
		return d
	}
	filled, layouts := d.Draft(nil), d.Settled()
	for i, l := range layouts {
		share, later := 1/float64(len(layouts)-i), layouts[i+1:]
		switch {
		case !open(i) || d.Budget.Spent(ctx):
		case len(l.Remnants) > 0:
			d.Budget.Within(share, func() { l = filled.squeezeFillers(ctx, l, later) })
		default:
			l = filled.AddPieces(ctx, share, l, later, fillerClaim)
		}
		filled.Add(l)
	}
	return filled
}

func fillerClaim(pc *Piece) Claim {
	if pc.Filler {
		return Welcome
	}
	return Unwelcome
}

// squeezeFillers adds fillers one by one, as long as the layout's remnants do not shrink.
func (d *Draft) squeezeFillers(ctx context.Context, l domain.Layout, later []domain.Layout) domain.Layout {
	unit, _ := d.Index.Unit(l.Stock)
	tried := map[*Piece]bool{}
	for trial := 0; trial < maxFillerTrials && !d.Budget.Spent(ctx); trial++ {
		own, with := d.PiecesOn(l), d.Draft(append(slices.Clip(d.Layouts), l))
		room := d.Index.Totals([]domain.Layout{l}, 0).Waste
		offered := with.Offer(later, fillerClaim)
		next := slices.IndexFunc(offered, func(pc search.Piece) bool {
			filler := d.ByID[pc.ID]
			return !tried[filler] && filler.Bulk <= room && with.IsNext(filler, nil) && d.FitsAny(filler, []domain.Stock{unit})
		})
		if next < 0 {
			break
		}
		filler := d.ByID[offered[next].ID]
		tried[filler], own[filler] = true, true
		problem := search.Problem{Stock: []domain.Stock{unit}, Pieces: d.Left(func(pc *Piece) bool { return own[pc] })}
		got := d.Solve(ctx, 0.25, problem, search.Effort{}).Layouts
		if len(got) == 1 && len(got[0].Placements) == len(own) && leavesAsMuch(got[0], l) {
			l = got[0]
		}
	}
	return l
}

// leavesAsMuch reports whether one layout leaves as large a remnant as another. The rest of a roll has no area, so it is compared by where it begins.
func leavesAsMuch(a, b domain.Layout) bool {
	if len(a.Remnants) == 1 && len(b.Remnants) == 1 && b.Remnants[0].Width == 0 {
		return a.Remnants[0].X <= b.Remnants[0].X
	}
	return a.RemnantArea() >= b.RemnantArea()
}
