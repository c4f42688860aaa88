package field

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

func star(r *rand.Rand) geometry.Shape {
	ring := make(geometry.Ring, 3+r.IntN(40))
	for i := range ring {
		ring[i] = geometry.Direction(360 * float64(i) / float64(len(ring))).Times(4 + 6*r.Float64())
	}
	return geometry.Shape{ring}
}

func TestContactsAgreeWithThePolygons(t *testing.T) {
	var g Gauge
	overlaps, missed := 0, 0
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		one, two, gap := star(r), star(r), float64(r.IntN(2))
		a, b := Placed{Body: New(one, 4096, gap)}, Placed{New(two, 4096, gap), Frame{X: geometry.Point{X: 1}, Y: geometry.Point{Y: 1}}}
		for range 200 {
			pose := geometry.Pose{At: geometry.Direction(360 * r.Float64()).Times(12 + 8*r.Float64()), Turn: geometry.Direction(360 * r.Float64())}
			a.Frame = Frame{pose.At, pose.Turn, pose.Turn.Left()}
			posed := one.Posed(pose)
			isApart := posed.Shared(two) < 1e-9 && posed.Clearance(two) >= gap
			if g.Apart(&a, &b, gap) != isApart {
				t.Fatalf("seed %d: at %v, apart is %t", seed, pose, isApart)
			}
			depth := math.Sqrt(g.Touch(&a, &b, gap))
			if isApart && depth > 0 {
				t.Fatalf("seed %d: at %v they are apart, and the depth is %g", seed, pose, depth)
			}
			if !isApart {
				if overlaps++; depth == 0 {
					missed++
				}
			}
		}
	}
	if overlaps < 2000 || missed > overlaps/200 {
		t.Errorf("the probes missed %d of %d overlaps", missed, overlaps)
	}
}
