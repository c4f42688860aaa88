package planner

import (
	"cmp"
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/search"
)

const (
	// The shares of the budget left that go to the steps around the main search.
	shareUrgent   = 0.3
	shareRemnants = 0.15
	shareFillers  = 0.25

	// minRemnantUse keeps a large remnant from being spent on one small piece.
	minRemnantUse = 0.5
)

// afresh completes a draft with no regard for old layouts. If rival, a complete
// draft, begins in the same way, the search starts from it.
func (p *planning) afresh(ctx context.Context, d, rival *draft) *draft {
	from := len(d.layouts)
	d.hurry(ctx, nil)
	share := 1.0
	if len(d.left(func(pc *piece) bool { return pc.filler })) > 0 {
		share -= shareFillers
	}
	p.budget.within(share, func() { d = d.finish(ctx, from, rival) })
	return d.withFillers(ctx, func(i int) bool { return i >= from })
}

// hurry puts the urgent pieces on as few layouts as they need, and then fills
// those up. So that the old layouts can stay, a unit takes pieces only from its own.
func (d *draft) hurry(ctx context.Context, old []domain.Layout) {
	for _, w := range []wave{atOnce, behindOthers} {
		urgent := d.left(func(pc *piece) bool { return pc.wave >= w })
		if len(urgent) == 0 {
			continue
		}
		share := max(float64(len(urgent))/float64(len(d.left(wanted))), shareUrgent)
		d.budget.within(share, func() {
			bare := d.solve(ctx, share, search.Problem{Stock: d.spareAsIn(old), Pieces: urgent}, search.Effort{}).Layouts
			spokenFor := d.piecesOn(old...)
			for i, l := range bare {
				own := d.piecesOn(layoutOn(old, l.Stock))
				d.add(d.topUp(ctx, 1/float64(len(bare)-i), l, bare[i+1:], func(pc *piece) claim {
					switch {
					case pc.wave > unhurried:
						return pressing
					case own[pc]:
						return preferred
					case wanted(pc) && !spokenFor[pc]:
						return welcome
					}
					return unwelcome
				}))
				for pc := range own {
					delete(spokenFor, pc)
				}
			}
		})
	}
}

// spareAsIn returns the spare stock with the old layouts' units first, unless a rack has its own order.
func (d *draft) spareAsIn(old []domain.Layout) []domain.Stock {
	stock := d.spare()
	if d.job.Rules.StockOrder != domain.Fixed {
		place := make(map[domain.StockID]int, len(old))
		for i, l := range old {
			place[l.Stock] = i - len(old)
		}
		slices.SortStableFunc(stock, func(a, b domain.Stock) int { return cmp.Compare(place[a.ID], place[b.ID]) })
	}
	return stock
}

func layoutOn(layouts []domain.Layout, id domain.StockID) domain.Layout {
	if i := slices.IndexFunc(layouts, func(l domain.Layout) bool { return l.Stock == id }); i >= 0 {
		return layouts[i]
	}
	return domain.Layout{}
}

// finish places all that is still wanted. If that is nothing, and the last
// layout is not among the first fixed, that one is packed tight to leave a remnant.
func (d *draft) finish(ctx context.Context, fixed int, rival *draft) *draft {
	if last := len(d.layouts) - 1; len(d.left(wanted)) == 0 && last >= fixed && len(d.layouts[last].Remnants) == 0 {
		l := d.layouts[last]
		d = d.prefix(last)
		here := d.piecesOn(l)
		unit, _ := d.index.Unit(l.Stock)
		d.add(d.solve(ctx, 1, search.Problem{
			Stock: []domain.Stock{unit}, Pieces: d.left(func(pc *piece) bool { return here[pc] }), Start: []domain.Layout{l},
		}, search.Effort{}).Layouts...)
		return d
	}
	d.useRemnants(ctx)
	problem := search.Problem{Stock: d.spare(), Pieces: d.left(wanted), Start: d.sequel(rival)}
	result := d.solve(ctx, 1, problem, search.Effort{Improved: d.report})
	if d.job.Line == "" && len(d.layouts) == 0 && len(problem.Pieces) == len(d.left(func(*piece) bool { return true })) {
		d.proof = &result
	}
	d.add(d.soonestFirst(result.Layouts)...)
	return d
}

func (d *draft) report(rest []domain.Layout) {
	if d.budget.Progress != nil {
		layouts := slices.Concat(d.layouts, rest)
		totals := d.index.Totals(layouts, 0)
		totals.Unplaced = len(d.todo) - totals.Placed
		d.budget.Progress(totals)
	}
}

// sequel returns the layouts with which rival goes on from d, if the solver can start from them.
func (d *draft) sequel(rival *draft) []domain.Layout {
	n := len(d.layouts)
	if rival == nil || len(rival.layouts) < n || !slices.EqualFunc(d.layouts, rival.layouts[:n], domain.Layout.Equal) {
		return nil
	}
	rest := rival.settled()
	rest = rest[min(n, len(rest)):]
	for pc := range d.piecesOn(rest...) {
		if pc.filler {
			return nil
		}
	}
	return rest
}

// useRemnants spends a line's remnants first. Left to the objective, they would
// be used only when they save a whole sheet, and would pile up.
func (d *draft) useRemnants(ctx context.Context) {
	if d.job.Line == "" {
		return
	}
	remnants := slices.DeleteFunc(d.spare(), func(s domain.Stock) bool { return !s.Remnant || s.IsRoll() })
	kinds := kindsOf(remnants)
	pieces := d.offer(nil, func(pc *piece) claim {
		if wanted(pc) && d.fitsAny(pc, kinds) {
			return welcome
		}
		return unwelcome
	})
	for i := range pieces {
		pieces[i].Priority = d.byID[pieces[i].ID].Priority
	}
	layouts := d.solve(ctx, shareRemnants, search.Problem{Stock: remnants, Pieces: pieces}, search.Effort{}).Layouts
	if len(d.piecesOn(layouts...)) == len(d.left(wanted)) {
		d.add(layouts...)
		return
	}
	for _, l := range layouts {
		unit, _ := d.index.Unit(l.Stock)
		if d.index.Totals([]domain.Layout{l}, 0).Area >= minRemnantUse*unit.Area() && d.stands(l) {
			d.add(l)
		}
	}
}

// soonestFirst sorts layouts by their most pressing pieces, where neither stacks nor a rack forbid it.
func (d *draft) soonestFirst(layouts []domain.Layout) []domain.Layout {
	if len(d.stacks) > 0 || d.job.Rules.StockOrder == domain.Fixed || len(layouts) < 2 {
		return layouts
	}
	movable := layouts
	if d.job.Rules.MinRemnant == (domain.Size{}) && len(layouts[len(layouts)-1].Remnants) > 0 {
		movable = layouts[:len(layouts)-1] // only the last can leave a residual
	}
	priority := map[domain.StockID]int{}
	for _, l := range movable {
		for _, placement := range l.Placements {
			priority[l.Stock] = max(priority[l.Stock], d.byID[placement.Piece].Priority)
		}
	}
	slices.SortStableFunc(movable, func(a, b domain.Layout) int { return cmp.Compare(priority[b.Stock], priority[a.Stock]) })
	return layouts
}
