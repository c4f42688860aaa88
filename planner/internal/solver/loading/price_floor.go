package loading

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

// usableLength returns the most that footprints add up to within a length. Any load can be pushed forward into that.
func (j *instance) usableLength(length int64) int64 {
	const maxSums = 20_000
	sums, seen := []int64{0}, map[int64]bool{}
	for i := 0; i < len(sums); i++ {
		for _, g := range j.groups {
			for _, side := range g.footprint {
				if sum := sums[i] + side; sum <= length && !seen[sum] {
					sums, seen[sum] = append(sums, sum), true
				}
			}
		}
		if len(sums) > maxSums {
			return length
		}
	}
	return slices.Max(sums)
}

// priceFloor returns the most that a vehicle's load can be worth, and offers the column with such a load. Each line across the
// vehicle meets a row of piles that fits, so no load is worth more than the best row, repeated all along.
func (r *relaxation) priceFloor(v int, prices []float64, column simplex.Column) float64 {
	var lots []lot
	var places []simplex.Entry
	for g, group := range r.groups {
		b := r.limitsOf(&r.vehicles[v], g)
		worth := r.pricePile(v, g, b, prices)
		for way := lengthwise; way <= widthwise; way++ {
			size, may := sizeOf(group.footprint, way), func(c int) bool { return r.classes[c].ways&way != 0 }
			if along := float64(r.lengths[v]) / float64(size[1]); worth > 0 && b.ways&way != 0 && slices.ContainsFunc(r.byGroup[g], may) {
				lots = append(lots, lot{index: len(places), size: size[0], most: math.MaxInt32, stock: math.MaxInt32, value: worth * along})
				places = append(places, entry(r.placeRow(v, g), along))
			}
		}
	}
	worth := r.solveSack(lots, r.vehicles[v].floor[0], 0)
	column.Entries = append(column.Entries, entry(r.payloadRows[v], 1))
	for l, n := range r.sack.taken {
		column.Entries = append(column.Entries, entry(int(places[l.index].Row), n*places[l.index].By))
	}
	r.offer(column)
	return worth + prices[r.payloadRows[v]]
}

// pricePile returns the most that a pile of a group can be worth on a vehicle, less what its weight costs there. It offers that pile.
func (r *relaxation) pricePile(v, g int, b pileLimits, prices []float64) float64 {
	var lots []lot
	for _, i := range r.byGroup[g] {
		c := &r.classes[i]
		if value := prices[i] - prices[r.payloadRows[v]]*float64(c.weight)/r.payloadOf(v); value > 0 && b.takes(&c.traits) {
			lots = append(lots, lot{i, c.rise, c.weight, c.most, int64(c.items), value})
		}
	}
	worth, weight := r.solveSack(lots, b.height-r.groups[g].nest, b.weight), 0.0
	column := simplex.Column{Entries: []simplex.Entry{entry(r.placeRow(v, g), -1)}}
	for l, n := range r.sack.taken {
		column.Entries, weight = append(column.Entries, entry(l.index, n)), weight+n*float64(l.weight)
	}
	column.Entries = append(column.Entries, entry(r.payloadRows[v], -weight/r.payloadOf(v)))
	r.offer(column)
	return worth
}

func (r *relaxation) solveSack(lots []lot, size, weight int64) float64 {
	r.sack.lots = lots
	worth := r.sack.solve(size, weight)
	r.work += int64(maxPileVisits - r.sack.visitsLeft + 4*len(lots) + 20)
	return worth
}
