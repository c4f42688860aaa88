// Package simplex solves small linear programmes whose rows or columns arrive over time.
// Each new one costs a pivot or two, where gonum's solver would start again.
//
// [Program] takes rows, for branch and bound. It is the dual simplex method, held as the corner
// that the programme has reached and the edges that leave it, so a copy is cheap.
// [Cover] takes columns, for column generation, and gives the prices of its rows.
package simplex

import (
	"math"
	"slices"
)

// Row holds that the sum of up to four variables, each times its factor, is at least Least.
type Row struct {
	Vars  [4]int32
	By    [4]float64
	Least float64
}

func (r *Row) of(x []float64) float64 {
	return r.By[0]*x[r.Vars[0]] + r.By[1]*x[r.Vars[1]] + r.By[2]*x[r.Vars[2]] + r.By[3]*x[r.Vars[3]]
}

// Program minimises a sum of variables with costs above 0. Its numbers should be near 1.
type Program struct {
	X      []float64
	Cost   float64 // of X, which never falls
	Pivots int

	lower []float64
	// For each row that holds X in place, edges has the direction that loosens it by 1
	// and keeps the others tight, and prices has what that costs.
	edges, prices []float64
	rates         []float64
}

// New returns a programme whose variables are at their lower bounds.
func New(costs, lower []float64) *Program {
	n := len(costs)
	p := &Program{X: slices.Clone(lower), lower: lower, edges: make([]float64, n*n), prices: slices.Clone(costs), rates: make([]float64, n)}
	for i := range n {
		p.edges[i*n+i], p.Cost = 1, p.Cost+costs[i]*lower[i]
	}
	return p
}

// CopyFrom makes p the same as another, in its own memory, with no pivots counted.
func (p *Program) CopyFrom(o *Program) {
	p.X, p.edges, p.prices = append(p.X[:0], o.X...), append(p.edges[:0], o.edges...), append(p.prices[:0], o.prices...)
	p.Cost, p.lower, p.rates, p.Pivots = o.Cost, o.lower, slices.Grow(p.rates[:0], len(o.X))[:len(o.X)], 0
}

// Outcome is how a solve ended.
type Outcome int

// The outcomes.
const (
	Solved Outcome = iota
	// Hopeless means that no point keeps to the rows and costs less than the cutoff.
	Hopeless
	// Stuck means that it took too many pivots to tell.
	Stuck
)

const (
	// Tolerance is by how much a row may be missed.
	Tolerance = 1e-10
	// leastRate keeps rounding from being taken for a pivot.
	leastRate = 1e-9
)

// Solve moves to the cheapest point that keeps to the rows, which must include all those of earlier calls.
func (p *Program) Solve(rows []Row, cutoff float64) Outcome {
	for limit := p.Pivots + 50 + 20*len(p.X); p.Cost < cutoff; p.Pivots++ {
		row, miss := p.worst(rows)
		switch {
		case miss <= Tolerance:
			return Solved
		case p.Pivots == limit:
			return Stuck
		case !p.pivot(&row, miss):
			return Hopeless
		}
	}
	return Hopeless
}

// worst returns the row or lower bound that is missed by the most.
func (p *Program) worst(rows []Row) (row Row, miss float64) {
	at := -1
	for i := range rows {
		if m := rows[i].Least - rows[i].of(p.X); m > miss {
			at, miss = i, m
		}
	}
	if at >= 0 {
		row = rows[at]
	}
	for i, x := range p.X {
		if m := p.lower[i] - x; m > miss {
			row, miss = Row{Vars: [4]int32{int32(i)}, By: [4]float64{1}}, m
		}
	}
	return row, miss
}

// pivot follows the edge that meets a row most cheaply. It reports false if none leads there.
func (p *Program) pivot(row *Row, miss float64) bool {
	n, best, least := len(p.X), -1, math.Inf(1)
	for k := range n {
		rate := row.of(p.edges[k*n : (k+1)*n])
		// Of nearly equal edges, the steeper is the more accurate.
		if p.rates[k] = rate; rate > leastRate && (p.prices[k]+1e-14)/rate < least {
			best, least = k, (p.prices[k]+1e-14)/rate
		}
	}
	if best < 0 {
		return false
	}
	edge, scale := p.edges[best*n:(best+1)*n], 1/p.rates[best]
	for i := range edge {
		edge[i] *= scale
		p.X[i] += miss * edge[i]
	}
	p.prices[best] *= scale
	p.Cost += miss * p.prices[best]
	for k, rate := range p.rates {
		if k == best || math.Abs(rate) < 1e-15 {
			continue
		}
		other := p.edges[k*n:][:len(edge)]
		for i, e := range edge {
			other[i] -= rate * e
		}
		p.prices[k] = max(p.prices[k]-rate*p.prices[best], 0)
	}
	return true
}
