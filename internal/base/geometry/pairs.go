package geometry

import (
	"cmp"
	"iter"
	"slices"
)

// Touching yields the indexes of each two boxes that overlap, the lower first.
// It sweeps along the axis on which they are thinner, so that few are compared in vain.
func Touching(boxes []Box) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		if len(boxes) == 0 {
			return
		}
		order, all, sum := make([]int, len(boxes)), boxes[0], Point{}
		for i, b := range boxes {
			order[i], all, sum = i, Ring{all.Lo, all.Hi, b.Lo, b.Hi}.Bounds(), sum.Add(b.Size())
		}
		along := func(p Point) float64 { return p.X }
		if sum.X*all.Size().Y > sum.Y*all.Size().X {
			along = func(p Point) float64 { return p.Y }
		}
		slices.SortFunc(order, func(i, k int) int { return cmp.Or(cmp.Compare(along(boxes[i].Lo), along(boxes[k].Lo)), i-k) })
		for n, i := range order {
			end := along(boxes[i].Hi)
			for _, k := range order[n+1:] {
				if along(boxes[k].Lo) > end {
					break
				}
				if boxes[i].Overlaps(boxes[k]) && !yield(min(i, k), max(i, k)) {
					return
				}
			}
		}
	}
}
