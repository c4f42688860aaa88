package field

import (
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Apart reports whether no edge of one body crosses an edge of another, or comes closer than a distance.
func (g *Gauge) Apart(a, b *Placed, distance float64) bool {
	if g.mine = g.edgesNear(g.mine[:0], a, b, distance); len(g.mine) == 0 {
		return true
	}
	g.theirs = g.edgesNear(g.theirs[:0], b, a, distance)
	g.Looks += len(g.mine) * len(g.theirs)
	for _, e := range g.mine {
		box := geometry.Ring(e[:]).Bounds().Grow(distance)
		for _, f := range g.theirs {
			if misses(f[0].X, f[1].X, box.Lo.X, box.Hi.X) || misses(f[0].Y, f[1].Y, box.Lo.Y, box.Hi.Y) {
				continue
			}
			if _, crosses := geometry.Intersection(e[0], e[1], f[0], f[1]); crosses ||
				distance > 0 && min(e[0].ToSegment(f[0], f[1]), e[1].ToSegment(f[0], f[1]), f[0].ToSegment(e[0], e[1]), f[1].ToSegment(e[0], e[1])) < distance {
				return false
			}
		}
	}
	return true
}

// misses reports whether a and b are both below a range, or both above it.
func misses(a, b, lo, hi float64) bool { return a < lo && b < lo || a > hi && b > hi }

// edgesNear appends the edges of one body that may be within a distance of another.
func (g *Gauge) edgesNear(list [][2]geometry.Point, a, b *Placed, distance float64) [][2]geometry.Point {
	f := onGrid(a, b)
	for i := range a.edges {
		e := &a.edges[i]
		if cell, beyond := b.cellAt(f.Apply(e.at(e.length / 2))); !b.isClear(cell, beyond, e.length/2+distance+b.step) {
			list = append(list, [2]geometry.Point{a.Apply(e.from), a.Apply(a.edges[e.next].from)})
		}
	}
	g.Looks += len(a.edges)
	return list
}
