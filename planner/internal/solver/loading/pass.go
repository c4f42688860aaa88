package loading

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// worker is one thread's prices, and its memory for passes.
type worker struct {
	*instance
	random *rand.Rand
	prices []float64 // by kind
	levels []float64 // by vehicle: how much its loads must stress weight, as an index into stresses
	effort int       // not yet charged

	// What the pass has yet to load.
	left     []int // by kind
	total    int
	lightest int64
	shelves  []shelf
	shelfOf  []int    // by group, or -1
	lanes    [][]lane // by vehicle, beside the shelves

	// The load that is being built.
	vehicle *vehicle
	load    load
	used    []int // by kind
	level   int
	sky     packing.Skyline
	options []option
	stamps  int
	keys    []float64 // by kind, for sorting and summing
}

// shelf holds the kinds of one group that a pass has yet to load, the dearest first.
type shelf struct {
	group int
	kinds []int32
	left  int
	stamp int // changes whenever a load takes some
}

func newWorker(j *instance, prices []float64, seed uint64) *worker {
	n := len(j.kinds)
	return &worker{
		instance: j, random: search.NewRandom(seed, 0), prices: slices.Clone(prices), levels: make([]float64, len(j.vehicles)),
		left: make([]int, n), used: make([]int, n), keys: make([]float64, n),
		shelfOf: slices.Repeat([]int{-1}, len(j.groups)), lanes: make([][]lane, len(j.vehicles)),
	}
}

func (w *worker) charge(budget *search.Budget) {
	budget.Charge(int64(w.effort)/effortPerWork + 1)
	w.effort = 0
}

// pass loads items, given by their kinds, on so many of each vehicle. Too many kinds go in batches, the pressing ones first.
func (w *worker) pass(items []int32, fleet []int) (a answer) {
	fleet = slices.Clone(fleet)
	if len(w.kinds) > maxKinds || len(w.groups) > maxGroups {
		items = slices.Clone(items)
		slices.SortFunc(items, func(a, b int32) int {
			return cmp.Or(w.kinds[a].tier-w.kinds[b].tier, w.kinds[a].group-w.kinds[b].group, cmp.Compare(a, b))
		})
	}
	for len(items) > 0 {
		if last := len(a.loads) - 1; last >= 0 { // a batch's last load is seldom full
			w.shelve(slices.Collect(a.loads[last].items))
			fleet[a.loads[last].vehicle]++
			a.loads = a.loads[:last]
		}
		items = w.shelve(items)
		w.arrange()
		a.loads = append(a.loads, w.dispatch(fleet)...)
		a.over = w.clear(a.over)
	}
	return a
}

// shelve takes items into the pass, and returns those that it has no room for.
func (w *worker) shelve(items []int32) []int32 {
	kinds, groups := 0, 0
	for i, k := range items {
		g := w.kinds[k].group
		if w.left[k] == 0 && (kinds == maxKinds || groups == maxGroups && w.shelfOf[g] < 0) {
			return items[i:]
		}
		if w.shelfOf[g] < 0 {
			w.shelfOf[g], w.shelves = len(w.shelves), append(w.shelves, shelf{group: g})
			groups++
		}
		if s := &w.shelves[w.shelfOf[g]]; w.left[k] == 0 {
			s.kinds = append(s.kinds, k)
			kinds++
		}
		w.consume(k, -1)
	}
	w.effort += 2 * len(items)
	return nil
}

func (w *worker) consume(k int32, n int) {
	w.left[k] -= n
	w.shelves[w.shelfOf[w.kinds[k].group]].left -= n
	w.total -= n
}

// arrange readies the shelves for building loads.
func (w *worker) arrange() {
	w.lightest = unlimited
	for _, s := range w.shelves {
		slices.SortFunc(s.kinds, func(a, b int32) int { return cmp.Compare(w.prices[b], w.prices[a]) })
		for _, k := range s.kinds {
			w.lightest = min(w.lightest, w.kinds[k].weight)
		}
		w.effort += 12 * len(s.kinds)
	}
	clear(w.lanes)
}

// clear empties the shelves, and appends what was on them to over.
func (w *worker) clear(over []int32) []int32 {
	for _, s := range w.shelves {
		for _, k := range s.kinds {
			for ; w.left[k] > 0; w.left[k]-- {
				over = append(over, k)
			}
		}
		w.shelfOf[s.group] = -1
	}
	w.shelves, w.total = w.shelves[:0], 0
	return over
}

