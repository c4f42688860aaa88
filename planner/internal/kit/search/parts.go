package search

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// defaultWork, a few seconds, bounds a search that was given no bound.
const defaultWork = 20_000_000

// Budget returns the budget that the effort and the deadline of ctx allow.
func (e Effort) Budget(ctx context.Context) *Budget {
	if _, timed := ctx.Deadline(); !timed && e.Work <= 0 {
		e.Work = defaultWork
	}
	return NewBudget(ctx, e.Work)
}

// Solver holds the best answer to one part of a problem.
type Solver interface {
	// Improve searches on, and calls improved after each better answer.
	Improve(budget *Budget, improved func())
	// Result returns the best answer, as if no other part followed it.
	Result() Result
}

// InParts splits a problem, has begin find a first answer to each part, and then shares the budget among them.
func InParts(ctx context.Context, p Problem, e Effort, begin func(Problem, *Budget) Solver) Result {
	budget, parts := e.Budget(ctx), p.Split()
	solvers, order := make([]Solver, len(parts)), make([]int, len(parts))
	for i, part := range parts {
		solvers[i], order[i] = begin(part, budget), i
	}
	report := func() {
		if e.Improved != nil {
			e.Improved(join(p, solvers).Layouts)
		}
	}
	report()

	// Small parts go first, since they often leave time over for the rest.
	slices.SortStableFunc(order, func(a, b int) int { return len(parts[a].Pieces) - len(parts[b].Pieces) })
	left := len(p.Pieces)
	for _, i := range order {
		solvers[i].Improve(budget.Share(float64(len(parts[i].Pieces))/float64(left)), report)
		left -= len(parts[i].Pieces)
	}
	result := join(p, solvers)
	result.Work = budget.Used()
	return result
}

// join puts the answers one after another. Without min_remnant only the last keeps its residual, so the largest goes there.
func join(p Problem, solvers []Solver) Result {
	results, last := make([]Result, len(solvers)), 0
	for i, s := range solvers {
		if results[i] = s.Result(); residual(results[i]) >= residual(results[last]) {
			last = i
		}
	}
	joined := Result{Optimal: true}
	for i := range results {
		r := results[(last+1+i)%len(results)]
		if i+1 < len(results) && residual(r) > 0 && p.Rules.MinRemnant == (job.Size{}) {
			r.Layouts[len(r.Layouts)-1].Remnants, r.Optimal = nil, false
		}
		joined.Layouts, joined.Optimal = append(joined.Layouts, r.Layouts...), joined.Optimal && r.Optimal
		joined.LowerBound += r.LowerBound
	}
	return joined
}

func residual(r Result) (area float64) {
	for _, l := range r.Layouts[max(len(r.Layouts)-1, 0):] {
		area += l.RemnantArea() // the rest of a roll has none, and is always kept
	}
	return area
}
