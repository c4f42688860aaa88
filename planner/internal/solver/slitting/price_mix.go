package slitting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

// hardFine is the cost of breaking a row that must be kept.
const hardFine = math.MaxFloat32

// buyer is an order that would pay for a coil's area.
type buyer struct {
	offer
	most float64 // the run that it can take from the coil
}

// price returns the most that a coil can earn with orders of one kind, if that is above a floor, and a column that earns about that.
// Otherwise it returns what the coil earns idle.
//
// If a column could give a small order more than its most, the order would pay for only a share of a coil. So a small
// linear programme, the mix, blends the coil's fillings, and counts no run past an order's most.
func (x *pricer) price(c *coil, kind int, prices []float64, floor float64) (earned float64, best column) {
	if earned = x.findBuyers(c, kind, prices); earned <= floor {
		return x.idle, best
	}
	worth := x.openMix()
	for mixed, round := math.Inf(-1), 0; round < maxMixed && earned-mixed > x.tolerance; round++ {
		// Whatever the prices of the mix, the coil earns no more than the buyers' surplus and the best filling at those prices.
		surplus := x.findOffers()
		if earned = min(earned, surplus+x.fill(c, max(floor-surplus, x.idle))); earned <= floor {
			return x.idle, best
		}
		mixed = x.remix(worth)
	}
	return earned, x.mixed(c, kind)
}

// findBuyers lists the orders that would pay for a coil, and returns what they would pay if they could share out its area freely.
func (x *pricer) findBuyers(c *coil, kind int, prices []float64) (earned float64) {
	x.buyers = x.buyers[:0]
	for _, o := range x.kinds[kind].orders {
		order := &x.orders[o]
		value := order.area * (x.gain(order, c) + prices[o])
		if value <= 0 && !x.hasQuota(o) || !x.fits(order, c) {
			continue
		}
		if _, most := order.runs(); most > 0 {
			x.buyers = append(x.buyers, buyer{x.offerOf(o, 0, value), min(most, float64(x.across(c, order))*float64(c.length))})
		}
	}
	x.work += int64(len(x.kinds[kind].orders))
	slices.SortFunc(x.buyers, func(a, b buyer) int { return cmp.Compare(b.density, a.density) })
	room := float64(c.width) * float64(c.length)
	for _, b := range x.buyers {
		area := min(b.most*float64(b.width), room)
		earned, room = earned+area*max(b.density, 0), room-area
	}
	return earned
}

// across returns the most partitions of an order that a level of a coil has room for.
func (j *instance) across(c *coil, o *order) int64 {
	return min(int64(c.width/o.width), int64(j.partitions))
}

// openMix starts the mix, with a row for each buyer and a last one for the coil. Its costs are in units
// of coilWorth. It returns what the buyers would pay for all that they can take.
func (x *pricer) openMix() (worth float64) {
	for _, b := range x.buyers {
		worth += max(b.value, 0) * b.most
	}
	n := len(x.buyers)
	numbers := make([]float64, 2*n+2)
	needs, fines := numbers[:n+1], numbers[n+1:]
	for i, b := range x.buyers {
		needs[i], fines[i] = 1, max(b.value, 0)*b.most/x.coilWorth
	}
	needs[n], fines[n] = -1, hardFine
	x.mix.Reset(needs, fines)
	x.mixCounts = x.mixCounts[:0]
	return worth
}

// findOffers values each buyer at its price in the mix. It returns the surplus: what the
// buyers would pay beyond those prices, for all that they can take.
func (x *pricer) findOffers() (surplus float64) {
	x.offers = x.offers[:0]
	for i, b := range x.buyers {
		value := min(max(x.mix.Prices[i]*x.coilWorth/b.most, 0), b.value)
		if surplus += (b.value - value) * b.most; value > 0 || x.hasQuota(b.order) {
			x.offers = append(x.offers, x.offerOf(b.order, 0, value))
		}
	}
	return surplus
}

// remix adds the last filling to the programme, and returns what the best mix earns.
func (x *pricer) remix(worth float64) (earned float64) {
	n := len(x.buyers)
	entries, loss := make([]simplex.Entry, n+1), 0.0
	if len(x.chosen) > 0 {
		loss = x.idle // the fine is saved
	}
	for i, b := range x.buyers {
		run, count := x.given(b.order)
		entries[i], x.mixCounts = simplex.Entry{Row: int32(i), By: run / b.most}, append(x.mixCounts, count)
		loss -= min(b.value, 0) * run
	}
	entries[n] = simplex.Entry{Row: int32(n), By: -1}
	x.mix.Columns = append(x.mix.Columns, simplex.Column{Cost: loss / x.coilWorth, Entries: entries})
	x.work += int64(n*n + 10)
	return worth + x.idle - x.coilWorth*x.mix.Solve()
}

// mixed returns the column of the best mix.
func (x *pricer) mixed(c *coil, kind int) column {
	col := column{kind: kind, cost: c.cost, shares: make([]share, 0, len(x.buyers))}
	for i, b := range x.buyers {
		q, run := quota{order: b.order, fewest: math.MaxInt64}, 0.0
		for filling, share := range x.mix.Used {
			count := x.mixCounts[filling*len(x.buyers)+i]
			q.fewest, q.most, run = min(q.fewest, count), max(q.most, count), run+share*x.mix.Columns[filling].Entries[i].By*b.most
		}
		if b.value > 0 {
			run = min(run, b.most)
		}
		col.add(x.instance, c, q, run)
	}
	return col
}
