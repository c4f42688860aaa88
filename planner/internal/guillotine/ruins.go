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
	g.pursue(budget.Share(cheaperShare), searches, ruin.Cheaper, func() bool { return !g.cheapest() })
	for _, s := range searches {
		g.offer(s.Concede())
	}
	always := func() bool { return true }
	if g.job.Remnant[0] == 0 {
		g.pursue(budget, searches, ruin.Shorter, always)
		return
	}
	g.pursue(budget.Share(1-tidierShare), searches, ruin.Shorter, always)
	g.pursue(budget, searches, ruin.Tidier, always)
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
