package slitting

import (
	"maps"
	"math"
	"slices"
)

// timeline is a problem relaxed to area alone: any share of a coil may go to
// any order. Area then flows along the days, from coils to orders, and the
// cheapest flow is found by successive shortest paths.
type timeline struct {
	days []boundDay
	// inventory and tardiness are the costs of a unit of area for each day that it flows forward or back.
	inventory, tardiness float64
}

type boundDay struct {
	day            int
	stock          float64
	needed, wanted float64 // the orders' least area, and what more they could take
	flow           float64 // to the next day; below 0 if from it
}

// LowerBound returns a cost below which the orders cannot all be met.
func LowerBound(p Problem) (cost float64) {
	t, rates := newTimeline(p), p.Rules.Rates()
	for _, optional := range []bool{false, true} {
		demand := func(d *boundDay) *float64 {
			if optional {
				return &d.wanted
			}
			return &d.needed
		}
		for {
			from, to, rate := t.cheapest(demand)
			if rate += rates.StockCost - rates.AreaValue; math.IsInf(rate, 1) || optional && rate >= 0 {
				break
			}
			cost += rate * t.send(from, to, demand(&t.days[to]))
		}
	}
	return cost
}

func newTimeline(p Problem) timeline {
	byDay := map[int]boundDay{}
	for _, c := range p.Coils {
		d := byDay[dayOf(c.Available)]
		d.stock += c.Area()
		byDay[dayOf(c.Available)] = d
	}
	for _, o := range p.Orders {
		d := byDay[dayOf(o.Due)]
		d.needed, d.wanted = d.needed+o.Least, d.wanted+o.Most-o.Least
		byDay[dayOf(o.Due)] = d
	}
	t := timeline{inventory: p.Rules.Rates().InventoryCost, tardiness: p.Rules.Rates().TardinessCost}
	_, undated := byDay[noDay]
	for _, day := range slices.Sorted(maps.Keys(byDay)) {
		if len(t.days) == 0 || !undated && len(byDay) <= maxBoundDays { // otherwise all is one day, which is still a bound
			t.days = append(t.days, boundDay{day: day})
		}
		last, d := &t.days[len(t.days)-1], byDay[day]
		last.stock, last.needed, last.wanted = last.stock+d.stock, last.needed+d.needed, last.wanted+d.wanted
	}
	return t
}

// cheapest returns the cheapest way from a day with stock to one with demand, and its cost for a unit of area.
func (t timeline) cheapest(demand func(*boundDay) *float64) (from, to int, rate float64) {
	rate = math.Inf(1)
	for _, step := range []int{1, -1} {
		source, cost := 0, math.Inf(1)
		for i := max(-step*(len(t.days)-1), 0); 0 <= i && i < len(t.days); i += step {
			if t.days[i].stock > 0 && cost > 0 {
				source, cost = i, 0
			}
			if *demand(&t.days[i]) > 0 && cost < rate {
				from, to, rate = source, i, cost
			}
			if next := i + step; 0 <= next && next < len(t.days) {
				cost += t.dayCost(min(i, next), step)
			}
		}
	}
	return from, to, rate
}

// dayCost returns the cost of moving area from day i to the next, or back. Moving against the present flow saves that flow's cost.
func (t timeline) dayCost(i, step int) float64 {
	gap, with, against := float64(t.days[i+1].day-t.days[i].day), t.inventory, t.tardiness
	if step < 0 {
		with, against = against, with
	}
	if t.days[i].flow*float64(step) < 0 {
		return -against * gap
	}
	return with * gap
}

// send moves area between two days until the stock, the demand or a flow in the other direction runs out. It returns the area.
func (t timeline) send(from, to int, demand *float64) float64 {
	way, sign := t.days[min(from, to):max(from, to)], math.Copysign(1, float64(to-from))
	area := min(t.days[from].stock, *demand)
	for _, d := range way {
		if d.flow*sign < 0 {
			area = min(area, -d.flow*sign)
		}
	}
	for i := range way {
		way[i].flow += sign * area
	}
	t.days[from].stock -= area
	*demand -= area
	return area
}
