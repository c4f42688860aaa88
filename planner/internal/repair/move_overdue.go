package repair

import (
	"context"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// withDatesKept takes out the orders whose dates have changed, if they are now late or are opened out of turn, and puts
// them in again as if they were new. It returns the better of that and the draft. Lateness that the passing of time has
// brought is left to a scheduled run, since undoing that may take a whole new plan.
func withDatesKept(ctx context.Context, r *draft.Replanning, d *draft.Draft) *draft.Draft {
	if len(r.Task.Retimed) == 0 || !r.Limited && !r.Timed() {
		return d
	}
	steps, overdue := r.Steps(d.Layouts), map[flow.Group]bool{}
	for g, days := range r.Shop.Times(steps).Late {
		overdue[flow.Group(g)] = days > 0
	}
	for _, g := range r.Shop.Overtaken(steps, r.Shop.Room(steps, nil)) {
		overdue[g] = true
	}
	retimed := map[flow.Group]bool{}
	for _, l := range r.Old {
		for _, p := range l.Placements {
			if pc := r.ByID[p.Piece]; pc != nil && overdue[pc.Flow.Owner] {
				all, seen := retimed[pc.Flow.Owner]
				retimed[pc.Flow.Owner] = r.Task.Retimed[l.Stock] && (all || !seen) // a new date is on every layout of its order
			}
		}
	}
	if maps.DeleteFunc(retimed, func(_ flow.Group, all bool) bool { return !all }); len(retimed) == 0 || len(retimed) > maxOverdue {
		return d
	}
	again, layouts := newRepair(r), slices.Clone(d.Layouts)
	for i, l := range layouts {
		if !r.IsPinned(l) {
			layouts[i] = again.thinned(l, func(pc *draft.Piece) bool { return !retimed[pc.Flow.Owner] })
		}
	}
	isEmptied := func(l domain.Layout) bool { return len(l.Placements) == 0 && r.Job.Rules.StockOrder != domain.Fixed }
	return r.Best(d, again.run(ctx, slices.DeleteFunc(layouts, isEmptied)))
}
