package nesting

import (
	"cmp"
	"math"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// candidate is a place for the moving piece, and its weighted overlap there.
type candidate struct {
	spot
	cost float64
}

func byCost(a, b candidate) int { return cmp.Compare(a.cost, b.cost) }

// rank inserts a candidate in a short list of the best, which is sorted by cost, unless the whole list costs less.
func rank(top []candidate, c candidate) {
	for i := range top {
		if c.cost < top[i].cost {
			top[i], c = c, top[i]
		}
	}
}

// looksElsewhere draws whether a piece that overlaps at some cost should look for another place. That takes most
// of a move's time, and seldom succeeds until the piece's weights have raised its cost to what other places usually cost.
func (w *worker) looksElsewhere(piece int32, cost float64) bool {
	usual := w.elsewhere[piece]
	return cost >= usual || w.random.Float64() < (cost/usual)*(cost/usual)+leastLooking
}

// noteElsewhere moves the usual cost of a piece's best other place toward the latest cost. Small steps keep it near the median.
func (w *worker) noteElsewhere(piece int32, cost float64) {
	switch usual := &w.elsewhere[piece]; {
	case math.IsInf(cost, 1):
	case *usual == 0:
		*usual = cost
	default:
		*usual = min(max(cost, *usual*(1-usualStep)), *usual*(1+usualStep))
	}
}

// isDue reports whether a piece has no place, and waits for no other piece of its stack.
func (w *worker) isDue(piece int32) bool {
	return w.binNumbers[piece] == 0 && !w.Waits(piece, w.binNumbers)
}

// binsFor returns the bins that a piece's material and stack allow. The list lasts until the next call.
func (w *worker) binsFor(piece int32) []int32 {
	first, last := w.Span(piece, w.binNumbers)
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
