package cad

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// addMarks gives each piece the marks and the open lines that lie on it. Open lines elsewhere may be an outline with a gap.
func (d *drawing) addMarks(pieces []*piece, marks []stroke, open []edge) error {
	lines := make([]edge, 0, len(marks)+len(open))
	for _, s := range marks {
		if !d.spend(strokePrice) {
			return d.exhausted
		}
		if lines = append(lines, edge{stroke: s, flat: d.along(s.Curve)}); s.Kind == curve.Text {
			lines[len(lines)-1].flat = midline(s.Curve)
		}
	}
	lines = append(lines, open...)
	onPieces := d.assignLines(pieces, lines)
	if d.exhausted != nil {
		return d.exhausted
	}
	var stray, inner []edge
	var lost tally
	for i, e := range lines {
		switch isOpen := i >= len(marks); {
		case isOpen && onPieces[i] < 0.5:
			stray = append(stray, e)
		case isOpen:
			inner = append(inner, e)
		case d.isGarment && e.from.layer == innerLayer: // these are often not graded, and so miss the other sizes
		case onPieces[i] == 0 && e.Kind != curve.Text:
			lost.addf("%v is a mark that lies on no piece, and is left out; if it is to be cut, say so with --layer", e.from)
		}
	}
	lost.tell(d.warnf)
	return d.checkStray(stray, pieces, d.describeInner(inner))
}

// assignLines adds to each piece's marks the parts of the lines that lie on it. It returns the share of each line that lies within outlines.
func (d *drawing) assignLines(pieces []*piece, lines []edge) []float64 {
	boxes, near, shares := make([]geometry.Box, 0, len(pieces)+len(lines)), make([][]int, len(pieces)), make([]float64, len(lines))
	for _, p := range pieces {
		boxes = append(boxes, p.bounds.Grow(d.flattener.Tolerance))
	}
	for _, e := range lines {
		boxes = append(boxes, geometry.Ring(e.flat).Bounds().Grow(d.epsilon()))
	}
	for i, k := range d.touching(boxes) {
		if i < len(pieces) && k >= len(pieces) {
			near[i] = append(near[i], k-len(pieces))
		}
	}
	for i, p := range pieces {
		slices.Sort(near[i])
		for _, k := range near[i] {
			shape, bounds := geometry.Shape{p.ring}, boxes[len(pieces)+k]
			for _, hole := range p.holes {
				if hole.bounds.Grow(d.flattener.Tolerance).Overlaps(bounds) {
					shape = append(shape, hole.ring)
				}
			}
			if !d.spend(10 * len(p.holes)) {
				return shares
			}
			kept, share := d.clip(lines[k], shape)
			p.marks, shares[k] = append(p.marks, kept...), shares[k]+share
		}
		p.marks = merged(p.marks)
	}
	return shares
}

// clip returns the parts of a line that lie on a shape, and the share of the line that is within the outline. The rest would be
// drawn on a neighbouring piece. A line that only follows the shape's edges is no mark.
func (d *drawing) clip(e edge, shape geometry.Shape) (kept []stroke, share float64) {
	whole, length, hasInner, price := true, lengthOf(e.flat), false, 400+2*distancePrice*cornersOf(shape)
	for i, b := range e.flat[1:] {
		a := e.flat[i]
		stops := []geometry.Point{b}
		for _, ring := range shape {
			for p, q := range ring.Edges {
				if at, ok := geometry.Intersection(a, b, p, q); ok {
					stops = append(stops, at)
				}
			}
		}
		if !d.spend(price * len(stops)) {
			return nil, 0
		}
		slices.SortFunc(stops, func(p, q geometry.Point) int { return cmp.Compare(p.Sub(a).Len(), q.Sub(a).Len()) })
		for _, to := range stops {
			middle := a.Add(to).Times(0.5)
			isOnEdge := shape.Distance(middle) <= 1.1*d.flattener.Tolerance
			if isOnEdge || shape[0].Contains(middle) {
				share += cmp.Or(to.Sub(a).Len(), d.epsilon()) / cmp.Or(length, d.epsilon())
			}
			if isOnEdge || shape.Contains(middle) {
				kept, hasInner = append(kept, stroke{curve.Line(a, to), e.from, e.order}), hasInner || !isOnEdge
			} else {
				whole = false
			}
			a = to
		}
	}
	switch {
	case !hasInner, e.Kind == curve.Text && share < 0.5:
		return nil, share
	case whole || e.Kind == curve.Text:
		return []stroke{e.stroke}, share
	}
	return kept, share
}

// chain is open lines that hang together.
type chain struct {
	first  edge
	length float64
	points geometry.Ring
	ends   []edge // each cut down to its loose end
}

func chainsOf(lines []edge) (chains []*chain) {
	around, reached, seen := map[int][]int{}, map[int]bool{}, make([]bool, len(lines))
	for i, e := range lines {
		for _, node := range e.ends {
			around[node] = append(around[node], i)
		}
	}
	for first := range lines {
		c := &chain{first: lines[first]}
		for todo := []int{first}; len(todo) > 0; todo = todo[1:] {
			if seen[todo[0]] {
				continue
			}
			e := lines[todo[0]]
			seen[todo[0]], c.length, c.points = true, c.length+lengthOf(e.flat), append(c.points, e.flat...)
			for k, node := range e.ends {
				if len(around[node]) == 1 {
					c.ends = append(c.ends, edge{stroke: e.stroke, flat: []geometry.Point{e.flat[k*(len(e.flat)-1)]}})
				}
				if !reached[node] {
					todo, reached[node] = append(todo, around[node]...), true
				}
			}
		}
		if c.points != nil {
			chains = append(chains, c)
		}
	}
	return chains
}

