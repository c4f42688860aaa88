package loading

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

// market is a linear programme whose prices give a lower bound. It buys vehicles to carry classes of items.
//
// A vehicle is relaxed in one of two ways: to a row of piles across it, repeated all along (price_floor.go), or
// to its payload alone (price_payload.go). The programme has a row for each class and one for the total weight. A
// vehicle of the first sort adds one for its payload, and one for its places for each group's piles.
//
// At any prices, no vehicle can carry more than some multiple of its cost in worth. So the items cost
// at least their worth over that multiple (Farley), whether or not the programme has come to its end.
type market struct {
	*instance
	classes []class
	byGroup [][]int
	// payloadRows holds the first row of each vehicle, or 0 if it is relaxed to its payload.
	payloadRows []int
	lengths     []int64 // by vehicle: the most that piles add up to along it
	cover       simplex.Cover
	needs       []float64
	sack        knapsack
	dearest     float64 // the unit of costs
	heavy       float64 // the unit of the row of the total weight
	work        int64
}

func (m *market) weightRow() int        { return len(m.classes) }
func (m *market) placeRow(v, g int) int { return m.payloadRows[v] + 1 + g }

// payloadOf counts a payload for no more than all that there is to carry.
func (m *market) payloadOf(v int) float64 { return min(float64(m.vehicles[v].payload), m.heavy) }

// newMarket returns nil if a vehicle is free, or there are too many vehicles and groups.
func (j *instance) newMarket(byPayload []bool) *market {
	rows, blur := 1, weightBlur
	for _, is := range byPayload {
		if is {
			blur = 1
		} else {
			rows += 1 + len(j.groups)
		}
	}
	if rows+len(j.groups) > maxPricedRows || slices.ContainsFunc(j.vehicles, func(v vehicle) bool { return v.cost == 0 }) {
		return nil
	}
	m := &market{instance: j, classes: j.classes(max(maxPricedRows-rows-len(j.groups)*len(j.vehicles)/2, len(j.groups)), blur), byGroup: make([][]int, len(j.groups)), heavy: 1}
	for i, c := range m.classes {
		m.byGroup[c.group], m.needs = append(m.byGroup[c.group], i), append(m.needs, c.items)
	}
	m.needs = append(m.needs, 0)
	weight := 0.0
	for _, k := range j.kinds {
		weight += float64(len(k.pieces)) * float64(k.weight)
	}
	for i, v := range j.vehicles {
		m.dearest, m.heavy = max(m.dearest, v.cost), max(m.heavy, min(float64(v.payload), weight))
		if m.payloadRows, m.lengths = append(m.payloadRows, 0), append(m.lengths, j.usableLength(v.floor[1])); !byPayload[i] {
			m.payloadRows[i], m.needs = len(m.needs), append(m.needs, make([]float64, 1+len(j.groups))...)
		}
	}
	m.needs[m.weightRow()] = weight / m.heavy
	m.cover.Reset(m.needs, slices.Repeat([]float64{fine}, len(m.needs)))
	return m
}

// trade solves the programme. It returns the best bound that it finds, and a price for each kind.
func (m *market) trade(budget *search.Budget) (bound float64, prices []float64) {
	centre := make([]float64, len(m.needs))
	for blend, value := 0.0, math.Inf(1); !budget.Over() && bound < value*(1-1e-4); {
		// Prices between the best so far and the programme's find better columns than its own, which swing widely.
		at, columns := make([]float64, len(centre)), len(m.cover.Columns)
		for i, price := range m.cover.Prices {
			at[i] = blend*centre[i] + (1-blend)*max(price, 0)
		}
		if worth := m.scale(at); worth > bound {
			bound, centre = worth, at
		}
		switch {
		case len(m.cover.Columns) > columns:
			blend, value = smoothing, m.cover.Solve()
		case blend > 0:
			blend = 0
		default:
			value = 0
		}
		budget.Charge(m.work/4 + m.cover.Work/200 + 1)
		m.work, m.cover.Work = 0, 0
	}
	prices = make([]float64, len(m.kinds))
	for i, c := range m.classes {
		for _, k := range c.kinds {
			prices[k] = (centre[i] + centre[m.weightRow()]*float64(m.kinds[k].weight)/m.heavy) * m.dearest
		}
	}
	return bound * m.dearest * (1 - search.Rounding), prices
}

// scale lowers prices until no vehicle can carry more than its cost, and returns what the items are then worth.
func (m *market) scale(prices []float64) (worth float64) {
	ratio := 0.0
	for v := range m.vehicles {
		most, column := m.priceFloor, simplex.Column{Cost: m.vehicles[v].cost / m.dearest}
		if m.payloadRows[v] == 0 {
			most = m.pricePayload
		}
		column.Entries = []simplex.Entry{entry(m.weightRow(), m.payloadOf(v)/m.heavy)}
		ratio = max(ratio, (column.Worth(prices)+most(v, prices, column))/column.Cost)
	}
	for i := 0; i < len(prices) && ratio > 0; i++ {
		prices[i] /= ratio
		worth += m.needs[i] * prices[i]
	}
	return worth
}

func entry(row int, by float64) simplex.Entry { return simplex.Entry{Row: int32(row), By: by} }

// offer adds a column to the programme, if it would gain there.
func (m *market) offer(c simplex.Column) {
	if c.Worth(m.cover.Prices) > c.Cost+1e-7 {
		m.cover.Columns = append(m.cover.Columns, c)
	}
}
