package batch

import (
	"cmp"
	"math"
	"slices"
)

// run is a column that is cut from so many sheets.
type run struct {
	*column
	sheets int
}

// meet adds runs for a need, trying each size of book in turn. For all but the last size, it
// keeps only the books that waste no more than an allowance for each sheet.
func (s *Search) meet(runs []run, n need, books []int, allowance float64) []run {
	for i, book := range books {
		for _, r := range s.dive(n.over(book), book) {
			last := i == len(books)-1
			if r.sheets *= book; last || s.sheetCost(r.column, s.Book)-r.worth(s.prices) <= allowance*s.shelves[r.shelf].cost {
				n.take(r.column, r.sheets)
				runs = append(runs, r)
			}
		}
	}
	return runs
}

// dive meets as much of a need as it can, by fixing the columns that the programme uses most and solving again.
func (s *Search) dive(n need, book int) (runs []run) {
	r, pool := &s.relaxation, s.pool
	copy(r.steady, s.prices)
	for rounds := firstRounds; !n.met(); rounds = diveRounds {
		if s.over() {
			return append(runs, s.greedy(n, book)...)
		}
		s.pose(n, book, pool)
		s.generate(rounds, diveFineness, diveSlack)
		pool = r.promising(poolPerKind * len(s.kinds))
		fixed := s.fix(n)
		if len(fixed) == 0 {
			return append(runs, s.greedy(n, book)...)
		}
		runs = append(runs, fixed...)
	}
	return runs
}

// fix takes from a need the columns that the programme uses most.
func (s *Search) fix(n need) (runs []run) {
	type use struct {
		*column
		times, rank float64
	}
	var uses []use
	whole := 0
	for i, times := range s.cover.Used {
		c := s.columns[i]
		uses = append(uses, use{c, times, times * (1 + rankNoise*s.random.Float64())})
		if times > 1-roundUp {
			whole++
		}
	}
	slices.SortStableFunc(uses, func(a, b use) int { return cmp.Compare(b.rank, a.rank) })
	for _, u := range uses {
		if len(runs) > 0 && (len(runs) >= int(fixShare*float64(whole)) || n.allows(u.column) == 0) {
			break
		}
		if c := s.thinned(u.column, n); c != nil {
			sheets := min(max(int(u.times+roundUp), 1), n.allows(c))
			n.take(c, sheets)
			runs = append(runs, run{c, sheets})
		}
	}
	return runs
}

// greedy meets a need with no programme: again and again, it cuts the pattern that is worth most for its cost as often as it can.
func (s *Search) greedy(n need, book int) (runs []run) {
	s.need, s.book = n, book
	prices, mean := s.byArea(), s.PieceArea/float64(len(s.Pieces))
	for k := range prices {
		if prices[k] *= math.Pow(s.kinds[k].Area()/mean, greedyPower-1); s.pool != nil {
			prices[k] = max(prices[k]/2, s.prices[k]) // a piece with a price of 0 must still be cut
		}
		prices[k] += 3 * s.CutCost // and must be worth more than its own cuts
	}
	for !n.met() {
		var best *column
		most := math.Inf(-1)
		for _, c := range s.columnsAt(prices, greedyFineness) {
			if worth := c.worth(prices) / s.cost(c, book); worth > most && n.allows(c) > 0 {
				best, most = c, worth
			}
		}
		if best == nil {
			break
		}
		runs = append(runs, run{best, n.allows(best)})
		n.take(best, n.allows(best))
	}
	return runs
}
