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
	w := NewWhole(ctx, p, e)
	for i, part := range w.Parts {
		w.Solvers[i] = begin(part, w.Budget)
	}
	w.Report()
	return w.Finish()
}

// reportWork, for each piece, is some forty times what a report takes.
const reportWork = 200

// Whole is a problem that is being solved in parts.
type Whole struct {
	Budget  *Budget
	Parts   []Problem
	Solvers []Solver // by part

	problem    Problem
	improved   func([]job.Layout)
	nextReport int64 // no report is made until this much work is done
	unreported bool
}

// NewWhole splits a problem. Each part must then be given its solver.
func NewWhole(ctx context.Context, p Problem, e Effort) *Whole {
	parts := p.Split()
	return &Whole{Budget: e.Budget(ctx), Parts: parts, Solvers: make([]Solver, len(parts)), problem: p, improved: e.Improved}
}

// Report passes the best answer to [Effort.Improved], unless the last report was recent: a large job would spend its time on reports.
func (w *Whole) Report() {
	if w.improved == nil {
		return
	}
	if w.unreported = w.Budget.Used() < w.nextReport; !w.unreported {
		w.improved(join(w.problem, w.Solvers).Layouts)
		w.nextReport = w.Budget.Used() + reportWork*int64(len(w.problem.Pieces))
	}
}

// Finish shares what is left of the budget among the parts, by their numbers of pieces, and returns the answer.
func (w *Whole) Finish() Result {
	order := make([]int, len(w.Parts))
	for i := range order {
		order[i] = i
	}
	// Small parts go first, since they often leave time over for the rest.
	slices.SortStableFunc(order, func(a, b int) int { return len(w.Parts[a].Pieces) - len(w.Parts[b].Pieces) })
	left := len(w.problem.Pieces)
	for _, i := range order {
		w.Solvers[i].Improve(w.Budget.Share(float64(len(w.Parts[i].Pieces))/float64(left)), w.Report)
		left -= len(w.Parts[i].Pieces)
	}
	result := join(w.problem, w.Solvers)
	if result.Work = w.Budget.Used(); w.unreported {
		w.improved(result.Layouts)
	}
	return result
}

// join puts the answers one after another. Without min_remnant only the last answer keeps its residual, so the answer with the largest goes last.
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
		area += l.RemnantArea() // the rest of a roll counts for no area, and is always kept
	}
	return area
}
