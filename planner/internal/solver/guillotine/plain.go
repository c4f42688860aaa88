package guillotine

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/exact"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/ruin"
)

// saveCuts takes out the cuts and the stages that gain very little remnant. It runs even on an
// optimal answer, since a proof of the least waste says nothing of cuts.
func (g *group) saveCuts(budget *search.Budget) {
	if g.job.Window || !g.job.Complete(g.best) {
		return
	}
	g.takePlainer(g.inPatterns)
	g.saveStages(budget.Share(0.5))
	if work := cutsWorkPerPiece * int64(len(g.job.Pieces)); g.mayRuin() {
		if g.job.CutCost > 0 {
			work *= pricedCutsWork
		}
		g.pursue(budget.AtMost(work), g.newRuins(), ruin.Plainer, func() bool { return true })
	}
	g.mergePatterns()
}

// mergePatterns sorts the parts of each pattern, so that patterns which differ only in that order become equal.
func (g *group) mergePatterns() {
	if !g.job.AnyOrder() {
		return
	}
	patterns := make([]model.Pattern, len(g.best.Patterns))
	for i, p := range g.best.Patterns {
		patterns[i] = g.job.Tidy(p)
	}
	g.takePlainer(g.answerOf(patterns))
}

// saveStages cuts each sheet that leaves a remnant, and has few pieces, in fewer stages if that loses only a trifle.
func (g *group) saveStages(budget *search.Budget) {
	patterns := slices.Clone(g.best.Patterns)
	for i, p := range slices.Backward(patterns) {
		last := i == len(patterns)-1
		y := g.job.Yield(p, last)
		if y.Kept == 0 || p.Count() > plainPieces || !last && budget.Over() {
			continue
		}
		alone := g.job.Only(p)
		for stages, merit := y.Stages, y.Kept-y.Complexity; stages > 0; stages-- {
			job := alone.WithStages(min(stages, g.job.Stages))
			found, _ := exact.New(job).Improve(budget.AtMost(plainWork), job.Score(nil))
			if !job.Complete(found) {
				break
			}
			if z := g.job.Yield(found.Patterns[0], last); z.Kept-z.Complexity > merit {
				patterns[i], merit = alone.ToWhole(found.Patterns)[0], z.Kept-z.Complexity
			}
		}
	}
	g.takePlainer(g.job.Score(patterns))
}

// tryFewerStages runs the beam under ever lower limits on the stages, since the beam does not count cuts.
func (g *group) tryFewerStages(budget *search.Budget) {
	deepest := 0
	for _, p := range g.best.Patterns {
		deepest = max(deepest, g.job.Yield(p, false).Stages)
	}
	for stages := min(deepest-1, 3); stages > 1 && !budget.Over(); stages-- {
		plain := g.subgroup(g.job.WithStages(stages), nil)
		plain.begin(budget)
		plain.searchBeams(budget.Share(1 / float64(stages-1)))
		g.offer(plain.best.Patterns)
	}
}
