package slitting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// ruling is a branching decision: that a coil is used for one kind, or that it is not.
type ruling struct {
	coil, kind int
	spent      bool
}

// branch is the plans that keep to some rulings.
type branch struct {
	rulings []ruling
	bound   float64
	prices  []float64
	// next is the ruling to split the branch by. Its coil is -1 if the relaxation shares no coil among kinds.
	next ruling
}

// prove returns a lower bound on the cost. The market may share a coil out among kinds, or use a part of it, which no plan can.
// So for as long as the budget lasts, the branch with the lowest bound is split in two by what becomes of such a coil.
func (a *annealing) prove(budget *search.Budget) float64 {
	m, cost := newMarket(a.best, a.crew, len(a.workers)), a.bestScore.cost
	defer func() { a.workers[0].work += budget.Used() }()
	open := []branch{m.explore(budget, branch{bound: math.Inf(-1), prices: m.prices}, firstBlur, cost)}
	for m.threads = 1; open[0].bound < cost && open[0].next.coil >= 0 && !budget.Over(); {
		parent := open[0]
		open = open[1:]
		for _, spent := range []bool{true, false} {
			child := parent
			child.rulings = append(slices.Clip(parent.rulings), ruling{parent.next.coil, parent.next.kind, spent})
			child = m.explore(budget, child, branchBlur, cost)
			at, _ := slices.BinarySearchFunc(open, child.bound, func(b branch, bound float64) int { return cmp.Compare(b.bound, bound) })
			open = slices.Insert(open, at, child)
		}
	}
	return min(open[0].bound, cost) - search.Rounding*m.coilWorth*float64(len(m.coils))
}

// explore raises a branch's bound from that of its parent.
func (m *market) explore(budget *search.Budget, b branch, blur, enough float64) branch {
	clear(m.rulings)
	for _, r := range b.rulings {
		m.rulings[r.coil] = append(m.rulings[r.coil], r)
	}
	m.prices = slices.Clone(b.prices)
	b.bound = max(b.bound, m.trade(budget, blur, enough))
	b.prices, b.next = m.prices, m.mostShared()
	return b
}

// mostShared returns the coil and the kind whose share of it is farthest from both none and all. Early coils go first, since lateness costs most.
func (m *market) mostShared() ruling {
	best, most, shares := ruling{coil: -1}, 0.02, make([]float64, len(m.kinds))
	for c, columns := range m.columns {
		clear(shares)
		m.weigh(c, m.prices)
		for i, odds := range m.odds {
			shares[columns[i].kind] += odds
		}
		for kind, share := range shares {
			if doubt := min(share, 1-share) * (1 - earlyBias*float64(c)/float64(len(m.coils))); doubt > most && !slices.Contains(m.rulings[c], ruling{c, kind, true}) {
				best, most = ruling{coil: c, kind: kind}, doubt
			}
		}
	}
	return best
}

func (m *market) allows(c, kind int) bool {
	for _, r := range m.rulings[c] {
		if r.spent != (r.kind == kind) {
			return false
		}
	}
	return true
}

// idleGain returns what a coil gains if it gives nothing.
func (m *market) idleGain(c int) float64 {
	for _, r := range m.rulings[c] {
		if r.spent {
			return -m.coils[c].cost
		}
	}
	return 0
}
