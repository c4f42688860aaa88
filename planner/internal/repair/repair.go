// Package repair turns an old plan and a disturbance into a new plan.
package repair

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/build"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// shareSmallChange is the part of a repair that goes to the smallest change;
// the rest is for solving everything behind the trouble again.
const shareSmallChange = 0.7

type repairing struct{ *draft.Replanning }

// Run repairs the old plan and any result that events overtook, and returns the better.
func Run(ctx context.Context, r *draft.Replanning) *draft.Draft {
	return repairing{r}.repairOrRebase(ctx)
}

// Old repairs the line's own plan.
func Old(ctx context.Context, r *draft.Replanning) *draft.Draft { return repairing{r}.repair(ctx) }

// Earlier repairs the result that events overtook.
func Earlier(ctx context.Context, r *draft.Replanning) *draft.Draft { return repairing{r}.rebase(ctx) }

func (r repairing) repairOrRebase(ctx context.Context) *draft.Draft {
	if len(r.Task.Earlier) == 0 {
		return r.repair(ctx)
	}
	var repaired *draft.Draft
	r.Budget.Within(0.5, func() { repaired = r.repair(ctx) })
	return r.Best(repaired, r.rebase(ctx))
}

// rebase mends the result that events overtook, behind the layouts that are locked now.
func (r repairing) rebase(ctx context.Context) *draft.Draft {
	locked := r.Old[:min(r.Task.Line.LockAhead, len(r.Old))]
	m := walk{Replanning: r.Replanning, d: r.Draft(nil), old: slices.Concat(locked, draft.Planned(r.Task.Earlier)), lock: len(locked)}
	return m.run(ctx)
}

// repair makes the smallest change that it can find, and tries a large one only if that could pay.
func (r repairing) repair(ctx context.Context) *draft.Draft {
	current := r.Draft(nil)
	intact := current.Keep(r.Old) == len(r.Old)
	switch {
	case len(r.Old) == 0:
		return build.SolveRest(ctx, current, nil)
	case intact && r.needsNothing(current):
		return current
	}

	m := walk{Replanning: r.Replanning, d: r.Draft(nil), old: r.Old, lock: min(r.Task.Line.LockAhead, len(r.Old))}
	var small *draft.Draft
	r.Budget.Within(shareSmallChange, func() { m.sweep(ctx) })
	if m.gaveUp {
		small = m.complete(ctx)
	} else {
		r.Budget.Within(0.5, func() { small = m.complete(ctx) })
	}
	candidates := []*draft.Draft{small}
	if intact {
		candidates = []*draft.Draft{current, small}
	}
	if from, worthIt := r.couldImprove(small, m.locked); worthIt && !r.Budget.Spent(ctx) {
		candidates = append(candidates, build.SolveRest(ctx, small.Prefix(from), small))
	}
	return r.Best(candidates...)
}

// needsNothing reports whether a plan that still stands has nothing to gain from a repair.
func (r repairing) needsNothing(current *draft.Draft) bool {
	known := make(map[domain.PieceID]bool, len(r.Task.Plan.Unplaced))
	for _, u := range r.Task.Plan.Unplaced {
		known[u.Piece] = u.Reason != domain.ReasonNotFound && (u.Reason != domain.ReasonNotDue || r.ByID[u.Piece] != nil && r.ByID[u.Piece].Filler)
	}
	if r.Task.Hurried || len(current.Left(func(pc *draft.Piece) bool { return !known[pc.ID] })) > 0 {
		return false
	}
	spare := r.KindsOf(current.Spare())
	return !r.Task.Disturbed || !misranks(current) && len(current.Left(func(pc *draft.Piece) bool { return draft.Wanted(pc) && r.FitsAny(pc, spare) })) == 0
}

// misranks reports whether a piece is left out while a less pressing one is placed.
func misranks(d *draft.Draft) bool {
	highest := 0
	for _, pc := range d.Left(draft.Wanted) {
		highest = max(highest, pc.Priority)
	}
	return slices.ContainsFunc(d.Todo, func(pc *draft.Piece) bool { return d.Placed[pc.N] && pc.Priority < highest })
}

// couldImprove reports whether solving everything from some layout on might beat
// the small change. It supposes that a fresh solve at best wastes what the old plan did.
func (r repairing) couldImprove(small *draft.Draft, locked int) (from int, worthIt bool) {
	now, before := r.Score(small), r.ScoreOf(r.Old)
	if len(small.Left(draft.Wanted)) > 0 || now.Lateness > before.Lateness && !r.Task.Hurried {
		return locked, true
	}
	from = locked
	for from < min(len(small.Layouts), len(r.Old)) && draft.SameWork(small.Layouts[from], r.Old[from]) {
		from++
	}
	stake := 0
	for _, l := range small.Layouts[from:] {
		if draft.SameWork(l, draft.LayoutOn(r.Old, l.Stock)) {
			stake++
		}
	}
	return from, stake > 0 && now.Lost-before.Lost > float64(stake)*r.ChangePrice(now)
}
