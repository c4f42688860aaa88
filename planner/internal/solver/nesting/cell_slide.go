package nesting

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

func (w *cellFitter) advance(s *spot, end float64) bool {
	for s.at.X <= end {
		// The line is searched in stretches, so that a place near the start is found without looking further.
		stretch, free := min(end-s.at.X, 4*w.meanSize), 0.0
		spans := w.trace(*s, axes[0], -w.fuzz, stretch+2*w.fuzz, nil)
		slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
		for i := 0; i < len(spans) && spans[i].from < free-w.fuzz; i++ {
			free = max(free, spans[i].to)
		}
		w.effort += 10 * len(spans)
		if s.at.X += free; free <= stretch+w.fuzz {
			return true
		}
	}
	return false
}

func (w *cellFitter) settle(s *spot, scope geometry.Box) {
	for n := range 4 {
		r := axes[1-n%2]
		stop, _ := r.within(&scope, s.at, -2*w.meanSize, 0)
		for _, sp := range w.trace(*s, r, min(stop, 0), 0, nil) {
			if sp.from < -w.fuzz {
				stop = max(stop, min(sp.to, 0))
			}
		}
		if s.at = s.at.Add(r.along.Times(min(stop, 0))); n > 0 && stop > -w.meanSize/1000 {
			return
		}
	}
}

// trace returns the spans of a pose along a line, between two distances from its spot.
func (w *cellFitter) trace(s spot, r ray, from, to float64, weights []float32) []span {
	spans, path := w.spans[:0], geometry.Ring{s.at.Add(r.along.Times(from)), s.at.Add(r.along.Times(to))}.Bounds()
	cover := s.pose.cover
	for _, e := range w.near(s.bin, geometry.Box{Lo: path.Lo.Add(cover.Lo), Hi: path.Hi.Add(cover.Hi)}) {
		cells, seen := w.cells(s.pose, e.pose), path.Add(e.at.Times(-1)).Grow(-w.fuzz)
		next := span{origin: s.at.Sub(e.at), weight: 1}
		if weights != nil {
			next.weight = float64(weights[e.piece]) * w.importance[e.piece]
		}
		for i := range cells {
			if next.cell = &cells[i]; next.cell.box.Overlaps(seen) {
				if w.effort += 8; next.cell.cross(&next, r, next.origin, w.fuzz) && next.from < to && from < next.to {
					spans = append(spans, next)
				}
			}
		}
		w.effort += 6 + len(cells)/2
	}
	w.spans = spans
	return spans
}
