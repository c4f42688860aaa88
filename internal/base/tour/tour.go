// Package tour puts stops in order for a short way from the origin through them all. A stop can be made in several ways,
// and may have to come after others.
//
// Each stop is inserted where it adds least. Then, many times, a few runs of stops that lie near one another are taken
// out and inserted again, and the result is kept unless it is much longer (Christiaens and Vanden Berghe, "Slack
// induction by string removals"). The search is bounded by work, so equal stops give an equal order.
package tour

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Way is one way to make a stop: where it begins, and where it ends.
type Way struct{ In, Out geometry.Point }

// Stop has at least one way. After holds the stops that must come before it, and must make no cycle.
type Stop struct {
	Ways  []Way
	After []int
}

// Choose returns the index of a way for each stop, so that the travel is least if they are made in this order.
func Choose(stops []Stop) (chosen []int, travel float64) {
	from, last, least := make([][]int, len(stops)), []Way{{}}, []float64{0}
	for i, s := range stops {
		sums := slices.Repeat([]float64{math.Inf(1)}, len(s.Ways))
		from[i] = make([]int, len(s.Ways))
		for k, w := range s.Ways {
			for j, before := range last {
				if sum := least[j] + w.In.Sub(before.Out).Len(); sum < sums[k] {
					sums[k], from[i][k] = sum, j
				}
			}
		}
		last, least = s.Ways, sums
	}
	chosen, travel = make([]int, len(stops)), slices.Min(least)
	for i, k := len(stops)-1, slices.Index(least, travel); i >= 0; i-- {
		chosen[i], k = k, from[i][k]
	}
	return chosen, travel
}

// neighbours returns the nearest other stops of each, the nearest first.
func neighbours(stops []Stop) [][]int {
	var boxes []geometry.Box
	var owners []int
	for i, s := range stops {
		for _, w := range s.Ways {
			boxes, owners = append(boxes, geometry.Box{Lo: w.In, Hi: w.In}), append(owners, i)
		}
	}
	tree, near := geometry.TreeOf(boxes), make([][]int, len(stops))
	var distances []float64
	reach := math.Inf(1)
	for k, b := range boxes {
		i := owners[k]
		if k == 0 || owners[k-1] != i {
			distances, reach = distances[:0], math.Inf(1)
		}
		tree.Near(b, reach, func(other int) float64 {
			d, known := boxes[other].Lo.Sub(b.Lo).Len(), slices.Index(near[i], owners[other])
			if owners[other] == i || known >= 0 && distances[known] <= d {
				return reach
			} else if known >= 0 {
				near[i], distances = slices.Delete(near[i], known, known+1), slices.Delete(distances, known, known+1)
			}
			at, _ := slices.BinarySearch(distances, d)
			if near[i], distances = slices.Insert(near[i], at, owners[other]), slices.Insert(distances, at, d); len(distances) >= maxNeighbours {
				near[i], distances, reach = near[i][:maxNeighbours], distances[:maxNeighbours], distances[maxNeighbours-1]
			}
			return reach
		})
	}
	return near
}
