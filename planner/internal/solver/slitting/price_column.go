package slitting

import (
	"maps"
	"slices"
)

// column is one way to use a whole coil: the area that it gives each order, and its cost.
type column struct {
	kind   int
	cost   float64
	shares []share
	listed bool // the programme of the present branch has the column
}

// share is an order's area, and the range of its number of partitions in the fillings that the column mixes.
type share struct {
	quota
	area float64
}

func (c *column) shareOf(order int) share {
	if i := slices.IndexFunc(c.shares, func(s share) bool { return s.order == order }); i >= 0 {
		return c.shares[i]
	}
	return share{}
}

// reduced returns the column's cost, less what its area fetches at some prices.
func (c *column) reduced(prices []float64) float64 {
	cost := c.cost
	for _, s := range c.shares {
		cost -= prices[s.order] * s.area
	}
	return cost
}

// add gives an order some run of a coil.
func (c *column) add(j *instance, coil *coil, q quota, run float64) {
	if o := &j.orders[q.order]; q.most > 0 {
		c.cost, c.shares = c.cost-run*o.area*j.gain(o, coil), append(c.shares, share{q, run * o.area})
	}
}

func (j *instance) columnOf(c *coil, kind int, levels []level) column {
	col, runs, counts := column{kind: kind, cost: c.cost}, map[int]float64{}, map[int]int64{}
	for _, l := range levels {
		for _, pt := range l.parts {
			runs[pt.order] += float64(pt.count * l.length)
			counts[pt.order] += pt.count
		}
	}
	for _, o := range slices.Sorted(maps.Keys(runs)) {
		col.add(j, c, quota{o, counts[o], counts[o]}, runs[o])
	}
	return col
}
