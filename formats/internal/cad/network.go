package cad

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// network is curves that meet at their ends.
type network struct {
	*drawing
	snap  float64 // within which two ends are one node
	nodes []geometry.Point
	cells map[[2]int64][]int
	edges []edge
}

type edge struct {
	stroke
	flat []geometry.Point
	ends [2]int
}

// half is an edge with a direction: twice its index, and one more if it is run backward.
type half int

func (n *network) start(h half) int { return n.edges[h/2].ends[h%2] }

func (d *drawing) newNetwork(snap float64) *network {
	return &network{drawing: d, snap: snap, cells: map[[2]int64][]int{}}
}

// node returns the node at a place, and adds a node if there is none.
func (n *network) node(p geometry.Point) int {
	cell := [2]int64{int64(math.Floor(p.X / n.snap)), int64(math.Floor(p.Y / n.snap))}
	for _, k := range []int64{4, 0, 1, 2, 3, 5, 6, 7, 8} { // its own cell first
		for _, i := range n.cells[[2]int64{cell[0] + k%3 - 1, cell[1] + k/3 - 1}] {
			if n.spend(distancePrice); n.nodes[i].Sub(p).Len() <= n.snap {
				return i
			}
		}
	}
	n.cells[cell], n.nodes = append(n.cells[cell], len(n.nodes)), append(n.nodes, p)
	return len(n.nodes) - 1
}

func (n *network) add(s stroke) {
	if !n.spend(edgePrice) {
		return
	}
	flat := n.along(s.Curve)
	n.edges = append(n.edges, edge{s, flat, [2]int{n.node(flat[0]), n.node(flat[len(flat)-1])}})
}

// tidy takes out mere dots, and the edges that are drawn twice.
func (n *network) tidy() {
	middles := map[[2]int][]geometry.Point{}
	n.edges = slices.DeleteFunc(n.edges, func(e edge) bool {
		key, middle := [2]int{min(e.ends[0], e.ends[1]), max(e.ends[0], e.ends[1])}, halfway(e.flat)
		isNear := func(p geometry.Point) bool { return p.Sub(middle).Len() <= 2*n.flattener.Tolerance }
		if key[0] == key[1] && isNear(e.flat[0]) || !n.spend(distancePrice*len(middles[key])) || slices.ContainsFunc(middles[key], isNear) {
			return true
		}
		middles[key] = append(middles[key], middle)
		return false
	})
}

func lengthOf(points []geometry.Point) (length float64) {
	for i, p := range points[1:] {
		length += p.Sub(points[i]).Len()
	}
	return length
}

func halfway(points []geometry.Point) geometry.Point {
	left := lengthOf(points) / 2
	for i, p := range points[1:] {
		step := p.Sub(points[i])
		if left < step.Len() {
			return points[i].Add(step.Unit().Times(left))
		}
		left -= step.Len()
	}
	return points[0]
}

// around returns the half edges that leave each node.
func (n *network) around() [][]half {
	around := make([][]half, len(n.nodes))
	for h := range half(2 * len(n.edges)) {
		around[n.start(h)] = append(around[n.start(h)], h)
	}
	return around
}

// closeGaps joins the loose ends that are within a reach of one another, the nearest first.
func (n *network) closeGaps(reach float64) {
	var loose []half
	var boxes []geometry.Box
	for i, halves := range n.around() {
		if len(halves) == 1 {
			loose, boxes = append(loose, halves[0]), append(boxes, boxAt(n.nodes[i], reach))
		}
	}
	type gap struct {
		a, b  half
		width float64
	}
	var gaps []gap
	for i, k := range n.touching(boxes) {
		g := gap{loose[i], loose[k], n.nodes[n.start(loose[i])].Sub(n.nodes[n.start(loose[k])]).Len()}
		if !n.spend(500) {
			return
		}
		if g.width <= reach*(1+1e-9) && (g.a/2 != g.b/2 || len(n.edges[g.a/2].flat) > 2) {
			gaps = append(gaps, g)
		}
	}
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(a.width, b.width) })
	joined := map[half]bool{}
	for _, g := range gaps {
		if !joined[g.a] && !joined[g.b] {
			joined[g.a], joined[g.b], n.edges[g.b/2].ends[g.b%2] = true, true, n.start(g.a)
		}
	}
}

func boxAt(p geometry.Point, reach float64) geometry.Box {
	return geometry.Box{Lo: p, Hi: p}.Grow(reach)
}

// split divides each straight edge at the nodes that lie on it. A loose end need only be within a reach.
func (n *network) split(reach float64) {
	around, boxes := n.around(), make([]geometry.Box, 0, len(n.nodes)+len(n.edges))
	reachOf := func(node int) float64 {
		if len(around[node]) == 1 {
			return reach
		}
		return n.snap
	}
	for i, p := range n.nodes {
		boxes = append(boxes, boxAt(p, reachOf(i)))
	}
	for _, e := range n.edges {
		boxes = append(boxes, geometry.Ring(e.flat).Bounds().Grow(n.snap))
	}
	stops := map[int][]int{}
	for node, k := range n.touching(boxes) {
		if k -= len(n.nodes); node >= len(n.nodes) || k < 0 || !n.edges[k].IsStraight() || slices.Contains(n.edges[k].ends[:], node) {
			continue
		}
		p, a, b := n.nodes[node], n.edges[k].flat[0], n.edges[k].flat[1]
		if p.ToSegment(a, b) <= reachOf(node) && p.Sub(a).Dot(b.Sub(a)) > 0 && p.Sub(b).Dot(a.Sub(b)) > 0 && n.spend(edgePrice) {
			stops[k] = append(stops[k], node)
		}
	}
	edges := make([]edge, 0, len(n.edges)+len(stops))
	for k, e := range n.edges {
		a, along := e.flat[0], e.flat[len(e.flat)-1].Sub(e.flat[0]).Unit()
		slices.SortFunc(stops[k], func(i, j int) int { return cmp.Compare(n.nodes[i].Dot(along), n.nodes[j].Dot(along)) })
		for _, node := range stops[k] {
			first, at := e, a.Add(along.Times(n.nodes[node].Sub(a).Dot(along)))
			first.Curve, first.ends[1], e.Curve, e.ends[0] = curve.Line(e.flat[0], at), node, curve.Line(at, e.flat[1]), node
			first.flat, e.flat = first.Points, e.Points
			edges = append(edges, first)
		}
		edges = append(edges, e)
	}
	n.edges = edges
}

