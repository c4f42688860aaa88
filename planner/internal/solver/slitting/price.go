package slitting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/descent"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// relaxation is a Lagrangian relaxation of the problem. It looks for a price for each order's area at which the coils, each
// used in the way that earns most, just meet the orders. Any prices give a lower bound: the worth of the orders' area, less
// what all the coils can gain. The prices are improved on the columns found so far, with the choice among the columns smoothed.
// Each round then prices every coil in full, which gives a true bound and more columns.
type relaxation struct {
	*instance
	threads   int
	columns   [][]column // by coil
	prices    []float64  // by order
	centre    []float64  // the prices of the best bound, near which the next are sought
	smoothing float64    // the share of a coil's worth within which columns count as equally good
	odds      []float64
	work      int64
}

// newRelaxation starts from the columns of a complete plan, and from prices at which a well filled coil just pays.
func newRelaxation(p *plan, threads int) *relaxation {
	r := &relaxation{instance: p.instance, threads: threads, columns: make([][]column, len(p.coils))}
	for c, levels := range p.levels {
		if len(levels) > 0 {
			r.columns[c] = []column{p.columnOf(&p.coils[c], p.kindOf(levels), levels)}
		}
	}
	r.prices = slices.Repeat([]float64{p.rates.StockCost/usualFill - p.rates.AreaValue}, len(p.orders))
	return r
}

// raiseBound improves the prices until the bound stops rising or reaches enough. It
// returns the best bound, and leaves the prices at those that gave it.
func (r *relaxation) raiseBound(budget *search.Budget, enough float64) (best float64) {
	best, r.smoothing, r.centre = math.Inf(-1), firstSmoothing, slices.Clone(r.prices)
	undecided := make([]decisions, len(r.coils))
	for idle := 0; idle < boundPatience && best < enough; r.smoothing = max(r.smoothing*smoothingDecay, lastSmoothing) {
		bound, ok := r.priceCoils(budget, undecided)
		if !ok {
			break
		}
		if idle++; bound > best+r.smoothing*r.coilWorth || r.smoothing > lastSmoothing {
			idle = 0
		}
		if bound > best {
			best = bound
			copy(r.centre, r.prices)
		}
		r.adjust(budget)
	}
	copy(r.prices, r.centre)
	return best
}

// runs returns the least and the most run that a whole number of partitions can give an order. The range is a grain
// wider at each end, since the bound must also hold for lengths that are not whole grains.
func (o *order) runs() (least, most float64) {
	least, most = float64(max(o.least-1, 0)), float64(o.most+1)
	short, long := float64(o.minLength), float64(o.maxLength)
	return max(least, math.Ceil(least/long)*short), min(most, math.Floor(most/short)*long)
}

// demand returns the least and the most area of an order.
func (o *order) demand() (least, most float64) {
	least, most = o.runs()
	return least * o.area, most * o.area
}

// priceCoils returns the bound at the present prices, under the decisions on each coil. It reports false if the budget ran out first.
func (r *relaxation) priceCoils(budget *search.Budget, byCoil []decisions) (bound float64, ok bool) {
	gains, parts := make([]float64, len(r.coils)), budget.Split(r.threads)
	search.Each(r.threads, r.threads, func(thread int) {
		x := pricer{instance: r.instance, tolerance: mixTolerance * r.smoothing * r.coilWorth}
		for c := thread; c < len(r.coils); c += r.threads {
			if gains[c] = math.NaN(); !parts[thread].Over() {
				gains[c] = r.priceCoil(&x, c, byCoil[c])
				parts[thread].Charge(x.work / 2)
				x.work = 0
			}
		}
	})
	for o := range r.orders {
		least, most := r.orders[o].demand()
		bound += min(r.prices[o]*least, r.prices[o]*most)
	}
	for _, gain := range gains {
		bound -= gain
	}
	return bound, !math.IsNaN(bound)
}

