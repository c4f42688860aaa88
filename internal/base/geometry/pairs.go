package geometry

import (
	"cmp"
	"iter"
	"slices"
)

// Meter is told of work, in steps of about a nanosecond, and ends the work by returning false. The nil value allows any amount.
type Meter func(steps int) bool

// The steps for sorting a box, for comparing two, and for looking closer at two that overlap.
const sortSteps, compareSteps, pairSteps = 300, 5, 60

func (m Meter) allows(steps int) bool { return m == nil || m(steps) }

// Touching yields the indexes of each two boxes that overlap, the lower first.
// It sweeps along the axis on which they are thinner, so that few are compared in vain.
func Touching(boxes []Box) iter.Seq2[int, int] { return Meter(nil).Touching(boxes) }

// Touching is like the function, but yields no more once the meter ends the work.
func (m Meter) Touching(boxes []Box) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		if len(boxes) == 0 || !m.allows(sortSteps*len(boxes)) {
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
			end, steps := along(boxes[i].Hi), 0
			for _, k := range order[n+1:] {
				if along(boxes[k].Lo) > end {
					break
				}
				if steps += compareSteps; !boxes[i].Overlaps(boxes[k]) {
					continue
				}
				if steps += pairSteps; !yield(min(i, k), max(i, k)) {
					m.allows(steps)
					return
				}
			}
			if !m.allows(steps) {
				return
			}
		}
	}
}
