package field

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// grid holds the distance to a body's edges from the centre of each cell.
type grid struct {
	corner        geometry.Point
	step, perStep float64
	width, height int
	distances     []float32 // in steps, and negative inside
	// nearest holds each cell's nearest edge, and then a second edge that may be nearer to a part of the cell, or -1.
	nearest [][2]int32
}

// halfDiagonal, in steps, is the farthest that a place is from the centre of its cell, with some to spare.
const halfDiagonal = 0.75

func (g *grid) centre(x, y int) geometry.Point {
	return geometry.Point{X: g.corner.X + (float64(x)+0.5)*g.step, Y: g.corner.Y + (float64(y)+0.5)*g.step}
}

// cellAt returns the cell that is nearest to a place in steps, and the square of how many cells the place lies beyond the
// grid. It has no branches, which would be mispredicted so often as to halve the speed of the search.
func (g *grid) cellAt(p geometry.Point) (cell int, beyond float64) {
	const shift = 1 << 24 // so that a conversion rounds down, which is quicker than math.Floor
	x, y := int(p.X+shift)-shift, int(p.Y+shift)-shift
	column, row := min(max(x, 0), g.width-1), min(max(y, 0), g.height-1)
	return row*g.width + column, float64((x-column)*(x-column) + (y-row)*(y-row))
}

func (g *grid) inSteps(p geometry.Point) geometry.Point { return p.Sub(g.corner).Times(g.perStep) }

func (g *grid) fromSteps(p geometry.Point) geometry.Point { return p.Times(g.step).Add(g.corner) }

// onGrid returns the frame that takes the points of one body to the steps of another's grid.
func onGrid(a, b *Placed) Frame {
	return Frame{b.inSteps(b.TurnBack(a.Origin.Sub(b.Origin))), b.TurnBack(a.X).Times(b.perStep), b.TurnBack(a.Y).Times(b.perStep)}
}

// isClear reports whether the grid shows that a place is farther than a distance from the body.
func (g *grid) isClear(cell int, beyond, distance float64) bool {
	d, steps := float64(g.distances[cell]), distance*g.perStep+halfDiagonal
	return d*math.Abs(d)+beyond > steps*steps
}

func (b *Body) layGrid(box geometry.Box, cells int) {
	size := box.Size()
	b.step = max(math.Sqrt(size.X*size.Y/float64(cells)), 8*max(size.X, size.Y)/float64(cells))
	b.perStep, b.corner = 1/b.step, box.Grow(1.5*b.step).Lo
	b.width, b.height = int(size.X/b.step)+4, int(size.Y/b.step)+4
	b.distances = slices.Repeat([]float32{float32(math.Inf(1))}, b.width*b.height) // squared, at first
	b.nearest = slices.Repeat([][2]int32{{-1, -1}}, b.width*b.height)
	b.seed()
	b.spread()
	for i, square := range b.distances {
		b.distances[i] = float32(math.Sqrt(float64(square)) * b.perStep)
	}
	b.markInside()
	b.findSecondEdges()
}

// offer makes an edge the nearest of a cell, if it is nearer than the cell's present one.
func (b *Body) offer(x, y int, e int32) {
	if cell := y*b.width + x; e >= 0 && e != b.nearest[cell][0] {
		if square := float32(b.edges[e].squareTo(b.centre(x, y))); square < b.distances[cell] {
			b.distances[cell], b.nearest[cell][0] = square, e
		}
	}
}

// seed offers each edge to the cells along it.
func (b *Body) seed() {
	for i := range b.edges {
		e := &b.edges[i]
		for t := 0.0; t < e.length+b.step; t += b.step {
			cell, _ := b.cellAt(b.inSteps(e.at(min(t, e.length))))
			for y := max(cell/b.width-1, 0); y < min(cell/b.width+2, b.height); y++ {
				for x := max(cell%b.width-1, 0); x < min(cell%b.width+2, b.width); x++ {
					b.offer(x, y, int32(i))
				}
			}
		}
	}
}

// spread offers each cell's edge to its neighbours: once upwards and once downwards, and both ways along each row.
func (b *Body) spread() {
	row := func(y, before int) {
		for x := range b.width {
			b.offer(x, y, b.nearest[before*b.width+x][0])
			b.offer(x, y, b.nearest[y*b.width+max(x-1, 0)][0])
		}
		for x := b.width - 2; x >= 0; x-- {
			b.offer(x, y, b.nearest[y*b.width+x+1][0])
		}
	}
	for y := range b.height {
		row(y, max(y-1, 0))
	}
	for y := b.height - 2; y >= 0; y-- {
		row(y, y+1)
	}
}