// priceCoil returns the most that a coil can gain under the decisions on it, and keeps the columns that gain nearly as much.
func (r *relaxation) priceCoil(x *pricer, c int, ds decisions) (gain float64) {
	coil, near := &r.coils[c], nearSmoothings*r.smoothing*r.coilWorth
	gain = r.idleGain(c, ds)
	for i := range r.columns[c] {
		if col := &r.columns[c][i]; ds.admit(col) {
			gain = max(gain, -col.reduced(r.prices))
		}
	}
	if columns := r.columns[c]; len(columns) > maxColumns { // the first column stays, so that there is always a way to meet the orders
		slices.SortStableFunc(columns[1:], func(a, b column) int { return cmp.Compare(a.reduced(r.prices), b.reduced(r.prices)) })
		r.columns[c] = columns[:maxColumns/2]
	}
	for kind := range r.kinds {
		if !ds.allow(kind) {
			continue
		}
		x.quotas, x.idle = ds.quotas(x.quotas[:0], kind), -r.fine(ds)
		earned, col := x.price(coil, kind, r.prices, max(coil.cost+gain-near, x.idle))
		if earned == x.idle {
			continue
		}
		gain = max(gain, earned-coil.cost)
		if reduced := col.reduced(r.prices); !slices.ContainsFunc(r.columns[c], func(old column) bool {
			return old.kind == kind && old.reduced(r.prices) <= reduced+near/30 && ds.admit(&old)
		}) {
			r.columns[c] = append(r.columns[c], col)
		}
	}
	return gain
}

// adjust moves the prices toward the best for the columns that are known.
func (r *relaxation) adjust(budget *search.Budget) {
	over := func() bool {
		budget.Charge(r.work)
		r.work = 0
		return budget.Over()
	}
	copy(r.prices, r.centre)
	descent.Minimize(r.prices, r.smoothed, descent.Limits{Steps: adjustSteps, Stride: 1, Gain: 1e-3 * r.smoothing, Over: over})
}

// smoothed returns the bound over the known columns, negated and in units of coilWorth, and sets its gradient.
func (r *relaxation) smoothed(prices, gradient []float64) (sum float64) {
	smoothing := r.smoothing * r.coilWorth
	for o := range r.orders {
		least, most := r.orders[o].demand()
		// The corner at a price of 0 is rounded too, and straying from the centre costs a little.
		root, stray := math.Hypot(prices[o], r.smoothing), prices[o]-r.centre[o]
		stiffness := centrePull * least / (1 + math.Abs(r.centre[o]))
		sum += (most-least)/2*root - (most+least)/2*prices[o] + stiffness*stray*stray/2
		gradient[o] = ((most-least)/2*prices[o]/root - (most+least)/2 + stiffness*stray) / r.coilWorth
	}
	for c, columns := range r.columns {
		sum += smoothing * r.softmax(c, prices)
		for i, odds := range r.odds {
			for k := 0; odds > 0 && k < len(columns[i].shares); k++ {
				gradient[columns[i].shares[k].order] += odds * columns[i].shares[k].area / r.coilWorth
			}
		}
	}
	return sum / r.coilWorth
}

// softmax sets the odds to the share of a coil that each of its columns gets. It returns the coil's smoothed gain, in units of the smoothing.
func (r *relaxation) softmax(c int, prices []float64) float64 {
	perSmoothing := 1 / (r.smoothing * r.coilWorth)
	top := 0.0
	r.odds = r.odds[:0]
	for i := range r.columns[c] {
		gain := -r.columns[c][i].reduced(prices) * perSmoothing
		if r.odds = append(r.odds, gain); gain > top {
			top = gain
		}
	}
	total := likelihood(-top)
	for i := range r.odds {
		r.odds[i] = likelihood(r.odds[i] - top)
		total += r.odds[i]
	}
	for i := range r.odds {
		r.odds[i] /= total
	}
	r.work += int64(1 + len(r.odds))
	return top + math.Log(total)
}

// likelihood is the exponential function, which it skips for the many columns that are far from the best.
func likelihood(x float64) float64 {
	if x < -20 {
		return 0
	}
	return math.Exp(x)
}
