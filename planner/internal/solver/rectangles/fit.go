package rectangles

import (
	"context"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

const (
	// quickWork is enough to find a layout if the pieces fit loosely.
	quickWork = 200_000
	// flawedShare of the budget goes to the proof on a sheet with defects, where the rest is needed to find a layout.
	flawedShare = 0.3
	// cleanShare goes to the proof on any other sheet, and leaves a little for filling the sheet as far as it goes.
	cleanShare = 0.97
)

var proofs = map[packing.Verdict]string{
	packing.NoRoomForOne:  "a piece does not go on the sheet even by itself",
	packing.NoArea:        "a bound: the pieces, with any gaps, have more area than the sheet within its trim",
	packing.NoUsableArea:  "a bound: the pieces have more area than the sheet, once each of its sides is cut down to the longest row of pieces that it holds",
	packing.NoRoundedArea: "a bound: the pieces have more area than the sheet, once their sides are rounded by dual feasible functions",
	packing.NoLayout:      "a search: every layout was tried",
}

// Fit tries to place every piece on the problem's one sheet. Failing that, it returns a
// layout of some of them, and a proof if it has one. Given a proof, it looks for no other.
func Fit(ctx context.Context, p search.Problem, e search.Effort, proof string) ([]job.Layout, string) {
	if len(p.Pieces) == 0 {
		return nil, proof
	}
	budget := e.Budget(ctx)
	s, share := newSolver(p, e, budget), cleanShare
	if len(s.instance.defects[0]) > 0 {
		share = flawedShare
		s.PlaceAll(budget.Share(share).AtMost(quickWork))
	}
	if proof == "" && !s.Complete() {
		proof = proofs[s.fit(budget.Share(share), 0)]
	}
	if proof != "" {
		budget = budget.AtMost(quickWork)
	}
	s.PlaceMost(budget)
	return s.Result().Layouts, proof
}

// fit asks whether one sheet of a supply holds everything, and takes the layout if so.
func (s solver) fit(budget *search.Budget, supply int) packing.Verdict {
	q := packing.Question{Floor: s.instance.floors[supply], Defects: s.instance.defects[supply], Pieces: s.instance.shapes}
	a := packing.Fit(budget, q, s.effort.Seed, s.effort.Threads)
	var l job.Layout
	var pieces []int32
	for i, box := range a.Boxes {
		l.Placements, pieces = append(l.Placements, job.Placement{Rect: s.instance.rectOf(box)}), append(pieces, int32(i))
	}
	s.Offer(l, supply, pieces)
	return a.Verdict
}
