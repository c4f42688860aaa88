// Package track holds what a tool can follow: lines and circular arcs, end to end. All its lengths are in millimetres.
//
// It has an offset of its own, since that of tdewolff/canvas, the kept library for it, returns a closed path as short lines.
package track

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

const (
	// Fine is the error that each step may add. Several together stay well within 0.02 mm.
	Fine = 0.002
	// noise is more than the rounding errors of arcs up to maxRadius.
	noise = 1e-8
	// maxRadius is the radius of the flattest arc, since GRBL reckons with only seven digits.
	maxRadius = 10_000
)

// Track is segments, each of which begins where the one before ends.
type Track []Segment

// Of returns the track along some curves that follow one another. Arcs are fitted to splines and ellipses.
// It takes from left about as many points as a fine polygon would have, and stops once that is below 0.
func Of(curves []curve.Curve, left *int) (t Track) {
	for _, c := range curves {
		for _, edge := range c.Edges() {
			switch edge = edge.Unbulged(); {
			case edge.Kind == curve.Text || *left < 0:
			case edge.Kind == curve.Polyline:
				t = t.with(Line(edge.Ends()))
			case edge.Kind == curve.Arc && edge.Axes().Ratio == 1 && edge.Axes().Major.X <= maxRadius:
				parts := math.Ceil(edge.Sweep / 180)
				for k := range int(parts) {
					at := func(share float64) Point { return edge.At(edge.From + edge.Sweep*(float64(k)+share)/parts) }
					s := through(at(0), at(0.5), at(1))
					t, *left = t.with(s), *left-int(math.Sqrt(s.Height()/Fine))
				}
			default:
				f := curve.Flattener{Tolerance: Fine / 2, Left: *left}
				t = t.withFitted(f.Along(edge))
				*left = f.Left
			}
		}
	}
	return t
}

// through returns the arc through three points, or a line if that is all but straight.
func through(from, middle, to Point) Segment {
	return bent(from, to, 2*angle(middle.Sub(from), to.Sub(middle)))
}

func bent(from, to Point, sweep float64) Segment {
	chord := to.Sub(from)
	if chord.Len() >= 4*maxRadius*math.Abs(math.Sin(sweep/2)) { // twice the radius, which no offset reaches
		return Line(from, to)
	}
	return Segment{from, to, from.Add(chord.Times(0.5)).Add(chord.Left().Times(0.5 / math.Tan(sweep/2))), sweep}
}

// with adds a segment, whose start is moved to the track's end. A segment too short to have a direction is left out.
func (t Track) with(s Segment) Track {
	if len(t) > 0 {
		s.From = t[len(t)-1].To
	}
	if s.To.Sub(s.From).Len() < Fine/2 {
		return t
	}
	return append(t, bent(s.From, s.To, s.Sweep))
}

// withFitted adds one segment if that follows some points closely, and otherwise does the same with each half of them.
func (t Track) withFitted(points []Point) Track {
	n := len(points)
	s := through(points[0], points[n/2], points[n-1])
	fits := math.Abs(s.Sweep) <= math.Pi
	for i := 1; i < n && fits; i++ {
		fits = max(s.distanceTo(points[i]), s.distanceTo(Line(points[i-1], points[i]).At(0.5))) <= Fine
	}
	if fits || n <= 2 {
		return t.with(s)
	}
	return t.withFitted(points[:n/2+1]).withFitted(points[n/2:])
}

// Closed returns the track as a loop, if it ends within some distance of its start.
func (t Track) Closed(within float64) (Track, bool) {
	n := len(t)
	if n < 2 || t[n-1].To.Sub(t[0].From).Len() > within {
		return t, false
	}
	return append(t[:n-1:n-1], bent(t[n-1].From, t[0].From, t[n-1].Sweep)), true
}

// Len returns the length.
func (t Track) Len() (length float64) {
	for _, s := range t {
		length += s.Len()
	}
	return length
}

// Reversed returns the track from its other end.
func (t Track) Reversed() (back Track) {
	for _, s := range slices.Backward(t) {
		back = append(back, Segment{s.To, s.From, s.Centre, -s.Sweep})
	}
	return back
}

// Posed returns the track in a pose.
func (t Track) Posed(pose geometry.Pose) Track {
	posed := make(Track, len(t))
	for i, s := range t {
		if posed[i] = (Segment{pose.Apply(s.From), pose.Apply(s.To), pose.Apply(s.Centre), s.Sweep}); pose.Mirrored {
			posed[i].Sweep = -s.Sweep
		}
	}
	return posed
}

// Points returns the corners of straight edges that stray from the track by a tolerance at most.
func (t Track) Points(tolerance float64) (points geometry.Ring) {
	for i, s := range t {
		if i == 0 {
			points = append(points, s.From)
		}
		steps := math.Ceil(1.2 * math.Sqrt(s.Height()/tolerance))
		for k := 1.0; k < steps; k++ {
			points = append(points, s.At(k/steps))
		}
		points = append(points, s.To)
	}
	return points
}

// Spot is a place on a track.
type Spot struct {
	Along    float64 // from the start
	At, Left Point
}

// Spots returns the places at some rising distances from the start.
func (t Track) Spots(distances ...float64) (spots []Spot) {
	i, passed := 0, 0.0
	for _, d := range distances {
		for ; i+1 < len(t) && passed+t[i].Len() <= d; i++ {
			passed += t[i].Len()
		}
		at := t[i].At((d - passed) / t[i].Len())
		spots = append(spots, Spot{d, at, t[i].Left(at)})
	}
	return spots
}

// Between returns the part of a loop between two distances from its start, which may run on into a second round.
func (t Track) Between(from, to float64) (part Track) {
	for i := 0; to > noise; i = (i + 1) % len(t) {
		length := t[i].Len()
		if from < length-noise {
			part = append(part, t[i].part(max(from/length, 0), min(to/length, 1)))
		}
		from, to = from-length, to-length
	}
	return part
}
