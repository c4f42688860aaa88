package cad

import (
	"errors"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/curve"
)

var errTilted = errors.New("does not lie flat in the XY plane; export the face that is to be cut")

// vector is a point in space.
type vector [3]float64

func (v vector) sub(w vector) vector  { return vector{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }
func (v vector) dot(w vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }
func (v vector) length() float64      { return math.Sqrt(v.dot(v)) }

func (v vector) cross(w vector) vector {
	return vector{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

// spatial is an entity whose points each have a height of their own.
type spatial struct {
	from   *source
	points []vector
}

// noteHeights keeps the points of an entity that could slope.
func (f *dxf) noteHeights(r record, following []record, from *source, to curve.Transform) {
	s := spatial{from: from}
	add := func(r record, code int) {
		heights := r.numbers(code + 20)
		for i, p := range r.points(code) {
			p = to.Apply(p)
			if s.points = append(s.points, vector{p.X, p.Y}); i < len(heights) {
				s.points[len(s.points)-1][2] = heights[i] * to.X.Len()
			}
		}
	}
	if r.kind == "LINE" || r.kind == "SPLINE" {
		add(r, 10)
		add(r, 11)
	}
	for i := 0; r.kind == "POLYLINE" && i < len(following) && following[i].kind == "VERTEX"; i++ {
		add(following[i], 10)
	}
	if len(s.points) > 1 {
		f.spatials = append(f.spatials, s)
	}
}

// slopes reports whether the entity rises by more than 1 in 100, which makes it longer than it looks from above by 1 in 20,000.
func (s spatial) slopes() bool {
	lo, hi, span := s.points[0][2], s.points[0][2], 0.0
	for _, p := range s.points {
		lo, hi, span = min(lo, p[2]), max(hi, p[2]), max(span, p.sub(s.points[0]).length())
	}
	return hi-lo > span/100
}

// checkTilt refuses a face that is tilted, since it has another size when seen from above. Lines that slope but do not share a plane
// get a warning: they are a solid's edges or were drawn carelessly, and the view from above may well be what is meant.
func (f *dxf) checkTilt() {
	if !slices.ContainsFunc(f.spatials, spatial.slopes) {
		return
	}
	var sloping tally
	var first *source
	var points []vector
	uses := map[style]use{}
	for _, s := range f.spatials {
		if uses[s.from.style] == "" {
			uses[s.from.style] = f.verdictOn(s.from.style).use
		}
		if uses[s.from.style] != cut {
			continue
		}
		if points = append(points, s.points...); s.slopes() {
			if sloping.addf("%v does not lie flat in the XY plane, and is read as seen from above", s.from); first == nil {
				first = s.from
			}
		}
	}
	if first != nil && inOnePlane(points) {
		f.unread = append(f.unread, unread{first, errTilted})
	} else {
		sloping.tell(f.warnf)
	}
}

// inOnePlane reports whether points lie in one plane, but not on one line.
func inOnePlane(points []vector) bool {
	var along, normal vector
	for _, p := range points {
		if v := p.sub(points[0]); v.length() > along.length() {
			along = v
		}
	}
	for _, p := range points {
		if v := p.sub(points[0]).cross(along); v.length() > normal.length() {
			normal = v
		}
	}
	isOff := func(p vector) bool {
		return math.Abs(p.sub(points[0]).dot(normal)) > normal.length()*along.length()/1000
	}
	return normal.length() > along.dot(along)/1000 && !slices.ContainsFunc(points, isOff)
}
