package cad

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// relation is how a loop lies to a larger loop.
type relation int

const (
	apart     relation = iota
	inside             // and clear of its edge
	duplicate          // the same, drawn again
	notch              // small, and on or across its edge
	across             // too large to be a notch
)

func (d *drawing) relate(small, large *loop) relation {
	const notchShare = 0.2
	near := small.bounds.Grow(d.epsilon())
	isNear := false
	for a, b := range large.ring.Edges {
		isAside := max(a.X, b.X) <= near.Lo.X || min(a.X, b.X) >= near.Hi.X || max(a.Y, b.Y) <= near.Lo.Y || min(a.Y, b.Y) >= near.Hi.Y
		isNear = isNear || !isAside
	}
	d.spend(4 * len(large.ring))
	if isNear {
		_, isNear = d.crossing(large.ring, small.ring)
	}
	if !isNear && d.holds(large, small.ring[0]) {
		return inside
	}
	if !isNear {
		return apart
	}
	if small.area > 0.8*large.area && d.follows(small.ring, large.ring) && d.follows(large.ring, small.ring) {
		return duplicate
	}
	if !d.spend(2*len(small.ring)*len(large.ring) + 50*(len(small.ring)+len(large.ring))) {
		return apart
	}
	switch shared := (geometry.Shape{small.ring}).Shared(geometry.Shape{large.ring}); {
	case shared < min(small.area/50, small.ring.Perimeter()*d.flattener.Tolerance): // side by side
		return apart
	case small.area < notchShare*large.area:
		return notch
	}
	return across
}

// follows reports whether a ring stays as near to another as two flattenings of the same curve do.
func (d *drawing) follows(ring, other geometry.Ring) bool {
	for i := 0; i < len(ring); i += 1 + len(ring)/200 {
		if !d.spend(distancePrice*len(other)) || other.Distance(ring[i]) > 1.1*d.flattener.Tolerance {
			return false
		}
	}
	return true
}

// arrange gives each loop its parent. It returns the loops that have no parent, and the pairs that cross. A loop that is drawn twice counts once.
func (d *drawing) arrange(loops []*loop) (roots []*loop, crossed [][2]*loop) {
	slices.SortStableFunc(loops, func(a, b *loop) int { return cmp.Compare(b.area, a.area) })
	boxes, larger := make([]geometry.Box, len(loops)), make([][]int, len(loops))
	for i, l := range loops {
		boxes[i] = l.bounds.Grow(d.epsilon())
	}
	for i, k := range d.touching(boxes) {
		if larger[k] = append(larger[k], i); !d.spend(100) {
			return nil, nil
		}
	}
	for k, l := range loops {
		slices.Sort(larger[k])
		for _, i := range slices.Backward(larger[k]) {
			if other := loops[i]; other.place != duplicate && l.parent == nil && d.spend(1) {
				switch how := d.relate(l, other); {
				case how == across, how == notch && other.parent != nil && !other.bounds.Holds(l.bounds):
					l.unclear, crossed = true, append(crossed, [2]*loop{l, other})
				case how != apart:
					l.parent, l.place = other, how
				}
			}
		}
		if l.parent == nil {
			roots = append(roots, l)
		} else if l.place != duplicate {
			l.parent.children = append(l.parent.children, l)
		}
	}
	for _, l := range loops { // by the file's order, since the areas in copies of a piece differ by rounding
		slices.SortStableFunc(l.children, func(a, b *loop) int { return a.first.order - b.first.order })
	}
	return roots, crossed
}

// frameOption is the name under which --layer settles whether a rectangle round the parts is a piece.
const frameOption = "frame"

// unframed replaces each frame by what lies in it.
func (d *drawing) unframed(roots []*loop, texts []stroke) (parts []*loop) {
	var frames, doubts tally
	given, labels := d.given[frameOption], make([]geometry.Point, len(texts))
	for i, t := range texts {
		labels[i] = midline(t.Curve)[1]
	}
	for level := 0; len(roots) > 0; level++ {
		isFrame := map[*loop]bool{}
		for _, l := range roots {
			mayBe := len(l.children) > 0 && l.isRectangle() && cmp.Or(given, d.givenFor(l.first.from.layer)) != cut
			isFrame[l] = mayBe && (given != "" && level == 0 || d.looksLikeFrame(l, labels))
			if mayBe && !isFrame[l] && level == 0 && d.couldBeFrame(l) {
				doubts.addf("%v is taken for a piece, and what lies in it for holes; if it is a frame round the parts, give --layer frame=ignore", l.first.from)
			}
		}
		// A frame holds all the parts. A rectangle with parts beside it is itself a part, with others nested in it.
		hasOthers := given == "" && slices.ContainsFunc(roots, func(l *loop) bool { return !isFrame[l] && (len(l.children) > 0 || !l.isRectangle()) })
		var next []*loop
		for _, l := range roots {
			if size := l.bounds.Size(); isFrame[l] && !hasOthers {
				frames.addf("%v, of %.6g x %.6g, is taken for a frame round the parts; if it is a piece, give --layer frame=cut", l.first.from, size.X, size.Y)
				next = append(next, l.children...)
			} else {
				parts = append(parts, l)
			}
		}
		roots = next
	}
	frames.tell(d.warnf)
	doubts.tell(d.warnf)
	return parts
}

