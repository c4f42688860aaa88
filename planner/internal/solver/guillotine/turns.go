package guillotine

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/batch"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// beginAll gives each part of a problem its group and a first answer, side by side.
func beginAll(whole *search.Whole, e search.Effort) []*group {
	groups, budgets := make([]*group, len(whole.Parts)), make([]*search.Budget, len(whole.Parts))
	for i := range budgets {
		budgets[i] = whole.Budget.Share(1)
	}
	search.Each(len(groups), e.Threads, func(i int) {
		job := model.New(whole.Parts[i])
		g := newGroup(job, job.Patterns(whole.Parts[i].Start), e)
		g.batch = batch.New(job)
		g.begin(budgets[i])
		groups[i], whole.Solvers[i] = g, g
	})
	return groups
}

// takeTurns spends most of the budget in rounds, on the groups that are likeliest to save a sheet for the least work.
// The groups of a round run side by side. A group that cannot take turns keeps its share of the budget for later.
func takeTurns(whole *search.Whole, groups []*group, threads int) {
	all := piecesIn(groups)
	if groups = slices.DeleteFunc(slices.Clone(groups), func(g *group) bool { return !g.takesTurns() }); len(groups) < 2 {
		return
	}
	budget := whole.Budget.Share(turnsShare * piecesIn(groups) / all)
	for budget.Spent() < enough {
		round := nextRound(groups, threads)
		if len(round) == 0 {
			return
		}
		var budgets []*search.Budget
		for left := budget.Step(math.MaxInt64, 1); left > 0 && len(budgets) < len(round); {
			work := min(round[len(budgets)].turnWork(), left)
			budgets, left = append(budgets, budget.AtMost(work)), left-work
		}
		lanes := min(threads, len(budgets))
		search.Each(len(budgets), lanes, func(i int) { round[i].takeTurn(budgets[i], threads/lanes) })
		whole.Report()
	}
}

func piecesIn(groups []*group) (pieces float64) {
	for _, g := range groups {
		pieces += float64(len(g.job.Pieces))
	}
	return pieces
}

// nextRound returns the groups that are expected to save most for their work: all that come near the best, and enough to keep the threads busy.
func nextRound(groups []*group, threads int) (round []*group) {
	prospects := make(map[*group]float64, len(groups))
	for _, g := range groups {
		if saving := g.likelySaving(); saving > 0 {
			round, prospects[g] = append(round, g), saving/float64(g.turnWork())
		}
	}
	slices.SortStableFunc(round, func(a, b *group) int { return cmp.Compare(prospects[b], prospects[a]) })
	var work, longest int64
	for n, g := range round {
		if prospects[g] < nearBest*prospects[round[0]] && work >= int64(threads)*longest {
			return round[:n]
		}
		work, longest = work+g.turnWork(), max(longest, g.turnWork())
	}
	return round
}

// takesTurns reports whether several short searches for fewer sheets suit the group. A job for the beam alone needs
// one long search instead, and so does the choice of a few sheets among several sizes.
func (g *group) takesTurns() bool {
	if g.job.Window || g.job.PricesSaw() || g.inRuns() {
		return false
	}
	choosesFewSheets := len(g.best.Patterns) <= maxFreed && g.mayExchange()
	return !choosesFewSheets && g.job.Complete(g.best) && g.mayRuin()
}

// turnWork returns the work of the group's next turn.
func (g *group) turnWork() int64 {
	return int64(firstTurnPerPiece * float64(len(g.job.Pieces)) * math.Pow(groupTurnGrowth, float64(g.turns)))
}

// likelySaving returns the cost that the next turn may be expected to save, or 0 if that is next to nothing.
// A turn wins back a share of the wasted area, and saves a sheet if it wins more than the emptiest sheet holds.
func (g *group) likelySaving() float64 {
	if !g.mayCostLess() {
		return 0
	}
	sheets, emptiest, filled := float64(len(g.best.Patterns)), 1.0, 0.0
	for _, p := range g.best.Patterns {
		fill := g.job.Fill(p)
		emptiest, filled = min(emptiest, fill), filled+fill
	}
	sheetCost := g.best.Cost / sheets
	lost := min(sheets-1-filled, (g.best.Cost-g.bound)/sheetCost-0.5) + emptiest
	won := firstWin * math.Pow(winDecay, float64(g.turns)) * lost
	share := won / (won + emptiest)
	if chance := share * share; chance > leastChance {
		return chance * (1 + won) * sheetCost
	}
	return 0
}

func (g *group) takeTurn(budget *search.Budget, threads int) {
	if budget.Over() {
		return
	}
	all := g.threads
	g.threads = threads
	g.stripsThenWorst(budget)
	g.threads = all
}
