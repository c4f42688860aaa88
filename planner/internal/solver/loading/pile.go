package loading

import (
	"cmp"
	"slices"
)

// pile is items of one group, in no order.
type pile struct {
	group int
	way   ways
	at    [2]int64
	items []int32
	tally
}

// tally is the sums and the extremes of a pile's items.
type tally struct {
	rise, weight  int64
	nest, deepest int64 // the least and the greatest
	count, most   int
}

func (t tally) with(k *kind) tally {
	if t.count == 0 {
		return tally{k.rise, k.weight, k.nest, k.nest, 1, k.most}
	}
	return tally{t.rise + k.rise, t.weight + k.weight, min(t.nest, k.nest), max(t.deepest, k.nest), t.count + 1, min(t.most, k.most)}
}

// within reports whether such a pile keeps to its limits, and to the payload that is left for it.
func (t tally) within(g *group, limits *pileLimits, payload int64) bool {
	top := t.nest
	if t.deepest-t.nest > g.rise { // an item may sink so far that the one below stands out
		top = t.deepest
	}
	return t.rise+top <= limits.height && t.count <= t.most && t.weight <= min(limits.weight, payload)
}

// isFull is a quick test that no item of the group can join the pile.
func (t tally) isFull(g *group, limits *pileLimits, payload int64) bool {
	return t.count > 0 && t.count >= t.most || t.rise+g.rise+g.nest > limits.height || t.weight+g.weight > min(limits.weight, payload)
}

func (p *pile) add(j *instance, k int32) {
	p.items, p.tally = append(p.items, k), p.with(&j.kinds[k])
}

// ranking holds the best kinds and piles of one group for one vehicle.
type ranking struct {
	pileLimits
	// ranked holds, by level, the kinds in order of their worth for what they use up. Each list is made when it is first needed.
	ranked [len(weightShares)][]int32
	// offers holds the best pile to come next, by level and by the way that the pile stands.
	offers [len(weightShares)][2]offer
}

// offer is a pile that has not been placed.
type offer struct {
	pile
	worth float64
	stamp int // the stamp of its backlog when the offer was made
}

// usage returns how much of the vehicle is used up by a weight, and by a share of its floor.
func (w *worker) usage(weight int64, floorShare float64) float64 {
	share := weightShares[w.level]
	return share*float64(weight)/float64(w.vehicle.payload) + (1-share)*floorShare
}

// ranked returns the kinds of a backlog that the vehicle takes, the best first.
func (w *worker) ranked(todo *backlog, r *ranking) []int32 {
	list := &r.ranked[w.level]
	if *list == nil {
		*list = make([]int32, 0, len(todo.kinds))
		for _, k := range todo.kinds {
			if kind := &w.kinds[k]; w.left[k] > 0 && r.takes(&kind.traits) {
				*list, w.keys[k] = append(*list, k), w.prices[k]/w.usage(kind.weight, r.floorShare*r.share(kind))
			}
		}
		slices.SortFunc(*list, func(a, b int32) int { return cmp.Compare(w.keys[b], w.keys[a]) })
		w.effort += 12 * len(*list)
	}
	for len(*list) > 0 && w.left[(*list)[0]] == 0 {
		*list = (*list)[1:]
	}
	return *list
}

// offer returns the best pile of a backlog that can stand one way, or nil.
func (w *worker) offer(todo *backlog, r *ranking, way ways) *offer {
	g, o := &w.groups[todo.group], &r.offers[w.level][way-1]
	if !g.forced {
		o = &r.offers[w.level][0]
	}
	if payload := w.vehicle.payload - w.load.weight; o.stamp != todo.stamp || o.weight > payload {
		o.stamp, o.worth, o.pile = todo.stamp, 0, pile{group: todo.group, items: o.items[:0]}
		w.buildPile(o, w.ranked(todo, r), &r.pileLimits, way, payload)
	}
	if o.count == 0 {
		return nil
	}
	return o
}

// buildPile adds to an offer each kind in turn, for as long as the kind fits and is worth its weight.
func (w *worker) buildPile(o *offer, ranked []int32, limits *pileLimits, way ways, payload int64) {
	g, misses := &w.groups[o.group], 0
	for i := 0; i < len(ranked) && !o.isFull(g, limits, payload); i++ {
		k := ranked[i]
		kind := &w.kinds[k]
		if w.effort++; w.left[k] == w.used[k] || kind.ways&way == 0 {
			continue
		}
		for n := w.left[k] - w.used[k]; n > 0 && o.with(kind).within(g, limits, payload); n-- {
			if o.count > 0 && w.prices[k]*w.usage(o.weight, limits.floorShare) < minWorthRatio*o.worth*w.usage(kind.weight, 0) {
				break
			}
			o.add(w.instance, k)
			o.worth += w.prices[k]
		}
		if misses++; o.count > 0 {
			i += misses / strideAfter
		}
		w.effort += 2
	}
}

// topUp adds what it can to a pile of the load, the dearest first.
func (w *worker) topUp(p *pile, todo *backlog, limits *pileLimits) {
	g := &w.groups[p.group]
	for _, k := range todo.kinds {
		payload := w.vehicle.payload - w.load.weight + p.weight
		if w.effort++; p.isFull(g, limits, payload) {
			return
		}
		for kind := &w.kinds[k]; w.left[k] > w.used[k] && kind.ways&p.way != 0 && p.with(kind).within(g, limits, payload); {
			p.add(w.instance, k)
			w.take(k, 1)
		}
	}
}

// upgrade swaps a pile's last item, which ranked lowest, for the dearest that fits in its place.
func (w *worker) upgrade(p *pile, todo *backlog, limits *pileLimits) {
	last := len(p.items) - 1
	var rest tally
	for _, k := range p.items[:last] {
		rest = rest.with(&w.kinds[k])
	}
	g, old, payload := &w.groups[p.group], p.items[last], w.vehicle.payload-w.load.weight+p.weight
	// The dearest kinds are mostly too large, so the search starts at the old item's price, and takes ever longer strides.
	end, _ := slices.BinarySearchFunc(todo.kinds, w.prices[old], func(k int32, price float64) int { return cmp.Compare(price, w.prices[k]) })
	best := old
	for i, misses := end-1, 0; i >= 0; i -= 1 + misses/strideAfter {
		k := todo.kinds[i]
		if kind := &w.kinds[k]; w.left[k] > w.used[k] && kind.ways&p.way != 0 && rest.with(kind).within(g, limits, payload) {
			best = k
		}
		misses++
		w.effort++
	}
	w.take(old, -1)
	w.take(best, 1)
	p.items[last], p.tally = best, rest.with(&w.kinds[best])
}

// take counts so many more of a kind as being on the load.
func (w *worker) take(k int32, n int) {
	w.used[k] += n
	w.load.weight += int64(n) * w.kinds[k].weight
}
