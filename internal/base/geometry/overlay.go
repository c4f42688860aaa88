package geometry

import (
	"cmp"
	"math"
	"slices"
)

// Common returns the parts that two regions share. A region is rings that do not cross, each with the region on its left. No corner of
// one region may lie on an edge of the other. A caller makes sure of that by moving one region very slightly.
//
// Where the regions' rings cross, the result's ring passes from one to the other. So the result is
// made of the stretches of each region's rings that lie within the other region.
func Common(a, b []Ring) []Shape {
	type edge struct {
		from, to  Point
		crossings []Point
	}
	var edges []edge
	var boxes []Box
	for _, ring := range slices.Concat(a, b) {
		for p, q := range ring.Edges {
			edges, boxes = append(edges, edge{from: p, to: q}), append(boxes, Ring{p, q}.Bounds().Grow(Grain))
		}
	}
	ofA := len(slices.Concat(a...))
	for i, k := range Touching(boxes) {
		e, f := &edges[i], &edges[k]
		if p, ok := Intersection(e.from, e.to, f.from, f.to); ok && i < ofA && k >= ofA {
			e.crossings, f.crossings = append(e.crossings, p), append(f.crossings, p)
		}
	}
	var starts []Point
	next := map[Point]Point{}
	for i, ring := range slices.Concat(a, b) {
		inside := Covers([][]Ring{b, a}[min(i/len(a), 1)], edges[0].from)
		for _, e := range edges[:len(ring)] {
			slices.SortFunc(e.crossings, func(p, q Point) int { return cmp.Compare(p.Sub(e.from).Len(), q.Sub(e.from).Len()) })
			from := e.from
			for k, to := range append(e.crossings, e.to) {
				if inside = inside != (k > 0); inside {
					next[from], starts = to, append(starts, from)
				}
				from = to
			}
		}
		edges = edges[len(ring):]
	}
	return shapesOf(Chain(starts, next))
}

// Covers reports whether p is in a region.
func Covers(region []Ring, p Point) (inside bool) {
	for _, ring := range region {
		inside = inside != ring.Contains(p)
	}
	return inside
}

// Chain follows the steps in next from some points, and returns the rings that they close. It deletes the steps that it takes.
func Chain(starts []Point, next map[Point]Point) (rings []Ring) {
	for _, start := range starts {
		var ring Ring
		p := start
		for q, ok := next[p]; ok; q, ok = next[p] {
			delete(next, p)
			ring, p = append(ring, p), q
		}
		if len(ring) >= 3 && p == start {
			rings = append(rings, ring)
		}
	}
	return rings
}

// Region returns the shape's rings, which must be tidy, each with the shape on its left.
func (s Shape) Region() []Ring {
	region := []Ring{s[0]}
	for _, hole := range s[1:] {
		region = append(region, hole.Reversed())
	}
	return region
}

// Reversed returns a copy that runs the other way round.
func (r Ring) Reversed() Ring {
	r = slices.Clone(r)
	slices.Reverse(r)
	return r
}

// shapesOf gives each hole of a region to the smallest outline around it. The largest shape comes first.
func shapesOf(region []Ring) (shapes []Shape) {
	slices.SortStableFunc(region, func(a, b Ring) int { return cmp.Compare(math.Abs(b.Area()), math.Abs(a.Area())) })
	for _, ring := range region {
		if ring.Area() > 0 {
			shapes = append(shapes, Shape{ring})
			continue
		}
		for i, s := range slices.Backward(shapes) {
			if s[0].Contains(ring[0]) {
				shapes[i] = append(s, ring.Reversed())
				break
			}
		}
	}
	return shapes
}

// Holds reports whether a rectangle of a size fits into the shape, level or upright. It tries the heights at which the rectangle
// meets a corner, and some between, so it may miss a very close fit between slanted edges.
func (s Shape) Holds(size Point) bool {
	const between = 200
	bounds := s[0].Bounds()
	for _, size := range []Point{size, {size.Y, size.X}} {
		var heights []float64
		for _, p := range slices.Concat(s...) {
			heights = append(heights, p.Y, p.Y-size.Y)
		}
		for i := range between {
			heights = append(heights, bounds.Lo.Y+(bounds.Size().Y-size.Y)*float64(i)/between)
		}
		if bounds.Size().X >= size.X-Grain && slices.ContainsFunc(heights, func(y float64) bool {
			return y >= bounds.Lo.Y-Grain && y+size.Y <= bounds.Hi.Y+Grain && s.spans(y+Grain, y+size.Y-Grain, size.X-Grain)
		}) {
			return true
		}
	}
	return false
}

// spans reports whether the shape fills a band between two heights for some width.
func (s Shape) spans(bottom, top, width float64) bool {
	crossed := make([][2]float64, 0, 32) // the ranges of x in which an edge is in the band
	for _, ring := range s {
		for a, b := range ring.Edges {
			if max(a.Y, b.Y) <= bottom || min(a.Y, b.Y) >= top {
				continue
			}
			from, to := a.X, b.X
			if a.Y != b.Y {
				xAt := func(y float64) float64 { return a.X + (min(max(y, bottom), top)-a.Y)/(b.Y-a.Y)*(b.X-a.X) }
				from, to = xAt(a.Y), xAt(b.Y)
			}
			crossed = append(crossed, [2]float64{min(from, to), max(from, to)})
		}
	}
	slices.SortFunc(crossed, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	for i := 1; i < len(crossed); i++ {
		from, to := crossed[i-1][1], crossed[i][0]
		if to-from >= width && s.Contains(Point{(from + to) / 2, (bottom + top) / 2}) {
			return true
		}
		crossed[i][1] = max(crossed[i][1], from)
	}
	return false
}
