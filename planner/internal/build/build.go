// Package build completes a draft with no regard for an old plan: for a job's
// first plan, and for a full replan. It works from the front, in the same way
// for every process:
//
//	frozen | pinned | urgent pieces | remnants used up | all the rest
package build

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/sequence"
)

const (
	// The shares of the budget left that go to the steps around the main search.
	shareUrgent   = 0.3
	shareRemnants = 0.15
	shareFillers  = 0.25

	// minRemnantUse keeps a large remnant from being spent on one small piece.
	minRemnantUse = 0.5
	// usualYield is the share of the stock below which the pieces can be expected to fit.
	usualYield = 0.85
	// fewPieces gain little from the second half of a budget.
	fewPieces = 300
	// packWork is some hundredths of a second, for the residual of a plan's last layout.
	packWork = 100_000
)

// FirstPlan plans all that is left to make, with no old layouts to go by.
func FirstPlan(ctx context.Context, r *draft.Replanning) *draft.Draft {
	return sequence.Reordered(r, SolveRest(ctx, r.Draft(nil), nil))
}

// SolveRest completes a draft with no regard for old layouts. If rival is a complete
// draft that begins with the same layouts, the search starts from it.
func SolveRest(ctx context.Context, d, rival *draft.Draft) *draft.Draft {
	from := len(d.Layouts)
	placeUrgent(ctx, d)
	share := 1.0
	if d.Count(func(pc *draft.Piece) bool { return pc.Filler }) > 0 {
		share -= shareFillers
	}
	d.Budget.Within(share, func() { d = finish(ctx, d, from, rival) })
	return d.WithFillers(ctx, func(i int) bool { return i >= from })
}

// PackLast packs the draft's last layout tight, if it leaves no remnant yet.
func PackLast(ctx context.Context, d *draft.Draft) *draft.Draft {
	last := len(d.Layouts) - 1
	l := d.Layouts[last]
	if len(l.Remnants) > 0 {
		return d
	}
	d = d.Prefix(last)
	here := d.PiecesOn(l)
	unit, _ := d.Index.Unit(l.Stock)
	d.Add(d.Solve(ctx, 1, search.Problem{
		Stock: []domain.Stock{unit}, Pieces: d.Left(func(pc *draft.Piece) bool { return here[pc] }), Start: []domain.Layout{l},
	}, search.Effort{}).Layouts...)
	return d
}

// finish places all the pieces that are still wanted. It leaves a number of layouts at the front alone.
func finish(ctx context.Context, d *draft.Draft, fixed int, rival *draft.Draft) *draft.Draft {
	if d.Count(draft.Wanted) == 0 && len(d.Layouts) > fixed && len(d.Layouts[len(d.Layouts)-1].Remnants) == 0 {
		return PackLast(ctx, d)
	}
	// The sequencer works from estimates, which are rough for few pieces. So a small job with no limits is also solved all at once, and the better plan kept.
	share, both := 1.0, !d.Limited && d.Count(draft.Wanted) <= fewPieces
	if both {
		share = 0.5
	}
	ordered, done := d.Prefix(len(d.Layouts)), false
	if d.Budget.Within(share, func() { done = sequence.Complete(ctx, ordered) }); !done {
		return together(ctx, d, rival)
	}
	if report(ordered, nil); len(ordered.Layouts) > fixed {
		d.Budget.Briefly(packWork, func() { ordered = PackLast(ctx, ordered) })
	}
	if r := d.AsFullRun(); both {
		d = together(ctx, d, rival)
		if d.Proof = nil; r.Score(d).Compare(r.Score(ordered)) < 0 {
			return d
		}
	}
	return ordered
}

// together asks the solver for all the pieces at once.
func together(ctx context.Context, d, rival *draft.Draft) *draft.Draft {
	useRemnants(ctx, d)
	problem := search.Problem{Stock: d.Spare(), Pieces: d.WithoutReserved(d.Left(draft.Wanted)), Start: sequel(d, rival)}
	var effort search.Effort
	if d.Budget.Progress != nil {
		effort.Improved = func(rest []domain.Layout) { report(d, rest) }
	}
	result := d.Solve(ctx, 1, problem, effort)
	if d.Job.Line == "" && len(d.Layouts) == 0 && len(problem.Pieces) == d.Count(func(*draft.Piece) bool { return true }) {
		d.Proof = &result
	}
	d.Add(sequence.SoonestFirst(d.Planning, result.Layouts)...)
	return d
}

func report(d *draft.Draft, rest []domain.Layout) {
	if d.Budget.Progress == nil {
		return
	}
	totals := d.Index.Totals(slices.Concat(d.Layouts, rest), 0)
	totals.Unplaced = len(d.Todo) - totals.Placed
	d.Budget.Progress(totals)
}

// sequel returns the layouts that follow d's in rival, if the solver can start from them.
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
	remnants := slices.DeleteFunc(d.Spare(), func(s domain.Stock) bool { return !draft.IsOffcut(s) })
	kinds := d.KindsOf(remnants)
	pieces := d.OfferByPriority(draft.Welcome, func(pc *draft.Piece) bool { return draft.Wanted(pc) && d.FitsAny(pc, kinds) })
	layouts := d.Solve(ctx, shareRemnants, search.Problem{Stock: remnants, Pieces: pieces}, search.Effort{}).Layouts
	if len(d.PiecesOn(layouts...)) == d.Count(draft.Wanted) {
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
