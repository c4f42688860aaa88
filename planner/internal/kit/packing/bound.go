package packing

import (
	"math"
	"slices"
)

// LeastFloors returns a number of floors below which the pieces cannot all be
// placed, each of which must fit one. It uses dual feasible functions: ways to
// round lengths such that those which fit side by side still do. The area of the
// rounded pieces is then a bound, as their true area is. Products limits the multiplications.
func LeastFloors(floor Size, kinds []Kind, products float64) int {
	// For each axis and function, the rounded side of each kind, lying either way.
	var rounded [2][][][2]float64
	for axis, side := range floor {
		for _, round := range roundings(side, kinds, int(math.Sqrt(products/float64(len(kinds))))) {
			sides := make([][2]float64, len(kinds))
			for i, k := range kinds {
				ways, n := k.Ways(floor)
				sides[i] = [2]float64{round(ways[0][axis]), round(ways[max(n-1, 0)][axis])}
				if axis == 0 {
					sides[i] = [2]float64{sides[i][0] * float64(k.Count), sides[i][1] * float64(k.Count)}
				}
			}
			rounded[axis] = append(rounded[axis], sides)
		}
	}
	most := 0.0
	for _, widths := range rounded[0] {
		for _, heights := range rounded[1] {
			sum := 0.0
			for i, w := range widths {
				sum += min(w[0]*heights[i][0], w[1]*heights[i][1])
			}
			most = max(most, sum)
		}
	}
	return int(math.Ceil(most * (1 - rounding)))
}

// rounding is more than the share of a sum of areas that may be error. Every proof leaves this margin.
const rounding = 1e-9

// roundings returns about so many dual feasible functions for one side of a floor.
// Each maps a length to its share of the side.
func roundings(side int64, kinds []Kind, limit int) []func(int64) float64 {
	share := func(x int64) float64 { return float64(x) / float64(side) }
	list := []func(int64) float64{share}
	for k := int64(1); k <= 4 && len(list) < limit; k++ { // after Fekete and Schepers
		list = append(list, func(x int64) float64 {
			if x*(k+1)%side == 0 {
				return share(x)
			}
			return float64(x*(k+1)/side) / float64(k)
		})
	}
	var smalls []int64
	for _, p := range kinds {
		for _, x := range p.Size {
			if x = min(x, side-x+1); x > 1 && 2*x <= side {
				smalls = append(smalls, x)
			}
		}
	}
	slices.Sort(smalls)
	smalls = slices.Compact(smalls)
	for i, n := 0, min((limit-len(list))/2, len(smalls)); i < n; i++ {
		small := smalls[len(smalls)-1-i*len(smalls)/n]
		list = append(list, func(x int64) float64 {
			switch {
			case x > side-small:
				return 1
			case x < small:
				return 0
			}
			return share(x)
		}, func(x int64) float64 { // after Carlier, Clautiaux and Moukrim
			switch whole := float64(side / small); {
			case 2*x > side:
				return 1 - float64((side-x)/small)/whole
			case 2*x == side:
				return 0.5
			default:
				return float64(x/small) / whole
			}
		})
	}
	return list
}
