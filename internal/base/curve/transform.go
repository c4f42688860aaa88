package curve

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Transform takes the point 1, 0 to X, and 0, 1 to Y, and then moves everything by At.
type Transform struct{ X, Y, At geometry.Point }

// Scaling returns the transform that stretches along each axis.
func Scaling(x, y float64) Transform {
	return Transform{X: geometry.Point{X: x}, Y: geometry.Point{Y: y}}
}

// Moving returns the transform that moves.
func Moving(by geometry.Point) Transform {
	return Transform{geometry.Point{X: 1}, geometry.Point{Y: 1}, by}
}

// Turning returns the transform that turns from x towards y, by degrees.
func Turning(degrees float64) Transform {
	d := geometry.Direction(degrees)
	return Transform{X: d, Y: d.Left()}
}

// Posing returns a pose as a transform.
func Posing(p geometry.Pose) Transform {
	t := Transform{p.Turn, p.Turn.Left(), p.At}
	if p.Mirrored {
		t.X = t.X.Times(-1)
	}
	return t
}

// Apply returns where the transform takes a point.
func (t Transform) Apply(p geometry.Point) geometry.Point { return t.linear(p).Add(t.At) }

func (t Transform) linear(p geometry.Point) geometry.Point { return t.X.Times(p.X).Add(t.Y.Times(p.Y)) }

// Then returns the transform that does this one first, and then another.
func (t Transform) Then(next Transform) Transform {
	return Transform{next.linear(t.X), next.linear(t.Y), next.Apply(t.At)}
}

// Transformed returns a curve moved into place. A polyline whose arcs become parts of ellipses is returned as one curve for each edge.
func (c Curve) Transformed(t Transform) (curves []Curve) {
	way := math.Copysign(1, t.X.Cross(t.Y))
	if keepsCircles := t.Y.Sub(t.X.Left().Times(way)).Len() <= 1e-9*t.X.Len(); c.Kind != Polyline || c.IsStraight() || keepsCircles {
		return []Curve{c.mapped(t, way)}
	}
	for _, edge := range c.Edges() {
		curves = append(curves, edge.Unbulged().mapped(t, way))
	}
	return curves
}

func (c Curve) mapped(t Transform, way float64) Curve {
	c.Points, c.Bulges = slices.Clone(c.Points), slices.Clone(c.Bulges)
	for i, p := range c.Points {
		c.Points[i] = t.Apply(p)
	}
	for i, b := range c.Bulges {
		if b != 0 {
			c.Bulges[i] = way * b
		}
	}
	return c
}
