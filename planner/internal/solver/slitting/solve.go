package slitting

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Effort bounds a search, beside the deadline of its context. A first plan is always finished.
type Effort struct {
	// Work, if above 0, limits the steps of the search. With no deadline, the
	// same Work, Seed and Threads give the same result.
	Work    int64
	Seed    uint64
	Threads int
	// Bound spends a part of the effort on a lower bound.
	Bound bool
	// Improved, if set, is called with some of the better answers, one call at a time.
	Improved func(Result)
}

// Result is the levels of each coil of the problem. An order has an area in its range, or none.
type Result struct {
	Levels [][]Level
	// LowerBound is a cost below which the orders cannot all be met, or minus infinity.
	LowerBound float64
	Work       int64
}

// Solve returns the plan that meets the most pressing orders, and then costs least.
func Solve(ctx context.Context, p Problem, e Effort) Result {
	r := solve(ctx, newInstance(p, grainOf(p)), e)
	r.LowerBound *= Worth(p.Rules)
	return r
}

// annealing is one search, with a worker for each thread.
type annealing struct {
	Effort
	workers []*worker
	crew    *search.Crew
	random  *rand.Rand
	// current is the plan that the workers share or, if each has its own, the best of the last round.
	current   *plan
	best      *plan
	bestScore score
	// seeds holds the orders that moves begin from.
	seeds    []int
	reported float64 // the share of the budget that was spent at the last report
}

func solve(ctx context.Context, j *instance, e Effort) Result {
	a := &annealing{Effort: e, current: newPlan(j), random: search.NewRandom(e.Seed, 0), crew: search.NewCrew(max(e.Threads, 1)), reported: -1}
	defer a.crew.Close()
	for range max(e.Threads, 1) {
		a.workers = append(a.workers, &worker{random: search.NewRandom(a.random.Uint64(), 0)})
	}
	budget, bound := search.NewBudget(ctx, e.Work), math.Inf(-1)
	a.best = a.current.withoutShort()
	a.bestScore = a.best.score()
	if a.seeds = a.findSeeds(); len(j.coils) > 0 && len(a.seeds) > 0 {
		a.complete(budget.Share(completeShare))
		if e.Bound && a.bestScore.missing == 0 {
			a.improve(budget.Share(1 - boundShare))
			bound = a.lowerBound(budget.Share(proveShare))
		}
		a.improve(budget.Share(1))
	}
	result := a.result()
	result.LowerBound = bound
	for _, w := range a.workers {
		result.Work += w.work
	}
	return result
}

func (a *annealing) improve(budget *search.Budget) {
	n := int64(len(a.seeds))
	if a.current.repairs {
		a.anneal(budget.AtMost(repairWork*n), schedule{from: repairHeat, to: cold})
		return
	}
	cycle := int64(min(cycleWork*math.Pow(float64(n)*float64(len(a.current.coils)), 1.5), math.MaxInt64/2))
	for heat := hot; !budget.Over(); heat = hot * math.Pow(maxReheat, a.random.Float64()) {
		a.anneal(budget.AtMost(cycle), schedule{from: heat, to: cold, pricesFall: true})
	}
}

// findSeeds returns the orders that moves begin from.
func (a *annealing) findSeeds() (orders []int) {
	p := a.current
	free := make([]bool, len(p.orders))
	for c, coil := range p.coils {
		stays := p.costsToChange(c)
		for _, l := range p.levels[c] {
			for _, pt := range l.parts {
				free[pt.order] = free[pt.order] || !stays || p.delays(&coil, &p.orders[pt.order])
			}
		}
	}
	for o := range p.orders {
		if !p.repairs || free[o] || p.need(o) > 0 {
			orders = append(orders, o)
		}
	}
	return orders
}

// note keeps a plan if it is the best so far, once its short orders are given up.
func (a *annealing) note(p *plan, budget *search.Budget) {
	s := p.score()
	if s.missing > a.bestScore.missing || s.missing == 0 && !s.better(a.bestScore) {
		return
	}
	if p = p.withoutShort(); p.score().better(a.bestScore) {
		a.best, a.bestScore = p, p.score()
		if spent := budget.Spent(); a.Improved != nil && math.Abs(spent-a.reported) > reportShare {
			a.reported = spent
			a.Improved(a.result())
		}
	}
}

func (a *annealing) result() Result {
	p := a.best
	r := Result{Levels: make([][]Level, len(p.coils))}
	for c, levels := range p.levels {
		for _, l := range levels {
			out := Level{Length: job.Length(l.length) * p.grain}
			for _, pt := range l.parts {
				out.Orders = append(out.Orders, slices.Repeat([]int{pt.order}, int(pt.count))...)
			}
			r.Levels[p.coils[c].index] = append(r.Levels[p.coils[c].index], out)
		}
	}
	return r
}
