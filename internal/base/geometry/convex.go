package geometry

import (
	"cmp"
	"math"
	"slices"
)

// Convexes cuts a shape into few convex rings, by parallel cuts from its inward corners.
// It tries the directions of its longest edges.
func (s Shape) Convexes() (best []Ring) {
	const tries = 8
	edges := s[0].LongestFirst()
	least := math.Inf(1)
	for _, along := range slices.Concat([]Point{{0, 1}, {1, 0}}, edges[:min(len(edges), tries)]) {
		back := along.Unit().Left().Times(-1) // turns the y axis to that direction
		parts, cuts := s.Posed(Pose{Turn: Point{back.X, -back.Y}}).slabs(), 0.0
		for i, part := range parts {
			parts[i], cuts = part.Posed(nil, Pose{Turn: back}), cuts+part.Perimeter()
		}
		// Of two results with as many parts, the one with the fatter parts wins.
		if cost := float64(len(parts)) + cuts/(cuts+s[0].Perimeter()); cost < least-1e-9 {
			best, least = parts, cost
		}
		if len(best) == 1 {
			break
		}
	}
	return best
}

// slabs cuts a shape upright at every corner, and joins each trapezium to the one on its left if they are convex together.
func (s Shape) slabs() (parts []Ring) {
	bounds := s[0].Bounds()
	tolerance := 1e-11 * bounds.Size().Len()
	edges := s.slopes(bounds)
	var stops []float64
	for _, e := range edges {
		stops = append(stops, e.from.X, e.to.X)
	}
	slices.Sort(stops)
	stops = slices.CompactFunc(stops, func(a, b float64) bool { return math.Abs(a-b) <= tolerance })

	var open []int // the parts that reach the last stop
	for i := 1; i < len(stops); i++ {
		left, right := stops[i-1], stops[i]
		middle := (left + right) / 2
		var over []slope
		for _, e := range edges {
			if e.from.X < middle && middle <= e.to.X {
				over = append(over, e)
			}
		}
		slices.SortFunc(over, func(a, b slope) int { return cmp.Compare(a.at(middle), b.at(middle)) })
		var reaching []int
		for k := 0; k+1 < len(over); k += 2 {
			at := func(e slope, x float64) Point { return Point{x, e.at(min(max(x, e.from.X), e.to.X))} }
			slab := Ring{at(over[k], left), at(over[k], right), at(over[k+1], right), at(over[k+1], left)}
			n := slices.IndexFunc(open, func(n int) bool { return joins(parts[n], slab, tolerance) })
			if n < 0 {
				reaching, parts = append(reaching, len(parts)), append(parts, slab.Hull())
				continue
			}
			parts[open[n]], reaching = slices.Concat(parts[open[n]], slab).Hull(), append(reaching, open[n])
			open = slices.Delete(open, n, n+1)
		}
		open = reaching
	}
	for i, part := range parts {
		parts[i] = part.Tidy(tolerance).Posed(nil, Pose{At: bounds.Lo, Turn: Point{1, 0}})
	}
	return slices.DeleteFunc(parts, func(part Ring) bool { return len(part) < 3 })
}

// joins reports whether two convex rings make up their hull.
func joins(a, b Ring, tolerance float64) bool {
	hull := slices.Concat(a, b).Hull()
	return hull.Area()-a.Area()-b.Area() <= tolerance*hull.Perimeter()
}

// Coarsen returns a shape with fewer corners that covers this one, and sticks out by about a tolerance at most.
// The rings must be tidy. If the coarser rings would cross, it returns the shape as it is.
func (s Shape) Coarsen(tolerance float64) Shape {
	coarse := make(Shape, len(s))
	for i, r := range s {
		if r = slices.Clone(r); i > 0 {
			slices.Reverse(r) // so that the shape is always on the left
		}
		coarse[i] = r.coarsen(tolerance).Tidy(0)
	}
	if _, crosses := coarse.Crossing(tolerance * 1e-6); crosses {
		return s
	}
	return coarse
}

// coarsen fills shallow dents, and replaces a short outer edge by the point where its neighbours meet.
func (r Ring) coarsen(tolerance float64) Ring {
	moved := make([]float64, len(r)) // how far the edge from each point already sticks out
	for changed := true; changed; {
		changed = false
		for i := 0; i < len(r) && len(r) > 4; i++ {
			before, next := (i+len(r)-1)%len(r), (i+1)%len(r)
			a, b, c, d := r[before], r[i], r[next], r[(i+2)%len(r)]
			in, edge, out := b.Sub(a), c.Sub(b), d.Sub(c)
			if total := max(moved[before], moved[i]) + b.ToSegment(a, c); in.Cross(edge) <= 0 && total <= tolerance {
				moved[before] = total
			} else if in.Cross(edge) > 0 && edge.Cross(out) > 0 && in.Cross(out) > 0 {
				meet := b.Add(in.Times(edge.Cross(out) / in.Cross(out)))
				if total = max(moved[before], moved[i], moved[next]) + meet.ToSegment(b, c); total > tolerance {
					continue
				}
				r[next], moved[before], moved[next] = meet, total, total
			} else {
				continue
			}
			r, moved, changed = slices.Delete(r, i, i+1), slices.Delete(moved, i, i+1), true
		}
	}
	return r
}

// TurnWithin returns an angle in degrees at which a ring fits an upright room, if there is one.
//
// The angles that fit form ranges. At the end of a range, two corners of the hull are exactly as far apart along an
// axis as the room's side is long. If every angle fits, so does an angle with an edge upright.
func (r Ring) TurnWithin(room Point, tolerance float64) (float64, bool) {
	hull := r.Hull()
	fits := func(degrees float64) bool {
		x := Direction(-degrees)
		y := x.Left()
		return hull.Reach(x)+hull.Reach(x.Times(-1)) <= room.X+tolerance && hull.Reach(y)+hull.Reach(y.Times(-1)) <= room.Y+tolerance
	}
	candidates := []float64{0, 90}
	for a, b := range hull.Edges {
		candidates = append(candidates, 360-b.Sub(a).Degrees(), 450-b.Sub(a).Degrees())
	}
	if i := slices.IndexFunc(candidates, fits); i >= 0 {
		return math.Mod(candidates[i], 360), true
	}
	// A pair of corners can end a range only if they are the outermost along the x axis.
	for i, a := range hull {
		for k, b := range hull[:i] {
			chord := b.Sub(a)
			for _, sign := range []float64{-1, 1} {
				off := sign * math.Acos(room.X/chord.Len()) * 180 / math.Pi
				degrees := math.Mod(720+off-chord.Degrees(), 360)
				if x := Direction(-degrees); !math.IsNaN(off) && hull.isFarthest(k, x) && hull.isFarthest(i, x.Times(-1)) && fits(degrees) {
					return degrees, true
				}
			}
		}
	}
	return 0, false
}

// isFarthest reports whether the ith corner of a convex ring goes at least as far in a direction as its neighbours.
func (r Ring) isFarthest(i int, direction Point) bool {
	reach := r[i].Dot(direction)
	return reach >= r[(i+1)%len(r)].Dot(direction) && reach >= r[(i+len(r)-1)%len(r)].Dot(direction)
}
