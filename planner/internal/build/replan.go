package build

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/sequence"
)

// The parts of a full run that may go to repairing the old plan, and to a plan with the pinned layouts first.
const shareRepair, sharePinsFirst = 0.2, 0.6

// Repair makes a valid draft out of layouts that may no longer be valid.
type Repair func(context.Context, *draft.Replanning) *draft.Draft

// Replan solves all that is not pinned again. It keeps the repaired plan unless it finds a better one.
func Replan(ctx context.Context, r *draft.Replanning, repairOld, repairEarlier Repair) *draft.Draft {
	if len(r.Old) == 0 && len(r.Task.Earlier) == 0 {
		return FirstPlan(ctx, r)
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
	pinsFirst := rival
	r.Budget.Within(sharePinsFirst, func() { pinsFirst = withPinsFirst(ctx, r, rival) })
	return r.Best(best, rival, pinsFirst, SolveAgain(ctx, r, rival, 0, !r.Task.Afresh))
}

// withPinsFirst moves the pinned layouts to the front, and solves all the others behind them. Under a limit,
// [SolveAgain] would otherwise have to keep every layout that is ahead of a pinned one.
// It returns the draft itself if stacks or a rack forbid that, or if the pinned layouts would then open more than there is room for.
func withPinsFirst(ctx context.Context, r *draft.Replanning, d *draft.Draft) *draft.Draft {
	pinned := slices.DeleteFunc(slices.Clone(d.Layouts), func(l domain.Layout) bool { return !r.IsPinned(l) })
	front := r.PinnedFront(d.Layouts)
	if !d.Limited || front == len(pinned) || slices.ContainsFunc(pinned[front:], func(l domain.Layout) bool { return isTied(d, l) }) {
		return d
	}
	first := r.Draft(pinned)
	steps := first.Steps(pinned)
	for _, step := range steps[len(d.Frozen)+front:] {
		step.Exempt = false
	}
	if len(d.Shop.Room(append(steps, first.Pending(first.IsLeft)), nil).Overfull) > 0 {
		return d
	}
	rest, urgent := SolveRest(ctx, first, nil).Layouts[len(pinned):], 0
	for i, l := range rest {
		if d.IsUrgent(l) {
			urgent = i + 1
		}
	}
	return sequence.Reordered(r, r.Draft(slices.Concat(pinned[:front], rest[:urgent], pinned[front:], rest[urgent:])))
}

// SolveAgain solves a complete draft again from some layout on, sparing the pinned layouts. If
// stacks, a rack or a limit tie a pinned layout to the layouts before it, these stay too. With warm, the search starts from the draft.
func SolveAgain(ctx context.Context, r *draft.Replanning, d *draft.Draft, from int, warm bool) *draft.Draft {
	for i := from; i < len(d.Layouts); i++ {
		if r.IsPinned(d.Layouts[i]) && (i == from || d.Limited || isTied(d, d.Layouts[i])) {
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

// isTied reports whether a rack or a stack fixes a layout's place in the order of work.
func isTied(d *draft.Draft, l domain.Layout) bool {
	unit, _ := d.Index.Unit(l.Stock)
	return d.OnRack(unit) || slices.ContainsFunc(l.Placements, func(p domain.Placement) bool {
		stack := d.Stacks[d.ByID[p.Piece].Stack]
		return len(stack) > 0 && stack[len(stack)-1].Rank > 0
	})
}
