package track

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Offset returns the loop that the centre of a round tool follows, on the left of a loop. It goes round outside corners,
// and into inside ones as far as it fits. If it would miss a slot or a hole, there is no loop, and narrow says where.
//
// Each segment is moved aside, with an arc at each outside corner. The moved segments are split
// wherever they cross, and the parts that are too near to the loop are dropped. The remaining parts
// join up in their order, unless a neck has cut some of them off.
func (t Track) Offset(radius float64) (loop Track, narrow Point) {
	if radius < Fine {
		return t, narrow
	}
	t = t.untangled()
	if loop, _ = t.offset(radius); loop != nil {
		return loop, narrow
	}
	return t.offset(radius - Fine/2) // for what is just as wide as the tool
}

// moved is a part of an offset, with the index of the segment that it lies beside, or after.
type moved struct {
	Segment
	source int
}

func (t Track) offset(radius float64) (loop Track, narrow Point) {
	raw, sources := t.aside(radius)
	own, others := EdgesOf(t), EdgesOf(raw)
	var kept []moved
	for i, s := range raw {
		for _, part := range others.Split(s) {
			if _, distance := own.Nearest(part.At(0.5), radius); distance > radius-noise {
				kept = append(kept, moved{part, sources[i]})
			}
		}
	}
	narrow = t[0].From
	for i, m := range kept {
		next := kept[(i+1)%len(kept)]
		if m.To.Sub(next.From).Len() > Fine || t.hasSlot(m, next, radius) {
			return nil, m.To
		}
		loop = loop.with(m.Segment)
	}
	if loop, ok := loop.Closed(2 * Fine); ok {
		return loop, narrow
	}
	return nil, narrow
}

// aside returns each segment moved to its left, unless that turns it inside out, and the arcs that join them at outside corners.
func (t Track) aside(radius float64) (raw []Segment, sources []int) {
	for i, s := range t {
		next := t[(i+1)%len(t)]
		before, after := s.Left(s.To).Times(radius), next.Left(s.To).Times(radius)
		if s.Sweep <= 0 || s.radius() > radius+noise {
			raw, sources = append(raw, Segment{s.From.Add(s.Left(s.From).Times(radius)), s.To.Add(before), s.Centre, s.Sweep}), append(sources, i)
		}
		// Where the loop doubles back, rounding decides which way it turns. An arc too many does no harm, since it is dropped.
		if turn := angle(before, after); turn*radius < -100*noise || turn > math.Pi-1e-4 {
			raw, sources = append(raw, Segment{s.To.Add(before), s.To.Add(after), s.To, -math.Abs(turn)}), append(sources, i)
		}
	}
	return raw, sources
}

// hasSlot reports whether the tool skips more than an inside corner between two parts of its offset. At a corner, the tool
// misses no more than it would at a right angle, or else a wedge whose mouth is about as wide as the tool.
func (t Track) hasSlot(before, after moved, radius float64) bool {
	tool := before.To
	missed := geometry.Ring{t[before.source].Nearest(tool)}
	for i := before.source; i != after.source; {
		if missed, i = append(missed, t[i].To), (i+1)%len(t); i != after.source {
			missed = append(missed, t[i:i+1].Points(radius/20)...)
		}
	}
	missed = append(missed, t[after.source].Nearest(tool))
	mouth, far, depth := Line(missed[0], missed[len(missed)-1]), 0.0, 0.0
	for _, p := range missed {
		far, depth = max(far, p.Sub(tool).Len()), max(depth, mouth.distanceTo(p))
	}
	return far > math.Sqrt2*radius+5*Fine && (mouth.Len() < radius || math.Abs(missed.Area()) > 0.75*mouth.Len()*depth)
}

// untangled leaves out the tiny loops that some programs draw at corners, and lines that overshoot and come back.
func (t Track) untangled() Track {
	const longest, near = 4, 1e-5
	t = slices.Clone(t)
	for i := 0; i < len(t); i++ {
		limit := 0.0
		for k := 2; k < min(len(t)-1, 12); k++ {
			last := (i + k) % len(t)
			if limit += t[(i+k-1)%len(t)].Len(); limit > longest {
				break
			}
			meetings := t[i].crossings(t[last])
			if t[i].distanceTo(t[last].From) < near {
				meetings = append(meetings, t[last].From)
			}
			if len(meetings) == 0 || t[i].From.Sub(meetings[0]).Len() < near || t[last].To.Sub(meetings[0]).Len() < near || limit > t.Len()/4 {
				continue
			}
			t[i], t[last] = t[i].part(0, t[i].shareOf(meetings[0])), t[last].part(t[last].shareOf(meetings[0]), 1)
			if last > i {
				t = slices.Delete(t, i+1, last)
			} else {
				t = t[last : i+1]
			}
			break
		}
	}
	return t
}
