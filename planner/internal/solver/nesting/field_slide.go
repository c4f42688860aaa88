package nesting

import (
	"math"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// depthAt returns an entry that a spot overlaps, and about how deeply. It returns 0 and nil if the spot is free.
func (w *fieldFitter) depthAt(s spot) (float64, *entry) {
	entries := w.around(s)
	for _, e := range entries {
		if depth := w.coreDepth(s, e); depth > 0 {
			return depth, e
		}
	}
	for _, e := range entries {
		a, b := w.placed(s.pose, s.at), w.placed(e.pose, e.at)
		w.gauge.Contacts = w.gauge.Contacts[:0]
		if square := w.gauge.Touch(&a, &b, w.gapTo(e)+w.skin); square > 0 {
			return math.Sqrt(square), e
		}
	}
	return 0, nil
}

// coreDepth returns how deep the cores of a spot are in an entry, or 0 if that is too little to be sure of.
func (w *fieldFitter) coreDepth(s spot, e *entry) float64 {
	a, b := w.placed(s.pose, s.at), w.placed(e.pose, e.at)
	if depth := math.Sqrt(w.gauge.Weigh(&a, &b, w.gapTo(e))); depth > 0.03*(s.pose.form.size+e.pose.form.size) {
		return depth
	}
	return 0
}

func (w *fieldFitter) advance(s *spot, end float64) bool {
	var blocker *entry
	for s.at.X <= end {
		depth := 0.0
		if blocker != nil { // the piece that was last in the way is the likeliest to be in the way again
			depth = w.coreDepth(*s, blocker)
		}
		if depth == 0 {
			depth, blocker = w.depthAt(*s)
		}
		if depth == 0 && w.isApart(*s, -1) {
			return true
		}
		if s.at.X == end {
			break
		}
		s.at.X = min(s.at.X+min(max(depth, 0.1*s.pose.form.size), 0.5*max(s.pose.form.size, w.meanSize)), end)
	}
	return false
}

var slides = [...]geometry.Point{{X: -1}, {Y: -1}, {X: -0.5, Y: 1}, {X: -0.5, Y: -1}}

func (w *fieldFitter) settle(s *spot, scope geometry.Box) {
	best, size := *s, s.pose.form.size
	for step, tries := 0.16*size, 0; step > 0.004*size && tries < 80; {
		before := best.at
		for _, way := range slides {
			next := best
			if next.at = clamp(best.at.Add(way.Times(step)), scope); next.at.X+next.at.Y/4 < best.at.X+best.at.Y/4 {
				tries++
				if _, blocker := w.depthAt(next); blocker == nil {
					best = next
					break
				}
			}
		}
		if best.at == before {
			step /= 3
		}
	}
	if best != *s && w.isApart(best, -1) {
		*s = best
	}
}
