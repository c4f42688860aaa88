package model

import (
	"cmp"
	"math"
	"slices"
)

// LowerBound returns a cost below which the pieces cannot all be placed, or 0 if it knows none.
func (j *Job) LowerBound() float64 {
	if j.Materials > 1 || len(j.Racks) == 0 {
		return 0
	}
	if first := j.Racks[0].Sheets[0]; j.Uniform {
		return float64(j.leastSheets(&first.Frames[0])) * first.Cost
	}
	var sheets []*Sheet
	for _, rack := range j.Racks {
		sheets = append(sheets, rack.Sheets...)
	}
	rate := func(s *Sheet) float64 { return s.Cost / Area(s.Frames[0].Size) }
	slices.SortStableFunc(sheets, func(a, b *Sheet) int { return cmp.Compare(rate(a), rate(b)) })
	cost, left := 0.0, j.PieceArea
	for _, s := range sheets {
		area := min(Area(s.Frames[0].Size), left)
		if s.Unlimited {
			area = left
		}
		if left -= area; area > 0 {
			cost += area * rate(s)
		}
	}
	return cost * (1 - rounding)
}

// leastSheets bounds the number of like sheets with dual feasible functions:
// ways to round lengths such that those which fit side by side still do. The
// area of the rounded pieces is then a bound, as their true area is.
func (j *Job) leastSheets(f *Frame) int {
	kinds := j.Kinds()
	// For each axis and function, the rounded side of each kind, lying either way.
	var rounded [2][][][2]float64
	for axis, side := range f.Size {
		for _, round := range roundings(side, kinds) {
			sides := make([][2]float64, len(kinds))
			for i, p := range kinds {
				shapes, n := p.Shapes(f)
				a, b := shapes[0], shapes[n-1]
				if a[0] > f.Size[0] || a[1] > f.Size[1] {
					a = b
				} else if b[0] > f.Size[0] || b[1] > f.Size[1] {
					b = a
				}
				sides[i] = [2]float64{round(a[axis]), round(b[axis])}
				if axis == 0 {
					sides[i] = [2]float64{sides[i][0] * p.Count, sides[i][1] * p.Count}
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
	return int(math.Ceil(most * (1 - 1e-9)))
}

// roundings returns dual feasible functions for one side of a sheet. Each maps
// a length to its share of the side. The more kinds, the fewer it returns.
func roundings(side int64, kinds []Kind) []func(int64) float64 {
	const products = 200_000 // the work that the bound may take
	limit := int(math.Sqrt(products / float64(len(kinds))))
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
