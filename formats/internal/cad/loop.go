package cad

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// loop is closed, and runs counter-clockwise.
type loop struct {
	strokes []stroke
	first   stroke        // the stroke that comes first in the file
	ring    geometry.Ring // with its corners on the strokes
	bounds  geometry.Box
	area    float64
	// crossing is set if the loop crosses itself too much to be an outline.
	crossing error
	// unclear says that other lines touch the loop, so that it cannot be trusted as a hole to nest pieces in.
	unclear bool

	parent   *loop // the smallest loop that this loop lies in, or on the edge of
	children []*loop
	place    relation // to its parent
	piece    *piece   // the piece that the loop is the outline of, or is cut in
}

// loops joins strokes into loops, and returns the edges that are left.
func (d *drawing) loops(strokes []stroke) (loops []*loop, open []edge, err error) {
	n := d.newNetwork(min(d.join, d.flattener.Tolerance/20))
	for len(strokes) > 0 {
		run, isClosed := firstRun(strokes, n.snap)
		if strokes = strokes[len(run):]; isClosed {
			if l := d.newLoop(slices.Clone(run)); l != nil {
				loops = append(loops, l)
				continue
			}
		}
		for _, s := range run {
			for _, s.Curve = range s.Edges() {
				n.add(s)
			}
		}
		if err := d.exhausted; err != nil {
			return nil, nil, err
		}
	}
	n.tidy()
	n.closeGaps(d.join)
	n.split(d.join)
	n.tidy()
	// A hole that is joined to its outline by lines is found only after the outline has been taken away.
	const rounds = 3
	var divided tally
	for round := 0; round < rounds && d.exhausted == nil; round++ {
		open = append(open, n.prune()...)
		used := make([]bool, len(n.edges))
		for _, cycle := range n.boundaries() {
			if l := d.newLoop(n.strokes(cycle, used)); l != nil {
				l.unclear, loops = round > 0, append(loops, l)
			}
		}
		if n.remove(used); round == 0 {
			for _, e := range n.edges {
				divided.addf("%v runs across an outline from %s, and is taken for a mark on one piece; if it parts two, draw them apart", e.from, d.place(e.flat[0]))
			}
		}
	}
	divided.tell(d.warnf)
	if len(loops) > maxLoops {
		return nil, nil, errTooMany
	}
	open = append(open, n.edges...)
	slices.SortStableFunc(open, func(a, b edge) int { return a.order - b.order })
	return loops, open, d.exhausted
}

// firstRun returns the first strokes that one element draws without lifting the pen, and whether they end where they began.
func firstRun(strokes []stroke, near float64) (run []stroke, isClosed bool) {
	if strokes[0].IsClosed() {
		return strokes[:1], true
	}
	first, last := strokes[0].Ends()
	n := 1
	for ; n < len(strokes) && first.Sub(last).Len() > near && strokes[n].from == strokes[0].from && !strokes[n].IsClosed(); n++ {
		start, end := strokes[n].Ends()
		if start.Sub(last).Len() > near {
			break
		}
		last = end
	}
	return strokes[:n], first.Sub(last).Len() <= near
}

// strokes returns the strokes of a cycle, in its direction, and notes its edges as used.
func (n *network) strokes(cycle []half, used []bool) (strokes []stroke) {
	for _, h := range cycle {
		s := n.edges[h/2].stroke
		if used[h/2] = true; h%2 == 1 {
			s.Curve = s.Reversed()
		}
		strokes = append(strokes, s)
	}
	return strokes
}

// newLoop returns nil if the strokes enclose nothing.
func (d *drawing) newLoop(strokes []stroke) *loop {
	l := &loop{strokes: d.closed(strokes), first: slices.MinFunc(strokes, func(a, b stroke) int { return a.order - b.order })}
	left := maxLoopPoints
	ring := flatten(l.strokes, func(c curve.Curve) []geometry.Point {
		points := d.along(c)
		if left -= len(points) - 1; left < 0 {
			d.exhausted = cmp.Or(d.exhausted, errTooMany)
		}
		return points
	})
	if len(ring) < 3 || !d.spend(loopPrice) {
		return nil
	}
	if ring.Area() < 0 {
		l.strokes = reversed(l.strokes)
	}
	if l.isDrawnRound() {
		l.ring = ring.Tidy(d.epsilon())
	} else {
		l.ring, l.crossing = d.untangled(ring)
	}
	if len(l.ring) < 3 {
		return nil
	}
	l.bounds, l.area = l.ring.Bounds(), l.ring.Area()
	if l.area < l.ring.Perimeter()*d.flattener.Tolerance/20 { // a line, drawn there and back
		return nil
	}
	return l
}

