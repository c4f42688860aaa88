package guillotine

import (
	"math/rand/v2"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/batch"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/beam"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/exact"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// group is the search for one independent part of a problem.
type group struct {
	job      *model.Job
	batch    *batch.Job // if patterns suit the job
	threads  int
	random   *rand.Rand
	improved func()

	best  model.Answer
	bound float64     // on the cost
	proof batch.Bound // from the search for patterns
	// optimal says that no answer wastes less than leastWaste. The best answer may waste more, if it has since been made plainer.
	optimal    bool
	leastWaste float64
	inPatterns model.Answer // the best answer from the search for patterns

	prices     *beam.Prices
	beams      []*beam.Search // the first also runs the wide passes
	learned    int            // the passes that the prices have learned from
	widePasses int            // the wide passes made
	strips     stripPasses
	turns      int // the calls of stripsThenWorst
	exchanges  exchanges
	exhausted  bool // a beam was wide enough to miss nothing
}

func newGroup(job *model.Job, start []model.Pattern, e search.Effort) *group {
	g := &group{job: job, threads: max(e.Threads, 1), random: search.NewRandom(e.Seed, 0), improved: func() {}}
	g.best, g.optimal = job.Score(nil), len(job.Supplies) == 0
	if !job.Window {
		g.bound = job.LowerBound()
	}
	g.offer(start)
	return g
}

// subgroup returns a search for a part of the job, or for the job under other rules.
func (g *group) subgroup(job *model.Job, start []model.Pattern) *group {
	return newGroup(job, start, search.Effort{Threads: g.threads, Seed: g.random.Uint64()})
}

// solvePart has a method solve a part of the job, beginning with some patterns. Those patterns,
// and the answer's, number their pieces as the whole job does.
func (g *group) solvePart(part model.Subset, start []model.Pattern, method func(sub *group)) model.Answer {
	sub := g.subgroup(part.Job, part.FromWhole(start))
	method(sub)
	a := sub.best
	a.Patterns = part.ToWhole(a.Patterns)
	return a
}

// begin makes the one quick pass that there is always time for.
func (g *group) begin(budget *search.Budget) {
	g.findStripSheet()
	switch {
	case g.settled():
	case g.inRuns():
		g.offer(g.batch.Patterns(g.batch.NewSearch(0).First(budget)))
	case g.strips.sheet != nil && g.job.Uniform && len(g.job.Supplies) == 1:
		if !g.job.Complete(g.passStrips(budget, 1, true)) {
			g.quickBeam(budget)
		}
	default:
		g.quickBeam(budget)
	}
}

// Improve spends the budget on the methods that suit the job.
func (g *group) Improve(budget *search.Budget, improved func()) {
	g.improved = improved
	if g.inRuns() {
		if !g.settled() && !budget.Over() {
			g.searchPatterns(budget.Share(patternShare))
		}
		g.searchLast(budget)
		return
	}
	share := 1.0
	if g.mayRuin() && g.job.CutCost > 0 {
		share -= pricedCutsShare
	} else if g.mayRuin() {
		share -= cutsShare
	}
	if !g.settled() && !budget.Over() {
		g.saveStock(budget.Share(share))
	}
	g.beams = nil // the beams take much memory, and other groups are yet to run
	g.saveCuts(budget)
}

// saveStock looks for an answer that places more, costs less or wastes less.
func (g *group) saveStock(budget *search.Budget) {
	if g.mayPattern() {
		g.searchPatterns(budget.Share(smallPatternShare))
	}
	if g.job.CutCost > 0 && !g.job.Window {
		g.tryFewerStages(budget.Share(fewerStagesShare))
	}
	if len(g.job.Pieces) <= exact.MaxPieces && g.solveExactly(budget.Share(exactShare)) {
		return
	}
	if g.job.Window && g.job.MayAllFit() {
		g.fitWindow(budget.Share(windowShare))
	}
	if g.takesTurns() {
		g.saveSheets(budget.Share(aloneShare))
	}
	if !g.mayRuin() {
		g.searchBeams(budget.Share(1))
		return
	}
	if g.mayExchange() {
		g.alternate(budget.Share(beforeSetsShare))
		g.searchSets(budget.Share(setShare))
	}
	g.alternate(budget.Share(1))
}

// saveSheets looks only for an answer with fewer sheets.
func (g *group) saveSheets(budget *search.Budget) {
	if len(g.job.Pieces) <= fewPieces {
		g.searchStrips(budget.Share(fewStripsShare))
		g.dropSheet(budget)
		return
	}
	for g.strips.sheet != nil && g.mayCostLess() && budget.Spent() < enough {
		g.stripsThenWorst(budget.AtMost(g.turnWork()))
	}
}

// alternate gives ever longer turns to the beam, and to ruin and recreate. Once the cost is at its bound,
// only the waste can fall, so the search stops after a long turn in which the waste has not fallen.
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
	if !g.optimal && !g.job.PricesSaw() && x.Proves(budget, g.best) {
		g.optimal, g.leastWaste = true, g.best.Waste
	}
	if g.optimal && g.job.Complete(g.best) {
		g.bound = g.best.Cost
	}
	return finished || g.settled()
}

// mayRuin reports whether ruin and recreate suits the job. That method cannot keep stacks
// in order, and moves parts about too freely to avoid many defects.
func (g *group) mayRuin() bool {
	flawed := 0
	for _, p := range g.best.Patterns {
		if len(p.Frame.Defects) > 0 {
			flawed++
		}
	}
	return g.job.AnyOrder() && 2*flawed <= len(g.best.Patterns)
}

// cheapest reports whether every piece is placed, at the least cost that there can be.
func (g *group) cheapest() bool {
	return g.job.Complete(g.best) && search.Compare(g.best.Cost, g.bound) <= 0
}

func (g *group) mayCostLess() bool { return !g.settled() && !g.cheapest() }

// settled reports whether there is nothing more to look for.
func (g *group) settled() bool { return g.optimal || g.job.Window && g.job.Complete(g.best) }

// offer makes patterns the best answer, if they beat the present one.
func (g *group) offer(patterns []model.Pattern) { g.adopt(g.answerOf(patterns)) }

// answerOf scores patterns, after putting them in the best order of work if any order is allowed.
func (g *group) answerOf(patterns []model.Pattern) model.Answer {
	if g.job.AnyOrder() {
		patterns = g.job.Arrange(patterns)
	}
	return g.job.Score(patterns)
}

func (g *group) adopt(a model.Answer) {
	if a.Better(g.best) {
		g.best = a
		g.improved()
	}
	g.noteProof()
}

// takePlainer is like adopt, but gives up a little remnant for fewer cuts, stages or patterns.
func (g *group) takePlainer(a model.Answer) {
	if a.Patterns != nil && a.Plainer(g.best) {
		g.best = a
		g.improved()
	}
	g.noteProof()
}

// noteProof marks the best answer as optimal if its cost is at the bound, and no answer could leave a larger remnant.
func (g *group) noteProof() {
	if g.optimal || !g.cheapest() || g.job.PricesSaw() {
		return
	}
	byResidual := g.job.Remnant[0] == 0 && g.proof.Cost > 0 && search.Compare(g.best.Cost, g.proof.Cost) <= 0 && g.best.Remnant >= g.proof.Residual
	if g.best.Waste == 0 || byResidual {
		g.optimal, g.leastWaste = true, g.best.Waste
	}
}

func (g *group) Result() search.Result {
	return search.Result{Layouts: g.job.Layouts(g.best.Patterns), Optimal: g.optimal && search.Compare(g.best.Waste, g.leastWaste) <= 0, LowerBound: g.bound}
}
