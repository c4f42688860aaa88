package loading

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

// relaxation is a linear programme whose prices give a lower bound. It chooses vehicles to carry classes of items.
//
// A vehicle is relaxed in one of two ways: to a row of piles across it, repeated all along (price_floor.go), or
// to its payload alone (price_payload.go). The programme has a row for each class and one for the total weight. A
// vehicle of the first sort adds one for its payload, and one for its places for each group's piles.
//
// At any prices, the worth of a vehicle's load is at most some multiple of the vehicle's cost. So the items cost at
// least their worth over that multiple (Farley), whether or not the programme is solved to its end.
type relaxation struct {
	*instance
	classes []class
	byGroup [][]int
	// payloadRows holds the first row of each vehicle, or 0 if it is relaxed to its payload.
	payloadRows []int
	lengths     []int64 // by vehicle: the most that piles add up to along it
	cover       simplex.Cover
	needs       []float64
	sack        knapsack
	costUnit    float64 // the cost of the dearest vehicle
	weightUnit  float64 // of the row of the total weight
	work        int64
}

func (r *relaxation) weightRow() int        { return len(r.classes) }
func (r *relaxation) placeRow(v, g int) int { return r.payloadRows[v] + 1 + g }

// payloadOf counts a payload for no more than all that there is to carry.
func (r *relaxation) payloadOf(v int) float64 {
	return min(float64(r.vehicles[v].payload), r.weightUnit)
}

// newRelaxation returns nil if a vehicle is free, or there are too many vehicles and groups.
func (j *instance) newRelaxation(byPayload []bool) *relaxation {
	rows, weightCounts := 1, weightError
	for _, is := range byPayload {
		if is {
			weightCounts = 1
		} else {
			rows += 1 + len(j.groups)
		}
	}
	if rows+len(j.groups) > maxPricedRows || slices.ContainsFunc(j.vehicles, func(v vehicle) bool { return v.cost == 0 }) {
		return nil
	}
	r := &relaxation{instance: j, classes: j.classes(max(maxPricedRows-rows-len(j.groups)*len(j.vehicles)/2, len(j.groups)), weightCounts), byGroup: make([][]int, len(j.groups)), weightUnit: 1}
	for i, c := range r.classes {
		r.byGroup[c.group], r.needs = append(r.byGroup[c.group], i), append(r.needs, c.items)
	}
	r.needs = append(r.needs, 0)
	weight := 0.0
	for _, k := range j.kinds {
		weight += float64(len(k.pieces)) * float64(k.weight)
	}
	for i, v := range j.vehicles {
		r.costUnit, r.weightUnit = max(r.costUnit, v.cost), max(r.weightUnit, min(float64(v.payload), weight))
		if r.payloadRows, r.lengths = append(r.payloadRows, 0), append(r.lengths, j.usableLength(v.floor[1])); !byPayload[i] {
			r.payloadRows[i], r.needs = len(r.needs), append(r.needs, make([]float64, 1+len(j.groups))...)
		}
	}
	r.needs[r.weightRow()] = weight / r.weightUnit
	r.cover.Reset(r.needs, slices.Repeat([]float64{uncarriedCost}, len(r.needs)))
	return r
}

// solve returns the best bound that the programme finds, and a price for each kind.
func (r *relaxation) solve(budget *search.Budget) (bound float64, prices []float64) {
	centre := make([]float64, len(r.needs))
	for blend, value := 0.0, math.Inf(1); !budget.Over() && bound < value*(1-1e-4); {
		// The programme's own prices swing widely. Prices between those and the best so far find better columns.
		at, columns := make([]float64, len(centre)), len(r.cover.Columns)
		for i, price := range r.cover.Prices {
			at[i] = blend*centre[i] + (1-blend)*max(price, 0)
		}
		if worth := r.scale(at); worth > bound {
			bound, centre = worth, at
		}
		switch {
		case len(r.cover.Columns) > columns:
			blend, value = smoothing, r.cover.Solve()
		case blend > 0:
			blend = 0
		default:
			value = 0
		}
		budget.Charge(r.work/4 + r.cover.Work/200 + 1)
		r.work, r.cover.Work = 0, 0
	}
	prices = make([]float64, len(r.kinds))
	for i, c := range r.classes {
		for _, k := range c.kinds {
			prices[k] = (centre[i] + centre[r.weightRow()]*float64(r.kinds[k].weight)/r.weightUnit) * r.costUnit
		}
	}
	return bound * r.costUnit * (1 - search.Rounding), prices
}

// scale scales prices so that no load is worth more than its vehicle costs, and returns what all the items are then worth.
func (r *relaxation) scale(prices []float64) (worth float64) {
	ratio := 0.0
	for v := range r.vehicles {
		most, column := r.priceFloor, simplex.Column{Cost: r.vehicles[v].cost / r.costUnit}
		if r.payloadRows[v] == 0 {
			most = r.pricePayload
		}
		column.Entries = []simplex.Entry{entry(r.weightRow(), r.payloadOf(v)/r.weightUnit)}
		ratio = max(ratio, (column.Worth(prices)+most(v, prices, column))/column.Cost)
	}
	for i := 0; i < len(prices) && ratio > 0; i++ {
		prices[i] /= ratio
		worth += r.needs[i] * prices[i]
	}
	return worth
}

func entry(row int, by float64) simplex.Entry { return simplex.Entry{Row: int32(row), By: by} }

// offer adds a column to the programme, if the column would lower the cost.
func (r *relaxation) offer(c simplex.Column) {
	if c.Worth(r.cover.Prices) > c.Cost+1e-7 {
		r.cover.Columns = append(r.cover.Columns, c)
	}
}