// couldBeFrame reports whether a rectangle's layer is named like stock, or it has holes that are large and not round, like parts.
func (d *drawing) couldBeFrame(l *loop) bool {
	const smallest = 50 // mm across
	others := slices.DeleteFunc(slices.Clone(l.children), func(hole *loop) bool { return hole.isCircle() || hole.bounds.Size().Len() < smallest*d.mm })
	if len(others) > 0 && !slices.ContainsFunc(l.children, d.isBoltSized) && (areaOf(l.children) > l.area/20 || len(l.children) > 2) {
		return true
	}
	return d.named(l.first.from.layer, stockName) || len(others) > 1 && (areaOf(l.children) > 0.45*l.area || d.isPage(l))
}

func (d *drawing) isPage(l *loop) bool {
	near := d.page.Size().Len() / 200
	return d.page.Grow(near).Holds(l.bounds) && l.bounds.Grow(near).Holds(d.page)
}

// areAlike reports whether loops are all rectangles or all of one area, as the openings in a panel often are.
func areAlike(loops []*loop) bool {
	return !slices.ContainsFunc(loops, func(l *loop) bool { return !l.isRectangle() }) ||
		!slices.ContainsFunc(loops, func(l *loop) bool { return math.Abs(l.area/loops[0].area-1) > 0.01 })
}

func areaOf(loops []*loop) (area float64) {
	for _, l := range loops {
		area += l.area
	}
	return area
}

// looksLikeFrame reports whether the loops in a rectangle are more like parts than like holes.
func (d *drawing) looksLikeFrame(l *loop, labels []geometry.Point) bool {
	likeParts := slices.DeleteFunc(slices.Clone(l.children), func(child *loop) bool {
		isLabelled := len(l.children) > 1 && d.exhausted == nil && slices.ContainsFunc(labels, func(p geometry.Point) bool { return d.holds(child, p) })
		hasHoles := len(child.children) > 0 && !d.isCounterbore(child.children[0])
		return !isLabelled && !hasHoles && !d.isLayerOfParts(child.first.from.layer, l.first.from.layer)
	})
	if d.isSheetOfParts(l) {
		return true
	}
	if first := l.children[0]; !first.isRectangle() && !first.isCircle() && first.bounds.Grow(l.bounds.Size().Len()/200).Holds(l.bounds) {
		return true // as a hole, it would leave nothing of the piece
	}
	if first := l.children[0]; len(l.children) == 1 && len(first.children) > 0 && first.first.from.layer == l.first.from.layer {
		isMargin := first.isRectangle() && first.area > 0.8*l.area
		return isMargin || len(first.children) > 1 && !slices.ContainsFunc(first.children, func(hole *loop) bool { return !hole.isCircle() })
	}
	return areaOf(likeParts) > 0.3*areaOf(l.children)
}

// isLayerOfParts reports whether the names of two layers say that the inner one has the parts, and the outer one has not.
func (d *drawing) isLayerOfParts(inner, outer string) bool {
	return inner != outer && d.named(inner, partName) && !d.named(inner, holeName) && !d.named(outer, partName, cutName)
}

// isSheetOfParts reports whether a rectangle fills the page, and holds three or more loops of several shapes, none as small as a bolt hole.
func (d *drawing) isSheetOfParts(l *loop) bool {
	if !d.isPage(l) || len(l.children) < 3 || slices.ContainsFunc(l.children, d.isBoltSized) {
		return false
	}
	return d.couldBeFrame(l) && !areAlike(l.children)
}

// isCounterbore reports whether a loop is a round hole that is drawn in the middle of a wider one.
func (d *drawing) isCounterbore(l *loop) bool {
	// widest and widestBolt are in mm: a bolt of M36 has a counterbore of about 60. A disc that is nested in a hole fills more than share of its width.
	const widest, widestBolt, share = 65, 40, 0.85
	middle := func(l *loop) geometry.Point { return l.bounds.Lo.Add(l.bounds.Hi).Times(0.5) }
	width, outer := l.bounds.Size().X, l.parent.bounds.Size().X
	isForBolt := outer < widest*d.mm && width < min(widestBolt*d.mm, share*outer) && d.spend(distancePrice*len(l.parent.ring)) && l.parent.isCircle()
	return (d.isBoltSized(l.parent) || isForBolt) && l.isCircle() && middle(l).Sub(middle(l.parent)).Len() < 3*d.flattener.Tolerance
}

// isBoltSized reports whether a loop is far more likely a hole for a bolt than a part.
func (d *drawing) isBoltSized(l *loop) bool {
	const widest = 25 // mm
	return max(l.bounds.Size().X, l.bounds.Size().Y) < widest*d.mm
}
