// Package edit carries out a change to a plan by hand. The person says which pieces a unit holds, or which layout
// goes first. The solver finds the cuts, so no edit can give a layout that the machine cannot cut, and a repair sees to the rest.
package edit

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/repair"
)

// editing holds the planned layouts as an edit changes them. The edited one is at some turn among them.
type editing struct {
	*draft.Replanning
	layouts []domain.Layout
	at      int
}

func refuse(format string, args ...any) error { return domain.Errorf(domain.Conflict, format, args...) }

// Apply returns a verified plan in which the edited layout is pinned, or a conflict that names the cause.
func Apply(ctx context.Context, r *draft.Replanning, change domain.Edit) (_ domain.Plan, err error) {
	e := &editing{Replanning: r, layouts: slices.Clone(r.Old)}
	if change.Before != "" {
		err = e.move(change.Stock, change.Before)
	} else {
		err = e.fill(ctx, change.Stock, change.Pieces)
	}
	if err != nil {
		return domain.Plan{}, err
	}
	e.layouts[e.at].Pinned = true
	task := r.Task
	task.Plan.Layouts, task.Former, task.Lost = slices.Concat(r.Frozen, e.layouts), nil, nil
	rest := draft.NewReplanning(r.Process, task)
	rest.Budget = r.Budget
	plan, err := repair.Old(ctx, rest).Conclude(ctx)
	if err != nil {
		return plan, err
	}
	return plan, e.harmIn(plan, change)
}

func turnOf(layouts []domain.Layout, id domain.StockID) int {
	return slices.IndexFunc(layouts, func(l domain.Layout) bool { return l.Stock == id })
}

// takeOut removes a unit's layout, and returns it with its turn, which is -1 if it has none.
func (e *editing) takeOut(id domain.StockID) (l domain.Layout, turn int) {
	if turn = turnOf(e.layouts, id); turn >= 0 {
		l = e.layouts[turn]
		e.layouts = slices.Delete(e.layouts, turn, turn+1)
	}
	return l, turn
}

func (e *editing) move(id, before domain.StockID) error {
	l, _ := e.takeOut(id)
	e.at = turnOf(e.layouts, before)
	if err := e.turnsFor(e.Draft(nil).PiecesOn(l)).admit(e.at); err != nil {
		return err
	}
	e.layouts = slices.Insert(e.layouts, e.at, l)
	return e.breaksRackOrLimit()
}

// harmIn refuses the repaired plan if it has given up the edit itself or a pin, or has blocked a piece that was not left out before.
func (e *editing) harmIn(plan domain.Plan, change domain.Edit) error {
	now := draft.ByStock(e.Folded(plan.Layouts))
	if !draft.SameWork(now[change.Stock], e.layouts[e.at]) {
		return refuse("no plan was found in which the pieces ahead in their stacks, and the rack, let %s be cut like that", change.Stock)
	}
	if before := turnOf(plan.Layouts, change.Before); before >= 0 && before < turnOf(plan.Layouts, change.Stock) {
		return refuse("the plan awaits a repair, which would put %s back", change.Stock)
	}
	standing := e.Standing(e.Old)
	for _, l := range standing.Layouts {
		if l.Stock != change.Stock && e.IsPinned(l) && !draft.SameWork(now[l.Stock], l) {
			return refuse("it would change %s, which is pinned or locked", l.Stock)
		}
	}
	wasOut := map[domain.PieceID]bool{}
	for _, u := range standing.Unplaced() {
		wasOut[u.Piece] = true
	}
	for _, u := range plan.Unplaced {
		if u.Reason == domain.ReasonBlocked && !wasOut[u.Piece] {
			return refuse("it would leave out %s: %s", u.Piece, u.Detail)
		}
	}
	return nil
}
