package slitting

import (
	"cmp"
	"slices"
)

// column is one way to use a whole coil: the area that it gives each order, and its cost.
type column struct {
	kind   int
	cost   float64
	shares []share
}

type share struct {
	order int
	area  float64
}

// reduced returns the column's cost, less what its area fetches at some prices.
func (c *column) reduced(prices []float64) float64 {
	cost := c.cost
	for _, s := range c.shares {
		cost -= prices[s.order] * s.area
	}
	return cost
}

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
	takers []offer
	slits  []slit
	parts  []part
	// counts holds the levels of each slit, and chosen the length that they have in all.
	counts, chosen []int64
	best           float64
	visitsLeft     int
	work           int64
}

// price returns the most that a coil can earn with orders of one kind, if that is above a floor, and a column that earns about that.
func (x *pricer) price(c *coil, kind int, prices []float64, floor float64) (earned float64, best column) {
	x.takers = x.takers[:0]
	densest := 0.0
	for _, o := range x.kinds[kind].orders {
		order := &x.orders[o]
		if value := order.area * (x.rates.AreaValue - x.timing(order, c.day) + prices[o]); value > 0 && x.fits(order, c) {
			x.takers, densest = append(x.takers, offer{order: o, width: order.width, value: value, density: value / float64(order.width)}), max(densest, value/float64(order.width))
		}
	}
	if x.work += int64(len(x.kinds[kind].orders)); densest*float64(c.width)*float64(c.length) <= floor {
		return 0, best
	}
	isExact := x.findSlits(c)
	if earned = x.slits[0].value * float64(c.length); earned <= floor {
		return 0, best
	}
	x.counts, x.chosen = slices.Repeat([]int64{0}, len(x.slits)), append(x.chosen[:0], c.length)
	if x.best, x.visitsLeft = floor, maxLevelVisits; isExact {
		if x.stack(0, c.length); x.visitsLeft > 0 {
			earned = x.best
		}
	}
	if earned <= floor {
		return 0, best
	}
	return earned, x.column(c, kind)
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

func (x *pricer) column(c *coil, kind int) column {
	levels := make([]level, len(x.chosen))
	for i, length := range x.chosen {
		levels[i] = level{length, x.parts[x.slits[i].from:x.slits[i].to]}
	}
	return x.columnOf(c, kind, levels)
}

func (j *instance) columnOf(c *coil, kind int, levels []level) column {
	col := column{kind: kind, cost: c.cost}
	for _, l := range levels {
		for _, pt := range l.parts {
			o := &j.orders[pt.order]
			area := float64(pt.count*l.length) * o.area
			i := slices.IndexFunc(col.shares, func(s share) bool { return s.order == pt.order })
			if i < 0 {
				i, col.shares = len(col.shares), append(col.shares, share{order: pt.order})
			}
			col.cost, col.shares[i].area = col.cost-area*(j.rates.AreaValue-j.timing(o, c.day)), col.shares[i].area+area
		}
	}
	return col
}
