package repair

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/build"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/sequence"
)

// Run repairs the old plan and any other that the task offers, and returns the better.
func Run(ctx context.Context, r *draft.Replanning) *draft.Draft {
	if len(r.Task.Earlier) == 0 {
		return Old(ctx, r)
	}
	if current := r.Standing(r.Old); len(current.Layouts) == len(r.Old) && needsNothing(r, current) {
		return current
	}
	var repaired *draft.Draft
	r.Budget.Within(0.5, func() { repaired = Old(ctx, r) })
	return r.Best(repaired, Earlier(ctx, r))
}

// Old repairs the line's own plan.
func Old(ctx context.Context, r *draft.Replanning) *draft.Draft {
	if len(r.Former) == 0 {
		return build.FirstPlan(ctx, r)
	}
	current := r.Standing(r.Old)
	stands := len(current.Layouts) == len(r.Old)
	if stands && needsNothing(r, current) {
		return current
	}
	best := newRepair(r).run(ctx, r.Former)
	if stands {
		best = r.Best(current, best)
	}
	return withDatesKept(ctx, r, best)
}

// Earlier repairs the task's other plan, such as a result that events overtook. It goes behind the layouts that are now held at the front.
func Earlier(ctx context.Context, r *draft.Replanning) *draft.Draft {
	return newRepair(r).run(ctx, slices.Concat(r.Front, draft.Planned(r.Task.Earlier)))
}

// needsNothing reports whether a plan that still stands has nothing to gain from a repair.
func needsNothing(r *draft.Replanning, current *draft.Draft) bool {
	known := make(map[domain.PieceID]bool, len(r.Task.Plan.Unplaced))
	for _, u := range r.Task.Plan.Unplaced {
		known[u.Piece] = u.Reason != domain.ReasonNotFound && (u.Reason != domain.ReasonNotDue || r.ByID[u.Piece] != nil && r.ByID[u.Piece].Filler)
	}
	if r.Task.Hurried || current.Count(func(pc *draft.Piece) bool { return !known[pc.ID] }) > 0 {
		return false
	}
	hasNewDates := r.Dated && len(r.Task.Retimed) > 0
	return !r.Task.Disturbed || !hasNewDates && !misranks(current) && !current.HasStockLeft()
}

// misranks reports whether a piece is left out while a less pressing one is placed.
func misranks(d *draft.Draft) bool {
	highest := 0
	for _, pc := range d.Left(draft.Wanted) {
		highest = max(highest, pc.Priority)
	}
	return slices.ContainsFunc(d.Todo, func(pc *draft.Piece) bool { return d.Placed[pc.N] && pc.Priority < highest })
}

// repair is one search for a small change.
type repair struct {
	*draft.Replanning
	empty *draft.Draft // to ask what stock is spare
	// openAtFirst holds, for each order and stack, its span over the frozen layouts.
	openAtFirst []flow.Span
	// rates holds what a unit of bulk costs in the old plan, waste included, by material.
	rates map[string]float64
}

func newRepair(r *draft.Replanning) *repair {
	return &repair{Replanning: r, empty: r.Draft(nil), openAtFirst: r.Shop.Room(r.Steps(nil), nil).Spans}
}

func (r *repair) run(ctx context.Context, old []domain.Layout) *draft.Draft {
	var salvaged, found *schedule
	share := shareSmall
	if r.Job.Rules.StockOrder == domain.Fixed && r.canRework() {
		share = shareSmallOnRack
	}
	r.Budget.Within(share, func() {
		r.Budget.Within(shareSalvage, func() { salvaged = r.salvage(ctx, old) })
		r.rates = salvaged.costRates()
		found = r.search(ctx, salvaged)
	})
	var small *draft.Draft
	r.Budget.Within(share, func() { small = sequence.Reordered(r.Replanning, r.Regrouped(r.finish(ctx, found.gathered(ctx)))) })
	best := small
	if large := r.solveRest(ctx, old, small); large != nil {
		best = r.Best(small, large)
	}
	// Fillers go into the layouts that have changed anyway, and into the last, which is the cheapest to change.
	return best.WithFillers(ctx, func(i int) bool {
		return !r.IsPinned(best.Layouts[i]) && (i == len(best.Layouts)-1 || r.ChangeIn(best.Layouts[i]) > draft.Moved)
	})
}

// finish turns a schedule into a draft. Pieces that wait for one that is still loose leave their layouts.
func (r *repair) finish(ctx context.Context, s *schedule) *draft.Draft {
	d := r.Draft(nil)
	for _, sl := range s.slots {
		l := sl.Layout
		if !d.Stands(l) {
			here := map[*draft.Piece]bool{}
			l = r.thinned(l, func(pc *draft.Piece) bool {
				here[pc] = d.IsNext(pc, here)
				return here[pc]
			})
		}
		d.Keep([]domain.Layout{l})
	}
	if last := len(d.Layouts) - 1; last >= 0 && r.ChangeIn(d.Layouts[last]) > draft.Moved && !r.IsPinned(d.Layouts[last]) {
		r.Budget.Briefly(workFor(len(d.Layouts[last].Placements)), func() { d = build.PackLast(ctx, d) })
	}
	return d
}
