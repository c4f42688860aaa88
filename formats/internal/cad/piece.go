package cad

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/geometry"
)

const (
	maxLoops, maxPoints = 10_000, 500_000
	// joinShare is how near two ends must be to join, as a share of the tolerance.
	joinShare = 0.1
)

// Piece is an outline with its holes, where it is drawn.
type Piece struct {
	Shape geometry.Shape
	Label string
	// Place names its first entity, for messages.
	Place string
}

// loop is a closed path that runs counter-clockwise.
type loop struct {
	path
	ring   geometry.Ring
	bounds geometry.Box
	area   float64
	isHole bool
	piece  *Piece // its own, or the one that it is a hole in
}

func (l *loop) holds(p geometry.Point) bool {
	return l.bounds.Overlaps(geometry.Box{Lo: p, Hi: p}) && l.ring.Contains(p)
}

// Pieces returns them in the order of the file. Their curves are flattened outward, by at most a tolerance.
func (d *Drawing) Pieces(tolerance float64) (pieces []*Piece, err error) {
	joined, err := join(d.strands, joinShare*tolerance)
	if err != nil {
		return nil, err
	}
	loops, err := loopsOf(slices.Concat(d.loops, joined), tolerance)
	if err != nil {
		return nil, err
	}
	// A loop's parent is the last before it that holds it.
	slices.SortStableFunc(loops, func(a, b *loop) int { return cmp.Compare(b.area, a.area) })
	var kept []*loop
	for _, l := range loops {
		if slices.ContainsFunc(kept, func(other *loop) bool { return l.isTwin(other, joinShare*tolerance) }) {
			continue
		}
		if parent := innermost(kept, l.ring[0]); parent != nil && !parent.isHole {
			hole, _ := l.reversed().flatten(tolerance, maxPoints) // it has no more corners than the ring
			l.isHole, l.piece = true, parent.piece
			l.piece.Shape = append(l.piece.Shape, hole)
		} else {
			l.piece = &Piece{Shape: geometry.Shape{l.ring}, Place: l.source.String()}
		}
		kept = append(kept, l)
	}
	for _, label := range d.labels[:min(len(d.labels), maxLoops)] {
		if l := innermost(kept, label.at); l != nil && l.piece.Label == "" {
			l.piece.Label = strings.Join(strings.Fields(label.text), " ")
		}
	}
	slices.SortStableFunc(kept, func(a, b *loop) int { return cmp.Compare(a.source.line, b.source.line) })
	for _, l := range kept {
		if !l.isHole {
			pieces = append(pieces, l.piece)
		}
	}
	return pieces, nil
}

func loopsOf(paths []path, tolerance float64) (loops []*loop, err error) {
	if len(paths) == 0 {
		return nil, errors.New("has no closed outline in its model space, on a layer that is on")
	}
	left := maxPoints
	for _, p := range paths {
		ring, ok := p.flatten(tolerance, left)
		if ok && ring.Area() < 0 {
			p = p.reversed()
			ring, ok = p.flatten(tolerance, left)
		}
		switch left -= len(ring); {
		case !ok || len(loops) == maxLoops:
			return nil, fmt.Errorf("%v takes the drawing past the limit of %d outlines or %d points; is its unit right?", p.source, maxLoops, maxPoints)
		case len(ring) < 3:
			return nil, fmt.Errorf("%v encloses nothing", p.source)
		}
		loops = append(loops, &loop{path: p, ring: ring, bounds: ring.Bounds(), area: math.Abs(ring.Area())})
	}
	return loops, nil
}

// isTwin reports whether one loop is the other, drawn again on top of it.
func (l *loop) isTwin(other *loop, reach float64) bool {
	return other.area-l.area <= 1e-9*l.area && l.bounds.Lo.Sub(other.bounds.Lo).Len() <= reach &&
		!slices.ContainsFunc(l.ring[:min(len(l.ring), 100)], func(p geometry.Point) bool { return other.ring.Distance(p) > reach })
}

func innermost(loops []*loop, p geometry.Point) *loop {
	for _, l := range slices.Backward(loops) {
		if l.holds(p) {
			return l
		}
	}
	return nil
}
