package rectangles

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

const (
	// oneSheetShare goes to the search of [packing.Fit], where one sheet might hold everything.
	oneSheetShare = 0.25
	// cheaperShare is large because a sheet saved outweighs any remnant.
	cheaperShare = 0.85
)

// Solve returns the best answer that it finds within the effort and the deadline of ctx.
func Solve(ctx context.Context, p search.Problem, e search.Effort) search.Result {
	return search.InParts(ctx, p, e, func(part search.Problem, budget *search.Budget) search.Solver { return newSolver(part, e, budget) })
}

type solver struct {
	*sheets.Solver
	instance *instance
	effort   search.Effort
}

func newSolver(p search.Problem, e search.Effort, budget *search.Budget) solver {
	j := newInstance(p)
	return solver{sheets.NewSolver(j.Job, func() sheets.Sheet { return &sheet{instance: j} }, len(j.kinds), e, budget), j, e}
}

func (s solver) Improve(budget *search.Budget, improved func()) {
	if s.Improved = improved; s.PlaceMost(budget) {
		s.Bound = s.instance.lowerBound()
		s.tryOneSheet(budget.Share(oneSheetShare))
		s.Save(budget, cheaperShare)
	}
}

// tryOneSheet asks whether the cheapest sheet that has the area holds everything.
// A search of skylines finds far tighter layouts of one sheet than ruin and recreate does.
func (s solver) tryOneSheet(budget *search.Budget) {
	cheapest, toBeat := -1, s.Cost()
	for i, r := range s.Supplies {
		mayHoldAll := r.Area >= s.Area && s.Bound <= r.Cost && len(s.instance.defects[i]) == 0
		if mayHoldAll && r.Cost < toBeat {
			cheapest, toBeat = i, r.Cost
		}
	}
	if cheapest < 0 || len(s.Parts) > packing.MaxPieces || slices.ContainsFunc(s.Parts, func(p sheets.Part) bool { return p.Material != s.Supplies[cheapest].Material }) {
		return
	}
	if s.fit(budget, cheapest) > packing.Yes && len(s.Supplies) == 1 {
		s.Bound = 2 * s.Cheapest
	}
}
