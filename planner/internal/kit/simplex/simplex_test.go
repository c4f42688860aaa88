package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// With two variables, the cheapest point is where two rows or bounds meet, and all of those can be tried.
func cheapestCorner(costs []float64, rows []Row) float64 {
	all, least := append([]Row{rowOf(1, 0, 0), rowOf(0, 1, 0)}, rows...), math.Inf(1)
	for i, a := range all {
		for _, b := range all[:i] {
			d := a.By[0]*b.By[1] - a.By[1]*b.By[0]
			x := []float64{(a.Least*b.By[1] - a.By[1]*b.Least) / d, (a.By[0]*b.Least - a.Least*b.By[0]) / d}
			if d != 0 && !slices.ContainsFunc(all, func(r Row) bool { return r.of(x) < r.Least-1e-9 }) {
				least = min(least, costs[0]*x[0]+costs[1]*x[1])
			}
		}
	}
	return least
}

func rowOf(x, y, least float64) Row {
	return Row{Vars: [4]int32{0, 1}, By: [4]float64{x, y}, Least: least}
}

func TestEachNewRowLeadsToTheCheapestCorner(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		whole := func() float64 { return float64(random.IntN(7) - 2) } // so that ties are common
		costs := []float64{1, 0.1 + random.Float64()}
		p, rows := New(costs, []float64{0, 0}), []Row(nil)
		for range 8 {
			rows = append(rows, rowOf(whole(), whole(), whole()))
			want, solved := cheapestCorner(costs, rows), p.Solve(rows, math.Inf(1)) == Solved
			if solved == math.IsInf(want, 1) || solved && math.Abs(p.Cost-want) > 1e-6 {
				t.Fatalf("seed %d: solved: %t, at a cost of %g; want %g", seed, solved, p.Cost, want)
			}
			if !solved {
				break
			}
		}
	}
}

// A mix and prices that are both feasible, and are worth the same, prove each other optimal.
func TestACoverIsProvedByItsPrices(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		needs := make([]float64, 1+random.IntN(12))
		for i := range needs {
			needs[i] = float64(random.IntN(50))
		}
		var c Cover
		c.Reset(needs, slices.Repeat([]float64{100}, len(needs)))
		cost := 0.0
		for range 40 {
			column := Column{Cost: 1 + random.Float64()}
			for row := range needs {
				column.Entries = append(column.Entries, Entry{int32(row), float64(random.IntN(4))})
			}
			c.Columns = append(c.Columns, column)
			cost = c.Solve()
		}
		given, paid, worth := make([]float64, len(needs)), 0.0, 0.0
		for i, times := range c.Used {
			paid += times * c.Columns[i].Cost
			for _, e := range c.Columns[i].Entries {
				given[e.Row] += times * e.By
			}
		}
		for row, need := range needs {
			if worth += need * c.Prices[row]; given[row] < need-1e-3 || c.Prices[row] < -1e-8 {
				t.Fatalf("seed %d: row %d gets %g of %g, at %g", seed, row, given[row], need, c.Prices[row])
			}
		}
		if math.Abs(paid-cost)+math.Abs(worth-cost) > 1e-3 || slices.ContainsFunc(c.Columns, func(k Column) bool { return k.Worth(c.Prices) > k.Cost+1e-7 }) {
			t.Fatalf("seed %d: it costs %g, pays %g and is worth %g", seed, cost, paid, worth)
		}
	}
}
