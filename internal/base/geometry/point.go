// Package geometry is plane polygons in floating point, for the processes that cut outlines.
//
// Nothing here is exact, so nothing here decides by a sign alone whether two
// things touch: it returns areas and distances, and callers bring their tolerances.
package geometry

import (
	"fmt"
	"math"
)

// Point is a place or a direction.
type Point struct{ X, Y float64 }

// Place names p in a message.
func (p Point) Place() string { return fmt.Sprintf("%.7g, %.7g", p.X, p.Y) }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times returns p scaled by k.
func (p Point) Times(k float64) Point { return Point{k * p.X, k * p.Y} }

// Dot returns the dot product.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Cross is above 0 if q points to the left of p.
func (p Point) Cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }

// Len returns the length.
func (p Point) Len() float64 { return math.Sqrt(p.Dot(p)) }

// Unit returns the direction of p, with length 1.
func (p Point) Unit() Point { return p.Times(1 / p.Len()) }

// Left returns p turned counter-clockwise by a right angle.
func (p Point) Left() Point { return Point{-p.Y, p.X} }

// Turn returns p turned by the angle of a direction of length 1.
func (p Point) Turn(by Point) Point { return Point{p.X*by.X - p.Y*by.Y, p.X*by.Y + p.Y*by.X} }

// Degrees returns the angle of p, from 0 up to 360.
func (p Point) Degrees() float64 {
	return math.Mod(math.Atan2(p.Y, p.X)*180/math.Pi+360, 360)
}

// Direction returns the direction of an angle in degrees. Right angles come out exact.
func Direction(degrees float64) Point {
	sin, cos := math.Sincos(math.Mod(degrees, 360) * math.Pi / 180)
	if math.Mod(degrees, 90) == 0 {
		return Point{math.Round(cos), math.Round(sin)}
	}
	return Point{cos, sin}
}

// ToSegment returns the distance from p to the segment from a to b.
func (p Point) ToSegment(a, b Point) float64 {
	along, from := b.Sub(a), p.Sub(a)
	if square := along.Dot(along); square > 0 {
		from = from.Sub(along.Times(min(max(from.Dot(along)/square, 0), 1)))
	}
	return from.Len()
}

// Line bounds a half plane. Its normal has length 1, and points out of it.
type Line struct {
	Normal Point
	Offset float64
}

// Through returns the line from a to b, whose half plane is on its left.
func Through(a, b Point) Line {
	normal := a.Sub(b).Left().Unit()
	return Line{normal, normal.Dot(a)}
}

// Beyond returns how far p is outside the half plane; it is negative inside.
func (l Line) Beyond(p Point) float64 { return l.Normal.Dot(p) - l.Offset }

// Flip returns the line with the other half plane.
func (l Line) Flip() Line { return Line{l.Normal.Times(-1), -l.Offset} }

// Pose is a place for a shape: x is negated if it is mirrored, then it is turned about its origin, and then moved.
type Pose struct {
	At       Point
	Turn     Point // the direction of its angle
	Mirrored bool
}

// Apply returns where the pose takes a point.
func (p Pose) Apply(q Point) Point {
	if p.Mirrored {
		q.X = -q.X
	}
	return q.Turn(p.Turn).Add(p.At)
}
