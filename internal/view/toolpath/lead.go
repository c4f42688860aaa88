package toolpath

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/tour"
	"github.com/cutplan/cutplan/internal/base/track"
	"github.com/cutplan/cutplan/internal/view/contour"
)

const (
	// leadShare is how much of a lead's length the gap must hold beside the kerf, since a lead may come in at a slant.
	leadShare = 0.7
	// slack is how much nearer than the least gap two pieces may lie, since their tracks are approximate.
	slack = 5 * track.Fine
)

// slants are the angles, from square to the edge, at which a lead is tried.
var slants = []float64{0, 45, 60}

// sheet is what the leads on a layout must keep to, in mm.
type sheet struct {
	radius, lead, tabWidth float64
	passes, tabs           int
	edges                  track.Edges // the edges of all pieces
	face                   geometry.Shape
	// avoided holds the defects and the remnants, which are pierced only if nothing else can be.
	avoided []geometry.Shape
}

// leastGap returns the millimetres that the cutter needs between two pieces.
func (r *Router) leastGap() float64 {
	return (r.cutter.Kerf.Float() + leadShare*r.cutter.Lead.Float()) * r.mm
}

// CheckGap refuses a job whose rules let pieces lie too close for the cutter.
func (r *Router) CheckGap() error {
	if gap := r.job.Rules.Gap; r.job.Size() > 1 && gap.Float()*r.mm < r.leastGap()-track.Fine {
		return domain.Errorf(domain.Invalid, "a gap of %s leaves no room for a kerf of %s and a lead of %s; a gap of %s would do",
			gap, r.cutter.Kerf, r.cutter.Lead, r.length(r.leastGap()))
	}
	return nil
}

// sheetOf refuses a layout whose pieces are too near to one another.
func (r *Router) sheetOf(l domain.Layout, figures []placed) (*sheet, error) {
	c := r.cutter
	s := &sheet{radius: c.Kerf.Float() * r.mm / 2, lead: c.Lead.Float() * r.mm, tabWidth: cmp.Or(c.TabWidth.Value.Float()*r.mm, 1), passes: max(int(c.Passes), 1), tabs: c.Tabs}
	unit, _ := r.index.Unit(l.Stock)
	s.face = r.inMM(shapeOf(unit, domain.Rect{}))
	for _, d := range unit.Defects {
		s.avoided = append(s.avoided, r.inMM(shapeOf(domain.Stock{Width: d.Width, Height: d.Height}, d)))
	}
	for i, box := range l.Remnants {
		s.avoided = append(s.avoided, r.inMM(shapeOf(l.Remnant(i), box)))
	}
	var segments []track.Segment
	var owners []int
	for _, f := range figures {
		if f.role != mark {
			segments, owners = append(segments, f.edge.Posed(f.pose)...), append(owners, slices.Repeat([]int{f.piece}, len(f.edge))...)
		}
	}
	s.edges = track.EdgesOf(segments)
	for i, edge := range segments {
		if k := s.edges.Touching(edge, r.leastGap()-slack, func(k int) bool { return owners[k] > owners[i] }); k >= 0 {
			return nil, domain.Errorf(domain.Invalid, "%s and %s on %s are too close for a kerf of %s and a lead of %s; a gap of %s would do",
				l.Placements[owners[i]].Piece, l.Placements[owners[k]].Piece, l.Stock, c.Kerf, c.Lead, r.length(r.leastGap()))
		}
	}
	return s, nil
}

// shapeOf returns the shape of some stock, moved to the corner of a box. A roll gets the greatest length.
func shapeOf(s domain.Stock, at domain.Rect) geometry.Shape {
	s.Width = cmp.Or(s.Width, domain.MaxLength)
	return contour.OfStock(s).Posed(geometry.PoseOf(at.X, at.Y, 0, false))
}

func (r *Router) inMM(s geometry.Shape) geometry.Shape {
	return s.Posed(geometry.Pose{Turn: geometry.Point{X: r.mm}}) // a longer direction scales
}

// noRoom refuses a figure that no lead can reach.
func (r *Router) noRoom(l domain.Layout, f placed) error {
	room := r.length((r.cutter.Kerf+r.cutter.Lead).Float()*r.mm + 2*slack)
	return domain.Errorf(domain.Invalid, "%s on %s has no waste beside it for a lead of %s; a gap and a trim of %s would do", l.Placements[f.piece].Piece, l.Stock, r.cutter.Lead, room)
}

// entry is a place at which a loop can be begun.
type entry struct {
	track.Spot
	pierce geometry.Point
	// room is the distance from the pierce to the nearest piece, less half the kerf.
	room float64
}

