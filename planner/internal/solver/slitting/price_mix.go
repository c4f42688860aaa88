package slitting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

// buyer is an order that would pay for a coil's area.
type buyer struct {
	offer
	most float64 // the run that it can take from the coil
	run  float64 // in the best mix so far
}

// price returns the most that a coil can earn with orders of one kind, if that is above a floor, and a column that earns about that.
//
// Were a column free to give a small order more than it can take, the order would pay for only a share of a
// coil. So a small linear programme mixes the coil's fillings, and counts no run past an order's most.
func (x *pricer) price(c *coil, kind int, prices []float64, floor float64) (earned float64, best column) {
	if earned = x.findBuyers(c, kind, prices); earned <= floor {
		return 0, best
	}
	worth := x.openMix()
	for mixed, round := 0.0, 0; round < maxMixed && earned-mixed > mixTolerance*earned; round++ {
		// For any rebates, the coil earns no more than they come to and what it earns without them.
		rebates := x.findTakers(worth)
		if earned = min(earned, rebates+x.fill(c, max(floor-rebates, 0))); earned <= floor {
			return 0, best
		}
		mixed = x.remix(worth)
	}
	best = column{kind: kind, cost: c.cost}
	for _, b := range x.buyers {
		best.add(x.instance, c, b.order, b.run)
	}
	return earned, best
}

// findBuyers lists them, and returns what they would pay if they could share out the coil's area as they liked.
func (x *pricer) findBuyers(c *coil, kind int, prices []float64) (earned float64) {
	x.buyers = x.buyers[:0]
	for _, o := range x.kinds[kind].orders {
		order := &x.orders[o]
		if value := order.area * (x.rates.AreaValue - x.timing(order, c.day) + prices[o]); value > 0 && x.fits(order, c) {
			_, most := order.runs()
			across := min(int64(c.width/order.width), int64(x.partitions))
			x.buyers = append(x.buyers, buyer{offer: offerOf(o, order, value), most: min(most, float64(across)*float64(c.length))})
		}
	}
	x.buyers = slices.DeleteFunc(x.buyers, func(b buyer) bool { return b.most == 0 })
	x.work += int64(len(x.kinds[kind].orders))
	slices.SortFunc(x.buyers, func(a, b buyer) int { return cmp.Compare(b.density, a.density) })
	room := float64(c.width) * float64(c.length)
	for _, b := range x.buyers {
		area := min(b.most*float64(b.width), room)
		earned, room = earned+area*b.density, room-area
	}
	return earned
}

func offerOf(o int, order *order, value float64) offer {
	return offer{order: o, width: order.width, value: value, density: value / float64(order.width)}
}

// openMix starts the programme, with a row for each buyer and a last one for the coil.
// Its fines are what the buyers would pay, as shares of the worth that it returns.
func (x *pricer) openMix() (worth float64) {
	for _, b := range x.buyers {
		worth += b.value * b.most
	}
	n := len(x.buyers)
	numbers := make([]float64, 2*n+2)
	needs, fines := numbers[:n+1], numbers[n+1:]
	for i, b := range x.buyers {
		needs[i], fines[i] = 1, b.value*b.most/worth
	}
	needs[n], fines[n] = -1, math.MaxFloat32
	x.mix.Reset(needs, fines)
	return worth
}

// findTakers values each buyer at the programme's price. It returns the rebates: what they would pay beyond that, for all that they can take.
func (x *pricer) findTakers(worth float64) (rebates float64) {
	x.takers = x.takers[:0]
	for i, b := range x.buyers {
		value := min(max(x.mix.Prices[i]*worth/b.most, 0), b.value)
		if rebates += (b.value - value) * b.most; value > 0 {
			x.takers = append(x.takers, offerOf(b.order, &x.orders[b.order], value))
		}
	}
	return rebates
}

// remix adds the last filling to the programme, sets the buyers' runs to the best mix, and returns what that earns.
func (x *pricer) remix(worth float64) (earned float64) {
	n := len(x.buyers)
	entries := make([]simplex.Entry, n+1)
	for i, b := range x.buyers {
		entries[i], x.buyers[i].run = simplex.Entry{Row: int32(i), By: x.runOf(b.order) / b.most}, 0
	}
	entries[n] = simplex.Entry{Row: int32(n), By: -1}
	x.mix.Columns = append(x.mix.Columns, simplex.Column{Entries: entries})
	earned = worth * (1 - x.mix.Solve())
	for filling, share := range x.mix.Used {
		for i := range x.buyers {
			b := &x.buyers[i]
			b.run = min(b.run+share*x.mix.Columns[filling].Entries[i].By*b.most, b.most)
		}
	}
	x.work += int64(n*n + 10)
	return earned
}
