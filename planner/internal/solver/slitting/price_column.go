package slitting

import "slices"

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

// add gives an order some run of a coil.
func (c *column) add(j *instance, coil *coil, order int, run float64) {
	if run == 0 {
		return
	}
	o, i := &j.orders[order], slices.IndexFunc(c.shares, func(s share) bool { return s.order == order })
	if i < 0 {
		i, c.shares = len(c.shares), append(c.shares, share{order: order})
	}
	c.cost, c.shares[i].area = c.cost-run*o.area*(j.rates.AreaValue-j.timing(o, coil.day)), c.shares[i].area+run*o.area
}

func (j *instance) columnOf(c *coil, kind int, levels []level) column {
	col := column{kind: kind, cost: c.cost}
	for _, l := range levels {
		for _, pt := range l.parts {
			col.add(j, c, pt.order, float64(pt.count*l.length))
		}
	}
	return col
}
