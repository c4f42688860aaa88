package track

import (
	"math"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Point is a place, or a direction.
type Point = geometry.Point

// Segment is a straight line, or an arc of at most half a circle.
type Segment struct {
	From, To Point
	Centre   Point
	Sweep    float64 // in radians: 0 for a line, and above 0 counter-clockwise
}

// Line returns a straight segment.
func Line(from, to Point) Segment { return Segment{From: from, To: to} }

func (s Segment) radius() float64 { return s.From.Sub(s.Centre).Len() }

// way is 1 for an arc that turns left, and -1 for one that turns right.
func (s Segment) way() float64 { return math.Copysign(1, s.Sweep) }

// Len returns the length.
func (s Segment) Len() float64 {
	if s.Sweep == 0 {
		return s.To.Sub(s.From).Len()
	}
	return s.radius() * math.Abs(s.Sweep)
}

// Height returns how far the segment strays from its chord.
func (s Segment) Height() float64 { return s.radius() * (1 - math.Cos(s.Sweep/2)) }

// At returns the point at a share of the length.
func (s Segment) At(share float64) Point {
	if s.Sweep == 0 {
		return s.From.Add(s.To.Sub(s.From).Times(share))
	}
	sin, cos := math.Sincos(share * s.Sweep)
	return s.Centre.Add(s.From.Sub(s.Centre).Turn(Point{X: cos, Y: sin}))
}

// shareOf undoes At. It is outside 0 to 1 for a point beyond an end.
func (s Segment) shareOf(p Point) float64 {
	if along := s.To.Sub(s.From); s.Sweep == 0 {
		return p.Sub(s.From).Dot(along) / along.Dot(along)
	}
	return 0.5 + angle(s.At(0.5).Sub(s.Centre), p.Sub(s.Centre))/s.Sweep
}

func angle(from, to Point) float64 { return math.Atan2(from.Cross(to), from.Dot(to)) }

// Left returns the direction that is square to the segment at one of its points, and to its left.
func (s Segment) Left(at Point) Point {
	if s.Sweep == 0 {
		return s.To.Sub(s.From).Left().Unit()
	}
	return s.Centre.Sub(at).Unit().Times(s.way())
}

func (s Segment) part(from, to float64) Segment {
	return Segment{s.At(from), s.At(to), s.Centre, s.Sweep * (to - from)}
}

// Bounds returns a box that holds the segment.
func (s Segment) Bounds() geometry.Box {
	b := geometry.Box{Lo: s.From, Hi: s.From}.With(geometry.Box{Lo: s.To, Hi: s.To})
	if s.Sweep == 0 {
		return b
	}
	return b.With(b.Add(s.At(0.5).Sub(Line(s.From, s.To).At(0.5))))
}

// Nearest returns the segment's point that is nearest to p.
func (s Segment) Nearest(p Point) Point {
	if s.Sweep == 0 {
		if share := s.shareOf(p); share > 0 {
			return s.At(min(share, 1))
		}
		return s.From
	}
	out := p.Sub(s.Centre)
	if s.way()*s.From.Sub(s.Centre).Cross(out) > 0 && s.way()*out.Cross(s.To.Sub(s.Centre)) > 0 {
		return s.Centre.Add(out.Times(s.radius() / out.Len()))
	} else if p.Sub(s.From).Len() < p.Sub(s.To).Len() {
		return s.From
	}
	return s.To
}

func (s Segment) distanceTo(p Point) float64 { return s.Nearest(p).Sub(p).Len() }

// Distance returns the least distance between two segments.
func (s Segment) Distance(o Segment) float64 {
	if len(s.crossings(o)) > 0 {
		return 0
	}
	// Away from their ends, two segments are nearest on a line through the centre of an arc.
	return min(s.distanceTo(o.From), s.distanceTo(o.To), s.distanceTo(o.Nearest(s.Centre)),
		o.distanceTo(s.From), o.distanceTo(s.To), o.distanceTo(s.Nearest(o.Centre)))
}

// crossings returns the points that two segments share, unless they run along one another.
func (s Segment) crossings(o Segment) (points []Point) {
	if s.Sweep != 0 && (o.Sweep == 0 || o.radius() > s.radius()) {
		s, o = o, s // o is now an arc if either is, and the smaller of two
	}
	// They meet at some distance to either side of a point.
	var middle, side Point
	switch along := s.To.Sub(s.From); {
	case o.Sweep == 0:
		other := o.To.Sub(o.From)
		middle = s.At(o.From.Sub(s.From).Cross(other) / along.Cross(other))
	case s.Sweep == 0:
		middle = s.At(s.shareOf(o.Centre))
		side = along.Unit().Times(leg(o.radius(), middle.Sub(o.Centre).Len()))
	default:
		between := s.Centre.Sub(o.Centre)
		d, r := between.Len(), o.radius()
		x := (r*r + (d-s.radius())*(d+s.radius())) / (2 * d)
		middle, side = o.Centre.Add(between.Times(x/d)), between.Left().Times(leg(r, x)/d)
	}
	for _, p := range [2]Point{middle.Add(side), middle.Sub(side)} {
		if s.distanceTo(p) < noise && o.distanceTo(p) < noise { // which is false for NaN, as when they do not meet
			points = append(points, p)
		}
	}
	return points
}

func leg(hypotenuse, other float64) float64 {
	return math.Sqrt((hypotenuse - other) * (hypotenuse + other))
}