// cutWays returns the ways to cut a loop, if there are any, and a function that gives the strokes of one.
func (s *sheet) cutWays(f placed) (ways []tour.Way, strokes func(int) []track.Track) {
	const step, maxSpots = 12, 1000 // places are first tried about a step apart, in mm, and then closer if none has room
	loop, tabs := f.moved(f.cut[0]), 0
	freesPiece := f.role == outline || f.holdsPiece // a piece in a hole would fall out with the hole's waste
	if freesPiece {
		tabs = s.tabs
	}
	var entries, good []entry
	most, count := 0.0, max(min(int(loop.Len()/step), maxStarts*3/4), 8, 6*tabs)
	for ; entries == nil && count <= maxSpots; count *= 8 {
		for _, spot := range spots(loop, count) {
			if e, ok := s.entryAt(spot, f.role == hole); ok {
				entries, most = append(entries, e), max(most, e.room)
			}
		}
	}
	enough := 0.95 * most
	if freesPiece {
		enough = min(enough, 0.45*s.lead)
	}
	for _, e := range entries {
		if e.room >= enough {
			good, ways = append(good, e), append(ways, tour.Way{In: e.pierce, Out: e.At})
		}
	}
	return ways, func(k int) []track.Track { return s.strokes(loop, good[k], entries, tabs) }
}

// entryAt returns the lead to a spot that pierces farthest from every piece. A lead in a hole may be shorter than the cutter's.
func (s *sheet) entryAt(spot track.Spot, inHole bool) (best entry, ok bool) {
	try := func(pierce geometry.Point, isClear func() bool) {
		_, distance := s.edges.Nearest(pierce, s.radius+s.lead)
		room := max(distance-s.radius, 0)
		if slices.ContainsFunc(s.avoided, func(area geometry.Shape) bool { return area.Contains(pierce) || area.Distance(pierce) < s.radius }) {
			room = 0
		}
		if (!ok || room > best.room+track.Fine) && s.isOn(pierce) && isClear() {
			best, ok = entry{spot, pierce, room}, true
		}
	}
	if inHole || s.lead < 2*slack {
		try(s.middle(spot), func() bool { return true })
	}
	for i := 0; i < len(slants) && s.lead >= 2*slack && best.room < 0.99*s.lead; i++ {
		out := spot.Left.Turn(geometry.Direction(slants[i]))
		try(spot.At.Add(out.Times(s.lead)), func() bool {
			// The very end of a lead is left out, since that touches its own piece.
			lead := track.Line(spot.At.Add(out.Times(s.lead)), spot.At.Add(out.Times(2*slack-track.Fine)))
			return s.edges.Touching(lead, s.radius+slack/2, func(int) bool { return true }) < 0
		})
	}
	return best, ok
}

// isOn reports whether the tool is wholly on the sheet at a point.
func (s *sheet) isOn(p geometry.Point) bool {
	return s.face.Contains(p) && s.face.Distance(p) >= s.radius-track.Fine || s.radius+s.lead == 0
}

// middle returns the centre of the largest circle in the waste that touches the edge at a spot, at most a lead away.
func (s *sheet) middle(spot track.Spot) geometry.Point {
	edge, size := spot.At.Sub(spot.Left.Times(s.radius)), s.radius+s.lead
	for size > s.radius {
		nearest, distance := s.edges.Nearest(edge.Add(spot.Left.Times(size)), size)
		if distance > size-2*track.Fine {
			return edge.Add(spot.Left.Times(size))
		}
		to := nearest.Sub(edge)
		size = min(to.Dot(to)/(2*to.Dot(spot.Left)), size-track.Fine)
	}
	return spot.At
}

// strokes returns those that cut a loop from an entry. Each tab ends at another entry, so the tool never pierces on a piece's edge.
func (s *sheet) strokes(loop track.Track, start entry, entries []entry, tabs int) (list []track.Track) {
	length, bridge := loop.Len(), s.tabWidth+2*s.radius
	cut := func(from entry, to float64) (lead track.Track) {
		if from.pierce.Sub(from.At).Len() > track.Fine {
			lead = track.Track{track.Line(from.pierce, from.At)}
		}
		return append(lead, loop.Between(from.Along, to)...)
	}
	if tabs = min(tabs, int(length/(3*bridge))); tabs == 0 {
		return []track.Track{cut(start, start.Along+float64(s.passes)*length)}
	}
	from := start
	for k := 1; k <= tabs; k++ {
		// The next entry is the nearest to its share of the loop that leaves room for the tabs on both sides.
		next, wanted := start, start.Along+length*float64(k)/float64(tabs)
		next.Along += length
		for _, e := range entries {
			e.Along = start.Along + math.Mod(e.Along-start.Along+length, length)
			if min(e.Along-from.Along, start.Along+length-e.Along) > 2*bridge && math.Abs(e.Along-wanted) < math.Abs(next.Along-wanted) {
				next = e
			}
		}
		// Round a bend, the tool must stop sooner for the tab to be as wide.
		stop := next.Along - bridge
		for short := bridge; short > track.Fine && stop > next.Along-1.9*bridge; stop = max(stop-short, next.Along-1.9*bridge) {
			short = max(bridge-loop.Spots(math.Mod(stop, length))[0].At.Sub(next.At).Len(), 0)
		}
		if list, from = append(list, cut(from, stop)), next; next.At == start.At {
			break
		}
	}
	return slices.Repeat(list, s.passes)
}
