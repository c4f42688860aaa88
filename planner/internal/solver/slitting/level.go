package slitting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// offer is some partitions of one order that a level could take, each worth the same.
type offer struct {
	order   int
	width   job.Length
	most    int64
	value   float64
	density float64 // value for a unit of width
}

func (j *instance) offerOf(order int, most int64, value float64) offer {
	width := j.orders[order].width
	return offer{order, width, most, value, value / float64(width)}
}

// knapsack chooses the partitions of a level.
type knapsack struct {
	offers     []offer // the densest first
	counts     []int64
	chosen     []int64
	value      float64
	highest    []float64 // the highest value from each offer on
	visitsLeft int
}

func (k *knapsack) solve(width job.Length, partitions int64, visits int) float64 {
	n := len(k.offers)
	for i := 1; i < n; i++ { // the list is short
		for j := i; j > 0 && k.offers[j].density > k.offers[j-1].density; j-- {
			k.offers[j], k.offers[j-1] = k.offers[j-1], k.offers[j]
		}
	}
	k.counts, k.chosen, k.highest = slices.Grow(k.counts[:0], n)[:n], k.chosen[:0], slices.Grow(k.highest[:0], n)[:n]
	for i, most := n-1, 0.0; i >= 0; i-- {
		most = max(most, k.offers[i].value)
		k.highest[i] = most
	}
	k.value, k.visitsLeft = 0, visits
	k.visit(0, width, partitions, 0)
	return k.value
}

func (k *knapsack) visit(i int, width job.Length, partitions int64, value float64) {
	if value > k.value {
		k.value, k.chosen = value, append(k.chosen[:0], k.counts[:i]...)
	}
	if i == len(k.offers) || k.visitsLeft == 0 || value+min(k.offers[i].density*float64(width), k.highest[i]*float64(partitions)) <= k.value {
		return
	}
	k.visitsLeft--
	o := &k.offers[i]
	for count := min(o.most, partitions, int64(width/o.width)); count >= 0 && k.visitsLeft > 0; count-- {
		k.counts[i] = count
		k.visit(i+1, width-job.Length(count)*o.width, partitions-count, value+float64(count)*o.value)
	}
}

// parts appends the chosen partitions, each order once.
func (k *knapsack) parts(parts []part) []part {
	for i, count := range k.chosen {
		if count == 0 {
			continue
		}
		if at := slices.IndexFunc(parts, func(pt part) bool { return pt.order == k.offers[i].order }); at >= 0 {
			parts[at].count += count
		} else {
			parts = append(parts, part{k.offers[i].order, count})
		}
	}
	return parts
}

// bid is the worth of a unit of an order's area on the coil that is being filled.
type bid struct {
	order           int
	needed, surplus float64 // the worth up to its least area, and beyond that
}

// collectBids gathers the bids of the orders of a kind that could use a coil. Unless isLast is set, another coil is to be
// filled afterwards, whose day is next. Needed area is then worth only the cost of waiting for that coil.
func (w *worker) collectBids(c *coil, kind, next int, isLast bool) {
	w.bids = w.bids[:0]
	for _, o := range w.kinds[kind].orders {
		order := &w.orders[o]
		if order.width > c.width || order.minLength > min(c.length, w.room(o)) {
			continue
		}
		gain, noise := w.gain(order, c), 1+w.noise*(w.random.Float64()-0.5)
		b := bid{o, (gain + w.price[o]) * noise, gain * noise}
		if !isLast {
			b.needed = (max(gain+w.timing(order, next), 0) + w.needBonus) * noise
		}
		if w.need(o) > 0 || b.surplus > 0 {
			w.bids = append(w.bids, b)
		}
	}
	if len(w.bids) <= maxBids {
		return
	}
	// Needed orders go first, the soonest due ahead; the others take turns by chance.
	w.random.Shuffle(len(w.bids), func(a, b int) { w.bids[a], w.bids[b] = w.bids[b], w.bids[a] })
	urgency := func(b bid) int {
		if w.need(b.order) == 0 {
			return math.MaxInt32
		}
		return max(w.orders[b.order].due, 0)
	}
	slices.SortStableFunc(w.bids, func(a, b bid) int { return urgency(a) - urgency(b) })
	w.work += int64(len(w.bids))
	w.bids = w.bids[:maxBids]
}

