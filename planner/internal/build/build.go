// Package build completes a draft with no regard for an old plan: for a job's
// first plan, and for a full replan. It works from the front, in the same way
// for every process:
//
//	frozen | pinned | urgent pieces | remnants used up | all the rest
package build

import (
	"cmp"
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

const (
	// The shares of the budget left that go to the steps around the main search.
	shareUrgent   = 0.3
	shareRemnants = 0.15
	shareFillers  = 0.25

	// minRemnantUse keeps a large remnant from being spent on one small piece.
	minRemnantUse = 0.5
)

// SolveRest completes a draft with no regard for old layouts. If rival, a complete
// draft, begins in the same way, the search starts from it.
func SolveRest(ctx context.Context, d, rival *draft.Draft) *draft.Draft {
	from := len(d.Layouts)
	PlaceUrgent(ctx, d, nil)
	share := 1.0
	if len(d.Left(func(pc *draft.Piece) bool { return pc.Filler })) > 0 {
		share -= shareFillers
	}
	d.Budget.Within(share, func() { d = Finish(ctx, d, from, rival) })
	return d.WithFillers(ctx, func(i int) bool { return i >= from })
}

// PlaceUrgent puts the urgent pieces on as few layouts as they need, and then fills
// those up. So that the old layouts can stay, a unit takes pieces only from its own.
func PlaceUrgent(ctx context.Context, d *draft.Draft, old []domain.Layout) {
	for _, w := range []draft.Wave{draft.AtOnce, draft.BehindOthers} {
		urgent := d.Left(func(pc *draft.Piece) bool { return pc.Wave >= w })
		if len(urgent) == 0 {
			continue
		}
		share := max(float64(len(urgent))/float64(len(d.Left(draft.Wanted))), shareUrgent)
		d.Budget.Within(share, func() {
			bare := d.Solve(ctx, share, search.Problem{Stock: spareAsIn(d, old), Pieces: urgent}, search.Effort{}).Layouts
			spokenFor := d.PiecesOn(old...)
			for i, l := range bare {
				own := d.PiecesOn(draft.LayoutOn(old, l.Stock))
				d.Add(d.AddPieces(ctx, 1/float64(len(bare)-i), l, bare[i+1:], func(pc *draft.Piece) draft.Claim {
					switch {
					case pc.Wave > draft.Unhurried:
						return draft.Pressing
					case own[pc]:
						return draft.Preferred
					case draft.Wanted(pc) && !spokenFor[pc]:
						return draft.Welcome
					}
					return draft.Unwelcome
				}))
				for pc := range own {
					delete(spokenFor, pc)
				}
			}
		})
	}
}

// spareAsIn returns the spare stock with the old layouts' units first, unless a rack has its own order.
func spareAsIn(d *draft.Draft, old []domain.Layout) []domain.Stock {
	stock := d.Spare()
	if d.Job.Rules.StockOrder != domain.Fixed {
		place := make(map[domain.StockID]int, len(old))
		for i, l := range old {
			place[l.Stock] = i - len(old)
		}
		slices.SortStableFunc(stock, func(a, b domain.Stock) int { return cmp.Compare(place[a.ID], place[b.ID]) })
	}
	return stock
}

// Finish places all that is still wanted. If that is nothing, and the last
// layout is not among the first fixed, that one is packed tight to leave a remnant.
func Finish(ctx context.Context, d *draft.Draft, fixed int, rival *draft.Draft) *draft.Draft {
	if last := len(d.Layouts) - 1; len(d.Left(draft.Wanted)) == 0 && last >= fixed && len(d.Layouts[last].Remnants) == 0 {
		l := d.Layouts[last]
		d = d.Prefix(last)
		here := d.PiecesOn(l)
		unit, _ := d.Index.Unit(l.Stock)
		d.Add(d.Solve(ctx, 1, search.Problem{
			Stock: []domain.Stock{unit}, Pieces: d.Left(func(pc *draft.Piece) bool { return here[pc] }), Start: []domain.Layout{l},
		}, search.Effort{}).Layouts...)
		return d
	}
	useRemnants(ctx, d)
	problem := search.Problem{Stock: d.Spare(), Pieces: d.Left(draft.Wanted), Start: sequel(d, rival)}
	result := d.Solve(ctx, 1, problem, search.Effort{Improved: func(rest []domain.Layout) { report(d, rest) }})
	if d.Job.Line == "" && len(d.Layouts) == 0 && len(problem.Pieces) == len(d.Left(func(*draft.Piece) bool { return true })) {
		d.Proof = &result
	}
	d.Add(soonestFirst(d, result.Layouts)...)
	return d
}

func report(d *draft.Draft, rest []domain.Layout) {
	if d.Budget.Progress != nil {
		layouts := slices.Concat(d.Layouts, rest)
		totals := d.Index.Totals(layouts, 0)
		totals.Unplaced = len(d.Todo) - totals.Placed
		d.Budget.Progress(totals)
	}
}

// sequel returns the layouts with which rival goes on from d, if the solver can start from them.
func sequel(d *draft.Draft, rival *draft.Draft) []domain.Layout {
	n := len(d.Layouts)
	if rival == nil || len(rival.Layouts) < n || !slices.EqualFunc(d.Layouts, rival.Layouts[:n], domain.Layout.Equal) {
		return nil
	}
	rest := rival.Settled()
	rest = rest[min(n, len(rest)):]
	for pc := range d.PiecesOn(rest...) {
		if pc.Filler {
			return nil
		}
	}
	return rest
}

// useRemnants spends a line's remnants first. Left to the objective, they would
// be used only when they save a whole sheet, and would pile up.
func useRemnants(ctx context.Context, d *draft.Draft) {
	if d.Job.Line == "" {
		return
	}
	remnants := slices.DeleteFunc(d.Spare(), func(s domain.Stock) bool { return !d.IsFree(s) })
	kinds := d.KindsOf(remnants)
	pieces := d.Offer(nil, func(pc *draft.Piece) draft.Claim {
		if draft.Wanted(pc) && d.FitsAny(pc, kinds) {
			return draft.Welcome
		}
		return draft.Unwelcome
	})
	for i := range pieces {
		pieces[i].Priority = d.ByID[pieces[i].ID].Priority
	}
	layouts := d.Solve(ctx, shareRemnants, search.Problem{Stock: remnants, Pieces: pieces}, search.Effort{}).Layouts
	if len(d.PiecesOn(layouts...)) == len(d.Left(draft.Wanted)) {
		d.Add(layouts...)
		return
	}
	for _, l := range layouts {
		unit, _ := d.Index.Unit(l.Stock)
		if d.Index.Totals([]domain.Layout{l}, 0).Area >= minRemnantUse*unit.Area() && d.Stands(l) {
			d.Add(l)
		}
	}
}

// soonestFirst sorts layouts by their most pressing pieces, where neither stacks nor a rack forbid it.
func soonestFirst(d *draft.Draft, layouts []domain.Layout) []domain.Layout {
	if len(d.Stacks) > 0 || d.Job.Rules.StockOrder == domain.Fixed || len(layouts) < 2 {
		return layouts
	}
	movable := layouts
	if d.Job.Rules.MinRemnant == (domain.Size{}) && len(layouts[len(layouts)-1].Remnants) > 0 {
		movable = layouts[:len(layouts)-1] // only the last can leave a residual
	}
	priority := map[domain.StockID]int{}
	for _, l := range movable {
		for _, placement := range l.Placements {
			priority[l.Stock] = max(priority[l.Stock], d.ByID[placement.Piece].Priority)
		}
	}
	slices.SortStableFunc(movable, func(a, b domain.Layout) int { return cmp.Compare(priority[b.Stock], priority[a.Stock]) })
	return layouts
}