// prune takes out the edges that lead to a loose end, and returns them.
func (n *network) prune() (pruned []edge) {
	around, gone := n.around(), make([]bool, len(n.edges))
	degrees := make([]int, len(around))
	for i, halves := range around {
		degrees[i] = len(halves)
	}
	for node := range around {
		for degrees[node] == 1 {
			h := around[node][slices.IndexFunc(around[node], func(h half) bool { return !gone[h/2] })]
			gone[h/2], degrees[node], node = true, 0, n.start(h^1)
			degrees[node]--
		}
	}
	return n.remove(gone)
}

func (n *network) remove(gone []bool) (removed []edge) {
	kept := n.edges[:0]
	for i, e := range n.edges {
		if gone[i] {
			removed = append(removed, e)
		} else {
			kept = append(kept, e)
		}
	}
	n.edges = kept
	return removed
}

// flat returns the points of a half edge, in its direction.
func (n *network) flat(h half) []geometry.Point {
	points := n.edges[h/2].flat
	if h%2 == 1 {
		points = slices.Clone(points)
		slices.Reverse(points)
	}
	return points
}

func (n *network) ring(cycle []half) (ring geometry.Ring) {
	for _, h := range cycle {
		points := n.flat(h)
		ring = append(append(ring, n.nodes[n.start(h)]), points[1:len(points)-1]...)
	}
	return ring
}

// boundaries returns the cycles that run round the outside of each part of the network.
// A walk that always takes the rightmost turn goes counter-clockwise round the outside, and clockwise in every mesh.
func (n *network) boundaries() (cycles [][]half) {
	next := make([]half, 2*len(n.edges))
	heading := func(h half) float64 {
		points := n.edges[h/2].flat
		if last := len(points) - 1; h%2 == 1 {
			return points[last-1].Sub(points[last]).Degrees()
		}
		return points[1].Sub(points[0]).Degrees()
	}
	for _, halves := range n.around() {
		if len(halves) > 2 && n.spend(300*len(halves)*bits.Len(uint(len(halves)))) {
			slices.SortStableFunc(halves, func(a, b half) int { return cmp.Compare(heading(a), heading(b)) })
		}
		for i, h := range halves {
			next[h^1] = halves[(i+1)%len(halves)]
		}
	}
	walked := make([]bool, len(next))
	for first := range half(len(next)) {
		var walk []half
		for h := first; !walked[h]; h = next[h] {
			walk, walked[h] = append(walk, h), true
		}
		if len(walk) > 0 && n.ring(walk).Area() > 0 {
			cycles = append(cycles, n.simple(walk)...)
		}
	}
	return cycles
}

// simple splits a walk wherever it comes to a node again, and keeps the cycles that enclose something.
func (n *network) simple(walk []half) (cycles [][]half) {
	var open []half
	left := map[int]int{} // where in open each node was left
	for _, h := range walk {
		left[n.start(h)], open = len(open), append(open, h)
		if from, again := left[n.start(h^1)]; again {
			cycle := slices.Clone(open[from:])
			for _, h := range cycle {
				delete(left, n.start(h))
			}
			if open = open[:from]; n.ring(cycle).Area() > 100*n.snap*n.snap {
				cycles = append(cycles, cycle)
			}
		}
	}
	return cycles
}

// envelope returns the rings that run round the outside of some that cross, the largest first.
func (d *drawing) envelope(rings ...geometry.Ring) (outer []geometry.Ring) {
	n := d.newNetwork(10 * d.epsilon())
	n.edges = make([]edge, 0, cornersOf(rings))
	boxes := make([]geometry.Box, 0, cap(n.edges))
	for _, ring := range rings {
		for a, b := range ring.Edges {
			n.add(stroke{Curve: curve.Line(a, b)})
			boxes = append(boxes, geometry.Ring{a, b}.Bounds().Grow(n.snap))
		}
	}
	for i, k := range n.touching(boxes) {
		e, f := n.edges[i].flat, n.edges[k].flat
		if p, ok := geometry.Intersection(e[0], e[1], f[0], f[1]); ok && d.spend(2000) {
			n.node(p)
		}
	}
	if d.exhausted != nil {
		return nil
	}
	n.tidy()
	n.split(n.snap)
	n.tidy()
	n.prune()
	for _, cycle := range n.boundaries() {
		outer = append(outer, n.ring(cycle).Tidy(d.epsilon()))
	}
	slices.SortStableFunc(outer, func(a, b geometry.Ring) int { return cmp.Compare(b.Area(), a.Area()) })
	return outer
}

// epsilon is the distance within which edges are taken to touch.
func (d *drawing) epsilon() float64 { return 1e-5 * d.mm }
