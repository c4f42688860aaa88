package nesting

import (
	"math"
	"math/bits"
	"slices"
)

// admit tries to get more area into the best answer: one more piece, or some in exchange for others.
func (w *walker) admit() {
	w.load(&w.best.layout)
	w.effort += 1000
	chosen := w.pressing()
	w.openFlawed(chosen)
	in, out := w.trade(chosen)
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
		w.now.spots[piece], w.turns[piece] = spot{bin: unplaced}, 0
		w.puts++
	}
	// Most attempts are hopeless, so each length of attempt gets as much time in all: twice as long is half as often.
	sweeps := briefSweeps << bits.TrailingZeros32(w.random.Uint32()|1<<sweepDoublings)
	isRefused := func(piece int32) bool { return w.Waits(piece, w.turns) || !w.fit.move(piece, false) }
	if !slices.ContainsFunc(in, isRefused) && (w.separate(1, sweeps) == 0 || w.fit.compact()) {
		w.offer()
	}
}

// pressing returns a piece that is left out and whose turn it is: mostly a pressing one.
func (w *walker) pressing() int32 {
	chosen := int32(-1)
	for _, i := range w.random.Perm(len(w.Parts)) {
		if piece := int32(i); w.turns[i] == 0 && !w.Waits(piece, w.turns) && (chosen < 0 || w.Parts[i].Tier < w.Parts[chosen].Tier && w.random.IntN(8) > 0) {
			chosen = piece
		}
	}
	return chosen
}

// openFlawed adds an unused unit for a piece, if there is one. It has defects or an odd shape, or the first answer would have taken it.
func (w *walker) openFlawed(piece int32) {
	for _, r := range w.random.Perm(len(w.Supplies)) {
		if supply := w.Supplies[r]; len(w.defects[r]) > 0 && !w.isRoll(r) && supply.Material == w.Parts[piece].Material && supply.Area >= w.Parts[piece].Area*(1-1e-6) &&
			!slices.ContainsFunc(w.now.bins, func(b bin) bool { return b.supply == r }) {
			w.open(bin{r, w.usable[r].Hi.X})
			return
		}
	}
}

// trade returns pieces to put in, with a given one first, and pieces of one bin to take out for them.
// Of some random trades it takes the one that gains least, since that is the likeliest to succeed.
func (w *walker) trade(chosen int32) (in, out []int32) {
	var placed, left []int32
	for i, pc := range w.Parts {
		switch piece := int32(i); {
		case pc.Material != w.Parts[chosen].Material || pc.Tier < w.Parts[chosen].Tier || piece == chosen:
		case w.turns[i] == 0:
			left = append(left, piece)
		case pc.Stack < 0:
			placed = append(placed, piece)
		default:
			if _, last := w.Span(piece, w.turns); last == math.MaxInt64 { // none waits for it
				placed = append(placed, piece)
			}
		}
	}
	some := func(list, from []int32, most int) []int32 {
		for range w.random.IntN(most + 1) {
			if len(from) == 0 {
				break
			}
			if piece := from[w.random.IntN(len(from))]; !slices.Contains(list, piece) && (len(list) == 0 || w.turns[piece] == w.turns[list[0]]) {
				list = append(list, piece)
			}
		}
		return list
	}
	in = []int32{chosen}
	least := w.areaOf(in)
	for range 1<<w.random.IntN(tradeDoublings) - 1 {
		more, less := some([]int32{chosen}, left, mostTraded-1), some(nil, placed, mostTraded)
		// Pieces that are less pressing may be given up for nothing.
		isWorth := !slices.ContainsFunc(less, func(piece int32) bool { return w.Parts[piece].Tier == w.Parts[chosen].Tier })
		isEven := !slices.ContainsFunc(more, func(piece int32) bool { return w.Parts[piece].Tier > w.Parts[chosen].Tier })
		if gain := w.areaOf(more) - w.areaOf(less); gain < least && (isWorth || isEven && gain > 1e-6*w.MeanArea) {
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
