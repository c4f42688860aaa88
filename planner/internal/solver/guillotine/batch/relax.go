package batch

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

// relaxation is the linear programme for a need: a row for each kind, then one for each shelf.
type relaxation struct {
	need
	book int // each column stands for a book of so many sheets, and the need is in such books
	// loose lets a pattern hold more of a kind than is needed. Prices for a lower bound must allow that.
	loose bool

	cover   simplex.Cover
	columns []*column // one for each column of the cover
	known   map[uint64]int
	entries []simplex.Entry
	// steady holds smoothed prices. They swing less than the cover's own, and so lead to useful columns sooner.
	steady []float64
}

// pose sets up the linear programme, with the columns of a pool.
func (s *Search) pose(n need, book int, pool []*column) {
	r := &s.relaxation
	r.need, r.book, r.columns, r.entries = n, book, nil, r.entries[:0]
	clear(r.known)
	rows := len(n.pieces) + len(n.sheets)
	needs, fines, least := make([]float64, 0, rows), make([]float64, 0, rows), math.Inf(1)
	for _, k := range s.kinds {
		least = min(least, k.Area())
	}
	for k, count := range n.pieces {
		// The fine for leaving out a piece is above the cost of a sheet, and is higher for a larger piece.
		needs, fines = append(needs, float64(count)), append(fines, 2*s.dearest()*min(s.kinds[k].Area()/least, maxFine))
	}
	for _, count := range n.sheets {
		needs, fines = append(needs, -float64(count)), append(fines, math.Inf(1))
	}
	r.cover.Reset(needs, fines)
	for _, c := range pool {
		s.admit(c)
	}
}

// dearest is about the most that a sheet with one piece can cost.
func (j *Job) dearest() float64 { return 1 + j.CycleShare(4) }

// admit adds a column to the programme, counting only the pieces that are needed. It reports whether it was new.
func (s *Search) admit(c *column) bool {
	r := &s.relaxation
	from, key := len(r.entries), uint64(c.shelf)
	for _, u := range c.uses {
		if !r.loose {
			u.By = min(u.By, float64(r.pieces[u.Row]))
		}
		if u.By > 0 {
			r.entries, key = append(r.entries, u), mix(key, u)
		}
	}
	r.cover.Work += 10 * int64(len(c.uses))
	cuts, known := r.known[key]
	isRepeat := known && (cuts <= c.cuts || s.CutCost == 0)
	if isRepeat || len(r.entries) == from || r.sheets[c.shelf] == 0 {
		r.entries = r.entries[:from]
		return false
	}
	r.entries = append(r.entries, simplex.Entry{Row: int32(len(r.pieces) + c.shelf), By: -1})
	r.known[key], r.columns = c.cuts, append(r.columns, c)
	r.cover.Columns = append(r.cover.Columns, simplex.Column{Cost: s.sheetCost(c, r.book), Entries: slices.Clip(r.entries[from:])})
	return true
}

// generate solves the programme, and adds new columns for up to so many rounds, until its cost is within slack of its bound.
func (s *Search) generate(rounds int, fineness, slack float64) {
	r := &s.relaxation
	prices, bound, weight := make([]float64, len(s.kinds)), 0.0, steadiness
	for cost := r.cover.Solve(); rounds > 0 && cost-bound > slack && !s.over(); rounds-- {
		for k := range prices {
			prices[k] = weight*r.steady[k] + (1-weight)*min(max(r.cover.Prices[k], 0), s.shortPrice(k))
		}
		gained, worths := false, make([]float64, len(s.shelves))
		for _, c := range s.columnsAt(prices, fineness) {
			worths[c.shelf] = max(worths[c.shelf], c.worth(prices)-s.sheetCost(c, r.book)+s.shelves[c.shelf].cost)
			if last := len(r.columns); s.admit(c) {
				gained = gained || r.cover.Columns[last].Worth(r.cover.Prices) > r.cover.Columns[last].Cost+1e-7
			}
		}
		if estimate := s.estimate(r.need, prices, worths); estimate > bound {
			bound = estimate
			copy(r.steady, prices)
		}
		switch {
		case gained:
			cost, weight = r.cover.Solve(), steadiness
		case weight == 0:
			return
		default:
			weight = max(weight-steadiness/2-1e-9, 0)
		}
	}
}

// shortPrice bounds the price of a kind that the programme cannot yet cover. Its fine would outweigh all the other prices.
func (s *Search) shortPrice(kind int) float64 {
	return s.dearest() * max(1, 4*s.kinds[kind].Area()/s.shelves[0].area)
}

// columnsAt returns the best columns that the knapsack finds at some prices, on each shelf that has sheets left.
func (s *Search) columnsAt(prices []float64, fineness float64) (columns []*column) {
	r := &s.relaxation
	for i, sh := range s.shelves {
		q := request{shelf: i, prices: prices, fineness: fineness, cutPrice: sh.cost * max(s.CutCost/float64(r.book), leastCutPrice)}
		if !r.loose {
			q.left = r.pieces
		}
		for turned := range sh.Sheets[0].Frames {
			for _, q.depth = range s.depths() {
				if q.frame = &sh.Sheets[0].Frames[turned]; q.frame.Allowed && r.sheets[i] > 0 {
					columns = s.price(columns, q)
				}
			}
		}
	}
	return columns
}

// promising returns up to so many of the programme's columns, those with the least reduced cost.
func (r *relaxation) promising(most int) []*column {
	losses, order := make([]float64, len(r.columns)), make([]int, len(r.columns))
	for i := range order {
		c := &r.cover.Columns[i]
		order[i], losses[i] = i, c.Cost-c.Worth(r.cover.Prices)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(losses[a], losses[b]) })
	r.cover.Work += 100 * int64(len(order))
	pool := make([]*column, min(most, len(order)))
	for i := range pool {
		pool[i] = r.columns[order[i]]
	}
	return pool
}

// byArea returns prices at which a full sheet of the first shelf is worth its cost.
func (j *Job) byArea() []float64 {
	prices := make([]float64, len(j.kinds))
	for k := range prices {
		prices[k] = j.shelves[0].cost * (1 + j.CycleShare(0)/float64(j.Book)) * j.kinds[k].Area() / j.shelves[0].area
		prices[k] += j.shelves[0].cost * 2 * j.CutCost / float64(j.Book) // a piece takes about two cuts
	}
	return prices
}