// fill adds levels of one kind to a coil, for as long as any is worth adding.
func (w *worker) fill(c, kind, next int, isLast bool) {
	coil := &w.coils[c]
	w.collectBids(coil, kind, next, isLast)
	left := coil.length
	for _, l := range w.levels[c] {
		left -= l.length
	}
	for {
		l, ok := w.bestLevel(coil, left)
		if !ok {
			return
		}
		w.lengthen(&l, l.length)
		w.levels[c], left = append(w.levels[c], l), left-l.length
	}
}

// bestLevel tries a few lengths, and returns the level that earns most for the length that it uses up.
func (w *worker) bestLevel(c *coil, left int64) (best level, ok bool) {
	shortest := int64(math.MaxInt64)
	w.bids = slices.DeleteFunc(w.bids, func(b bid) bool {
		return w.orders[b.order].minLength > min(left, w.room(b.order)) || b.surplus <= 0 && w.need(b.order) == 0
	})
	if len(w.bids) == 0 {
		return level{}, false
	}
	for _, b := range w.bids {
		shortest = min(shortest, w.orders[b.order].minLength)
	}
	bestRate, first := 0.0, w.random.IntN(len(w.bids))
	for try := range w.tries {
		length := w.lengthFor(w.bids[(first+try)%len(w.bids)].order, left)
		// A rest that is too short for another level is partly lost: stretching the levels wins only some of it back.
		spent := float64(length)
		if rest := left - length; rest < shortest {
			spent += restWeight * float64(rest)
		}
		if rate := w.pack(c, length) / spent; rate > bestRate {
			bestRate, best.length, w.parts = rate, length, w.sack.parts(w.parts[:0])
		}
	}
	if bestRate == 0 {
		return level{}, false
	}
	best.parts = w.keep(w.parts)
	return best, true
}

// lengthFor draws a length that suits an order: one that divides what is left
// of the coil, or of the order's own room or need, or an end of its range.
func (w *worker) lengthFor(o int, left int64) int64 {
	order := &w.orders[o]
	longest := min(order.maxLength, left, w.room(o))
	length := order.minLength + w.random.Int64N(longest-order.minLength+1)
	switch draw := w.random.IntN(10); {
	case draw < 5:
		length = left / max((left+length/2)/length, 1)
	case draw == 5:
		length = order.minLength
	case draw == 6:
		length = longest
	case draw == 7:
		length = w.room(o) / max(w.room(o)/length, 1)
	case draw == 8:
		pieces := (w.need(o) + longest - 1) / longest
		length = (w.need(o) + pieces - 1) / max(pieces, 1)
	}
	return min(max(length, order.minLength), longest)
}

// pack solves the knapsack for a level of some length, and returns its worth.
func (w *worker) pack(c *coil, length int64) float64 {
	k := &w.sack
	k.offers = k.offers[:0]
	add := func(o int, most int64, value float64) {
		if most > 0 && value > 0 {
			k.offers = append(k.offers, w.offerOf(o, most, value))
		}
	}
	for _, b := range w.bids {
		order := &w.orders[b.order]
		if length < order.minLength || length > order.maxLength {
			continue
		}
		most, need, area := w.room(b.order)/length, w.need(b.order), order.area*float64(length)
		if w.choosesAtRandom() {
			most = w.random.Int64N(min(most, int64(c.width/order.width)) + 1)
		}
		whole := min(need/length, most)
		add(b.order, whole, area*b.needed)
		if rest := need - whole*length; rest > 0 && whole < most {
			add(b.order, 1, area*b.surplus+order.area*float64(rest)*(b.needed-b.surplus))
			whole++
		}
		add(b.order, most-whole, area*b.surplus)
	}
	value := k.solve(c.width, int64(w.partitions), maxVisits)
	w.work += int64(maxVisits - k.visitsLeft + len(k.offers))
	return value
}

// keep copies parts into a shared block and returns the copy, which costs far less than allocating a slice for each level.
func (w *worker) keep(parts []part) []part {
	if len(w.block)+len(parts) > cap(w.block) {
		w.block = make([]part, 0, max(blockParts, len(parts)))
	}
	w.block = append(w.block, parts...)
	return slices.Clip(w.block[len(w.block)-len(parts):])
}
