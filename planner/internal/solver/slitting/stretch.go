package slitting

import "math"

// growing is a level whose length is being set.
type growing struct {
	*level
	coil    *coil
	left    *int64 // of its coil
	longest int64
	weight  float64 // a random factor on its gain, so that moves try different orders
}

// shrink takes a level to the shortest that its orders allow, and returns the longest.
func (w *worker) shrink(l *level) (longest int64) {
	shortest, longest := int64(0), int64(math.MaxInt64)
	for _, pt := range l.parts {
		shortest, longest = max(shortest, w.orders[pt.order].minLength), min(longest, w.orders[pt.order].maxLength)
	}
	w.lengthen(l, shortest-l.length)
	l.length = shortest
	return longest
}

// stretch sets the lengths of the levels on the ruined coils. With the
// partitions fixed, that is a linear programme, which it solves greedily: from
// the shortest lengths, the level that gains most grows until something stops
// it or an order's need is met.
func (w *worker) stretch() {
	w.growing = w.growing[:0]
	for i := range w.ruined {
		r := &w.ruined[i]
		r.left = w.coils[r.coil].length
		for k := range w.levels[r.coil] {
			l := &w.levels[r.coil][k]
			e := growing{l, &w.coils[r.coil], &r.left, l.length, 1 + w.noise*w.random.Float64()}
			if !w.choosesAtRandom() {
				e.longest = w.shrink(l)
			}
			if w.choosesAtRandom() {
				e.longest -= w.random.Int64N(e.longest - l.length + 1)
			}
			w.growing = append(w.growing, e)
			r.left -= l.length
		}
	}
	for live := w.growing; len(live) > 0; {
		var best *growing
		var bestGain float64
		var bestStep int64
		for i := 0; i < len(live); i++ {
			gain, step := w.growth(&live[i])
			if gain <= 0 || step == 0 { // its gain cannot rise again, since the other levels only grow
				live[i], live = live[len(live)-1], live[:len(live)-1]
				i--
			} else if gain > bestGain {
				best, bestGain, bestStep = &live[i], gain, step
			}
		}
		w.work += int64(len(live))
		if best != nil {
			w.lengthen(best.level, bestStep)
			best.length, *best.left = best.length+bestStep, *best.left-bestStep
		}
	}
}

// growth returns what a level gains by each grain that it grows, and for how many grains that gain holds.
func (w *worker) growth(e *growing) (gain float64, step int64) {
	if step = min(e.longest-e.length, *e.left); step == 0 {
		return 0, 0
	}
	for _, pt := range e.parts {
		o := &w.orders[pt.order]
		value := w.gain(o, e.coil)
		if need := w.need(pt.order); need > 0 {
			value, step = value+w.price[pt.order], min(step, (need+pt.count-1)/pt.count)
		}
		gain, step = gain+value*o.area*float64(pt.count), min(step, w.room(pt.order)/pt.count)
	}
	return gain * e.weight, step
}