// markInside negates the distance of each cell that has an odd number of edges to its left.
func (b *Body) markInside() {
	flips := make([]bool, len(b.distances))
	for _, e := range b.edges {
		from, to := e.from, b.edges[e.next].from
		rowAbove := func(p geometry.Point) int { return int(math.Ceil((p.Y-b.corner.Y)*b.perStep - 0.5)) }
		for y := min(rowAbove(from), rowAbove(to)); y < max(rowAbove(from), rowAbove(to)); y++ {
			crossing := from.X + min(max((b.centre(0, y).Y-from.Y)/(to.Y-from.Y), 0), 1)*(to.X-from.X)
			cell := y*b.width + int(math.Ceil((crossing-b.corner.X)*b.perStep-0.5))
			flips[cell] = !flips[cell]
		}
	}
	inside := false
	for cell, flip := range flips {
		if inside = inside != flip; inside {
			b.distances[cell] = -b.distances[cell]
		}
	}
}

// findSecondEdges gives each cell a second edge: of its neighbours' nearest edges, the one
// that faces most differently from its own, as the two sides of a slot do.
func (b *Body) findSecondEdges() {
	for y := 1; y < b.height-1; y++ {
		for cell := y*b.width + 1; cell < (y+1)*b.width-1; cell++ {
			own, likeness := b.nearest[cell][0], 0.9
			if b.distances[cell] < -2 {
				continue
			}
			for _, by := range [...]int{-1, 1, -b.width, b.width, -b.width - 1, -b.width + 1, b.width - 1, b.width + 1} {
				if other := b.nearest[cell+by][0]; other != own && other != b.edges[own].prev && other != b.edges[own].next {
					if dot := b.edges[own].along.Dot(b.edges[other].along); dot < likeness {
						b.nearest[cell][1], likeness = other, dot
					}
				}
			}
		}
	}
}

func (e *edge) squareTo(p geometry.Point) float64 {
	p = p.Sub(e.from)
	t, across := p.Dot(e.along), e.along.Cross(p)
	switch {
	case t > e.length:
		t -= e.length
	case t > 0:
		t = 0
	}
	return t*t + across*across
}

// descend follows the outline from an edge, for as long as the edges come nearer to a place.
func (b *Body) descend(p geometry.Point, from int32) (nearest int32, square float64) {
	nearest, square = from, b.edges[from].squareTo(p)
	for {
		next := b.edges[nearest].next
		s := b.edges[next].squareTo(p)
		if s >= square {
			break
		}
		nearest, square = next, s
	}
	for onward := nearest == from; onward; {
		prev := b.edges[nearest].prev
		s := b.edges[prev].squareTo(p)
		if onward = s < square; onward {
			nearest, square = prev, s
		}
	}
	return nearest, square
}

// distance returns the distance from a place to the edges, which is negative inside, and the direction in which it grows.
func (b *Body) distance(p geometry.Point, cell int) (float64, geometry.Point) {
	nearest := b.nearest[cell][0]
	if b.distances[cell] < -3 { // so deep that the nearest edge need not be exact
		distance, away := b.distanceTo(p, nearest)
		if distance > 0 {
			return -distance, away.Times(-1)
		}
		return distance, away
	}
	nearest, square := b.descend(p, nearest)
	if second := b.nearest[cell][1]; second >= 0 {
		if other, s := b.descend(p, second); s < square {
			nearest = other
		}
	}
	return b.distanceTo(p, nearest)
}

func (b *Body) distanceTo(p geometry.Point, nearest int32) (float64, geometry.Point) {
	e := &b.edges[nearest]
	t, corner := p.Sub(e.from).Dot(e.along), e
	if t > e.length {
		corner = &b.edges[e.next]
	}
	if away := p.Sub(corner.from); (t < 0 || t > e.length) && away != (geometry.Point{}) {
		distance := away.Len()
		if !corner.convex {
			distance = -distance
		}
		return distance, away.Times(1 / distance)
	}
	outward := geometry.Point{X: e.along.Y, Y: -e.along.X}
	return p.Sub(e.from).Dot(outward), outward
}

// Distance returns about how far a place is from the body's edges. It is negative inside.
func (b *Placed) Distance(p geometry.Point) float64 {
	cell, beyond := b.cellAt(b.inSteps(b.TurnBack(p.Sub(b.Origin))))
	d := float64(b.distances[cell])
	return math.Copysign(math.Sqrt(d*d+beyond), d) * b.step
}
