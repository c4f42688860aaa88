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
	levels []float64 // by vehicle: the level that its next load starts at
	effort int       // not yet charged

	// What the pass has yet to load.
	left      []int // by kind
	total     int
	lightest  int64
	backlogs  []backlog
	backlogOf []int       // by group, or -1
	rankings  [][]ranking // by vehicle, and then like backlogs

	// The load that is being built.
	vehicle *vehicle
	load    load
	used    []int // by kind
	level   int   // how much weight counts against floor, as an index into weightShares
	sky     packing.Skyline
	options []option
	stamps  int
	keys    []float64 // by kind, for sorting and summing
}

// backlog holds the kinds of one group that a pass has yet to load, the dearest first.
type backlog struct {
	group int
	kinds []int32
	left  int
	stamp int // changes whenever a load takes some of the items
}

func newWorker(j *instance, prices []float64, seed uint64) *worker {
	n := len(j.kinds)
	return &worker{
		instance: j, random: search.NewRandom(seed, 0), prices: slices.Clone(prices), levels: make([]float64, len(j.vehicles)),
		left: make([]int, n), used: make([]int, n), keys: make([]float64, n),
		backlogOf: slices.Repeat([]int{-1}, len(j.groups)), rankings: make([][]ranking, len(j.vehicles)),
	}
}

func (w *worker) charge(budget *search.Budget) {
	budget.Charge(int64(w.effort)/effortPerWork + 1)
	w.effort = 0
}

// pass loads items, given by their kinds, on a fleet, which counts each vehicle. Too many kinds go in batches, the pressing ones first.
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
			w.enqueue(slices.Collect(a.loads[last].items))
			fleet[a.loads[last].vehicle]++
			a.loads = a.loads[:last]
		}
		items = w.enqueue(items)
		w.arrange()
		a.loads = append(a.loads, w.dispatch(fleet)...)
		a.leftOver = w.clear(a.leftOver)
	}
	return a
}

// enqueue adds items to the backlogs, and returns the items that would make too many kinds or groups for one batch.
func (w *worker) enqueue(items []int32) []int32 {
	kinds, groups := 0, 0
	for i, k := range items {
		g := w.kinds[k].group
		if w.left[k] == 0 && (kinds == maxKinds || groups == maxGroups && w.backlogOf[g] < 0) {
			return items[i:]
		}
		if w.backlogOf[g] < 0 {
			w.backlogOf[g], w.backlogs = len(w.backlogs), append(w.backlogs, backlog{group: g})
			groups++
		}
		if todo := &w.backlogs[w.backlogOf[g]]; w.left[k] == 0 {
			todo.kinds = append(todo.kinds, k)
			kinds++
		}
		w.consume(k, -1)
	}
	w.effort += 2 * len(items)
	return nil
}

func (w *worker) consume(k int32, n int) {
	w.left[k] -= n
	w.backlogs[w.backlogOf[w.kinds[k].group]].left -= n
	w.total -= n
}

// arrange sorts the backlogs by price, and forgets the rankings of the last batch.
func (w *worker) arrange() {
	w.lightest = unlimited
	for _, todo := range w.backlogs {
		slices.SortFunc(todo.kinds, func(a, b int32) int { return cmp.Compare(w.prices[b], w.prices[a]) })
		for _, k := range todo.kinds {
			w.lightest = min(w.lightest, w.kinds[k].weight)
		}
		w.effort += 12 * len(todo.kinds)
	}
	clear(w.rankings)
}

// clear empties the backlogs, and appends their items to leftOver.
func (w *worker) clear(leftOver []int32) []int32 {
	for _, todo := range w.backlogs {
		for _, k := range todo.kinds {
			for ; w.left[k] > 0; w.left[k]-- {
				leftOver = append(leftOver, k)
			}
		}
		w.backlogOf[todo.group] = -1
	}
	w.backlogs, w.total = w.backlogs[:0], 0
	return leftOver
}

func (w *worker) rankingsOf(v int) []ranking {
	if w.rankings[v] == nil {
		w.rankings[v] = make([]ranking, len(w.backlogs))
		for i, todo := range w.backlogs {
			w.rankings[v][i].pileLimits = w.limitsOf(&w.vehicles[v], todo.group)
		}
		w.effort += 40 * len(w.backlogs)
	}
	return w.rankings[v]
}

// bid is the latest load that was built for a vehicle, and its worth for the vehicle's
// price. Later loads are seldom better, since fewer items are left.
type bid struct {
	load  *load
	ratio float64
}

// dispatch takes the best load again and again, until the backlogs are empty or the fleet takes no more.
func (w *worker) dispatch(fleet []int) (loads []*load) {
	bids := make([]bid, len(fleet))
	for v := range bids {
		if fleet[v] > 0 {
			bids[v].ratio = math.Inf(1)
		}
	}
	// One half-empty vehicle that takes all the rest may be cheaper than the vehicles that are chosen in
	// its place. ending is the cheapest list of loads that ends with such a vehicle.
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

// ageBids drops the loads that have lost items to the chosen vehicle, and raises the ratio of each vehicle with no load a little.
func (w *worker) ageBids(bids []bid, fleet []int, chosen int) {
	for v := range bids {
		if fleet[v] == 0 {
			bids[v] = bid{}
		} else if v != chosen && bids[v].load != nil && !w.has(bids[v].load) {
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

// has reports whether the backlogs still hold all the items of a load.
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
		markup := min(w.vehicles[l.vehicle].price/l.worth(w.prices), maxMarkup)
		for k := range l.items {
			w.keys[k] += markup
		}
	}
	for _, k := range a.leftOver {
		w.keys[k] += 2 * maxMarkup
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
	rest := w.enqueue(a.leftOver)
	w.arrange()
	slices.SortStableFunc(w.backlogs, func(a, b backlog) int { return cmp.Compare(w.prices[b.kinds[0]], w.prices[a.kinds[0]]) })
	for i, todo := range w.backlogs {
		w.backlogOf[todo.group] = i
	}
	for i := 0; i < len(loads) && w.total > 0; i++ {
		loads[i] = w.extend(loads[i])
	}
	more := w.pass(append(w.clear(nil), rest...), w.spare(loads))
	return answer{append(loads, more.loads...), more.leftOver}
}
