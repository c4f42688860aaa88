package guillotine

import (
	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
	"github.com/cutplan/cutplan/planner/internal/guillotine/ruin"
)

// ruinAndRecreate pursues one goal after another, in the order in which they count.
func (g *group) ruinAndRecreate(budget *model.Budget) {
	if g.settled() || budget.Over() {
		return
	}
	searches := make([]*ruin.Search, g.threads)
	for i := range searches {
		searches[i] = ruin.New(g.job, g.random.Uint64())
	}
	g.pursue(budget, searches, ruin.Fuller, func() bool { return !g.job.Complete(g.best) })
	if !g.job.Complete(g.best) {
		return
	}
	g.pursue(budget.Share(cheaperShare), searches, ruin.Cheaper, func() bool { return model.Compare(g.best.Cost, g.bound) > 0 })
	for _, s := range searches {
		g.offer(s.Concede())
	}

	// With the cost as low as can be, only the remnants are left to win.
	best, since := g.best, budget.Spent()
	worthwhile := func() bool {
		if g.best.Better(best) {
			best, since = g.best, budget.Spent()
		}
		return model.Compare(g.best.Cost, g.bound) > 0 || budget.Spent()-since < patience
	}
	if g.job.Remnant[0] == 0 {
		g.pursue(budget, searches, ruin.Shorter, worthwhile)
		return
	}
	g.pursue(budget.Share(0.3), searches, ruin.Shorter, worthwhile)
	since = budget.Spent()
	g.pursue(budget, searches, ruin.Tidier, worthwhile)
}

// pursue runs one search on each thread, in rounds. One that falls behind starts again from the best answer.
func (g *group) pursue(budget *model.Budget, searches []*ruin.Search, goal ruin.Goal, worthwhile func() bool) {
	results := make([]model.Answer, len(searches))
	for round := 0; !g.settled() && !budget.Over() && worthwhile(); round++ {
		work := budget.Step(min(int64(firstRound)<<min(round, 16), roundWork), len(searches))
		model.Parallel(len(searches), func(i int) {
			if round == 0 || g.best.Better(results[i]) {
				searches[i].Aim(g.best, goal)
			}
			results[i] = searches[i].Run(budget, work)
		})
		for _, a := range results {
			g.adopt(a)
		}
	}
}
