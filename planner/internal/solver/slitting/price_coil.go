package slitting

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

// slit is the best way to slit a level whose length is in a range.
type slit struct {
	minLength, maxLength int64
	value                float64 // of each grain of its length
	from, to             int     // its partitions, in the pricer's parts
}

// pricer finds the use of a coil that gains most at given prices. Where that would take too long, it
// overstates the gain, and never understates it: a bound that rests on it is always true.
type pricer struct {
	*instance
	tolerance float64 // by which a gain may be overstated to save time
	quotas    []quota // that the coil must keep
	idle      float64 // what the coil earns with no levels: 0, or minus a fine

	buyers    []buyer
	mix       simplex.Cover
	mixCounts []int64 // by filling and buyer: the partitions

	offers []offer // the buyers that fill may use, valued at the prices of the mix
	sack   knapsack
	slits  []slit
	parts  []part
	forced []part // the partitions of the orders with a quota, in the slit that is being made

	counts     []int64 // by slit: its levels
	taken      []int64 // by quota: its partitions on those levels
	chosen     []tier  // by slit, in the best filling
	best       float64
	visitsLeft int
	work       int64
}

// tier is the levels of one slit, and the length that they have in all.
type tier struct{ levels, length int64 }

func (x *pricer) hasQuota(order int) bool {
	return slices.ContainsFunc(x.quotas, func(q quota) bool { return q.order == order })
}

// fill returns the most that a coil can earn from the offers if that is above a floor, and otherwise what it earns idle. It
// leaves in chosen the levels that earn about that much. They may give an order more than its most.
func (x *pricer) fill(c *coil, floor float64) (earned float64) {
	isExact := x.findSlits(c)
	if x.chosen = x.chosen[:0]; len(x.slits) == 0 {
		return x.idle
	}
	earned = max(x.slits[0].value, 0) * float64(c.length)
	x.counts, x.taken = append(x.counts[:0], make([]int64, len(x.slits))...), append(x.taken[:0], make([]int64, len(x.quotas))...)
	x.chosen = append(x.chosen, tier{c.length / x.slits[0].minLength, c.length})
	if x.best, x.visitsLeft = floor, maxLevelVisits*(1+visitsPerQuota*len(x.quotas)); isExact && earned > floor {
		if x.tryLevels(0, c.length); x.visitsLeft > 0 {
			earned = x.best
		}
	}
	if earned <= floor {
		x.chosen = x.chosen[:0]
		return x.idle
	}
	return earned
}

// given returns the run and the partitions that an order has on the levels which fill has left.
func (x *pricer) given(order int) (run float64, partitions int64) {
	for i, t := range x.chosen {
		count := x.countIn(i, order)
		run, partitions = run+float64(count*t.length), partitions+count*t.levels
	}
	return run, partitions
}

func (x *pricer) countIn(slit, order int) int64 {
	for _, pt := range x.parts[x.slits[slit].from:x.slits[slit].to] {
		if pt.order == order {
			return pt.count
		}
	}
	return 0
}

// findSlits lists the slits of a coil, the best first. With many orders it tries only the shortest length of each, and reports false.
func (x *pricer) findSlits(c *coil) (isExact bool) {
	x.slits, x.parts, isExact = x.slits[:0], x.parts[:0], len(x.offers) <= maxRanged
	for _, a := range x.offers {
		short := x.orders[a.order].minLength
		for i := 0; isExact && i < len(x.offers); i++ {
			if b := &x.orders[x.offers[i].order]; b.minLength <= short && short <= b.maxLength && b.maxLength <= x.orders[a.order].maxLength {
				x.force(slit{minLength: short, maxLength: b.maxLength}, 0, c.width, int64(x.partitions))
			}
		}
		if !isExact {
			x.force(slit{minLength: short, maxLength: short}, 0, c.width, int64(x.partitions))
		}
	}
	slices.SortStableFunc(x.slits, func(a, b slit) int { return cmp.Compare(b.value, a.value) })
	return isExact
}

