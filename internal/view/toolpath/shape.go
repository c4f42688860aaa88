package toolpath

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/track"
	"github.com/cutplan/cutplan/internal/view/contour"
)

// role is what a figure is to its piece. A piece is cut in this order.
type role int

const (
	mark role = iota
	// A slit is an edge that does not close. Only a job file can have one.
	slit
	hole
	outline
)

// figure is what the tool follows in one go, in its item's own coordinates.
type figure struct {
	role  role
	lines []contour.Line // in the job's unit
	// edge is in mm. That of a hole or an outline has the waste on its left, as a plasma torch wants.
	edge track.Track
	area float64
	// cut is what the centre of the tool follows, once that is known. A mark may fall into several parts.
	cut []track.Track
}

// shape caches an item's figures. Its item keeps only the fields from which the figures are made.
type shape struct {
	item    domain.Item
	figures []*figure
}

// shapeOf returns a piece's figures, in the order of their roles.
func (r *Router) shapeOf(it domain.Item) []*figure {
	key := fmt.Sprint(domain.ItemOf(it.ID), it.Width, it.Height)
	it = domain.Item{Width: it.Width, Height: it.Height, Outline: it.Outline, Holes: it.Holes, Curves: it.Curves}
	if known, ok := r.shapes[key]; ok && reflect.DeepEqual(known.item, it) { // an item may have changed since some of it was started
		return known.figures
	}
	figures := r.figuresOf(contour.Lines(it, curve.Scaling(1, 1)))
	if !slices.ContainsFunc(figures, func(f *figure) bool { return f.role != mark }) {
		for _, ring := range contour.Of(it) {
			figures = append(figures, r.figuresOf([]contour.Line{{Curve: curve.Curve{Kind: curve.Polyline, Points: ring, Closed: true}}})...)
		}
	}
	var largest *figure
	for _, f := range figures {
		if f.role == hole && (largest == nil || f.area >= largest.area) {
			largest = f
		}
	}
	if largest != nil {
		largest.role, largest.edge = outline, largest.edge.Reversed()
	}
	slices.SortStableFunc(figures, func(a, b *figure) int { return int(a.role - b.role) })
	r.shapes[key] = shape{it, figures}
	return figures
}

// joined is the distance within which the ends of two lines meet.
const joined = 5 * track.Fine

// runOf returns how many of the first lines join end to end, up to where they close a loop. Tiny lines at that point still belong to the loop.
func (r *Router) runOf(lines []contour.Line) int {
	isOpen := func(l contour.Line) bool { return l.Kind != curve.Text && !l.IsClosed() }
	isSpeck := func(l contour.Line) bool { return geometry.Ring(l.Points).Bounds().Size().Len()*r.mm <= 2*joined }
	start, end := lines[0].Ends()
	n, hasLeft := 1, !isSpeck(lines[0])
	for ; n < len(lines) && isOpen(lines[0]) && isOpen(lines[n]) && lines[n].Mark == lines[0].Mark; n++ {
		from, to := lines[n].Ends()
		if from.Sub(end).Len()*r.mm > joined || hasLeft && start.Sub(end).Len()*r.mm <= joined && !isSpeck(lines[n]) {
			break
		}
		end, hasLeft = to, hasLeft || !isSpeck(lines[n])
	}
	return n
}

// figuresOf joins lines into figures. It marks every loop as a hole; the caller picks the outline.
func (r *Router) figuresOf(lines []contour.Line) (figures []*figure) {
	for len(lines) > 0 {
		f := &figure{lines: lines[:r.runOf(lines)]}
		var curves []curve.Curve
		for _, l := range f.lines {
			curves = append(curves, l.Transformed(curve.Scaling(r.mm, r.mm))...)
		}
		var closes bool
		switch f.edge, closes = track.Of(curves, &r.pointsLeft).Closed(joined); {
		case lines[0].Mark || lines[0].Kind == curve.Text:
		case closes:
			area := f.edge.Points(joined).Area()
			if f.role, f.area = hole, math.Abs(area); area < 0 {
				f.edge = f.edge.Reversed()
			}
		default:
			f.role = slit
		}
		figures, lines = append(figures, f), lines[len(f.lines):]
	}
	return figures
}

func isLoop(t track.Track) bool { return len(t) > 0 && t[0].From == t[len(t)-1].To }

// spots returns places on a loop at which to begin it: so many at even steps, and the middles of about as many segments.
func spots(loop track.Track, count int) []track.Spot {
	var distances []float64
	length := 0.0
	for i, s := range loop {
		if i*count%len(loop) < count {
			distances = append(distances, length+s.Len()/2)
		}
		length += s.Len()
	}
	for k := range count {
		distances = append(distances, length*float64(k)/float64(count))
	}
	slices.Sort(distances)
	return loop.Spots(slices.CompactFunc(distances, func(a, b float64) bool { return math.Abs(a-b) < track.Fine })...)
}
