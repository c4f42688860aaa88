package search

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// Pool is stock units that a solver need not tell apart. Only the last can be unlimited.
type Pool []job.Stock

// Size returns the number of units.
func (p Pool) Size() int {
	if p[len(p)-1].Unlimited {
		return math.MaxInt32
	}
	return len(p)
}

// Unit returns the nth unit, from 0.
func (p Pool) Unit(n int) job.Stock {
	if last := len(p) - 1; n >= last && p[last].Unlimited {
		return p[last].Unit(n - last + 1)
	}
	return p[n]
}

// Pools groups the stock, which must not have a fixed order. In each pool the units of the problem's
// start come first, so that unchanged layouts keep their units. It also returns the pool of each layout
// of the start, or -1 if the layout belongs to another part of the problem.
func (p Problem) Pools() (pools []Pool, started []int) {
	type kind struct {
		sides, limits [3]job.Length
		cost          float64
		material      string
		flawed        job.StockID
	}
	kindOf := func(s job.Stock) kind {
		k := kind{[3]job.Length{s.Length, s.Width, s.Height}, [3]job.Length{s.MaxWeight, s.MaxPileWeight, s.MaxDensity}, s.Price(), s.Material, ""}
		if len(s.Defects) > 0 || s.IsOdd() {
			k.flawed = s.ID
		}
		return k
	}
	turn := make(map[job.StockID]int, len(p.Start))
	for i, l := range p.Start {
		turn[l.Stock] = i - len(p.Start)
	}
	stock := slices.Clone(p.Stock)
	slices.SortStableFunc(stock, func(a, b job.Stock) int { return turn[a.ID] - turn[b.ID] })

	open, poolOf := map[kind]int{}, make(map[job.StockID]int, len(stock))
	for _, s := range stock {
		i, ok := open[kindOf(s)]
		if !ok || pools[i][len(pools[i])-1].Unlimited {
			i, pools = len(pools), append(pools, nil)
			open[kindOf(s)] = i
		}
		pools[i], poolOf[s.ID] = append(pools[i], s), i
	}
	for _, l := range p.Start {
		i, ok := poolOf[l.Stock]
		if !ok {
			if i, ok = poolOf[job.StockID(job.ItemOf(job.PieceID(l.Stock)))]; !ok {
				i = -1
			}
		}
		started = append(started, i)
	}
	return pools, started
}
