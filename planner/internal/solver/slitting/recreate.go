package slitting

import (
	"math"
	"slices"
	"sort"
)

// recreate fills the ruined coils, mostly the earliest first, and then spare ones while an order is short.
func (w *worker) recreate() {
	w.random.Shuffle(len(w.ruined), func(a, b int) { w.ruined[a], w.ruined[b] = w.ruined[b], w.ruined[a] })
	if w.random.Float64() < byDayChance {
		slices.SortStableFunc(w.ruined, func(a, b ruined) int { return w.coils[a.coil].day - w.coils[b.coil].day })
	}
	priced := w.random.Float64() < pricedChance
	for i, r := range w.ruined {
		last := i == len(w.ruined)-1
		next := w.coils[w.ruined[min(i+1, len(w.ruined)-1)].coil].day
		w.refill(r.coil, next, priced || last && w.random.IntN(2) == 0)
	}
	w.stretch()
	for range maxSpares {
		if !w.addSpare() {
			return
		}
		w.stretch()
	}
}

// refill fills a coil with its own kind or, if the coil is empty, mostly with the kind of a short
// order. A coil that no order needs is used only if it nearly pays for itself.
func (w *worker) refill(c, next int, isLast bool) {
	if kind := w.kindOf(w.levels[c]); kind != noKind {
		w.fill(c, kind, next, isLast)
		return
	}
	if o := w.soonestShort(&w.coils[c]); o >= 0 {
		if w.random.Float64() > skipChance {
			w.fill(c, w.orders[o].kind, next, isLast)
		}
		return
	}
	kind := w.touched[w.random.IntN(len(w.touched))]
	if w.kinds[kind].material != w.coils[c].material {
		return
	}
	empty := w.coilCost(c)
	if w.fill(c, kind, next, isLast); w.coilCost(c) > empty+lossAllowed*w.coils[c].cost {
		w.strip(c)
	}
}

func (w *worker) strip(c int) {
	for i := range w.levels[c] {
		w.lengthen(&w.levels[c][i], -w.levels[c][i].length)
	}
	w.levels[c] = w.levels[c][:0]
}

// soonestShort returns the short order of a touched kind that is due soonest, give or
// take some days, or -1. If a coil is given, the order must fit it.
func (w *worker) soonestShort(c *coil) int {
	best, soonest := -1, math.Inf(1)
	for _, kind := range w.touched {
		for _, o := range w.kinds[kind].orders {
			order := &w.orders[o]
			if w.need(o) == 0 || c != nil && !w.fits(order, c) {
				continue
			}
			if due := float64(order.due) + w.noise*dueNoise*w.random.Float64(); due < soonest {
				best, soonest = o, due
			}
		}
	}
	return best
}

func (j *instance) fits(o *order, c *coil) bool {
	return o.width <= c.width && o.minLength <= c.length && j.kinds[o.kind].material == c.material
}

// addSpare fills an empty coil for an order that is short: a coil that is in time for the order, or else the earliest.
func (w *worker) addSpare() bool {
	o := w.soonestShort(nil)
	if o < 0 {
		return false
	}
	order := &w.orders[o]
	at := sort.Search(len(w.ownCoils), func(i int) bool { return w.coils[w.ownCoils[i]].day > order.due })
	found, skip := -1, w.random.IntN(maxSkipped+1)
	for n := range w.ownCoils {
		c := w.ownCoils[n]
		if n < at {
			c = w.ownCoils[at-1-n]
		} else if found >= 0 {
			break // a late coil is never taken by choice
		}
		if len(w.levels[c]) == 0 && w.fits(order, &w.coils[c]) && !w.coils[c].locked {
			if found, skip = c, skip-1; skip < 0 {
				break
			}
		}
	}
	if found < 0 {
		return false
	}
	w.take(found) // it may be in the move already
	w.fill(found, order.kind, 0, true)
	return len(w.levels[found]) > 0
}
