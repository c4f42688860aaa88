package loading

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// lowerBound returns a cost below which the items cannot all be loaded.
//
// On any vehicle, the items' shares of the payload add up to at most 1. So do their shares of the floor, and any blend of the
// two. So each item costs at least its blended share of the vehicle on which that share is cheapest.
func (j *instance) lowerBound() float64 {
	const blends = 10
	terms := len(j.kinds) * len(j.vehicles)
	if terms*blends > maxBoundTerms {
		return 0
	}
	shares, blend := make([][][2]float64, len(j.vehicles)), make([]float64, len(j.vehicles))
	for v := range shares {
		shares[v] = j.shares(&j.vehicles[v])
	}
	best := 0.0
	// try sets the blend of some vehicles to each value in turn, and leaves it at the best.
	try := func(some []float64) {
		chosen := some[0]
		for step := range blends + 1 {
			fill(some, float64(step)/blends)
			if sum := j.sumOfShares(shares, blend); sum > best {
				best, chosen = sum, some[0]
			}
		}
		fill(some, chosen)
	}
	try(blend)
	for i := 0; i < 2*len(blend) && (i+2)*terms*blends <= maxBoundTerms; i++ {
		try(blend[i%len(blend):][:1])
	}
	for k := range j.kinds { // each item also needs one whole vehicle
		best = max(best, j.cheapest(shares, k, func(int) float64 { return 1 }))
	}
	return j.cheapestFleet(best * (1 - search.Rounding))
}

func fill(list []float64, value float64) {
	for i := range list {
		list[i] = value
	}
}

func (j *instance) sumOfShares(shares [][][2]float64, blend []float64) (sum float64) {
	for k, kind := range j.kinds {
		sum += float64(len(kind.pieces)) * j.cheapest(shares, k, func(v int) float64 { return blend[v]*shares[v][k][0] + (1-blend[v])*shares[v][k][1] })
	}
	return sum
}

// cheapest returns the least cost of a share of any vehicle that takes a kind, or 0 if none does.
func (j *instance) cheapest(shares [][][2]float64, k int, share func(v int) float64) float64 {
	least := math.MaxFloat64
	for v := range shares {
		if shares[v][k][1] > 0 {
			least = min(least, j.vehicles[v].cost*share(v))
		}
	}
	if least == math.MaxFloat64 {
		return 0
	}
	return least
}

// shares returns each kind's share of a vehicle's payload and of its floor, or zeros if the vehicle cannot take the kind. A pile's
// items can be measured by height, by weight or by number. Each group takes the measure that sums highest.
func (j *instance) shares(v *vehicle) [][2]float64 {
	limits, sums := j.limitsByGroup(v), make([][3]float64, len(j.groups))
	measures := make([][3]float64, len(j.kinds))
	for i := range j.kinds {
		k := &j.kinds[i]
		if g, b := &j.groups[k.group], limits[k.group]; b.takes(&k.traits) {
			most := min(int64(k.most), 1+(b.height-g.nest-k.rise)/g.rise)
			if g.weight > 0 {
				most = min(most, 1+(b.weight-k.weight)/g.weight)
			}
			measures[i] = [3]float64{float64(k.rise) / float64(b.height-g.nest), float64(k.weight) / float64(max(b.weight, 1)), 1 / float64(most)}
			for m, measure := range measures[i] {
				sums[k.group][m] += float64(len(k.pieces)) * measure
			}
		}
	}
	shares := make([][2]float64, len(j.kinds))
	for i, k := range j.kinds {
		if sum := sums[k.group][:]; measures[i][0] > 0 {
			floor := limits[k.group].floorShare * measures[i][slices.Index(sum, slices.Max(sum))]
			shares[i] = [2]float64{float64(k.weight) / float64(v.payload), max(floor, math.SmallestNonzeroFloat64)}
		}
	}
	return shares
}

// cheapestFleet raises a bound to the next cost that some vehicles add up to, unless there are too many fleets to try.
func (j *instance) cheapestFleet(bound float64) float64 {
	const maxTries = 200_000
	vehicles := slices.DeleteFunc(slices.Clone(j.vehicles), func(v vehicle) bool { return v.cost == 0 })
	slices.SortFunc(vehicles, func(a, b vehicle) int { return cmp.Compare(b.cost, a.cost) })
	best, tries := math.Inf(1), 0
	var add func(from int, cost float64)
	add = func(from int, cost float64) {
		if cost >= bound {
			best = min(best, cost)
			return
		}
		for n := 0; from < len(vehicles) && n <= vehicles[from].Size() && tries < maxTries; n++ {
			tries++
			if add(from+1, cost+float64(n)*vehicles[from].cost); cost+float64(n)*vehicles[from].cost >= bound {
				break
			}
		}
	}
	if add(0, 0); tries >= maxTries || math.IsInf(best, 1) {
		return bound
	}
	return best
}
