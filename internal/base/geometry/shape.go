package geometry

import (
	"math"
	"slices"
)

// Shape is an outline, and then any holes in it.
type Shape []Ring

// Area returns the area of the outline, less the holes.
func (s Shape) Area() float64 {
	area := math.Abs(s[0].Area())
	for _, hole := range s[1:] {
		area -= math.Abs(hole.Area())
	}
	return area
}

// Posed returns the shape in a pose.
func (s Shape) Posed(pose Pose) Shape {
	posed := make(Shape, len(s))
	for i, r := range s {
		posed[i] = r.Posed(make(Ring, 0, len(r)), pose)
	}
	return posed
}

// Contains reports whether p is inside the outline, and in no hole.
func (s Shape) Contains(p Point) bool {
	return s[0].Contains(p) && !slices.ContainsFunc(s[1:], func(hole Ring) bool { return hole.Contains(p) })
}

// Distance returns the distance from p to the nearest edge.
func (s Shape) Distance(p Point) float64 {
	least := math.Inf(1)
	for _, r := range s {
		least = min(least, r.Distance(p))
	}
	return least
}

// Clearance returns the least distance between the edges of two shapes that do not cross.
func (s Shape) Clearance(other Shape) float64 {
	least := math.Inf(1)
	for _, pair := range [][2]Shape{{s, other}, {other, s}} {
		for _, p := range slices.Concat(pair[0]...) {
			least = min(least, pair[1].Distance(p))
		}
	}
	return least
}

// Crossing finds a place where two edges come within a tolerance of one another, though they are not neighbours,
// or where an edge doubles back. The rings must be tidy.
func (s Shape) Crossing(tolerance float64) (Point, bool) { return Meter(nil).Crossing(s, tolerance) }

// Crossing is like [Shape.Crossing], but finds nothing once the meter ends the work.
func (m Meter) Crossing(s Shape, tolerance float64) (Point, bool) {
	type edge struct {
		a, b    Point
		ring, n int
	}
	count := 0
	for _, r := range s {
		count += len(r)
	}
	edges, boxes := make([]edge, 0, count), make([]Box, 0, count)
	for k, r := range s {
		for n, a := range r {
			b := r[(n+1)%len(r)]
			edges, boxes = append(edges, edge{a, b, k, n}), append(boxes, Ring{a, b}.Bounds().Grow(tolerance))
		}
	}
	for i, k := range m.Touching(boxes) {
		e, f := edges[i], edges[k]
		follows, leads := e.ring == f.ring && f.n == e.n+1, e.ring == f.ring && e.n == 0 && f.n == len(s[f.ring])-1
		for _, touch := range []struct {
			shared  bool
			p, a, b Point
		}{{follows, f.a, e.a, e.b}, {leads, f.b, e.a, e.b}, {leads, e.a, f.a, f.b}, {follows, e.b, f.a, f.b}} {
			if !touch.shared && touch.p.ToSegment(touch.a, touch.b) <= tolerance {
				return touch.p, true
			}
		}
		if p, ok := Intersection(e.a, e.b, f.a, f.b); ok && !follows && !leads {
			return p, true
		}
	}
	return Point{}, false
}

// StrayHole returns the index of a ring that is outside the outline, or within another hole. No rings may cross.
func (s Shape) StrayHole() (int, bool) {
	boxes := make([]Box, len(s)-1)
	for i, hole := range s[1:] {
		if boxes[i] = hole.Bounds(); !s[0].Contains(hole[0]) {
			return i + 1, true
		}
	}
	for i, k := range Touching(boxes) {
		if s[i+1].Contains(s[k+1][0]) {
			return k + 1, true
		}
		if s[k+1].Contains(s[i+1][0]) {
			return i + 1, true
		}
	}
	return 0, false
}

// Intersection returns where the edge from a to b crosses that from c to d, if it does so between their ends.
func Intersection(a, b, c, d Point) (Point, bool) {
	ab, cd := b.Sub(a), d.Sub(c)
	t, u := c.Sub(a).Cross(cd)/ab.Cross(cd), c.Sub(a).Cross(ab)/ab.Cross(cd)
	return a.Add(ab.Times(t)), 0 < t && t < 1 && 0 < u && u < 1
}

// Shared returns the area that two shapes have in common.
//
// A shape is the sum of the areas under its upper edges, less those under its
// lower ones. So the area shared is a signed sum, over all pairs of edges, of the
// area under both. That needs no cutting up, and no case for edges that touch.
func (s Shape) Shared(other Shape) (area float64) {
	a, b := s[0].Bounds(), other[0].Bounds()
	if !a.Overlaps(b) {
		return 0
	}
	common := Box{Point{max(a.Lo.X, b.Lo.X), max(a.Lo.Y, b.Lo.Y)}, Point{min(a.Hi.X, b.Hi.X), min(a.Hi.Y, b.Hi.Y)}}
	theirs := other.slopes(common)
	for _, e := range s.slopes(common) {
		for _, f := range theirs {
			if from, to := max(e.from.X, f.from.X), min(e.to.X, f.to.X); from < to {
				area += e.sign * f.sign * (to - from) * meanOfLower(e.at(from), e.at(to), f.at(from), f.at(to))
			}
		}
	}
	return area
}

// slope is an edge from left to right, with a sign of 1 if the shape is under it.
type slope struct {
	from, to Point
	sign     float64
}

func (s slope) at(x float64) float64 {
	return s.from.Y + (x-s.from.X)/(s.to.X-s.from.X)*(s.to.Y-s.from.Y)
}

// slopes returns the edges that pass over or under a box, measured from its corner.
func (s Shape) slopes(b Box) (list []slope) {
	for i, r := range s {
		sign := 1.0
		if r.Area() > 0 == (i == 0) {
			sign = -1
		}
		for p, q := range r.Edges {
			e := slope{p.Sub(b.Lo), q.Sub(b.Lo), sign}
			if p.X > q.X {
				e = slope{e.to, e.from, -sign}
			}
			if e.from.X < e.to.X && e.to.X > 0 && e.from.X < b.Size().X {
				list = append(list, e)
			}
		}
	}
	return list
}

// meanOfLower returns the mean height of the lower of two lines, given the heights at their ends.
func meanOfLower(a0, a1, b0, b1 float64) float64 {
	d0, d1 := a0-b0, a1-b1
	if d0*d1 >= 0 {
		return (min(a0, b0) + min(a1, b1)) / 2
	}
	t := d0 / (d0 - d1)
	meet := a0 + t*(a1-a0)
	return (t*(min(a0, b0)+meet) + (1-t)*(meet+min(a1, b1))) / 2
}

// Middle returns a point well inside the shape, and its distance from the edges.
func (s Shape) Middle() (middle Point, radius float64) {
	const grid, rounds = 6, 3
	b := s[0].Bounds()
	middle = b.Lo.Add(b.Hi).Times(0.5)
	step := b.Size().Times(0.5 / (grid + 1))
	for range rounds {
		around := middle
		for i := range (2*grid + 1) * (2*grid + 1) {
			// From the centre out, so that of equal points the most central wins.
			x, y := i%(2*grid+1), i/(2*grid+1)
			p := around.Add(Point{step.X * float64((x+1)/2*(x%2*2-1)), step.Y * float64((y+1)/2*(y%2*2-1))})
			if d := s.Distance(p); d > radius*1.01 && s.Contains(p) {
				middle, radius = p, d
			}
		}
		step = step.Times(1.0 / grid)
	}
	return middle, radius
}
