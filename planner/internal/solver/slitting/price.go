package slitting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/descent"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// market looks for a price for each order's area at which the coils, each used in the way that earns most, just meet
// the orders. Any prices give a lower bound: the worth of the orders' area, less what all the coils can gain
// (Lagrangian relaxation). The prices are improved on the columns found so far, with the choice among those smoothed.
// Each round then prices every coil in full, which gives a true bound and more columns.
type market struct {
	*instance
	crew    *search.Crew
	threads int
	columns [][]column // by coil
	rulings [][]ruling // by coil
	prices  []float64  // by order
	centre  []float64  // the prices of the best bound, near which the next are sought
	blur    float64    // the share of a coil's worth within which columns count as equally good
	odds    []float64
	work    int64
}

// newMarket starts from the columns of a complete plan, and from prices at which a well filled coil just pays.
func newMarket(p *plan, crew *search.Crew, threads int) *market {
	m := &market{instance: p.instance, crew: crew, threads: threads, columns: make([][]column, len(p.coils)), rulings: make([][]ruling, len(p.coils))}
	for c, levels := range p.levels {
		if len(levels) > 0 {
			m.columns[c] = []column{p.columnOf(&p.coils[c], p.kindOf(levels), levels)}
		}
	}
	m.prices = slices.Repeat([]float64{p.rates.StockCost/usualFill - p.rates.AreaValue}, len(p.orders))
	return m
}

// trade improves the prices until they gain no more or give a bound that is enough. It returns the best bound, and leaves its prices.
func (m *market) trade(budget *search.Budget, blur, enough float64) (best float64) {
	best, m.blur, m.centre = math.Inf(-1), blur, slices.Clone(m.prices)
	for idle := 0; idle < marketPatience && best < enough; m.blur = max(m.blur*blurDecay, lastBlur) {
		bound, ok := m.priceCoils(budget)
		if !ok {
			break
		}
		if idle++; bound > best+m.blur*m.coilWorth || m.blur > lastBlur {
			idle = 0
		}
		if bound > best {
			best = bound
			copy(m.centre, m.prices)
		}
		m.adjust(budget)
	}
	copy(m.prices, m.centre)
	return best
}

// runs returns the least and the most run that a whole number of partitions can give an order.
// They have a grain to spare, since a plan need not keep to whole ones.
func (o *order) runs() (least, most float64) {
	least, most = float64(max(o.least-1, 0)), float64(o.most+1)
	short, long := float64(o.short), float64(o.long)
	return max(least, math.Ceil(least/long)*short), min(most, math.Floor(most/short)*long)
}

// demand returns the least and the most area of an order.
func (o *order) demand() (least, most float64) {
	least, most = o.runs()
	return least * o.area, most * o.area
}

// priceCoils returns the bound at the present prices. It reports false if it was cut short, and so has none.
func (m *market) priceCoils(budget *search.Budget) (bound float64, ok bool) {
	gains, parts := make([]float64, len(m.coils)), budget.Split(m.threads)
	work := func(thread int) {
		x := pricer{instance: m.instance}
		for c := thread; c < len(m.coils); c += m.threads {
			if gains[c] = math.NaN(); !parts[thread].Over() {
				gains[c] = m.priceCoil(&x, c)
				parts[thread].Charge(x.work / 2)
				x.work = 0
			}
		}
	}
	if m.threads == 1 {
		work(0)
	} else {
		m.crew.Do(work)
	}
	for o := range m.orders {
		least, most := m.orders[o].demand()
		bound += min(m.prices[o]*least, m.prices[o]*most)
	}
	for _, gain := range gains {
		bound -= gain
	}
	return bound, !math.IsNaN(bound)
}

// priceCoil returns the most that a coil can gain, and keeps the columns that come near that.
func (m *market) priceCoil(x *pricer, c int) (gain float64) {
	coil, near := &m.coils[c], nearBlurs*m.blur*m.coilWorth
	gain = m.idleGain(c)
	for i := range m.columns[c] {
		if col := &m.columns[c][i]; m.allows(c, col.kind) {
			gain = max(gain, -col.reduced(m.prices))
		}
	}
	if len(m.columns[c]) > maxColumns { // the first stays, so that there is always a way to meet the orders
		rest := slices.DeleteFunc(m.columns[c][1:], func(col column) bool { return -col.reduced(m.prices) < gain-4*near })
		m.columns[c] = m.columns[c][:1+len(rest)]
	}
	for kind := range m.kinds {
		if !m.allows(c, kind) {
			continue
		}
		earned, col := x.price(coil, kind, m.prices, max(coil.cost+gain-near, 0))
		if earned == 0 {
			continue
		}
		gain = max(gain, earned-coil.cost)
		if reduced := col.reduced(m.prices); !slices.ContainsFunc(m.columns[c], func(old column) bool {
			return old.kind == kind && old.reduced(m.prices) <= reduced+near/30
		}) {
			m.columns[c] = append(m.columns[c], col)
		}
	}
	return gain
}

// adjust moves the prices toward the best for the columns that are known.
func (m *market) adjust(budget *search.Budget) {
	over := func() bool {
		budget.Charge(m.work)
		m.work = 0
		return budget.Over()
	}
	copy(m.prices, m.centre)
	descent.Minimize(m.prices, m.smoothed, descent.Limits{Steps: adjustSteps, Stride: 1, Gain: 1e-3 * m.blur, Over: over})
}

// smoothed returns the bound over the known columns, negated and in worths of a coil, and sets its gradient.
func (m *market) smoothed(prices, gradient []float64) (sum float64) {
	blur := m.blur * m.coilWorth
	for o := range m.orders {
		least, most := m.orders[o].demand()
		// The corner at a price of 0 is rounded too, and straying from the centre costs a little.
		root, stray := math.Hypot(prices[o], m.blur), prices[o]-m.centre[o]
		stiffness := tether * least / (1 + math.Abs(m.centre[o]))
		sum += (most-least)/2*root - (most+least)/2*prices[o] + stiffness*stray*stray/2
		gradient[o] = ((most-least)/2*prices[o]/root - (most+least)/2 + stiffness*stray) / m.coilWorth
	}
	for c, columns := range m.columns {
		sum += blur * m.weigh(c, prices)
		for i, odds := range m.odds {
			for k := 0; odds > 0 && k < len(columns[i].shares); k++ {
				gradient[columns[i].shares[k].order] += odds * columns[i].shares[k].area / m.coilWorth
			}
		}
	}
	return sum / m.coilWorth
}

// weigh sets the odds to the share of a coil that each of its columns gets. It returns the coil's smoothed gain, in blurs.
func (m *market) weigh(c int, prices []float64) float64 {
	perBlur := 1 / (m.blur * m.coilWorth)
	idle := m.idleGain(c) * perBlur
	top := idle
	m.odds = m.odds[:0]
	for i := range m.columns[c] {
		gain := math.Inf(-1)
		if col := &m.columns[c][i]; m.allows(c, col.kind) {
			gain = -col.reduced(prices) * perBlur
		}
		if m.odds = append(m.odds, gain); gain > top {
			top = gain
		}
	}
	total := likelihood(idle - top)
	for i := range m.odds {
		m.odds[i] = likelihood(m.odds[i] - top)
		total += m.odds[i]
	}
	for i := range m.odds {
		m.odds[i] /= total
	}
	m.work += int64(1 + len(m.odds))
	return top + math.Log(total)
}

// likelihood is the exponential, spared for the many columns that are far from the best.
func likelihood(x float64) float64 {
	if x < -20 {
		return 0
	}
	return math.Exp(x)
}
