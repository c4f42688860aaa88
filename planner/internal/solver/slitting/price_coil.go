package slitting

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

// slit is the best way to slit a level whose length is in a range.
type slit struct {
	short, long int64
	value       float64 // of each grain of its length
	from, to    int     // its partitions, in the pricer's parts
}

// pricer finds the use of a coil that gains most at given prices. Where that would take too long, it
// overstates the gain, and never understates it: a bound that rests on it is always true.
type pricer struct {
	*instance
	sack   knapsack
	buyers []buyer
	mix    simplex.Cover
	takers []offer // the buyers, at the values that fill goes by
	slits  []slit
	parts  []part
	// counts holds the levels of each slit, and chosen the length that they have in all.
	counts, chosen []int64
	best           float64
	visitsLeft     int
	work           int64
}

// fill returns the most that a coil can earn from the takers, if that is above a floor, and otherwise 0.
// It leaves the levels that earn about that, which may give a taker more than it can take.
func (x *pricer) fill(c *coil, floor float64) (earned float64) {
	isExact := x.findSlits(c)
	x.chosen = x.chosen[:0]
	if len(x.slits) == 0 || x.slits[0].value*float64(c.length) <= floor {
		return 0
	}
	earned = x.slits[0].value * float64(c.length)
	x.counts, x.chosen = append(x.counts[:0], make([]int64, len(x.slits))...), append(x.chosen, c.length)
	if x.best, x.visitsLeft = floor, maxLevelVisits; isExact {
		if x.stack(0, c.length); x.visitsLeft > 0 {
			earned = x.best
		}
	}
	if earned <= floor {
		return 0
	}
	return earned
}

// runOf returns the run that the levels which fill has left give an order.
func (x *pricer) runOf(order int) (run float64) {
	for i, length := range x.chosen {
		for _, pt := range x.parts[x.slits[i].from:x.slits[i].to] {
			if pt.order == order {
				run += float64(pt.count * length)
			}
		}
	}
	return run
}

// findSlits lists them, the best first. With many orders it tries only the shortest length of each, and reports false.
func (x *pricer) findSlits(c *coil) (isExact bool) {
	x.slits, x.parts, isExact = x.slits[:0], x.parts[:0], len(x.takers) <= maxRanged
	for _, a := range x.takers {
		short := x.orders[a.order].short
		for i := 0; isExact && i < len(x.takers); i++ {
			if b := &x.orders[x.takers[i].order]; b.short <= short && short <= b.long && b.long <= x.orders[a.order].long {
				x.addSlit(c, short, b.long)
			}
		}
		if !isExact {
			x.addSlit(c, short, short)
		}
	}
	slices.SortStableFunc(x.slits, func(a, b slit) int { return cmp.Compare(b.value, a.value) })
	return isExact
}

func (x *pricer) addSlit(c *coil, short, long int64) {
	k := &x.sack
	k.offers = k.offers[:0]
	for _, o := range x.takers {
		if order := &x.orders[o.order]; order.short <= short && long <= order.long {
			o.most = (order.most + 1) / short
			k.offers = append(k.offers, o)
		}
	}
	s := slit{short: short, long: long, value: k.solve(c.width, int64(x.partitions), maxPriceVisits), from: len(x.parts)}
	if k.visitsLeft == 0 {
		s.value = k.offers[0].density * float64(c.width)
	}
	x.work += int64(maxPriceVisits - k.visitsLeft + len(k.offers))
	x.parts = append(x.parts, k.parts(nil)...)
	s.to = len(x.parts)
	x.slits = append(x.slits, s)
}

// stack tries each number of levels of one slit, in the room that the levels before it leave at their shortest.
func (x *pricer) stack(i int, room int64) {
	for x.counts[i] = room / x.slits[i].short; x.counts[i] >= 0 && x.visitsLeft > 0; x.counts[i]-- {
		x.visitsLeft--
		x.work += 2
		left := room - x.counts[i]*x.slits[i].short
		value, spare := x.stretched(i, left, nil)
		if value > x.best {
			x.best, x.chosen = value, x.chosen[:0]
			x.stretched(i, left, &x.chosen)
		}
		if i+1 < len(x.slits) && spare > 0 && value+float64(spare)*x.slits[i+1].value > x.best {
			x.stack(i+1, left)
		} else if spare > 0 {
			break // fewer levels of this slit would only leave more to worse ones
		}
	}
	x.counts[i] = 0
}

// stretched gives some room to the levels of the slits up to last, the best first. It returns their value, and the room that is left.
func (x *pricer) stretched(last int, room int64, lengths *[]int64) (value float64, spare int64) {
	for i, s := range x.slits[:last+1] {
		more := int64(min(float64(x.counts[i])*float64(s.long-s.short), float64(room)))
		length := x.counts[i]*s.short + more
		if value, room = value+float64(length)*s.value, room-more; lengths != nil {
			*lengths = append(*lengths, length)
		}
	}
	return value, room
}
