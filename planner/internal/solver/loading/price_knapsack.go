package loading

import (
	"cmp"
	"slices"
)

// lot is a choice for a knapsack: an item of a class, or a pile that stands one way.
type lot struct {
	index        int
	size, weight int64
	most         int   // the most lots in a knapsack that holds this one
	stock        int64 // how many there are
	value        float64
}

// dominates reports whether a lot is as good as another in every way but weight.
func (l lot) dominates(o lot) bool { return l.value >= o.value && l.size <= o.size && l.most >= o.most }

// knapsack finds the best pile, or the best row of piles across a vehicle.
type knapsack struct {
	lots []lot
	// The greatest value among the lots from each index on, and the greatest value for a unit of weight.
	highest, perWeight []float64
	counts, chosen     []int
	best               float64
	visitsLeft         int
}

// solve returns the most that the lots can be worth within a size and a weight. If that takes too long, it returns more, never less.
func (k *knapsack) solve(size, weight int64) float64 {
	k.prune(size, weight)
	n := len(k.lots)
	k.counts, k.chosen, k.highest, k.perWeight = make([]int, n), k.chosen[:0], make([]float64, n+1), make([]float64, n+1)
	most := 0
	for i, l := range slices.Backward(k.lots) {
		k.highest[i], k.perWeight[i], most = max(k.highest[i+1], l.value), max(k.perWeight[i+1], l.value/float64(l.weight)), max(most, l.most)
	}
	k.best, k.visitsLeft = 0, maxPileVisits
	if k.visit(0, size, weight, 0, most, 0); k.visitsLeft <= 0 {
		return k.ceiling(0, size, weight, most)
	}
	return k.best
}

// prune sorts the lots by their worth for their size, and merges each lot into any other that can always stand in for it.
func (k *knapsack) prune(size, weight int64) {
	slices.SortFunc(k.lots, func(a, b lot) int { return cmp.Compare(b.value*float64(a.size), a.value*float64(b.size)) })
	isLight := !slices.ContainsFunc(k.lots, func(l lot) bool { return float64(l.weight)*float64(size) > float64(weight)*float64(l.size) })
	kept := k.lots[:0]
	for _, l := range k.lots {
		i := slices.IndexFunc(kept, func(o lot) bool { return o.dominates(l) && (isLight || o.weight <= l.weight) })
		if i < 0 {
			kept = append(kept, l)
		} else {
			kept[i].stock += l.stock
		}
	}
	k.lots = kept
}

// ceiling returns a worth that the lots from the ith on cannot exceed.
func (k *knapsack) ceiling(i int, size, weight int64, count int) float64 {
	return min(k.lots[i].value/float64(k.lots[i].size)*float64(size), k.highest[i]*float64(count), k.perWeight[i]*(float64(weight)+0.5))
}

func (k *knapsack) visit(from int, size, weight int64, count, most int, value float64) {
	if value > k.best {
		k.best, k.chosen = value, append(k.chosen[:0], k.counts...)
	}
	for i := from; i < len(k.lots) && k.visitsLeft > 0 && value+k.ceiling(i, size, weight, most-count) > k.best*(1+1e-12); i++ {
		l := &k.lots[i]
		if k.visitsLeft--; l.size <= size && l.weight <= weight && count < min(most, l.most) && int64(k.counts[i]) < l.stock {
			k.counts[i]++
			k.visit(i, size-l.size, weight-l.weight, count+1, min(most, l.most), value+l.value)
			k.counts[i]--
		}
	}
}

// taken yields the lots of the best choice that was found, with their numbers.
func (k *knapsack) taken(yield func(lot, float64) bool) {
	for i, n := range k.chosen {
		if n > 0 && !yield(k.lots[i], float64(n)) {
			return
		}
	}
}
