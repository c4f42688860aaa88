package slitting

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// branch is the plans that keep to some rulings.
type branch struct {
	rulings []ruling
	bound   float64
	next    ruling // to split the branch by, if it splits
	splits  bool
}

// prove returns a lower bound on the cost. The market may share a coil out among kinds, use a part of it, or mix ways to slit it,
// which no plan can. So for as long as the budget lasts, the branch with the lowest bound is split in two by what becomes of such a coil.
func (a *annealing) prove(budget *search.Budget) float64 {
	m, cost := newMarket(a.best, len(a.workers)), a.bestScore.cost
	defer func() { a.workers[0].work += budget.Used() }()
	bound := m.trade(budget, cost)
	if 2*len(m.orders)+len(m.coils) <= maxRows {
		bound = m.branchOut(budget, bound, cost)
	}
	return min(bound, cost) - search.Rounding*m.coilWorth*float64(len(m.coils))
}

// branchOut returns the least bound of any branch, starting from one for the whole problem.
func (m *market) branchOut(budget *search.Budget, bound, enough float64) float64 {
	explorers := [2]*explorer{m.newExplorer(), m.newExplorer()}
	open := []branch{explorers[0].explore(budget, branch{bound: bound}, enough)}
	for open[0].bound < enough && open[0].splits && len(open) < maxBranches && !budget.Over() {
		children, budgets := [2]branch{open[0], open[0]}, budget.Split(2)
		search.Each(2, m.threads, func(i int) {
			child := children[i]
			child.next.holds = i == 0
			child.rulings = append(slices.Clip(child.rulings), child.next)
			children[i] = explorers[i].explore(budgets[i], child, enough)
		})
		open = open[1:]
		for _, child := range children {
			at, _ := slices.BinarySearchFunc(open, child.bound, func(b branch, bound float64) int { return cmp.Compare(b.bound, bound) })
			open = slices.Insert(open, at, child)
		}
	}
	return open[0].bound
}
