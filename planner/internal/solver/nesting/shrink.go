package nesting

import (
	"cmp"
	"math"
	"slices"
)

// shrinking is a worker's search for a shorter answer.
type shrinking struct {
	best *answer
	step float64 // the share by which the best answer is to be shortened
	// unfinished is the attempt that the last round's end cut short.
	unfinished *attempt
	pool       []attempt // the failed attempts at the shorter length, the least overlap first
}

// attempt is a layout that could not be separated.
type attempt struct {
	layout
	overlap float64
}

// aim gives the worker an answer to beat.
func (w *worker) aim(best *answer) { w.best, w.pool, w.unfinished = best, w.pool[:0], nil }

// offer takes the layout, which must have no overlap, as the best answer if it is better, and reports whether it was.
func (w *worker) offer() bool {
	a := w.score(&w.now)
	if !a.better(w.best) {
		return false
	}
	w.aim(a)
	for w.lead != nil {
		if lead := w.lead.Load(); !a.better(lead) || w.lead.CompareAndSwap(lead, a) {
			break
		}
	}
	return true
}

// shorten makes one attempt at a shorter answer. To polish, it takes a small step from the best layout itself.
func (w *worker) shorten(polish bool) {
	skew, tries := 0.0, strikes
	if polish {
		skew, tries = 2, 1
	}
	switch {
	case w.unfinished != nil && !polish:
		w.load(&w.unfinished.layout)
		w.unfinished = nil
	case len(w.pool) > 0 && !polish:
		pick := math.Min(math.Abs(w.random.NormFloat64())/4, 0.99)
		w.load(&w.pool[int(pick*float64(len(w.pool)))].layout)
		w.disrupt()
	case !w.squeeze(w.step * math.Pow(w.random.Float64(), skew)):
		w.step = max(w.step/2, lastStep/100)
		return
	}
	overlap := w.separate(tries, idleSweeps)
	if overlap == 0 {
		w.offer()
		return
	}
	failed := attempt{overlap: overlap}
	failed.copyFrom(&w.now)
	switch {
	case w.over():
		w.unfinished = &failed
	case w.fit.compact() && w.offer():
	case w.step > lastStep:
		w.step = max(w.step/2, lastStep)
	default:
		at, _ := slices.BinarySearchFunc(w.pool, overlap, func(a attempt, overlap float64) int { return cmp.Compare(a.overlap, overlap) })
		w.pool = slices.Insert(w.pool, at, failed)
		w.pool = w.pool[:min(len(w.pool), poolSize)]
	}
}

// squeeze loads the best answer with its last bin shorter by a share of all the stock that is used: the
// pieces beyond a random line move left. It reports false if a piece then fits in no bin.
func (w *worker) squeeze(share float64) bool {
	l, last := &w.closest, int32(len(w.best.bins)-1)
	l.copyFrom(&w.best.layout)
	usable := w.usable[l.bins[last].supply]
	by := max(min(share*w.best.Waste/usable.Hi.Y, w.meanSize/2), 1e-6*w.meanSize)
	l.bins[last].end = w.best.reach - by
	line := usable.Lo.X + w.random.Float64()*(w.best.reach-usable.Lo.X)
	var evicted []int32
	for i := range l.spots {
		s := &l.spots[i]
		if s.bin != last {
			continue
		}
		if s.at.X+s.pose.size.X/2 > line {
			s.at.X -= by
		}
		scope, ok := w.scope(s.pose, l.bins[last])
		if s.at = clamp(s.at, scope); !ok {
			s.bin, evicted = unplaced, append(evicted, int32(i))
		}
	}
	w.load(l)
	return !slices.ContainsFunc(evicted, func(piece int32) bool { return !w.fit.move(piece, false) })
}

// disrupt swaps two large pieces that differ, to get a separation out of a local minimum.
func (w *worker) disrupt() {
	large := func() int32 {
		piece := w.random.IntN(len(w.Parts))
		for range 2 {
			if other := w.random.IntN(len(w.Parts)); w.forms[other].size > w.forms[piece].size {
				piece = other
			}
		}
		return int32(piece)
	}
	for range 20 {
		a, b := large(), large()
		first, firstFits := w.inPlaceOf(a, b)
		second, secondFits := w.inPlaceOf(b, a)
		keepsStacks := first.bin == second.bin || len(w.Stacks) == 0
		if w.forms[a] != w.forms[b] && firstFits && secondFits && keepsStacks {
			w.lift(a)
			w.lift(b)
			w.put(a, first)
			w.put(b, second)
			return
		}
	}
}

// inPlaceOf returns a spot for a piece, in a random pose, that is centred on another.
func (w *worker) inPlaceOf(piece, other int32) (spot, bool) {
	s, poses := w.now.spots[other], w.forms[piece].poses
	centre := s.centre()
	s.pose = poses[w.random.IntN(len(poses))]
	scope, ok := w.scope(s.pose, w.now.bins[s.bin])
	s.at = clamp(s.centredOn(centre).at, scope)
	return s, ok
}
