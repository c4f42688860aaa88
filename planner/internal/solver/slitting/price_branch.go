package slitting

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// branch is the plans that keep to some decisions.
type branch struct {
	decisions []decision
	bound     float64
	next      decision // the decision that splits the branch, if splits is set
	splits    bool
}

// lowerBound returns a lower bound on the cost. The relaxation may share a coil out among kinds, use a
// part of it, or mix ways to slit it, which no plan can. So for as long as the budget lasts, the branch
// with the lowest bound is split in two by a decision on such a coil.
func (a *annealing) lowerBound(budget *search.Budget) float64 {
	r, cost := newRelaxation(a.best, len(a.workers)), a.bestScore.cost
	defer func() { a.workers[0].work += budget.Used() }()
	bound := r.raiseBound(budget, cost)
	if 2*len(r.orders)+len(r.coils) <= maxRows {
		bound = r.branchOut(budget, bound, cost)
	}
	return min(bound, cost) - search.Rounding*r.coilWorth*float64(len(r.coils))
}

// branchOut splits the problem, whose bound is given, into branches, and returns the least bound of any branch.
func (r *relaxation) branchOut(budget *search.Budget, bound, enough float64) float64 {
	solvers := [2]*branchSolver{r.newBranchSolver(), r.newBranchSolver()}
	open := []branch{solvers[0].explore(budget, branch{bound: bound}, enough)}
	for open[0].bound < enough && open[0].splits && len(open) < maxBranches && !budget.Over() {
		children, budgets := [2]branch{open[0], open[0]}, budget.Split(2)
		search.Each(2, r.threads, func(i int) {
			child := children[i]
			child.next.holds = i == 0
			child.decisions = append(slices.Clip(child.decisions), child.next)
			children[i] = solvers[i].explore(budgets[i], child, enough)
		})
		open = open[1:]
		for _, child := range children {
			at, _ := slices.BinarySearchFunc(open, child.bound, func(b branch, bound float64) int { return cmp.Compare(b.bound, bound) })
			open = slices.Insert(open, at, child)
		}
	}
	return open[0].bound
}
