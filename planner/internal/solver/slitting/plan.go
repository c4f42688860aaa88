package slitting

import "slices"

// part is the partitions that one order has on a level.
type part struct {
	order int
	count int64
}

// level is a level in grains. Its parts are never changed, so copies may share them.
type level struct {
	length int64
	parts  []part
}

func sameLevel(a, b level) bool { return a.length == b.length && slices.Equal(a.parts, b.parts) }

// plan is levels on coils, with the sums that follow from them.
type plan struct {
	*instance
	levels [][]level // by coil
	run    []int64   // by order
	// dropped marks the orders that are given up. They have no partitions.
	dropped []bool
	// price is what each unit of area that an order lacks costs for now.
	price []float64
	// coilsOf holds the coils in use, by kind.
	coilsOf [][]int
}

// newPlan returns a plan of the problem's own levels, as far as they still fit.
func newPlan(j *instance) *plan {
	p := &plan{
		instance: j, levels: make([][]level, len(j.coils)), run: make([]int64, len(j.orders)),
		dropped: make([]bool, len(j.orders)), coilsOf: make([][]int, len(j.kinds)),
	}
	for _, o := range j.orders {
		p.price = append(p.price, o.penalty)
	}
	for _, locked := range []bool{true, false} {
		for c := range j.coils {
			if j.coils[c].locked == locked {
				p.load(c)
			}
		}
	}
	return p
}

func (p *plan) load(c int) {
	for _, l := range p.coils[c].start {
		var kept []part
		room := int64(p.partitions)
		for _, pt := range l.parts {
			if pt.count = min(pt.count, room, p.room(pt.order)/l.length); pt.count > 0 {
				kept, room = append(kept, pt), room-pt.count
				p.run[pt.order] += pt.count * l.length
			}
		}
		if len(kept) > 0 {
			p.levels[c] = append(p.levels[c], level{l.length, kept})
		}
	}
	p.addToKind(c)
}

func (p *plan) clone() *plan {
	q := &plan{instance: p.instance, run: slices.Clone(p.run), dropped: slices.Clone(p.dropped), price: slices.Clone(p.price)}
	for _, levels := range p.levels {
		q.levels = append(q.levels, slices.Clone(levels))
	}
	for _, coils := range p.coilsOf {
		q.coilsOf = append(q.coilsOf, slices.Clone(coils))
	}
	return q
}

const noKind = -1

func (p *plan) kindOf(levels []level) int {
	if len(levels) == 0 {
		return noKind
	}
	return p.orders[levels[0].parts[0].order].kind
}

func (p *plan) addToKind(c int) {
	if k := p.kindOf(p.levels[c]); k != noKind {
		p.coilsOf[k] = append(p.coilsOf[k], c)
	}
}

func (p *plan) removeFromKind(c, kind int) {
	if kind != noKind {
		coils := p.coilsOf[kind]
		coils[slices.Index(coils, c)] = coils[len(coils)-1]
		p.coilsOf[kind] = coils[:len(coils)-1]
	}
}

// lengthen adds to the run of each of a level's partitions.
func (p *plan) lengthen(l *level, by int64) {
	for _, pt := range l.parts {
		p.run[pt.order] += pt.count * by
	}
}

// need returns by how much an order's run is short.
func (p *plan) need(o int) int64 {
	if p.dropped[o] {
		return 0
	}
	return max(p.orders[o].least-p.run[o], 0)
}

// room returns how much more run an order can take.
func (p *plan) room(o int) int64 {
	if p.dropped[o] {
		return 0
	}
	return p.orders[o].most - p.run[o]
}

// costsToChange reports whether a coil still has the levels that it started with, and has a price on changing them.
func (p *plan) costsToChange(c int) bool {
	return p.coils[c].changePrice > 0 && slices.EqualFunc(p.levels[c], p.coils[c].start, sameLevel)
}

func (p *plan) coilCost(c int) (cost float64) {
	coil, levels := &p.coils[c], p.levels[c]
	if coil.changePrice > 0 && !slices.EqualFunc(levels, coil.start, sameLevel) {
		cost = coil.changePrice
	}
	if len(levels) > 0 {
		cost += coil.cost
	}
	for _, l := range levels {
		for _, pt := range l.parts {
			o := &p.orders[pt.order]
			cost -= float64(pt.count*l.length) * o.area * p.gain(o, coil)
		}
	}
	return cost
}

// shortage returns the price of what an order lacks.
func (p *plan) shortage(o int) float64 {
	need := p.need(o)
	if need == 0 {
		return 0
	}
	order := &p.orders[o]
	return p.price[o] * order.area * (float64(need) + shortPieces*float64(order.minLength))
}

// score is how good a plan is once its short orders are given up: the penalty for those orders, and then the cost.
type score struct{ missing, cost float64 }

func (s score) better(other score) bool {
	return s.missing < other.missing || s.missing == other.missing && s.cost < other.cost-1e-9*max(other.cost, -other.cost)
}

func (p *plan) score() (s score) {
	for o := range p.orders {
		if order := &p.orders[o]; p.run[o] < order.least {
			s.missing += order.penalty * order.area * float64(order.least)
		}
	}
	for c := range p.coils {
		s.cost += p.coilCost(c)
	}
	return s
}

func (p *plan) short() (orders []int) {
	for o := range p.orders {
		if p.need(o) > 0 {
			orders = append(orders, o)
		}
	}
	return orders
}

// drop gives an order up, and takes its partitions away.
func (p *plan) drop(o int) {
	p.dropped[o], p.run[o] = true, 0
	kind := p.orders[o].kind
	for _, c := range slices.Clone(p.coilsOf[kind]) {
		for i := range p.levels[c] {
			l := &p.levels[c][i]
			l.parts = slices.DeleteFunc(slices.Clone(l.parts), func(pt part) bool { return pt.order == o })
		}
		if p.levels[c] = slices.DeleteFunc(p.levels[c], func(l level) bool { return len(l.parts) == 0 }); len(p.levels[c]) == 0 {
			p.removeFromKind(c, kind)
		}
	}
}

// withoutShort returns a copy of the plan with the short orders given up.
func (p *plan) withoutShort() *plan {
	q := p.clone()
	for _, o := range q.short() {
		q.drop(o)
	}
	return q
}
