package field

import (
	"math"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Body is an outline, prepared for measuring overlaps. It is never changed.
type Body struct {
	// Hull is the convex hull of the outline.
	Hull  geometry.Ring
	edges []edge
	grid
	probes []probe
	cores  []circle
}

// edge has the material on its left.
type edge struct {
	from, along geometry.Point // along has length 1
	length      float64
	prev, next  int32
	convex      bool // at from
}

func (e *edge) at(t float64) geometry.Point { return e.from.Add(e.along.Times(t)) }

type circle struct {
	centre geometry.Point
	radius float64
}

// New prepares a shape, on a grid of about so many cells. Distances are exact up to a reach beyond its edges.
func New(shape geometry.Shape, cells int, reach float64) *Body {
	b := &Body{Hull: shape[0].Hull()}
	for i, ring := range shape {
		if ring.Area() > 0 != (i == 0) {
			ring = ring.Reversed()
		}
		first, n := len(b.edges), len(ring)
		for k, from := range ring {
			step := ring[(k+1)%n].Sub(from)
			convex := from.Sub(ring[(k+n-1)%n]).Cross(step) > 0
			b.edges = append(b.edges, edge{from, step.Unit(), step.Len(), int32(first + (k+n-1)%n), int32(first + (k+1)%n), convex})
		}
	}
	size := math.Sqrt(b.Hull.Area())
	b.layGrid(b.Hull.Bounds().Grow(min(reach, size)), cells)
	b.addProbes(size)
	b.addCores(size)
	return b
}

// Frame is where a body lies: the place of its origin, and the directions of its axes.
type Frame struct{ Origin, X, Y geometry.Point }

// Turn returns a direction of the body as the world sees it.
func (f *Frame) Turn(p geometry.Point) geometry.Point {
	return geometry.Point{X: f.X.X*p.X + f.Y.X*p.Y, Y: f.X.Y*p.X + f.Y.Y*p.Y}
}

// Apply returns a point of the body as the world sees it.
func (f *Frame) Apply(p geometry.Point) geometry.Point { return f.Turn(p).Add(f.Origin) }

// TurnBack returns a direction of the world as the body sees it.
func (f *Frame) TurnBack(p geometry.Point) geometry.Point {
	return geometry.Point{X: p.Dot(f.X), Y: p.Dot(f.Y)}
}

// Placed is a body somewhere.
type Placed struct {
	*Body
	Frame
}

// Contact is a place where two bodies are closer than they should be, by Depth, or nearly so if that is negative.
type Contact struct {
	At geometry.Point
	// Normal is the direction in which the first body must move to be clear.
	Normal geometry.Point
	Depth  float64
}

// Gauge measures overlaps. Each goroutine needs its own.
type Gauge struct {
	// Contacts is the list to which Touch and Press append.
	Contacts []Contact
	// Looks counts the lookups in a grid, as a measure of work.
	Looks int

	mine, theirs [][2]geometry.Point
}
