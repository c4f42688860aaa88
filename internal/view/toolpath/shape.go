package toolpath

import (
	"math"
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

// shapeKey is equal for the pieces that share the lists of their shape.
type shapeKey struct {
	width, height domain.Length
	outline       *domain.Point
	holes         *[]domain.Point
	curves        *domain.Curve
}

func first[T domain.Point | []domain.Point | domain.Curve](list []T) *T {
	if len(list) == 0 {
		return nil
	}
	return &list[0]
}

// shapeOf returns an item's figures, in the order of their roles.
func (r *Router) shapeOf(it domain.Item) []*figure {
	key := shapeKey{it.Width, it.Height, first(it.Outline), first(it.Holes), first(it.Curves)}
	if known := r.shapes[key]; known != nil {
		return known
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
	r.shapes[key] = figures
	return figures
}

// figuresOf joins the lines that follow one another. It takes every loop for a hole.
func (r *Router) figuresOf(lines []contour.Line) (figures []*figure) {
	const joined = 5 * track.Fine
	meet := func(p, q geometry.Point) bool { return p.Sub(q).Len()*r.mm <= joined }
	for len(lines) > 0 {
		start, end := lines[0].Ends()
		n := 1
		for ; n < len(lines) && isOpen(lines[n-1]) && isOpen(lines[n]) && lines[n].Mark == lines[0].Mark && !meet(start, end); n++ {
			from, to := lines[n].Ends()
			if !meet(from, end) {
				break
			}
			end = to
		}
		f := &figure{lines: lines[:n]}
		var curves []curve.Curve
		for _, l := range f.lines {
			curves = append(curves, l.Transformed(curve.Scaling(r.mm, r.mm))...)
		}
		var isLoop bool
		switch f.edge, isLoop = track.Of(curves).Closed(joined); {
		case lines[0].Mark || lines[0].Kind == curve.Text:
		case isLoop:
			area := f.edge.Points(joined).Area()
			if f.role, f.area = hole, math.Abs(area); area < 0 {
				f.edge = f.edge.Reversed()
			}
		default:
			f.role = slit
		}
		figures, lines = append(figures, f), lines[n:]
	}
	return figures
}

func isOpen(l contour.Line) bool { return l.Kind != curve.Text && !l.IsClosed() }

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
