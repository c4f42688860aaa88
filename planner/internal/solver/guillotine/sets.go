package guillotine

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// exchanges holds what the search over sets of sheets has learned so far.
type exchanges struct {
	// fill is the share of its capacity that a set of sheets can probably be filled to.
	fill  float64
	tries map[uint64]int // by the key of a set
	work  float64        // for each piece of an attempt
	// failed holds the patterns of the last attempt that failed. Another attempt at the same set starts from them.
	failed    []model.Pattern
	failedKey uint64
}

// mayExchange reports whether a complete answer could be made cheaper by a free choice among sheets of several sizes or costs.
func (g *group) mayExchange() bool {
	hasChoice := !g.job.Uniform && !slices.ContainsFunc(g.job.Supplies, func(r model.Supply) bool { return r.Fixed })
	return hasChoice && !g.job.Window && g.job.Complete(g.best) && g.mayRuin()
}

// searchSets exchanges some sheets of the best answer for a cheaper set, again and again. The other
// searches choose one sheet at a time, and so often end on a sheet that is half empty.
func (g *group) searchSets(budget *search.Budget) {
	x := &g.exchanges
	if x.tries == nil {
		x.fill, x.tries, x.work = firstFill, map[uint64]int{}, firstSetWork
	}
	for idle := 0; !g.cheapest() && budget.Spent() < enough && idle < setPatience; {
		kept, freed := g.drawSheets()
		c := newChooser(g.job, kept, freed, g.random)
		set := c.choose(max(x.fill, c.oldFill()), x.tries)
		if budget.Charge(c.work); set.supplies == nil {
			idle++
			continue
		}
		idle = 0
		x.tries[set.key]++
		part := g.job.Instead(freed, set.supplies)
		var start []model.Pattern
		if set.key == x.failedKey {
			start = x.failed
		}
		share := budget.AtMost(int64(x.work * float64(len(part.Pieces))))
		found := g.solvePart(part, start, func(sub *group) { sub.fillSet(share) })
		if part.Complete(found) {
			g.offer(append(kept, found.Patterns...))
			x.failedKey = 0
			continue
		}
		x.work, x.failedKey, x.failed = x.work*setWorkGrowth, set.key, found.Patterns
		x.fill += fillLearning * min(set.load*found.Placed[0]/c.area-x.fill, 0)
	}
}

// drawSheets frees the last pattern of the best answer and a few more, drawn mostly from the emptiest.
func (g *group) drawSheets() (kept, freed []model.Pattern) {
	kept = g.worstLast(g.best.Patterns)
	n := min(int(math.Round(2*math.Pow(maxFreed/2, g.random.Float64()))), len(kept))
	return slices.Clip(kept[:len(kept)-n]), kept[len(kept)-n:]
}

// fillSet tries to fit all the pieces of the job on its sheets.
func (g *group) fillSet(budget *search.Budget) {
	g.begin(budget)
	if beams := budget.Share(setBeamShare); !g.settled() {
		if g.learnPrices(beams.Share(setLearnShare)); g.beamsMayHelp() {
			g.searchWide(beams.Share(1), nil, g.prices.List())
		}
	}
	g.ruinAndRecreate(budget)
}
