package search

import (
	"cmp"
	"math"
	"slices"
)

// Standing is how good an answer is.
type Standing struct {
	Pieces int       // the number placed
	Placed []float64 // their bulk, by tier
	Cost   float64
	Waste  float64
}

// Compare is negative if s is the better, positive if other is, and 0 if they tie.
func (s Standing) Compare(other Standing) int {
	return cmp.Or(slices.CompareFunc(other.Placed, s.Placed, Compare), Compare(s.Cost, other.Cost), Compare(s.Waste, other.Waste))
}

// Rounding is the share of a sum of floats that may be error.
const Rounding = 1e-12

// Compare orders two sums, which are equal if only rounding tells them apart.
func Compare(a, b float64) int {
	if math.Abs(a-b) <= Rounding*min(math.Abs(a), math.Abs(b)) {
		return 0
	}
	return cmp.Compare(a, b)
}

// Tiers numbers the priorities from 0, for the highest. It returns each piece's tier, and how many there are.
func (p Problem) Tiers() (tiers []int, count int) {
	tiers = make([]int, len(p.Pieces))
	for i, piece := range p.Pieces {
		tiers[i] = -piece.Priority
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(tiers)))
	for i := range tiers {
		tiers[i], _ = slices.BinarySearch(distinct, tiers[i])
	}
	return tiers, len(distinct)
}

// TierWeight returns what a unit of bulk counts for in one of so many tiers. It makes
// a tier outweigh those below it, as far as a sum of floats can tell them apart.
func TierWeight(tier, count int) float64 {
	const span = 1e9
	return math.Pow(span, float64(count-1-tier)/float64(max(count-1, 1)))
}
