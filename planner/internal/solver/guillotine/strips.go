package guillotine

import (
	"math"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/strips"
)

// stripPasses holds the state of package strips for a job.
type stripPasses struct {
	sheet    *model.Sheet // the passes fill sheets like this one; nil if strips do not suit the job
	searches []*strips.Search
	shortest float64 // the length of the best pass
}

// findStripSheet chooses the kind of sheet for strips to fill, if strips suit the job. Of the kinds
// with room for half the pieces, it takes the cheapest for its area.
func (g *group) findStripSheet() {
	j := g.job
	if j.Window || len(j.Pieces) < leastForStrips {
		return
	}
	room := map[model.Likeness]float64{}
	var best *model.Sheet
	for _, supply := range j.Supplies {
		for _, s := range supply.Sheets {
			if room[s.Likeness()] += model.Area(s.Frames[0].Size); s.Unlimited {
				room[s.Likeness()] = math.Inf(1)
			}
			if room[s.Likeness()] >= j.PieceArea/2 && (best == nil || s.Cost*best.Area < best.Cost*s.Area) {
				best = s
			}
		}
	}
	if best != nil && float64(len(j.Pieces))*best.Area <= mostOnStripSheet*j.PieceArea && strips.Suits(j, best) {
		g.strips = stripPasses{sheet: best, shortest: math.Inf(1)}
	}
}

// passStrips makes one pass on each thread. It returns the answer of the shortest pass, or an empty answer if an earlier pass was as short.
func (g *group) passStrips(budget *search.Budget, threads int, finish bool) (record model.Answer) {
	x := &g.strips
	for len(x.searches) < threads {
		x.searches = append(x.searches, strips.New(g.job, x.sheet, g.random.Uint64()))
	}
	passes := make([]strips.Pass, threads)
	search.Each(threads, threads, func(i int) { passes[i] = x.searches[i].Run(budget, g.best.Patterns, finish) })
	for i, pass := range passes {
		if pass.Length < x.shortest {
			x.shortest, record = pass.Length, g.answerOf(x.searches[i].Patterns(pass))
			g.adopt(record)
		}
	}
	return record
}

// searchStrips makes passes, if strips suit the job. It returns the last complete answer whose pass beat all earlier ones.
func (g *group) searchStrips(budget *search.Budget) (record model.Answer) {
	for g.strips.sheet != nil && g.mayCostLess() && !budget.Over() {
		if a := g.passStrips(budget, g.threads, false); g.job.Complete(a) {
			record = a
		}
	}
	return record
}

// stripsThenWorst makes passes of strips, and then solves the worst sheets again by the other methods.
func (g *group) stripsThenWorst(budget *search.Budget) {
	record := g.searchStrips(budget.Share(stripsShare))
	// The best answer may be ahead only because its worst sheets were solved again, so the new record gets that chance too.
	if g.job.Complete(record) && g.best.Better(record) {
		g.searchWorst(budget.Share(0.5), record)
	}
	if g.mayExchange() {
		g.searchSets(budget.Share(0.5))
	}
	g.searchWorst(budget.Share(1), g.best)
	g.turns++
}
