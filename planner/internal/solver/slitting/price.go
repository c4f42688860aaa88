package slitting

import (
	"cmp"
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
	threads int
	columns [][]column // by coil
	rulings []rulings  // by coil
	prices  []float64  // by order
	centre  []float64  // the prices of the best bound, near which the next are sought
	blur    float64    // the share of a coil's worth within which columns count as equally good
	odds    []float64
	work    int64
}

// newMarket starts from the columns of a complete plan, and from prices at which a well filled coil just pays.
func newMarket(p *plan, threads int) *market {
	m := &market{instance: p.instance, threads: threads, columns: make([][]column, len(p.coils)), rulings: make([]rulings, len(p.coils))}
	for c, levels := range p.levels {
		if len(levels) > 0 {
			m.columns[c] = []column{p.columnOf(&p.coils[c], p.kindOf(levels), levels)}
		}
	}
	m.prices = slices.Repeat([]float64{p.rates.StockCost/usualFill - p.rates.AreaValue}, len(p.orders))
	return m
}

// trade improves the prices until they gain no more or give a bound that is enough. It returns the best bound, and leaves its prices.
func (m *market) trade(budget *search.Budget, enough float64) (best float64) {
	best, m.blur, m.centre = math.Inf(-1), firstBlur, slices.Clone(m.prices)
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
	search.Each(m.threads, m.threads, func(thread int) {
		x := pricer{instance: m.instance, tolerance: mixTolerance * m.blur * m.coilWorth}
		for c := thread; c < len(m.coils); c += m.threads {
			if gains[c] = math.NaN(); !parts[thread].Over() {
				gains[c] = m.priceCoil(&x, c)
				parts[thread].Charge(x.work / 2)
				x.work = 0
			}
		}
	})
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
		if col := &m.columns[c][i]; !col.barred {
			gain = max(gain, -col.reduced(m.prices))
		}
	}
	if columns := m.columns[c]; len(columns) > maxColumns { // the first stays, so that there is always a way to meet the orders
		slices.SortStableFunc(columns[1:], func(a, b column) int { return cmp.Compare(a.reduced(m.prices), b.reduced(m.prices)) })
		m.columns[c] = columns[:maxColumns/2]
	}
	for kind := range m.kinds {
		if !m.rulings[c].allow(kind) {
			continue
		}
		x.quotas, x.idle = m.rulings[c].quotas(x.quotas[:0], kind), -m.fine(c)
		earned, col := x.price(coil, kind, m.prices, max(coil.cost+gain-near, x.idle))
		if earned == x.idle {
			continue
		}
		gain, col.barred = max(gain, earned-coil.cost), !m.rulings[c].admit(&col)
		if reduced := col.reduced(m.prices); !slices.ContainsFunc(m.columns[c], func(old column) bool {
			return old.kind == kind && !old.barred && old.reduced(m.prices) <= reduced+near/30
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
	top := 0.0
	m.odds = m.odds[:0]
	for i := range m.columns[c] {
		gain := -m.columns[c][i].reduced(prices) * perBlur
		if m.odds = append(m.odds, gain); gain > top {
			top = gain
		}
	}
	total := likelihood(-top)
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