// gap returns the distance between the ends of a chain that has just two.
func (c *chain) gap() float64 {
	if len(c.ends) != 2 {
		return math.Inf(1)
	}
	return c.ends[0].flat[0].Sub(c.ends[1].flat[0]).Len()
}

// describeInner notes the open lines on pieces, and returns the widest gap among the lines that may be meant as holes.
func (d *drawing) describeInner(lines []edge) (widest float64) {
	var open, nearlyClosed tally
	chains := chainsOf(lines)
	for _, c := range chains {
		if c.gap() < min(c.length/10, maxJoin*d.mm/2) {
			widest = max(widest, c.gap())
		}
	}
	for _, c := range chains {
		if c.gap() < c.length/10 {
			nearlyClosed.addf("%v is taken for a mark, since it is open at %s; if it is a hole, close it with --join %s",
				c.first.from, d.place(c.ends[0].flat[0]), d.joinFor(max(c.gap(), widest)))
		} else {
			open.addf("%v is an open line on a piece, and goes with it as a mark, on a layer apart from its edges", c.first.from)
		}
	}
	open.tell(d.notef)
	nearlyClosed.tell(d.warnf)
	return widest
}

// joinFor returns a value of --join that closes a gap.
func (d *drawing) joinFor(gap float64) string { return curve.Decimal(math.Ceil(gap/d.mm*10+0.01) / 10) }

// checkStray refuses open lines beside the pieces if they look like an outline, and otherwise leaves them out. The --join that it
// advises closes holeGap too.
func (d *drawing) checkStray(lines []edge, pieces []*piece, holeGap float64) error {
	const shortest, nearMiss = 20, 2 // mm
	var left tally
	chains := chainsOf(lines)
	slices.SortStableFunc(chains, func(a, b *chain) int { return cmp.Compare(b.length, a.length) })
	long := slices.DeleteFunc(slices.Clone(chains), func(c *chain) bool { return c.length <= shortest*d.mm && len(pieces) > 0 })
	ends, boxes := looseEnds(long, nearMiss*d.mm)
	for i, k := range d.touching(boxes) {
		if ends[i].order != ends[k].order || !ends[i].IsStraight() {
			return d.openAt(ends[i], max(ends[i].flat[0].Sub(ends[k].flat[0]).Len(), holeGap, d.widestGap(chains)))
		}
	}
	for _, c := range chains {
		if !d.spend(2 * pointPrice * len(c.points)) {
			return d.exhausted
		}
		hull := c.points.Hull()
		surrounds := func(p *piece) bool { return hull.Contains(p.bounds.Lo) && hull.Contains(p.bounds.Hi) }
		isWide := len(hull) > 2 && hull.Area() > math.Pow(hull.Perimeter(), 2)/200 && c.length > shortest*d.mm
		looksLikeOutline := isWide && (c.gap() < c.length/2 || d.spend(6*len(pieces)*len(hull)) && slices.ContainsFunc(pieces, surrounds))
		if len(pieces) == 0 || looksLikeOutline {
			return d.openAt(append(c.ends, c.first)[max(len(c.ends)-1, 0)], max(c.gap(), holeGap, d.widestGap(chains)))
		}
		left.addf("%v, at %s, is an open line beside the pieces, and is left out", c.first.from, d.place(c.first.flat[0]))
	}
	left.tell(d.warnf)
	return nil
}

// looseEnds returns the ends of some chains, each with a box. Two boxes touch if their ends are within reach along both axes.
func looseEnds(chains []*chain, reach float64) (ends []edge, boxes []geometry.Box) {
	for _, c := range chains {
		for _, e := range c.ends {
			ends, boxes = append(ends, e), append(boxes, boxAt(e.flat[0], reach/2))
		}
	}
	return ends, boxes
}

// widestGap returns the greatest distance from a loose end to its nearest neighbour, among the gaps that --join would be advised for.
func (d *drawing) widestGap(chains []*chain) (widest float64) {
	reach := maxJoin * d.mm / 2
	ends, boxes := looseEnds(chains, reach)
	nearest := slices.Repeat([]float64{reach}, len(ends))
	for i, k := range d.touching(boxes) {
		a, b := ends[i], ends[k]
		if isOneLine := a.IsStraight() && slices.Equal(a.Points, b.Points); !isOneLine {
			gap := a.flat[0].Sub(b.flat[0]).Len()
			nearest[i], nearest[k] = min(nearest[i], gap), min(nearest[k], gap)
		}
	}
	for _, gap := range nearest {
		if gap < reach {
			widest = max(widest, gap)
		}
	}
	return widest
}

func (d *drawing) openAt(end edge, gap float64) error {
	advice := "close it"
	if gap < maxJoin*d.mm/2 {
		advice = "close it, or give --join " + d.joinFor(gap)
	}
	return fmt.Errorf("%v leaves its outline open at %s; %s; if it is no outline, give --layer '%.40s=ignore'",
		end.from, d.place(end.flat[0]), advice, end.from.optionName())
}
