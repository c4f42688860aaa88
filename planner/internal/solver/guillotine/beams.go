package guillotine

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/beam"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// searchBeams learns prices with narrow beams. It then spends most of the budget on one wide
// beam, and the rest on solving the last sheets of the best answer again.
func (g *group) searchBeams(budget *search.Budget) {
	g.learnPrices(budget.Share(learnShare))
	if g.beamsMayHelp() {
		forEnds := min(endSheets/float64(max(len(g.best.Patterns), 1)), endsShare)
		g.searchWide(budget.Share(1-forEnds), nil, g.prices.List())
	}
	for g.beamsMayHelp() && budget.Spent() < enough {
		g.searchEnd(budget)
	}
}

func (g *group) beamsMayHelp() bool { return !g.settled() && !g.exhausted }

// quickBeam runs the narrowest beam to its end, however late that is.
func (g *group) quickBeam(budget *search.Budget) {
	g.readyBeams(1)
	patterns, _ := g.beams[0].Run(budget, beam.Options{Width: 1, Prices: g.prices.List(), Finish: true, RemnantsFirst: true})
	g.learnFrom(patterns)
	g.offer(patterns)
}

// fitWindow looks only for a way to fit every piece in a window. Narrow beams solve most windows. If they
// fail, a wide beam is cheap: the waste allowed is known, so most nodes are dropped early.
func (g *group) fitWindow(budget *search.Budget) {
	if g.learnPrices(budget.Share(windowLearnShare)); g.beamsMayHelp() {
		patterns, _ := g.beams[0].Run(budget.Share(1), beam.Options{
			Width: firstWideWidth, Paced: true, Threads: g.threads, Prices: g.prices.List(), Bounded: true, MaxLoss: g.job.StockArea - g.job.PieceArea,
		})
		g.offer(patterns)
	}
}

// readyBeams leaves the group with n beams, and with prices for them.
func (g *group) readyBeams(n int) {
	if g.prices == nil {
		g.prices = beam.NewPrices(g.job)
	}
	for len(g.beams) < n {
		g.beams = append(g.beams, beam.New(g.job, g.random.Uint64()))
	}
	g.beams = g.beams[:n]
}

// learnPrices runs ever wider passes, one to a thread, each with the prices learned from the earlier ones.
func (g *group) learnPrices(budget *search.Budget) {
	g.readyBeams(min(g.threads, maxLearners))
	g.beams[0].Keep(nil)
	type pass struct {
		beam.Options
		budget     *search.Budget
		patterns   []model.Pattern
		exhaustive bool
	}
	crew := search.NewCrew(len(g.beams))
	defer crew.Close()
	passes, width := make([]pass, len(g.beams)), float64(firstWidth)
	for next := 0.0; g.beamsMayHelp() && width < maxLearnWidth && budget.Spent()+next < 1; {
		before := budget.Spent()
		for i := range passes {
			width *= widthGrowth
			// Remnants are free, so two passes in three take them first. The third does not, in case that is better.
			options := beam.Options{Width: int(width), Prices: g.prices.List(), RemnantsFirst: (g.learned+i)%3 < 2}
			passes[i] = pass{Options: options, budget: budget.Share(1)}
		}
		crew.Do(func(i int) {
			p := &passes[i]
			p.patterns, p.exhaustive = g.beams[i].Run(p.budget, p.Options)
		})
		for _, p := range passes {
			g.offer(p.patterns)
			g.exhausted = g.exhausted || p.exhaustive && !g.restricts(p.Options)
			if !p.budget.Over() {
				g.learnFrom(p.patterns)
			}
		}
		next = (budget.Spent() - before) * math.Pow(widthGrowth, float64(len(passes)))
	}
}

// learnFrom adjusts the prices after a pass. Each pass moves them less than the last, so that they settle.
func (g *group) learnFrom(patterns []model.Pattern) {
	g.prices.Learn(patterns, learnSpeed/(1+learnDecay*float64(g.learned)))
	g.learned++
}

// searchWide runs a beam on all threads, as wide as the budget allows, for what follows the kept patterns.
func (g *group) searchWide(budget *search.Budget, kept []model.Pattern, prices []float64) {
	// Every other pass takes remnants first if the best answer does, and the rest do the opposite.
	remnantsFirst := (len(g.best.Patterns) == 0 || g.best.Patterns[0].Frame.Sheet.Remnant) == (g.widePasses%2 == 0)
	o := beam.Options{Width: firstWideWidth, Paced: true, Threads: g.threads, Prices: prices, RemnantsFirst: remnantsFirst}
	g.beams[0].Keep(kept)
	patterns, exhaustive := g.beams[0].Run(budget, o.Bound(g.job, g.best))
	g.offer(patterns)
	g.widePasses++
	if len(kept) == 0 {
		g.exhausted = exhaustive && !g.restricts(o)
		if g.job.Complete(g.job.Score(patterns)) || g.job.Tiers > 1 && !budget.Over() {
			g.learnFrom(patterns)
		}
	}
}

// restricts reports whether the options keep a pass from some answers, however wide the pass is.
func (g *group) restricts(o beam.Options) bool {
	return o.RemnantsFirst && len(g.job.Supplies) > 1 && slices.ContainsFunc(g.job.Supplies, func(r model.Supply) bool { return r.Sheets[0].Remnant })
}

// searchEnd solves the last sheets of the best answer again, with noise in the prices. It takes
// anything from two sheets to all, but most often few: the last sheets decide the residual, and
// over so few layers the beam can be much wider.
func (g *group) searchEnd(budget *search.Budget) {
	sheets := float64(max(len(g.best.Patterns), 1))
	end := min(max(math.Round(endStretch*math.Pow(sheets, g.random.Float64())), 2), sheets)
	share := endShare * math.Sqrt(end/sheets) / max(1-budget.Spent(), 1-enough)
	g.searchWide(budget.Share(min(share, 1)), g.best.Patterns[:int(sheets-end)], g.prices.WithNoise(g.random))
}
