package guillotine

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/batch"
)

// inRuns reports whether the job is planned by patterns, and only its end piece by piece.
func (g *group) inRuns() bool {
	return g.batch != nil && g.batch.Repeats() && len(g.job.Pieces) > lastPieces
}

// mayPattern reports whether patterns are worth a turn, beside the methods that plan pieces.
func (g *group) mayPattern() bool {
	return g.batch != nil && (g.batch.Repeats() || g.batch.Linear() || g.job.PricesSaw())
}

// searchPatterns learns the prices of the kinds and proves a bound. Then every thread dives, and goes on to vary the best plan.
func (g *group) searchPatterns(budget *search.Budget) {
	first, best := g.batch.NewSearch(g.random.Uint64()), g.batch.PlanOf(g.best.Patterns)
	first.Learn(budget.Share(patternLearnShare), best)
	g.proof = first.Prove(budget.Share(proveShare))
	g.bound = max(g.bound, g.proof.Cost)

	searches, plans := []*batch.Search{first}, make([]batch.Plan, g.threads)
	for len(searches) < g.threads {
		searches = append(searches, first.Fork(g.random.Uint64()))
	}
	crew := search.NewCrew(g.threads)
	defer crew.Close()
	for round, idle := 0, 0; idle < g.patience(best) && (!budget.Over() || round == 0 && g.inRuns()); round++ {
		budgets := budget.Split(g.threads)
		crew.Do(func(i int) {
			if round == 0 {
				plans[i] = searches[i].Dive(budgets[i])
			} else {
				plans[i] = searches[i].Vary(budgets[i], best)
			}
		})
		idle++
		for _, p := range plans {
			if p.Better(best) {
				best, idle = p, 0
			}
		}
	}
	g.inPatterns = g.job.Score(g.job.Arrange(g.batch.Patterns(best)))
	g.adopt(g.inPatterns)
	g.takePlainer(g.inPatterns)
}

// patience returns how many rounds may pass with no gain.
func (g *group) patience(best batch.Plan) int {
	if search.Compare(best.Cost, g.bound) <= 0 && !g.job.PricesSaw() {
		return provedPatience
	}
	return patternPatience
}

// searchLast gives the last sheets that are cut singly, and any pieces that are left out, to the methods that plan pieces.
func (g *group) searchLast(budget *search.Budget) {
	patterns := g.best.Patterns
	from, pieces := len(patterns), 0
	for from > 0 && pieces < lastPieces && (from == len(patterns) || from < 2 || !patterns[from-1].Same(patterns[from-2])) {
		from--
		pieces += len(slices.Collect(patterns[from].Pieces))
	}
	rest := g.job.After(patterns[:from])
	last := g.within(rest.Job, rest.FromWhole(patterns[from:]))
	last.bound, last.proof = max(last.bound, g.bound-g.best.Cost+last.best.Cost), g.proof
	last.proof.Cost -= g.best.Cost - last.best.Cost
	last.adopt(last.best)
	last.begin(budget)
	last.Improve(budget, func() {})
	g.takePlainer(g.job.Score(g.job.Arrange(slices.Concat(patterns[:from], rest.ToWhole(last.best.Patterns)))))
}
