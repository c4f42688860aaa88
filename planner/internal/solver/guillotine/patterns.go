package guillotine

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/batch"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// inRuns reports whether the job is planned as runs of equal patterns, with only its last sheets planned piece by piece.
func (g *group) inRuns() bool {
	return g.batch != nil && g.batch.Repeats() && len(g.job.Pieces) > lastPieces
}

// mayPattern reports whether patterns are worth a turn, beside the methods that plan pieces.
func (g *group) mayPattern() bool {
	return g.batch != nil && (g.batch.Repeats() || g.batch.Linear() || g.job.PricesSaw())
}

// searchPatterns learns a price for each size and proves a bound. Then every thread makes a plan, and goes on to vary the best one.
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
	g.inPatterns = g.answerOf(g.batch.Patterns(best))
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
	kept, freed := splitSingles(g.best.Patterns)
	found := g.solvePart(g.job.After(kept), freed, func(last *group) {
		// A bound on the whole job also holds for its end, less the cost of the sheets that are kept.
		last.bound, last.proof = max(last.bound, g.bound-g.best.Cost+last.best.Cost), g.proof
		last.proof.Cost -= g.best.Cost - last.best.Cost
		last.noteProof()
		last.begin(budget)
		last.Improve(budget, func() {})
	})
	g.takePlainer(g.answerOf(slices.Concat(kept, found.Patterns)))
}

// splitSingles splits off the last pattern and the ones before it that end no run, until they hold lastPieces.
func splitSingles(patterns []model.Pattern) (rest, end []model.Pattern) {
	endsRun := func(i int) bool { return 0 < i && i < len(patterns)-1 && patterns[i].Same(patterns[i-1]) }
	from := len(patterns)
	for pieces := 0; from > 0 && pieces < lastPieces && !endsRun(from-1); from-- {
		pieces += patterns[from-1].Count()
	}
	return patterns[:from], patterns[from:]
}
