package guillotine

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// searchWorst solves the worst sheets of an answer again, a few at a time, until the budget is spent or no sheet can be saved.
func (g *group) searchWorst(budget *search.Budget, a model.Answer) {
	for g.mayCostLess() && !budget.Over() {
		pieces := worstPieces * math.Pow(worstGrowth, float64(g.turns)) * math.Exp(worstSpread*g.random.NormFloat64())
		if wholeUpTo*pieces >= float64(len(g.job.Pieces)) {
			g.dropSheet(budget)
			return
		}
		kept, freed := splitEnd(g.worstLast(a.Patterns), int(pieces))
		found := g.solvePart(g.job.After(kept), freed, func(worst *group) {
			share := budget.AtMost(int64(worstWorkPerPair * pieces * pieces))
			if !worst.settled() {
				worst.quickBeam(share)
			}
			worst.searchBeams(share.Share(worstBeamShare))
			worst.ruinAndRecreate(share.Share(1))
		})
		budget.Charge(int64(len(g.job.Pieces)))
		if b := g.answerOf(slices.Concat(kept, found.Patterns)); !a.Better(b) {
			a = b
			g.adopt(a)
		}
	}
}

// splitEnd splits off the last patterns: enough to hold so many pieces, and at least leastWorst.
func splitEnd(patterns []model.Pattern, pieces int) (rest, end []model.Pattern) {
	from := len(patterns)
	for from > 0 && (pieces > 0 || len(patterns)-from < leastWorst) {
		from--
		pieces -= patterns[from].Count()
	}
	return patterns[:from], patterns[from:]
}

// worstLast shuffles patterns so that the emptier tend to come later. The last pattern stays last, and a rack keeps its order.
func (g *group) worstLast(patterns []model.Pattern) []model.Pattern {
	type drawn struct {
		model.Pattern
		waste float64
	}
	all := make([]drawn, len(patterns))
	for i, p := range patterns {
		if all[i] = (drawn{p, 1}); !g.job.Fixed(p.Frame.Sheet) {
			all[i].waste = (1 - g.job.Fill(p)) * g.random.ExpFloat64()
		}
	}
	slices.SortStableFunc(all[:len(all)-1], func(a, b drawn) int { return cmp.Compare(a.waste, b.waste) })
	sorted := make([]model.Pattern, len(all))
	for i, d := range all {
		sorted[i] = d.Pattern
	}
	return sorted
}
