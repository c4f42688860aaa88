package nesting

import (
	"math"
	"math/bits"
	"slices"
)

// admit tries to get more area into the best answer: one more piece, or some pieces in exchange for others.
func (w *worker) admit() {
	w.load(&w.best.layout)
	w.effort += 1000
	chosen := w.drawMissing()
	w.openFlawed(chosen)
	in, out := w.exchange(chosen)
	free := 0.0
	for _, b := range w.now.bins {
		free += w.Supplies[b.supply].Area
	}
	for _, placed := range w.best.Placed {
		free -= placed
	}
	if free-w.areaOf(in)+w.areaOf(out) <= -1e-6*w.MeanArea {
		return
	}
	for _, piece := range out {
		w.lift(piece)
		w.now.spots[piece], w.binNumbers[piece] = spot{bin: unplaced}, 0
		w.changes++
	}
	// Most attempts fail, so every length of attempt gets the same time in all: one that is twice as long is made half as often.
	sweeps := briefSweeps << bits.TrailingZeros32(w.random.Uint32()|1<<sweepDoublings)
	isRefused := func(piece int32) bool { return w.Waits(piece, w.binNumbers) || !w.fit.move(piece, false) }
	if !slices.ContainsFunc(in, isRefused) && (w.separate(1, sweeps) == 0 || w.fit.compact()) {
		w.offer()
	}
}

// drawMissing draws a piece that is left out and waits for no other, most often one of the most pressing tier.
func (w *worker) drawMissing() int32 {
	chosen := int32(-1)
	for _, i := range w.random.Perm(len(w.Parts)) {
		if piece := int32(i); w.isDue(piece) && (chosen < 0 || w.Parts[i].Tier < w.Parts[chosen].Tier && w.random.IntN(8) > 0) {
			chosen = piece
		}
	}
	return chosen
}

// openFlawed adds an unused sheet with defects or an odd shape for a piece, if there is
// one. The first answer has taken every plain sheet that could help.
func (w *worker) openFlawed(piece int32) {
	for _, r := range w.random.Perm(len(w.Supplies)) {
		if len(w.defects[r]) > 0 && !w.isRoll(r) && w.mayHold(r, piece) && !w.now.uses(r) {
			w.open(bin{r, w.usable[r].Hi.X})
			return
		}
	}
}

// exchange returns pieces to put in, with a given piece first, and pieces of one bin to take out for them. Of some
// random exchanges it takes the one that gains the least area, since that is the likeliest to succeed.
func (w *worker) exchange(chosen int32) (in, out []int32) {
	var placed, left []int32
	for i, pc := range w.Parts {
		switch piece := int32(i); {
		case pc.Material != w.Parts[chosen].Material || pc.Tier < w.Parts[chosen].Tier || piece == chosen:
		case w.binNumbers[i] == 0:
			left = append(left, piece)
		case pc.Stack < 0:
			placed = append(placed, piece)
		default:
			if _, last := w.Span(piece, w.binNumbers); last == math.MaxInt64 { // no placed piece comes after it in its stack
				placed = append(placed, piece)
			}
		}
	}
	some := func(list, from []int32, most int) []int32 {
		for range w.random.IntN(most + 1) {
			if len(from) == 0 {
				break
			}
			if piece := from[w.random.IntN(len(from))]; !slices.Contains(list, piece) && (len(list) == 0 || w.binNumbers[piece] == w.binNumbers[list[0]]) {
				list = append(list, piece)
			}
		}
		return list
	}
	in = []int32{chosen}
	least := w.areaOf(in)
	for range 1<<w.random.IntN(exchangeDoublings) - 1 {
		more, less := some([]int32{chosen}, left, mostExchanged-1), some(nil, placed, mostExchanged)
		// Less pressing pieces may be given up whatever their area. Equally pressing ones go only for more area of their own tier.
		givesUpLesser := !slices.ContainsFunc(less, func(piece int32) bool { return w.Parts[piece].Tier == w.Parts[chosen].Tier })
		staysInTier := !slices.ContainsFunc(more, func(piece int32) bool { return w.Parts[piece].Tier > w.Parts[chosen].Tier })
		if gain := w.areaOf(more) - w.areaOf(less); gain < least && (givesUpLesser || staysInTier && gain > 1e-6*w.MeanArea) {
			in, out, least = more, less, gain
		}
	}
	w.effort += 10 * len(w.Parts)
	return in, out
}

func (j *instance) areaOf(pieces []int32) (area float64) {
	for _, piece := range pieces {
		area += j.Parts[piece].Area
	}
	return area
}
