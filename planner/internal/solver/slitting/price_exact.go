package slitting

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

// branchSolver is a relaxation that takes its prices from a linear programme. That suits only small jobs. But unlike
// the smoothed search the programme is exact, and so it soon shows when a branch holds no plan.
//
// The programme has a row for each order's least, then one for each order's most, and then
// one for each coil. Its costs and areas are in units of coilWorth.
type branchSolver struct {
	*relaxation
	decided   []decisions // by coil, in the present branch
	programme simplex.Cover
	listed    []listing // by column of the programme
}

type listing struct {
	column
	coil int
}

func (r *relaxation) newBranchSolver() *branchSolver {
	own := &relaxation{instance: r.instance, threads: 1, prices: slices.Clone(r.prices)}
	for _, columns := range r.columns {
		own.columns = append(own.columns, slices.Clone(columns))
	}
	return &branchSolver{relaxation: own, decided: make([]decisions, len(r.coils))}
}

// explore raises a branch's bound from that of its parent, and finds the decision by which to split the branch.
func (x *branchSolver) explore(budget *search.Budget, b branch, enough float64) branch {
	x.enter(b.decisions)
	x.smoothing = min(max(smoothingPerGap*(enough-b.bound)/x.coilWorth, finestSmoothing), lastSmoothing)
	for round := 0; round < maxRounds && b.bound < enough && x.listColumns(); round++ {
		cost := x.solve(budget)
		if cost <= b.bound+x.smoothing*x.coilWorth { // more columns would only lower the cost
			break
		}
		bound, ok := x.priceCoils(budget, x.decided)
		if !ok {
			break
		}
		if b.bound = max(b.bound, bound); cost <= b.bound+x.smoothing*x.coilWorth {
			break
		}
	}
	portions := make([][]portion, len(x.coils))
	for i, share := range x.programme.Used {
		portions[x.listed[i].coil] = append(portions[x.listed[i].coil], portion{x.listed[i].column, share})
	}
	b.next, b.splits = x.nextDecision(portions)
	return b
}

// enter starts on a branch with some decisions, and empties the programme.
func (x *branchSolver) enter(ds []decision) {
	clear(x.decided)
	for _, d := range ds {
		x.decided[d.coil] = append(x.decided[d.coil], d)
	}
	for _, columns := range x.columns {
		for i := range columns {
			columns[i].listed = false
		}
	}
	n := len(x.orders)
	needs := slices.Repeat([]float64{-1}, 2*n+len(x.coils))
	for o := range x.orders {
		least, most := x.orders[o].demand()
		needs[o], needs[n+o] = least/x.coilWorth, -most/x.coilWorth
	}
	x.programme.Reset(needs, slices.Concat(slices.Repeat([]float64{fineRate}, 2*n), slices.Repeat([]float64{hardFine}, len(x.coils))))
	x.listed = x.listed[:0]
}

// listColumns adds the columns that the programme lacks, and reports whether there were any.
func (x *branchSolver) listColumns() bool {
	n, before := int32(len(x.orders)), len(x.listed)
	for c, columns := range x.columns {
		for i := range columns {
			col := &columns[i]
			if col.listed || !x.decided[c].admit(col) {
				continue
			}
			entries := append(make([]simplex.Entry, 0, 1+2*len(col.shares)), simplex.Entry{Row: 2*n + int32(c), By: -1})
			for _, s := range col.shares {
				entries = append(entries, simplex.Entry{Row: int32(s.order), By: s.area / x.coilWorth}, simplex.Entry{Row: n + int32(s.order), By: -s.area / x.coilWorth})
			}
			x.programme.Columns = append(x.programme.Columns, simplex.Column{Cost: (col.cost + x.idleGain(c, x.decided[c])) / x.coilWorth, Entries: entries})
			x.listed, col.listed = append(x.listed, listing{*col, c}), true
		}
	}
	return len(x.listed) > before || before == 0
}

// solve sets the prices, and returns the least cost with the columns that are listed.
func (x *branchSolver) solve(budget *search.Budget) (cost float64) {
	cost = x.programme.Solve() * x.coilWorth
	for c := range x.coils {
		cost -= x.idleGain(c, x.decided[c])
	}
	for o := range x.orders {
		x.prices[o] = x.programme.Prices[o] - x.programme.Prices[len(x.orders)+o]
	}
	budget.Charge(x.programme.Work/productsPerStep + 1)
	x.programme.Work = 0
	return cost
}
