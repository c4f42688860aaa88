package nesting

import (
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// candidate is a place for the moving piece, and its weighted overlap there.
type candidate struct {
	spot
	cost float64
}

// rank puts a candidate among the best few, which are in order, if it is one of them.
func rank(top []candidate, c candidate) {
	for i := range top {
		if c.cost < top[i].cost {
			top[i], c = c, top[i]
		}
	}
}

// binsFor returns the bins that a piece's material and stack allow. The list lasts until the next call.
func (w *walker) binsFor(piece int32) []int32 {
	first, last := w.Span(piece, w.turns)
	w.allowed = w.allowed[:0]
	for b := max(first-1, 0); b < min(last, int64(len(w.now.bins))); b++ {
		if w.Supplies[w.now.bins[b].supply].Material == w.Parts[piece].Material {
			w.allowed = append(w.allowed, int32(b))
		}
	}
	return w.allowed
}

func clamp(p geometry.Point, b geometry.Box) geometry.Point {
	return geometry.Point{X: min(max(p.X, b.Lo.X), b.Hi.X), Y: min(max(p.Y, b.Lo.Y), b.Hi.Y)}
}
