package guillotine

import (
	"math"

	"github.com/cutplan/cutplan/planner/internal/guillotine/beam"
	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
)

// searchBeams learns prices on narrow beams, spends most of the budget on one
// wide beam, and the rest on solving the last sheets again.
func (g *group) searchBeams(budget *model.Budget) {
	if g.job.Window && g.job.PieceArea <= g.job.StockArea {
		g.squeeze(budget.Share(squeezeShare))
	}
	if g.learn(budget.Share(learnShare)) {
		return
	}
	for round := 0; !g.settled() && budget.Spent() < enough; round++ {
		if g.searchWide(budget.Share(wideShare), g.beams[0], round) {
			return
		}
		g.searchEnds(budget.Share(endShare), round)
	}
}

// squeeze looks only for a way to fit every piece in a window. The waste that
// it can afford is known, so most nodes are dropped early and wide beams are cheap.
func (g *group) squeeze(budget *model.Budget) {
	o := beam.Options{Width: firstSqueezeWidth, Bounded: true, MaxLoss: g.job.StockArea - g.job.PieceArea, Threads: 1}
	for last := 0.0; !g.settled() && !o.Paced; o.Width *= int(squeezeGrowth) {
		before := budget.Spent()
		o.Prices, o.Paced = g.prices.List(), before+last*squeezeGrowth*2 > 1 || o.Width > g.beams[0].MaxWidth()
		if o.Width >= parallelWidth {
			o.Threads = g.threads
		}
		patterns, exhaustive := g.beams[0].Run(budget.Share(1), o)
		if g.offer(patterns); exhaustive {
			return
		}
		last = budget.Spent() - before
	}
}

// learn runs ever wider beams, one to a thread, each with the prices that those
// before it suggest. It reports whether wider ones would be in vain.
func (g *group) learn(budget *model.Budget) bool {
	for len(g.beams) < min(g.threads, maxLearners) {
		g.beams = append(g.beams, beam.New(g.job, nil, g.random.Uint64()))
	}
	results, exhaustive := make([][]model.Pattern, len(g.beams)), make([]bool, len(g.beams))
	width, passes := float64(firstWidth), 0
	for last := 0.0; !g.settled() && width < maxLearnWidth && budget.Spent()+last < 1; {
		options, before := make([]beam.Options, len(g.beams)), budget.Spent()
		budgets := make([]*model.Budget, len(g.beams))
		for i := range options {
			budgets[i] = budget.Share(1)
			passes++
			width *= widthGrowth
			options[i] = beam.Options{Width: int(width), Prices: g.prices.List(), RemnantsFirst: passes%3 > 0}
		}
		model.Parallel(len(g.beams), func(i int) {
			results[i], exhaustive[i] = g.beams[i].Run(budgets[i], options[i])
		})
		for i, patterns := range results {
			g.offer(patterns)
			g.prices.Learn(patterns, learnSpeed/(1+learnDecay*float64(passes)))
			if exhaustive[i] && !g.hasRemnants() {
				return true
			}
		}
		last = (budget.Spent() - before) * math.Pow(widthGrowth, float64(len(g.beams)))
	}
	return g.settled()
}

// searchWide runs a beam on all threads, as wide as the budget allows. Small
// searches end sooner, so it tries a few narrow ones first. It reports whether
// one was wide enough to miss nothing.
func (g *group) searchWide(budget *model.Budget, s *beam.Search, round int) bool {
	o := beam.Options{Width: firstWideWidth, Paced: true, Threads: g.threads, Prices: g.prices.List(), RemnantsFirst: g.remnantsFirst(round)}
	o = o.Bound(g.job, g.best)
	patterns, exhaustive := s.Run(budget, o)
	g.offer(patterns)
	if s == g.beams[0] && (round > 0 || learnWide > 0) {
		g.prices.Learn(patterns, learnSpeed/2)
	}
	return exhaustive && (round > 0 || !g.hasRemnants())
}

// remnantsFirst says to use up remnants if the best answer does, and now and then to do the opposite.
func (g *group) remnantsFirst(round int) bool {
	return (len(g.best.Patterns) == 0 || g.best.Patterns[0].Frame.Sheet.Remnant) == (round%2 == 0)
}

// searchEnds keeps all but the last few sheets of the best answer, and solves the rest again.
func (g *group) searchEnds(budget *model.Budget, round int) {
	for tries := int(endTries); tries > 0 && !g.settled() && !budget.Over(); tries-- {
		keep := len(g.best.Patterns) - int(endSheets) - tries + 1 - round%3
		if keep > 0 {
			g.searchWide(budget.Share(1/float64(tries)), beam.New(g.job, g.best.Patterns[:keep], g.random.Uint64()), round+1)
		}
	}
}