func (w *worker) lanesOf(v int) []lane {
	if w.lanes[v] == nil {
		w.lanes[v] = make([]lane, len(w.shelves))
		for i, s := range w.shelves {
			w.lanes[v][i].bay = w.bay(&w.vehicles[v], s.group)
		}
		w.effort += 40 * len(w.shelves)
	}
	return w.lanes[v]
}

// bid is the latest load that was built for a vehicle, and its worth for the vehicle's
// price. Later loads are seldom better, since fewer items are left.
type bid struct {
	load  *load
	ratio float64
}

// dispatch takes the best load again and again, until the shelves are empty or the fleet takes no more.
func (w *worker) dispatch(fleet []int) (loads []*load) {
	bids := make([]bid, len(fleet))
	for v := range bids {
		if fleet[v] > 0 {
			bids[v].ratio = math.Inf(1)
		}
	}
	// A vehicle that takes all the rest may be cheaper than those that go on to be chosen, though it is half empty.
	var ending []*load
	cost, endingCost := 0.0, math.Inf(1)
	for w.total > 0 {
		v := bestBid(bids)
		if v < 0 {
			break
		}
		b := &bids[v]
		if b.load == nil || !w.has(b.load) {
			if *b = (bid{load: w.build(v)}); b.load != nil {
				b.ratio = max(b.load.worth(w.prices)/w.vehicles[v].price, math.SmallestNonzeroFloat64)
				if total := cost + w.vehicles[v].price; b.load.size() == w.total && total < endingCost {
					ending, endingCost = append(slices.Clip(loads), b.load), total
				}
			}
			continue
		}
		for k := range b.load.items {
			w.consume(k, 1)
		}
		loads, cost = append(loads, b.load), cost+w.vehicles[v].price
		fleet[v]--
		w.ageBids(bids, fleet, v)
	}
	if ending == nil || w.total == 0 && cost <= endingCost {
		return loads
	}
	for _, l := range loads {
		fleet[l.vehicle]++
	}
	for _, l := range ending {
		fleet[l.vehicle]--
	}
	w.clear(nil)
	return ending
}

// ageBids drops the loads whose items are no longer all there, after a vehicle has been chosen.
func (w *worker) ageBids(bids []bid, fleet []int, gone int) {
	for v := range bids {
		if fleet[v] == 0 {
			bids[v] = bid{}
		} else if v != gone && bids[v].load != nil && !w.has(bids[v].load) {
			bids[v].load = nil
		}
		if bids[v].load == nil {
			bids[v].ratio *= recovery
		}
	}
}

// bestBid returns the vehicle with the highest ratio, or -1 if none takes anything.
func bestBid(bids []bid) int {
	best := -1
	for v, b := range bids {
		if b.ratio > 0 && (best < 0 || b.ratio > bids[best].ratio) {
			best = v
		}
	}
	return best
}

// has reports whether the shelves still hold all the items of a load.
func (w *worker) has(l *load) bool {
	has := true
	for k := range l.items {
		w.used[k]++
		has = has && w.used[k] <= w.left[k]
		w.effort++
	}
	for k := range l.items {
		w.used[k] = 0
	}
	return has
}

// correct moves each price toward what its items did cost in an answer.
func (w *worker) correct(a answer, items []int32) {
	for _, k := range items {
		w.keys[k] = 0
		w.used[k]++
	}
	for _, l := range a.loads {
		blame := min(w.vehicles[l.vehicle].price/l.worth(w.prices), maxBlame)
		for k := range l.items {
			w.keys[k] += blame
		}
	}
	for _, k := range a.over {
		w.keys[k] += 2 * maxBlame
	}
	step := correction * w.random.Float64()
	for _, k := range items {
		if w.used[k] > 0 {
			const ceiling = 1e100 // the price of an item that is always left over must not overflow
			w.prices[k] = min(w.prices[k]*(1-step+step*w.keys[k]/float64(w.used[k])), ceiling)
			w.used[k] = 0
		}
	}
	w.effort += 4 * len(items)
}

// fill puts what an answer left over on its loads, and then on spare vehicles.
func (w *worker) fill(a answer) answer {
	loads := slices.Clone(a.loads)
	rest := w.shelve(a.over)
	w.arrange()
	slices.SortStableFunc(w.shelves, func(a, b shelf) int { return cmp.Compare(w.prices[b.kinds[0]], w.prices[a.kinds[0]]) })
	for i, s := range w.shelves {
		w.shelfOf[s.group] = i
	}
	for i := 0; i < len(loads) && w.total > 0; i++ {
		loads[i] = w.extend(loads[i])
	}
	more := w.pass(append(w.clear(nil), rest...), w.spare(loads))
	return answer{append(loads, more.loads...), more.over}
}
