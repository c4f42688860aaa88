package build

import (
	"context"

	"github.com/cutplan/cutplan/planner/internal/draft"
)

// shareRepair is the part of a full run that may go to repairing the old plan.
const shareRepair = 0.2

// Repair makes a valid draft out of layouts that may no longer be valid.
type Repair func(context.Context, *draft.Replanning) *draft.Draft

// Replan solves all that is not locked again. It keeps the repaired plan unless it finds a better one.
func Replan(ctx context.Context, r *draft.Replanning, repairOld, repairEarlier Repair) *draft.Draft {
	if len(r.Old) == 0 && len(r.Task.Earlier) == 0 {
		return SolveRest(ctx, r.Draft(nil), nil)
	}
	var best *draft.Draft
	r.Budget.Within(shareRepair, func() { best = repairOld(ctx, r) })
	rival, locked := best, best.Prefix(lockedIn(r, best))
	if len(r.Task.Earlier) > 0 {
		var rebased *draft.Draft
		r.Budget.Within(0.5, func() { rebased = repairEarlier(ctx, r) })
		if r.Score(rebased).Compare(r.Score(best)) < 0 {
			rival = rebased
		}
	}
	start := rival
	if r.Task.Afresh {
		start = nil
	}
	for _, d := range []*draft.Draft{rival, SolveRest(ctx, locked, start)} {
		if r.Replaces(d, best) {
			best = d
		}
	}
	return best
}

// lockedIn counts the layouts at the head of d that are on locked units.
func lockedIn(r *draft.Replanning, d *draft.Draft) int {
	locked := r.Old[:min(r.Task.Line.LockAhead, len(r.Old))]
	n := 0
	for i, l := range d.Layouts[:min(2*len(locked), len(d.Layouts))] {
		if old := draft.LayoutOn(locked, l.Stock); old.Stock != "" && (i == n || draft.SameWork(old, l)) {
			n = i + 1
		}
	}
	return n
}
