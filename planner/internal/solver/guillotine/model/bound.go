package model

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// boundProducts is the work that the bound may take.
const boundProducts = 200_000

// LowerBound returns a cost below which the pieces cannot all be placed, or 0 if it knows none.
func (j *Job) LowerBound() float64 {
	if j.Materials > 1 || len(j.Supplies) == 0 {
		return 0
	}
	if first := j.Supplies[0].Sheets[0]; j.Uniform {
		return float64(packing.LeastFloors(first.Frames[0].Size, j.Kinds(), boundProducts)) * first.Cost
	}
	var sheets []*Sheet
	for _, supply := range j.Supplies {
		sheets = append(sheets, supply.Sheets...)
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
	return cost * (1 - search.Rounding)
}
