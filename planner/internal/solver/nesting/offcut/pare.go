package offcut

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// chip is a triangle that can be cut off a ring, which then has one corner less. The triangle is either the corner numbered at with
// its two edges, or the edge from that corner with the point where the edges on both sides of it would meet.
type chip struct {
	ring, at int
	triangle [3]geometry.Point
	isEdge   bool
	cost     float64
}

// tiltCost keeps a long level or upright edge as it is, for as long as another chip will do.
const tiltCost = 10

// pare cuts the smallest chips off a shape until it has few corners, and every chip that is left costs more than least.
func pare(s geometry.Shape, least float64) geometry.Shape {
	rings, area, refused := s.Region(), s.Area(), map[[3]geometry.Point]bool{}
	for corners := len(slices.Concat(s...)); ; {
		best := chip{cost: math.Inf(1)}
		for r, ring := range rings {
			for i := 0; i < len(ring) && len(ring) > 4; i++ {
				for _, c := range chipsAt(ring, i, math.Sqrt(area)/8) {
					if c.cost < best.cost && !refused[c.triangle] {
						best, best.ring = c, r
					}
				}
			}
		}
		if math.IsInf(best.cost, 1) || corners <= mostCorners+4*len(s[1:]) && best.cost > least {
			return tidy(rings, 1e-9*math.Sqrt(area))
		}
		if refused[best.triangle] = !best.isClear(rings); refused[best.triangle] {
			continue
		}
		ring := rings[best.ring]
		if best.isEdge {
			ring[(best.at+1)%len(ring)] = best.triangle[2]
		}
		rings[best.ring], corners = slices.Delete(ring, best.at, best.at+1), corners-1
	}
}

// chipsAt returns the two chips at a corner of a ring that has the material on its left. A chip that would add material has an infinite cost.
func chipsAt(ring geometry.Ring, i int, long float64) [2]chip {
	n := len(ring)
	a, b, c, d := ring[(i+n-1)%n], ring[i], ring[(i+1)%n], ring[(i+2)%n]
	in, edge, out := b.Sub(a), c.Sub(b), d.Sub(c)
	meet := b.Add(in.Times(edge.Cross(out) / in.Cross(out)))
	corner := chip{at: i, triangle: [3]geometry.Point{a, b, c}, cost: in.Cross(edge) / 2}
	side := chip{at: i, triangle: [3]geometry.Point{b, c, meet}, isEdge: true, cost: edge.Cross(meet.Sub(b)) / 2}
	isLongAndSquare := func(e geometry.Point) bool {
		x, y := math.Abs(e.X), math.Abs(e.Y)
		return max(x, y) > long && min(x, y) < 1e-6*long
	}
	if corner.cost < 0 {
		corner.cost = math.Inf(1)
	} else if isLongAndSquare(in) || isLongAndSquare(edge) {
		corner.cost *= tiltCost
	}
	if !(side.cost > 0 && meet.Sub(a).Dot(in) > 1e-6*in.Dot(in) && d.Sub(meet).Dot(out) > 1e-6*out.Dot(out)) {
		side.cost = math.Inf(1)
	}
	return [2]chip{corner, side}
}

// isClear reports whether the chip keeps away from all the other corners and edges, so that cutting it off makes no ring cross another.
func (c chip) isClear(rings []geometry.Ring) bool {
	triangle := geometry.Ring(c.triangle[:])
	margin := 1e-5 * triangle.Perimeter()
	bounds, own := triangle.Bounds().Grow(margin), 3
	if c.isEdge {
		own = 2
	}
	for _, ring := range rings {
		for p, q := range ring.Edges {
			if slices.Contains(triangle[:own], p) || !bounds.Overlaps(geometry.Ring{p, q}.Bounds()) {
				continue
			}
			if triangle.Contains(p) || triangle.Distance(p) < margin {
				return false
			}
			for a, b := range triangle.Edges {
				if _, crosses := geometry.Intersection(p, q, a, b); !slices.Contains(triangle[:own], q) && (crosses || a.ToSegment(p, q) < margin) {
					return false
				}
			}
		}
	}
	return true
}