// untangled returns the outside of some rings, including the tiny loops that some programs put at corners. It reports a crossing that encloses more.
func (d *drawing) untangled(rings ...geometry.Ring) (geometry.Ring, error) {
	tidy := rings[0].Tidy(d.epsilon())
	if len(tidy) < 3 {
		return nil, nil
	}
	at, crosses := d.crossing(tidy)
	if !crosses && len(rings) == 1 {
		return tidy, nil
	}
	outer := d.envelope(rings...)
	if len(outer) == 0 {
		return nil, nil
	}
	if slices.ContainsFunc(outer[1:], func(r geometry.Ring) bool { return r.Area() > d.mm*d.mm }) {
		return outer[0], fmt.Errorf("crosses itself at %s", d.place(at))
	}
	if len(outer) == 1 {
		return outer[0], nil
	}
	for i, tiny := range outer[1:] { // a box joins the tiny loop to the rest by more than a point
		outer[i+1] = tiny.Bounds().Grow(d.flattener.Tolerance / 10).Ring()
	}
	return append(d.envelope(outer...), outer[0])[0], nil
}

func flatten(strokes []stroke, by func(curve.Curve) []geometry.Point) (ring geometry.Ring) {
	for _, s := range strokes {
		points := by(s.Curve)
		ring = append(ring, points[:len(points)-1]...)
	}
	return ring
}

func reversed(strokes []stroke) []stroke {
	strokes = slices.Clone(strokes)
	for i, s := range strokes {
		strokes[i].Curve = s.Reversed()
	}
	slices.Reverse(strokes)
	return strokes
}

// closed returns a cycle of strokes with no gap: a polyline's end is moved to meet its neighbour, and other curves get a line between them.
func (d *drawing) closed(strokes []stroke) (whole []stroke) {
	if strokes[0].IsClosed() {
		return strokes
	}
	for i := range strokes {
		strokes[i].Points = slices.Clone(strokes[i].Points)
	}
	for i, s := range strokes {
		next := strokes[(i+1)%len(strokes)]
		_, end := s.Ends()
		switch start, _ := next.Ends(); {
		case next.Kind == curve.Polyline && (s.Kind != curve.Polyline || !isAimedAt(s.Curve, start)):
			next.Points[0] = end
		case s.Kind == curve.Polyline:
			s.Points[len(s.Points)-1] = start
		case start.Sub(end).Len() > 100*d.epsilon():
			whole, s.Curve = append(whole, s), curve.Line(end, start)
		}
		whole = append(whole, s)
	}
	if whole = merged(whole); len(whole) == 1 && whole[0].Kind == curve.Polyline && len(whole[0].Points) > 2 {
		c := &whole[0].Curve
		n := len(c.Points) - 1
		c.Points, c.Bulges, c.Closed = c.Points[:n], c.Bulges[:min(n, len(c.Bulges))], true
	}
	return whole
}

// isAimedAt reports whether a polyline's last edge would reach a point by being longer or shorter.
func isAimedAt(c curve.Curve, p geometry.Point) bool {
	a, b := c.Points[len(c.Points)-2], c.Points[len(c.Points)-1]
	return math.Abs(geometry.Through(a, b).Beyond(p)) <= p.Sub(b).Len()/2
}

// merged joins the polylines that follow one another in one style.
func merged(strokes []stroke) (runs []stroke) {
	for _, s := range strokes {
		if len(runs) == 0 || !runs[len(runs)-1].leadsInto(s) {
			s.Points, s.Bulges = slices.Clone(s.Points), slices.Clone(s.Bulges)
			runs = append(runs, s)
			continue
		}
		run := &runs[len(runs)-1]
		if len(run.Bulges)+len(s.Bulges) > 0 {
			run.Bulges = append(padded(run.Bulges, len(run.Points)-1), padded(s.Bulges, len(s.Points))...)
		}
		run.Points = append(run.Points, s.Points[1:]...)
	}
	return runs
}

// leadsInto reports whether two strokes are open polylines of one style, and the second starts where the first ends.
func (s stroke) leadsInto(next stroke) bool {
	isOpenPolyline := func(s stroke) bool { return s.Kind == curve.Polyline && !s.Closed }
	return isOpenPolyline(s) && isOpenPolyline(next) && s.Points[len(s.Points)-1] == next.Points[0] && s.from.style == next.from.style
}

// padded returns n bulges, with zeroes for any that are not given.
func padded(bulges []float64, n int) []float64 {
	return append(bulges, make([]float64, max(n-len(bulges), 0))...)[:n]
}

// isDrawnRound reports whether the loop is one true circle, as most holes are, and so cannot cross itself.
func (l *loop) isDrawnRound() bool {
	return len(l.strokes) == 1 && l.strokes[0].Kind == curve.Arc && l.strokes[0].IsClosed() && l.strokes[0].Axes().Ratio == 1
}

func (l *loop) isCircle() bool {
	size := l.bounds.Size()
	return math.Abs(size.X-size.Y) < 0.1*size.X && l.area > 0.93*math.Pow(l.ring.Perimeter(), 2)/(4*math.Pi)
}

func (l *loop) isRectangle() bool { return l.area > 0.9999*l.bounds.Size().X*l.bounds.Size().Y }
