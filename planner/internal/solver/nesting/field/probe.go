package field

import (
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// probe is a point on the edges, or a circle around the probes that follow it.
type probe struct {
	circle
	end int // the index of the first probe that is not within this one
}

const (
	// Probes are no farther apart than the body is thick, within these shares of its size.
	closestProbes, farthestProbes = 0.02, 0.25
	// branches is the most probes or circles in a circle.
	branches = 4
)

// addProbes takes the convex corners, since outlines first touch at one of those. It adds points
// between them, so that two arms cannot cross with neither having a probe in the other.
func (b *Body) addProbes(size float64) {
	var points []geometry.Point
	left := 0.0 // until the next one is due
	for i := range b.edges {
		e := &b.edges[i]
		if e.convex || int(e.prev) > i {
			left = 0
		}
		for ; left < e.length; left += b.thickness(e, left, closestProbes*size, farthestProbes*size) {
			points = append(points, e.at(left))
		}
		left -= e.length
	}
	b.encircle(points)
}

// thickness returns about how far it is through the body from a point of an edge, and from the stretch that follows.
func (b *Body) thickness(e *edge, t, least, most float64) float64 {
	for thickness := most; thickness > least; thickness *= 0.7 {
		middle := e.at(min(t+thickness/2, (t+e.length)/2)).Add(e.along.Left().Times(thickness / 2))
		if cell, beyond := b.cellAt(b.inSteps(middle)); beyond == 0 && float64(b.distances[cell])*b.step < -thickness/4 {
			return thickness
		}
	}
	return least
}

func (b *Body) encircle(points geometry.Ring) {
	box, first := points.Bounds(), len(b.probes)
	around := circle{centre: box.Lo.Add(box.Hi).Times(0.5)}
	for _, p := range points {
		around.radius = max(around.radius, p.Sub(around.centre).Len())
	}
	b.probes = append(b.probes, probe{circle: around})
	if len(points) > 1 {
		each := (len(points) + branches - 1) / branches
		if len(points) < 2*branches {
			each = 1
		}
		for part := range slices.Chunk(points, each) {
			b.encircle(part)
		}
	}
	b.probes[first].end = len(b.probes)
}

// Touch adds the contacts at which two bodies are less than a distance apart, and some at which they nearly are.
// It returns the sum of the squares of their depths.
func (g *Gauge) Touch(a, b *Placed, distance float64) float64 {
	return g.probe(a, b, distance, 1) + g.probe(b, a, distance, -1)
}

// probe tests the probes of one body against the grid of another.
func (g *Gauge) probe(a, b *Placed, distance, sign float64) (sum float64) {
	f, looks := onGrid(a, b), 4
	for i := 0; i < len(a.probes); looks++ {
		own := &a.probes[i]
		p := f.Apply(own.centre)
		cell, beyond := b.cellAt(p)
		if b.isClear(cell, beyond, own.radius+distance) {
			i = own.end
			continue
		}
		if i++; own.end > i {
			continue
		}
		p = b.fromSteps(p)
		d, away := b.distance(p, cell)
		g.Contacts, looks = append(g.Contacts, Contact{b.Apply(p), b.Turn(away).Times(sign), distance - d}), looks+4
		if d < distance {
			sum += (distance - d) * (distance - d)
		}
	}
	g.Looks += looks
	return sum
}
