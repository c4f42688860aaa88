package tour

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

func at(x, y int) Way {
	p := geometry.Point{X: float64(x), Y: float64(y)}
	return Way{p, p}
}

func TestAGridIsCoveredInNearlyOneStepForEachPoint(t *testing.T) {
	var stops, ordered []Stop
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(1000) {
		stops = append(stops, Stop{Ways: []Way{at(i%40, i/40)}})
	}
	for _, i := range Order(stops, 15*len(stops)) {
		ordered = append(ordered, stops[i])
	}
	if _, travel := Choose(ordered); travel < 999 || travel > 1.05*999 {
		t.Errorf("the travel is %g, and the least is 999", travel)
	}
}

func TestEveryStopIsMadeOnceAndAfterThoseThatItMustFollow(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for n := range 60 {
		stops := make([]Stop, n)
		for i := range stops {
			stops[i].Ways = []Way{at(random.IntN(5), random.IntN(5)), {at(random.IntN(9), 0).In, at(0, random.IntN(9)).In}}
			for range min(random.IntN(3), i) {
				stops[i].After = append(stops[i].After, random.IntN(i))
			}
		}
		order := Order(stops, 300)
		for i, s := range stops {
			if own := slices.Index(order, i); own < 0 || slices.ContainsFunc(s.After, func(k int) bool { return slices.Index(order, k) > own }) {
				t.Fatalf("%d, which follows %v, is wrong in %v", i, s.After, order)
			}
		}
	}
}

func TestWaysAreChosenForTheWholeTour(t *testing.T) {
	chosen, travel := Choose([]Stop{{Ways: []Way{at(-1, 0), at(2, 0)}}, {Ways: []Way{{at(9, 0).In, at(5, 0).In}, {at(5, 0).In, at(9, 0).In}}}, {Ways: []Way{at(10, 0)}}})
	if !slices.Equal(chosen, []int{1, 1, 0}) || travel != 6 {
		t.Errorf("got %v, %g", chosen, travel)
	}
}
