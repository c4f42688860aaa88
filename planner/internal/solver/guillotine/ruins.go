package guillotine

import (
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/ruin"
)

// ruinAndRecreate pursues one goal after another, in the order in which they count.
func (g *group) ruinAndRecreate(budget *search.Budget) {
	if g.settled() || budget.Over() {
		return
	}
	searches := g.newRuins()
	g.pursue(budget, searches, ruin.Fuller, func() bool { return !g.job.Complete(g.best) })
	if g.settled() || !g.job.Complete(g.best) {
		return
	}
	g.pursueCheaper(budget, cheaperShare, searches)
	unsettled := func() bool { return !g.settled() }
	if g.job.Remnant[0] == 0 {
		g.pursue(budget, searches, ruin.Shorter, unsettled)
		return
	}
	g.pursue(budget.Share(1-tidierShare), searches, ruin.Shorter, unsettled)
	g.pursue(budget, searches, ruin.Tidier, unsettled)
}

// dropSheet tries to save a sheet: by narrow beams, and then by one long run of ruin and recreate, which does better than many short runs.
func (g *group) dropSheet(budget *search.Budget) {
	if g.mayCostLess() {
		g.learnPrices(budget.Share(dropLearnShare))
	}
	if g.mayCostLess() {
		g.pursueCheaper(budget, enough, g.newRuins())
	}
}

// pursueCheaper spends a share of the budget on saving a sheet. A try that fails may still leave a longer residual.
func (g *group) pursueCheaper(budget *search.Budget, share float64, searches []*ruin.Search) {
	g.pursue(budget.Share(share), searches, ruin.Cheaper, g.mayCostLess)
	for _, s := range searches {
		g.offer(s.Concede(budget))
	}
}

func (g *group) newRuins() []*ruin.Search {
	searches := make([]*ruin.Search, g.threads)
	for i := range searches {
		searches[i] = ruin.New(g.job, g.random.Uint64())
	}
	return searches
}

// pursue runs one search on each thread, in rounds. A search that falls behind starts again from the best answer.
func (g *group) pursue(budget *search.Budget, searches []*ruin.Search, goal ruin.Goal, worthwhile func() bool) {
	crew := search.NewCrew(len(searches))
	defer crew.Close()
	results, length := make([]model.Answer, len(searches)), int64(firstRound)
	for round := 0; !budget.Over() && worthwhile(); round++ {
		each := budget.Step(length, len(searches))
		length = min(2*length, roundWork)
		shared := budget.AtMost(each * int64(len(searches)))
		crew.Do(func(i int) {
			if round == 0 || goal.Prefers(g.best, results[i]) {
				searches[i].Aim(budget, g.best, goal)
			}
			if !budget.Timed() {
				results[i] = searches[i].Run(shared, each)
				return
			}
			// Under a time limit, a faster core does more of the round.
			for more := true; more; more = !shared.Over() {
				results[i] = searches[i].Run(shared, firstRound)
			}
		})
		for _, a := range results {
			if goal == ruin.Plainer {
				g.takePlainer(a)
			} else {
				g.adopt(a)
			}
		}
	}
}
