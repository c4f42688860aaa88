package guillotine

import (
	"math/rand/v2"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/beam"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/exact"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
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

	prices    *beam.Prices
	beams     []*beam.Search // the first also runs the wide passes
	lessons   int            // the passes that the prices have learned from
	laps      int            // the wide passes made
	exhausted bool           // a beam was wide enough to miss nothing
}

func newGroup(p search.Problem, e search.Effort) *group {
	g := &group{job: model.New(p), threads: max(e.Threads, 1), random: rand.New(rand.NewPCG(e.Seed, 0)), improved: func() {}}
	g.best, g.optimal = g.job.Score(nil), len(g.job.Racks) == 0
	if !p.Window {
		g.bound = g.job.LowerBound()
	}
	g.offer(g.job.Patterns(p.Start))
	return g
}

// begin makes the one quick pass that there is always time for.
func (g *group) begin(budget *search.Budget) {
	if g.settled() {
		return
	}
	g.prices, g.beams = beam.NewPrices(g.job), []*beam.Search{beam.New(g.job, g.random.Uint64())}
	patterns, _ := g.beams[0].Run(budget, beam.Options{Width: 1, Prices: g.prices.List(), Finish: true, RemnantsFirst: true})
	g.study(patterns)
	g.offer(patterns)
}

// Improve spends the budget on the methods that suit the job.
func (g *group) Improve(budget *search.Budget, improved func()) {
	g.improved = improved
	if !g.settled() && !budget.Over() {
		g.saveStock(budget)
	}
	g.beams = nil // they are large, and other groups are yet to run
	g.saveCuts(budget)
}

// saveStock places more, at less cost and with less waste.
func (g *group) saveStock(budget *search.Budget) {
	if len(g.job.Pieces) <= exact.MaxPieces && g.solveExactly(budget.Share(exactShare)) {
		return
	}
	if g.job.Window && g.job.PieceArea <= g.job.StockArea {
		g.squeeze(budget.Share(squeezeShare))
	}
	if g.mayRuin() {
		g.alternate(budget.Share(1 - cutsShare))
	} else {
		g.searchBeams(budget.Share(1))
	}
}

// alternate gives the beam and ruin and recreate ever longer turns. Once the
// cost is as low as can be, only remnants are left to win, and it stops when
// they have not grown in a turn that is long for a job of this size.
func (g *group) alternate(budget *search.Budget) {
	n, kinds := float64(len(g.job.Pieces)), float64(len(g.job.Kinds()))
	work, share := max(int64(firstTurnPerPair*n*n), minTurn), ruinShare
	for ; !g.settled() && budget.Spent() < enough; work *= turnGrowth {
		turn, before := budget.Share(1), g.best
		if budget.Spent() < lastTurnAfter {
			turn = budget.Share(2 * lastTurnAfter).AtMost(work)
		}
		g.searchBeams(turn.Share(1 - share))
		beamHelped := g.best.Better(before)
		g.ruinAndRecreate(turn.Share(1))
		if share = ruinShare; !beamHelped {
			share = 1 - ruinShare
		}
		if g.cheapest() && search.Compare(g.best.Waste, before.Waste) == 0 && float64(turn.Used()) >= max(patience*n*kinds*kinds, minPatience) {
			return
		}
	}
}

// solveExactly reports whether it searched to the end.
func (g *group) solveExactly(budget *search.Budget) bool {
	budget = budget.AtMost(exactWork)
	x := exact.New(g.job)
	best, finished := x.Improve(budget, g.best)
	g.adopt(best)
	if g.optimal = g.optimal || x.Proves(budget, g.best); g.optimal && g.job.Complete(g.best) {
		g.bound = g.best.Cost
	}
	return finished || g.settled()
}

// mayRuin reports whether ruin and recreate suits the job. It cannot keep an
// order, and moves parts about too freely to miss many defects.
func (g *group) mayRuin() bool {
	flawed := 0
	for _, p := range g.best.Patterns {
		if len(p.Frame.Defects) > 0 {
			flawed++
		}
	}
	return !g.job.Ordered() && g.job.Materials == 1 && 2*flawed <= len(g.best.Patterns)
}

// cheapest reports whether every piece is placed, at the least cost that there can be.
func (g *group) cheapest() bool {
	return g.job.Complete(g.best) && search.Compare(g.best.Cost, g.bound) <= 0
}

// settled reports whether there is nothing more to look for.
func (g *group) settled() bool { return g.optimal || g.job.Window && g.job.Complete(g.best) }

// offer takes patterns as the best answer, if they are.
func (g *group) offer(patterns []model.Pattern) {
	if !g.job.Ordered() && g.job.Materials == 1 {
		patterns = g.job.Arrange(patterns)
	}
	g.adopt(g.job.Score(patterns))
}

func (g *group) adopt(a model.Answer) {
	if a.Better(g.best) {
		g.best = a
		g.improved()
	}
	if g.cheapest() && g.best.Waste == 0 {
		g.optimal = true
	}
}

func (g *group) Result() search.Result {
	return search.Result{Layouts: g.job.Layouts(g.best.Patterns), Optimal: g.optimal, LowerBound: g.bound}
}
