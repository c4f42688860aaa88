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

// Box is an upright rectangle.
type Box struct{ Lo, Hi Point }

// Size returns the width and the height.
func (b Box) Size() Point { return b.Hi.Sub(b.Lo) }

// Add returns the box moved by p.
func (b Box) Add(p Point) Box { return Box{b.Lo.Add(p), b.Hi.Add(p)} }

// Grow returns the box with a margin all round.
func (b Box) Grow(by float64) Box { return Box{b.Lo.Sub(Point{by, by}), b.Hi.Add(Point{by, by})} }

// Overlaps reports whether the boxes do more than touch.
func (b Box) Overlaps(o Box) bool {
	return b.Lo.X < o.Hi.X && o.Lo.X < b.Hi.X && b.Lo.Y < o.Hi.Y && o.Lo.Y < b.Hi.Y
}

// Ring returns the box's corners.
func (b Box) Ring() Ring { return Ring{b.Lo, {b.Hi.X, b.Lo.Y}, b.Hi, {b.Lo.X, b.Hi.Y}} }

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

// Holds reports whether another box lies within this one.
func (b Box) Holds(o Box) bool {
	return b.Lo.X <= o.Lo.X && b.Lo.Y <= o.Lo.Y && o.Hi.X <= b.Hi.X && o.Hi.Y <= b.Hi.Y
}

// Crosses reports whether the segment from p to q runs through the inside of the box.
func (b Box) Crosses(p, q Point) bool {
	from, to := 0.0, 1.0
	for _, axis := range [][4]float64{{p.X, q.X - p.X, b.Lo.X, b.Hi.X}, {p.Y, q.Y - p.Y, b.Lo.Y, b.Hi.Y}} {
		at, step, lo, hi := axis[0], axis[1], axis[2], axis[3]
		if lo >= hi || step == 0 && (at <= lo || at >= hi) {
			return false
		}
		if step != 0 {
			enters, leaves := (lo-at)/step, (hi-at)/step
			from, to = max(from, min(enters, leaves)), min(to, max(enters, leaves))
		}
	}
	return from < to
}
