package curve

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

func randomCurve(dice *rand.Rand) Curve {
	point := func() geometry.Point { return geometry.Point{X: 100 * dice.Float64(), Y: 100 * dice.Float64()} }
	switch dice.IntN(4) {
	case 0:
		return Ellipse(point(), point(), point().Left(), 360*dice.Float64(), 1+359*dice.Float64())
	case 1:
		return Curve{Kind: Polyline, Points: []geometry.Point{point(), point(), point()}, Bulges: []float64{dice.NormFloat64(), dice.NormFloat64(), 0}}
	case 2:
		return Through([]geometry.Point{point(), point(), point(), point()}, false, point(), geometry.Point{})
	}
	return Curve{
		Kind: Spline, Degree: 2, Points: []geometry.Point{point(), point(), point(), point()},
		Knots: []float64{0, 1, 2, 2.5, 4, 5, 7}, Weights: []float64{1, 0.5 + dice.Float64(), 2, 1},
	}
}

func finely(curves ...Curve) (points []geometry.Point) {
	for _, c := range curves {
		points = append(points, (&Flattener{0.001, math.MaxInt}).Along(c)...)
	}
	return points
}

// farthest returns how far any of some points is from a line through others.
func farthest(points, line []geometry.Point) (most float64) {
	for _, p := range points {
		least := math.Inf(1)
		for i, b := range line[1:] {
			least = min(least, p.ToSegment(line[i], b))
		}
		most = max(most, least)
	}
	return most
}

func TestACurveKeepsItsShapeHoweverItIsHandled(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	for i := range 100 {
		c := randomCurve(dice)
		if err := c.Check(); err != nil {
			t.Fatal(err)
		}
		exact := finely(c)
		if coarse := (&Flattener{0.1, math.MaxInt}).Around(c); max(farthest(coarse, exact), farthest(exact, coarse)) > 0.102 {
			t.Errorf("%d: the %s is flattened %g away", i, c.Kind, max(farthest(coarse, exact), farthest(exact, coarse)))
		}
		if back := finely(c.Reversed()); back[0].Sub(exact[len(exact)-1]).Len() > 1e-9 || farthest(back, exact) > 0.003 {
			t.Errorf("%d: the %s is another when reversed", i, c.Kind)
		}
		to := Scaling(-1, 0.5+float64(i%2)/2).Then(Turning(float64(i))).Then(Moving(geometry.Point{X: 7}))
		for k, p := range exact {
			exact[k] = to.Apply(p)
		}
		if moved := finely(c.Transformed(to)...); farthest(moved, exact) > 0.003 {
			t.Errorf("%d: the %s is another when moved", i, c.Kind)
		}
	}
}

func TestAxesAndBeziersDescribeTheSameCurve(t *testing.T) {
	dice := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		c := randomCurve(dice)
		var again []Curve
		switch {
		case c.Kind == Arc:
			a := c.Axes()
			again = []Curve{Ellipse(c.Points[0], a.Major, a.Major.Left().Times(a.Ratio), a.From, c.Sweep)}
		case c.Weights != nil:
			again = []Curve{c.Clamped()}
			if first, _ := c.Ends(); again[0].Check() != nil || again[0].Points[0].Sub(first).Len() > 1e-9 {
				t.Errorf("%v is not clamped", again)
			}
		case c.Kind == Spline:
			spans, _ := c.bezierPoints()
			for _, points := range spans {
				again = append(again, Bezier(points...))
			}
		default:
			continue
		}
		if d := max(farthest(finely(c), finely(again...)), farthest(finely(again...), finely(c))); d > 0.003 {
			t.Errorf("the %s is %g away", c.Kind, d)
		}
	}
}

func TestAClosedSplineIsCovered(t *testing.T) {
	corners := []geometry.Point{{X: 0, Y: 0}, {X: 60, Y: -5}, {X: 40, Y: 20}, {X: 70, Y: 50}, {X: 5, Y: 40}}
	c := Through(corners, true, geometry.Point{}, geometry.Point{})
	cover := geometry.Ring((&Flattener{0.1, math.MaxInt}).Around(c))
	for _, p := range finely(c) {
		if !cover.Contains(p) && cover.Distance(p) > 0.001 {
			t.Fatalf("%v is %g outside", p, cover.Distance(p))
		}
	}
	if d := farthest(corners, finely(c)); d > 1e-9 {
		t.Errorf("it misses a point by %g", d)
	}
}
