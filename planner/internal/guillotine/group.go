package guillotine

import (
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/guillotine/beam"
	"github.com/cutplan/cutplan/planner/internal/guillotine/exact"
	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// group is the search for one independent part of a problem.
type group struct {
	job      *model.Job
	threads  int
	random   *rand.Rand
	improved func()

	best    model.Answer
	bound   float64 // on the cost
	optimal bool

	prices *beam.Prices
	beams  []*beam.Search
}

func newGroup(p search.Problem, e search.Effort) *group {
	g := &group{job: model.New(p), threads: max(e.Threads, 1), random: rand.New(rand.NewPCG(e.Seed, 0)), improved: func() {}}
	start, _ := g.job.Patterns(p.Start)
	g.best, g.optimal = g.job.Score(nil), len(g.job.Racks) == 0
	g.offer(start)
	return g
}

// begin makes the one quick pass that there is always time for.
func (g *group) begin(budget *model.Budget) {
	if g.settled() {
		return
	}
	g.prices, g.beams = beam.NewPrices(g.job), []*beam.Search{beam.New(g.job, nil, g.random.Uint64())}
	patterns, _ := g.beams[0].Run(budget, beam.Options{Width: 1, Prices: g.prices.List(), RemnantsFirst: true})
	g.prices.Learn(patterns, 0.5)
	g.offer(patterns)
}

// improve spends the budget on the methods that suit the job.
func (g *group) improve(budget *model.Budget) {
	if g.settled() || budget.Over() {
		return
	}
	g.bound = g.job.LowerBound()
	if len(g.job.Pieces) <= exact.MaxPieces && g.solveExactly(budget.Share(exactShare)) {
		return
	}
	if share := g.ruinShare(); share > 0 {
		g.searchBeams(budget.Share(1 - share))
		g.ruinAndRecreate(budget.Share(1))
	} else {
		g.searchBeams(budget.Share(1))
	}
	g.beams = nil
}

// solveExactly reports whether it searched to the end.
func (g *group) solveExactly(budget *model.Budget) bool {
	budget = budget.AtMost(exactWork)
	x := exact.New(g.job)
	best, finished := x.Improve(budget, g.best)
	g.adopt(best)
	if g.optimal = g.optimal || x.Proves(budget, g.best); g.optimal && g.job.Complete(g.best) {
		g.bound = g.best.Cost
	}
	return finished || g.settled()
}

// ruinShare returns the share of the budget for ruin and recreate. It cannot
// keep an order, and moves parts about too freely to miss many defects.
func (g *group) ruinShare() float64 {
	flawed := 0
	for _, p := range g.best.Patterns {
		if len(p.Frame.Defects) > 0 {
			flawed++
		}
	}
	switch {
	case g.job.Ordered() || g.job.Materials > 1:
		return 0
	case 2*flawed > len(g.best.Patterns):
		return flawedRuinShare
	}
	return ruinShare
}

// settled reports whether there is nothing more to look for.
func (g *group) settled() bool { return g.optimal || g.job.Window && g.job.Complete(g.best) }

// offer takes patterns as the best answer, if they are.
func (g *group) offer(patterns []model.Pattern) {
	if !g.job.Ordered() && g.job.Materials == 1 {
		g.adopt(g.job.Score(g.job.Arrange(patterns)))
	} else {
		g.adopt(g.job.Score(patterns))
	}
}

func (g *group) adopt(a model.Answer) {
	if a.Better(g.best) {
		g.best = a
		g.improved()
	}
	if g.job.Complete(g.best) && model.Compare(g.best.Cost, g.bound) <= 0 && g.best.Waste == 0 {
		g.optimal = true
	}
}

// residual returns the area that the group's last sheet would leave, in square units.
func (g *group) residual() float64 {
	last := g.job.Layouts(g.best.Patterns[len(g.best.Patterns)-1:], true)[0]
	if len(last.Remnants) == 0 {
		return 0
	}
	return last.Remnants[0].Area()
}

// hasRemnants reports whether there are remnants among the stock.
func (g *group) hasRemnants() bool {
	return slices.ContainsFunc(g.job.Racks, func(r model.Rack) bool { return r.Sheets[0].Remnant })
}
