package build

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/sequence"
)

// shareRepair is the part of a full run that may go to repairing the old plan.
const shareRepair = 0.2

// Repair makes a valid draft out of layouts that may no longer be valid.
type Repair func(context.Context, *draft.Replanning) *draft.Draft

// Replan solves all that is not pinned again. It keeps the repaired plan unless it finds a better one.
func Replan(ctx context.Context, r *draft.Replanning, repairOld, repairEarlier Repair) *draft.Draft {
	if len(r.Old) == 0 && len(r.Task.Earlier) == 0 {
		return sequence.Reordered(r, SolveRest(ctx, r.Draft(nil), nil))
	}
	var best *draft.Draft
	r.Budget.Within(shareRepair, func() { best = repairOld(ctx, r.AsRepair()) })
	rival := best
	if len(r.Task.Earlier) > 0 {
		var rebased *draft.Draft
		r.Budget.Within(0.5, func() { rebased = repairEarlier(ctx, r.AsRepair()) })
		if r.Score(rebased).Compare(r.Score(best)) < 0 {
			rival = rebased
		}
	}
	return r.Best(best, rival, SolveAgain(ctx, r, rival, 0, !r.Task.Afresh))
}

// SolveAgain solves a complete draft again from some layout on, sparing those that are pinned. If
// stacks, a rack or a limit tie a pinned layout to the ones before it, those stay too. With warm, the search starts from the draft.
func SolveAgain(ctx context.Context, r *draft.Replanning, d *draft.Draft, from int, warm bool) *draft.Draft {
	for i := from; i < len(d.Layouts); i++ {
		if r.IsPinned(d.Layouts[i]) && (i == from || isTied(d, d.Layouts[i])) {
			from = i + 1
		}
	}
	if sound := d.Prefix(from).KeepsLimits(); sound < from { // after a layout that breaks a limit, only what is firm or has a pin can stay
		kept := d.Prefix(sound)
		for _, l := range d.Layouts[sound:from] {
			if r.HasPin(l) || len(kept.Layouts) < len(r.Firm) && draft.SameWork(l, r.Firm[len(kept.Layouts)]) {
				kept.Keep([]domain.Layout{l})
			}
		}
		return sequence.Reordered(r, SolveRest(ctx, kept, nil))
	}
	var pinned, free []domain.Layout
	for _, l := range d.Layouts[from:] {
		if r.IsPinned(l) {
			pinned = append(pinned, l)
		} else {
			free = append(free, l)
		}
	}
	var start *draft.Draft
	if warm {
		start = r.Draft(slices.Concat(d.Layouts[:from], pinned, free))
	}
	solved := SolveRest(ctx, r.Draft(slices.Concat(d.Layouts[:from], pinned)), start)
	if len(pinned) == 0 {
		return sequence.Reordered(r, solved)
	}
	// The pinned layouts go back to their turns, but leave the end to the layout that has the residual.
	layouts := slices.Delete(slices.Clone(solved.Layouts), from, from+len(pinned))
	for i, l := range d.Layouts[from:] {
		if r.IsPinned(l) {
			layouts = slices.Insert(layouts, max(min(from+i, len(layouts)-1), from), l)
		}
	}
	return sequence.Reordered(r, r.Draft(layouts))
}

// isTied reports whether a layout's place in the order of work is not free to choose.
func isTied(d *draft.Draft, l domain.Layout) bool {
	unit, _ := d.Index.Unit(l.Stock)
	return d.Limited || d.OnRack(unit) || slices.ContainsFunc(l.Placements, func(p domain.Placement) bool {
		stack := d.Stacks[d.ByID[p.Piece].Stack]
		return len(stack) > 0 && stack[len(stack)-1].Rank > 0
	})
}
