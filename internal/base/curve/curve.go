// Package curve holds the lines of a drawing as they were drawn, so that they can be moved, flattened and written out again.
package curve

import (
	"errors"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Kind says how a curve's numbers are read.
type Kind string

// The kinds of curve.
const (
	// A Polyline runs through its points. The bulge of an edge is the tangent
	// of a quarter of its arc: 0 if it is straight, above 0 if counter-clockwise.
	Polyline Kind = "polyline"
	// An Arc is part of a circle or an ellipse. Its points are the centre, and where it is at 0 and at 90 degrees.
	Arc Kind = "arc"
	// A Spline is a rational B-spline, and its points are the control points.
	Spline Kind = "spline"
	// Text starts at its first point. The others are one letter's height along it, and above it.
	Text Kind = "text"
)

// maxDegree is the highest degree of a spline that CAD programs write.
const maxDegree = 11

// Curve is one line, or one text.
type Curve struct {
	Kind   Kind
	Points []geometry.Point

	Bulges []float64 // one for each point, or none
	Closed bool

	From, Sweep float64 // in degrees; the sweep is above 0

	Degree         int
	Knots, Weights []float64 // the weights are one for each point, or none

	Text string
}

// Line returns a straight line.
func Line(points ...geometry.Point) Curve { return Curve{Kind: Polyline, Points: points} }

// Ellipse returns an arc of an ellipse with two radii. It is a circle if they are equal and at right angles.
func Ellipse(centre, u, v geometry.Point, from, sweep float64) Curve {
	return Curve{Kind: Arc, Points: []geometry.Point{centre, centre.Add(u), centre.Add(v)}, From: from, Sweep: sweep}
}

// Bezier returns the spline of one span with some control points.
func Bezier(points ...geometry.Point) Curve {
	n := len(points)
	return Curve{Kind: Spline, Points: points, Degree: n - 1, Knots: append(make([]float64, n), slices.Repeat([]float64{1}, n)...)}
}

// Check returns an error unless the other methods can rely on the curve.
func (c Curve) Check() error {
	const largest = 1e12 // keeps every product finite
	if slices.ContainsFunc(slices.Concat(c.Bulges, c.Knots, c.Weights), func(x float64) bool { return !(math.Abs(x) <= largest) }) ||
		slices.ContainsFunc(c.Points, func(p geometry.Point) bool { return !(p.Len() <= largest) }) {
		return errors.New("has a number that is too large")
	}
	switch n := len(c.Points); c.Kind {
	case Polyline:
		if n < 2 || len(c.Bulges) != 0 && len(c.Bulges) != n {
			return errors.New("needs two points or more, and a bulge for each or for none")
		}
	case Arc:
		if inRange := 0 < c.Sweep && c.Sweep <= 360 && math.Abs(c.From) <= 720; n != 3 || !inRange {
			return errors.New("needs three points, and a sweep above 0 and up to 360")
		}
	case Text:
		if n != 3 {
			return errors.New("needs three points")
		}
	case Spline:
		return c.checkSpline()
	default:
		return errors.New("is not a polyline, an arc, a spline or text")
	}
	return nil
}

// IsClosed reports whether the curve is a loop by its nature, and not only by where its ends lie.
func (c Curve) IsClosed() bool {
	return c.Closed && c.Kind == Polyline || c.Kind == Arc && c.Sweep == 360
}

// IsStraight reports whether the curve is made of straight edges alone.
func (c Curve) IsStraight() bool {
	return c.Kind == Polyline && !slices.ContainsFunc(c.Bulges, func(b float64) bool { return b != 0 })
}

// Bulge returns the bulge of the edge that begins at a polyline's point.
func (c Curve) Bulge(i int) float64 {
	if len(c.Bulges) == 0 {
		return 0
	}
	return c.Bulges[i]
}

// Edges returns each edge of a polyline as a polyline of its own, and any other curve as it is.
func (c Curve) Edges() (edges []Curve) {
	if c.Kind != Polyline {
		return []Curve{c}
	}
	for i, p := range c.Points {
		if i+1 < len(c.Points) || c.Closed {
			edge := Line(p, c.Points[(i+1)%len(c.Points)])
			if b := c.Bulge(i); b != 0 {
				edge.Bulges = []float64{b, 0}
			}
			edges = append(edges, edge)
		}
	}
	return edges
}

// Unbulged returns a polyline of one bulged edge as an arc, and any other curve as it is.
func (c Curve) Unbulged() Curve {
	if c.Kind != Polyline || math.Abs(c.Bulge(0)) < 1e-7 || c.Points[0] == c.Points[1] {
		return c
	}
	b, chord := c.Bulge(0), c.Points[1].Sub(c.Points[0])
	radial := chord.Times(-0.5).Sub(chord.Left().Times((1/b - b) / 4))
	return Ellipse(c.Points[0].Sub(radial), radial, radial.Left().Times(math.Copysign(1, b)), 0, 4*math.Atan(math.Abs(b))*180/math.Pi)
}

// Reversed returns the curve drawn from its other end.
func (c Curve) Reversed() Curve {
	old := c
	if c.Kind == Arc {
		u, v := c.radii()
		return Ellipse(c.Points[0], u, v.Times(-1), math.Mod(-c.From-c.Sweep, 360), c.Sweep)
	}
	c.Points, c.Bulges, c.Knots, c.Weights = backward(c.Points), backward(c.Bulges), backward(c.Knots), backward(c.Weights)
	for i, n := 0, len(c.Bulges); i < n; i++ {
		c.Bulges[n-1-i] = 0 - old.Bulges[(i+n-1)%n]
	}
	for i, k := range c.Knots {
		c.Knots[i] = old.Knots[0] + old.Knots[len(old.Knots)-1] - k
	}
	return c
}

func backward[T any](list []T) []T {
	list = slices.Clone(list)
	slices.Reverse(list)
	return list
}

func (c Curve) radii() (u, v geometry.Point) {
	return c.Points[1].Sub(c.Points[0]), c.Points[2].Sub(c.Points[0])
}

// At returns the point of an arc at an angle, or of a spline at a value among its knots.
func (c Curve) At(t float64) geometry.Point {
	if c.Kind == Spline {
		return c.splineAt(t)
	}
	u, v := c.radii()
	d := geometry.Direction(t)
	return c.Points[0].Add(u.Times(d.X)).Add(v.Times(d.Y))
}

// Ends returns the first and the last point of a curve that is not closed.
func (c Curve) Ends() (first, last geometry.Point) {
	switch c.Kind {
	case Arc:
		return c.At(c.From), c.At(c.From + c.Sweep)
	case Spline:
		return c.At(c.Knots[c.Degree]), c.At(c.Knots[len(c.Points)])
	}
	return c.Points[0], c.Points[len(c.Points)-1]
}

// Axes describe an arc as CAD programs do: counter-clockwise, from the longer radius.
type Axes struct {
	Major geometry.Point
	Ratio float64 // of the shorter radius to the longer; exactly 1 for a circle, whose Major is along x
	From  float64 // in degrees
	// Clockwise says that the arc is drawn from the end of its sweep back to From.
	Clockwise bool
}

// Axes returns the axes of an arc.
func (c Curve) Axes() (a Axes) {
	if u, v := c.radii(); u.Cross(v) < 0 {
		c, a.Clockwise = c.Reversed(), true
	}
	u, v := c.radii()
	if isRound := v.Sub(u.Left()).Len() <= 1e-6*u.Len()+1e-6; isRound {
		a.Major, a.Ratio, a.From = geometry.Point{X: u.Len()}, 1, c.From+u.Degrees()
	} else {
		t := math.Atan2(2*u.Dot(v), u.Dot(u)-v.Dot(v)) / 2 * 180 / math.Pi
		a.Major, a.From = c.At(t).Sub(c.Points[0]), c.From-t
		a.Ratio = min(c.At(t+90).Sub(c.Points[0]).Len()/a.Major.Len(), 1)
	}
	a.From = math.Mod(math.Mod(a.From, 360)+360, 360)
	return a
}