// force adds a slit for each number of partitions of the offers that have a quota, beginning with the offer at from.
func (x *pricer) force(s slit, from int, width job.Length, partitions int64) {
	for from < len(x.offers) && !x.hasQuota(x.offers[from].order) {
		from++
	}
	if from == len(x.offers) {
		x.addSlit(s, width, partitions)
		return
	}
	x.force(s, from+1, width, partitions)
	o := x.offers[from]
	for count := int64(1); count <= min(x.mostIn(s, o.order), partitions, int64(width/o.width)); count++ {
		s.value += o.value
		x.forced = append(x.forced, part{o.order, count})
		x.force(s, from+1, width-job.Length(count)*o.width, partitions-count)
		x.forced = x.forced[:len(x.forced)-1]
	}
}

// mostIn returns the most partitions that an order can have on one level of a slit, room aside.
func (x *pricer) mostIn(s slit, o int) int64 {
	order := &x.orders[o]
	if s.minLength < order.minLength || order.maxLength < s.maxLength {
		return 0
	}
	most := (order.most + 1) / s.minLength
	for _, q := range x.quotas {
		if q.order == o {
			most = min(most, q.most)
		}
	}
	return most
}

// addSlit fills the room that the forced partitions leave.
func (x *pricer) addSlit(s slit, width job.Length, partitions int64) {
	k := &x.sack
	k.offers = k.offers[:0]
	for _, o := range x.offers {
		if o.most = x.mostIn(s, o.order); o.most > 0 && !x.hasQuota(o.order) {
			k.offers = append(k.offers, o)
		}
	}
	value := k.solve(width, partitions, maxPriceVisits)
	if k.visitsLeft == 0 {
		value = k.offers[0].density * float64(width)
	}
	x.work += int64(maxPriceVisits - k.visitsLeft + len(k.offers) + 1)
	s.value, s.from = s.value+value, len(x.parts)
	x.parts = append(append(x.parts, x.forced...), k.parts(nil)...)
	if s.to = len(x.parts); s.to > s.from {
		x.slits = append(x.slits, s)
	}
}

// tryLevels tries each number of levels of one slit, in the room that the levels of earlier slits leave at their shortest.
func (x *pricer) tryLevels(i int, room int64) {
	for levels := x.mostLevels(i, room); levels >= 0 && x.visitsLeft > 0; levels-- {
		x.visitsLeft--
		x.work += 2
		left, keepsQuotas := room-levels*x.slits[i].minLength, x.setLevels(i, levels)
		value, spare := x.stretched(i, left, nil)
		if value > x.best && keepsQuotas {
			x.best, x.chosen = value, x.chosen[:0]
			x.stretched(i, left, &x.chosen)
		}
		if i+1 < len(x.slits) && value+float64(spare)*max(x.slits[i+1].value, 0) > x.best {
			x.tryLevels(i+1, left)
		} else if spare > 0 && x.slits[i].value >= 0 {
			break // fewer levels of this slit would only leave more to worse ones
		}
	}
	x.setLevels(i, 0)
}

// mostLevels returns how many levels of a slit the room and the quotas allow. A slit that earns nothing is of use only to fill a quota.
func (x *pricer) mostLevels(i int, room int64) int64 {
	most, wanted := room/x.slits[i].minLength, int64(0)
	for k, q := range x.quotas {
		if count := x.countIn(i, q.order); count > 0 {
			most, wanted = min(most, (q.most-x.taken[k])/count), max(wanted, (q.fewest-x.taken[k]+count-1)/count)
		}
	}
	if x.slits[i].value <= 0 {
		return min(most, wanted)
	}
	return most
}

// setLevels sets the number of a slit's levels, and reports whether every quota then has its fewest.
func (x *pricer) setLevels(i int, levels int64) (keepsQuotas bool) {
	keepsQuotas = true
	for k, q := range x.quotas {
		x.taken[k] += (levels - x.counts[i]) * x.countIn(i, q.order)
		keepsQuotas = keepsQuotas && x.taken[k] >= q.fewest
	}
	x.counts[i] = levels
	return keepsQuotas
}

// stretched gives some room to the levels of the slits up to last, the best first. It returns their value, and the room that is left.
func (x *pricer) stretched(last int, room int64, tiers *[]tier) (value float64, spare int64) {
	for i, s := range x.slits[:last+1] {
		more := int64(min(float64(x.counts[i])*float64(s.maxLength-s.minLength), float64(room)))
		if s.value < 0 { // only a quota asks for such levels
			more = 0
		}
		length := x.counts[i]*s.minLength + more
		if value, room = value+float64(length)*s.value, room-more; tiers != nil {
			*tiers = append(*tiers, tier{x.counts[i], length})
		}
	}
	return value, room
}
