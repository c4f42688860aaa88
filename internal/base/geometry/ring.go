package geometry

import (
	"cmp"
	"math"
	"slices"
)

// Ring is a closed polygon, with no point repeated at its end.
type Ring []Point

// Edges yields the ends of each edge, the closing one first.
func (r Ring) Edges(yield func(a, b Point) bool) {
	for i := range r {
		if !yield(r[(i+len(r)-1)%len(r)], r[i]) {
			return
		}
	}
}

// LongestFirst returns the edges as directions with their lengths, the longest first.
func (r Ring) LongestFirst() (edges []Point) {
	for a, b := range r.Edges {
		edges = append(edges, b.Sub(a))
	}
	slices.SortStableFunc(edges, func(a, b Point) int { return cmp.Compare(b.Len(), a.Len()) })
	return edges
}

// Area is negative if the ring runs clockwise.
func (r Ring) Area() (area float64) {
	for i := 2; i < len(r); i++ { // from a corner, so that large coordinates lose nothing
		area += r[i-1].Sub(r[0]).Cross(r[i].Sub(r[0]))
	}
	return area / 2
}

// Perimeter returns the length all round.
func (r Ring) Perimeter() (length float64) {
	for a, b := range r.Edges {
		length += b.Sub(a).Len()
	}
	return length
}

// Bounds returns the least box that holds the ring.
func (r Ring) Bounds() Box {
	b := Box{r[0], r[0]}
	for _, p := range r[1:] {
		b = Box{Point{min(b.Lo.X, p.X), min(b.Lo.Y, p.Y)}, Point{max(b.Hi.X, p.X), max(b.Hi.Y, p.Y)}}
	}
	return b
}

// Reach returns how far the ring goes in a direction.
func (r Ring) Reach(direction Point) float64 {
	reach := r[0].Dot(direction)
	for _, p := range r[1:] {
		if d := p.Dot(direction); d > reach {
			reach = d
		}
	}
	return reach
}

// Contains reports whether p is inside. For a point on the ring, it may say either.
func (r Ring) Contains(p Point) (inside bool) {
	for a, b := range r.Edges {
		if a.Y > p.Y != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}

// Distance returns the distance from p to the nearest edge.
func (r Ring) Distance(p Point) float64 {
	least := math.Inf(1)
	for a, b := range r.Edges {
		least = min(least, p.ToSegment(a, b))
	}
	return least
}

// Posed appends the ring's points in a pose to a buffer. They run the same way round as before.
func (r Ring) Posed(buffer Ring, pose Pose) Ring {
	from := len(buffer)
	for _, p := range r {
		buffer = append(buffer, pose.Apply(p))
	}
	if pose.Mirrored {
		slices.Reverse(buffer[from:])
	}
	return buffer
}

// Clip appends to a buffer the part of a convex ring that is in a line's half plane.
func (r Ring) Clip(buffer Ring, l Line) Ring {
	if len(r) == 0 {
		return buffer
	}
	a := r[len(r)-1]
	da := l.Beyond(a)
	for _, b := range r {
		db := l.Beyond(b)
		if da < 0 && db > 0 || da > 0 && db < 0 {
			buffer = append(buffer, a.Add(b.Sub(a).Times(da/(da-db))))
		}
		if db <= 0 {
			buffer = append(buffer, b)
		}
		a, da = b, db
	}
	return buffer
}

// Tidy returns the ring counter-clockwise, less the points that are within a tolerance of the edge between their neighbours.
func (r Ring) Tidy(tolerance float64) Ring {
	var tidy Ring
	for _, p := range r {
		for n := len(tidy); n >= 2 && tidy[n-1].ToSegment(tidy[n-2], p) <= tolerance; n-- {
			tidy = tidy[:n-1]
		}
		if len(tidy) == 0 || p.Sub(tidy[len(tidy)-1]).Len() > tolerance {
			tidy = append(tidy, p)
		}
	}
	for n := len(tidy); n >= 3; n = len(tidy) {
		if tidy[n-1].ToSegment(tidy[n-2], tidy[0]) <= tolerance {
			tidy = tidy[:n-1]
			continue
		}
		if tidy[0].ToSegment(tidy[n-1], tidy[1]) > tolerance {
			break
		}
		tidy = tidy[1:]
	}
	if tidy.Area() < 0 {
		slices.Reverse(tidy)
	}
	return tidy
}

// Hull returns the least convex ring around the points, counter-clockwise.
func (r Ring) Hull() (hull Ring) {
	points := slices.Clone(r)
	slices.SortFunc(points, func(a, b Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	for range 2 { // the lower chain, and then the upper
		from := len(hull)
		for _, p := range points {
			for n := len(hull); n >= from+2 && hull[n-1].Sub(hull[n-2]).Cross(p.Sub(hull[n-2])) <= 0; n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(points)
	}
	return hull
}

// Dent returns the point that lies deepest inside the ring's hull, and how deep.
func (r Ring) Dent() (deepest Point, depth float64) {
	hull := r.Hull()
	for _, p := range r {
		if d := hull.Distance(p); d > depth {
			deepest, depth = p, d
		}
	}
	return deepest, depth
}

// Breadth returns the width of the narrowest strip that holds a convex ring.
func (r Ring) Breadth() float64 {
	least := math.Inf(1)
	for a, b := range r.Edges {
		if a != b {
			across := b.Sub(a).Left().Unit()
			least = min(least, r.Reach(across)+r.Reach(across.Times(-1)))
		}
	}
	return least
}
