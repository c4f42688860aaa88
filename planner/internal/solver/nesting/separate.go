package nesting

type pair struct{ a, b int32 }

type conflict struct {
	pair
	overlap float64
}

// hasMoved reports whether a piece is placed, and not as in the best answer. Only such a piece can overlap another.
func (w *worker) hasMoved(piece int) bool {
	return w.now.spots[piece].bin != unplaced && w.now.spots[piece] != w.best.spots[piece]
}

// findConflicts finds all the conflicts, and returns the total overlap.
func (w *worker) findConflicts() float64 {
	w.suspects = w.suspects[:0]
	for i := range w.now.spots {
		if w.suspected[i] = w.hasMoved(i); w.suspected[i] {
			w.suspects = append(w.suspects, int32(i))
		}
	}
	return w.updateConflicts()
}

// hidden returns a piece with an overlap that only the exact test finds, or -1.
func (w *worker) hidden() int32 {
	for i, s := range w.now.spots {
		if w.hasMoved(i) && !w.fit.isApart(s, int32(i)) {
			return int32(i)
		}
	}
	return -1
}

func (w *worker) isValid() bool { return w.findConflicts() == 0 && w.hidden() < 0 }

// updateConflicts lists the conflicts of the suspects, keeps as suspects only the pieces in a conflict, and returns the total overlap.
func (w *worker) updateConflicts() (total float64) {
	w.conflicts = w.conflicts[:0]
	for _, piece := range w.suspects {
		s := w.now.spots[piece]
		for _, e := range w.near(s.bin, s.cover()) {
			if w.suspected[e.piece] && e.piece <= piece {
				continue
			}
			if overlap := w.fit.overlapOf(s, e) * w.importance[piece] * w.importance[e.piece]; overlap > 0 {
				w.conflicts, total = append(w.conflicts, conflict{pair{piece, e.piece}, overlap}), total+overlap
			}
		}
	}
	for _, piece := range w.suspects {
		w.suspected[piece] = false
	}
	w.suspects = w.suspects[:0]
	for _, c := range w.conflicts {
		for _, piece := range [2]int32{c.a, c.b} {
			if !w.suspected[piece] && int(piece) < len(w.Parts) {
				w.suspected[piece], w.suspects = true, append(w.suspects, piece)
			}
		}
	}
	return total
}

// reweigh makes each conflict count for more, the worst the most, and lets the other pairs decay.
func (w *worker) reweigh() {
	worst := 0.0
	for _, c := range w.conflicts {
		worst = max(worst, c.overlap)
	}
	w.weights.decay(decay)
	for _, c := range w.conflicts {
		w.weights.grow(c.pair, (minGrowth+(maxGrowth-minGrowth)*c.overlap/worst)/decay)
	}
	w.effort += 20 * len(w.conflicts)
}

// separate moves pieces until none overlap, or until it makes no progress. It leaves
// the layout with the least overlap, and returns that overlap.
func (w *worker) separate(strikes, sweeps int) float64 {
	w.weights.reset()
	least := w.confirm(w.findConflicts())
	w.closest.copyFrom(&w.now)
	// A few pieces have few ways to lie, so they are given up sooner.
	sweeps = min(sweeps, 10*len(w.Parts))
	for left := strikes; left > 0 && least > 0 && !w.over(); left-- {
		before := least
		for idle := 0; idle < sweeps && least > 0 && !w.over(); idle++ {
			w.sweep()
			if total := w.confirm(w.updateConflicts()); total < least {
				if total < least*realGain {
					idle = 0
				}
				least = total
				w.closest.copyFrom(&w.now)
			}
			w.reweigh()
		}
		if least < before*realGain {
			left = strikes + 1
		}
		w.load(&w.closest)
		w.findConflicts()
	}
	return least
}

// confirm returns a total overlap that is above 0 as it is. A total of 0 is checked by the exact test. If
// that finds an overlap, confirm moves the piece away and returns a new total above 0.
func (w *worker) confirm(total float64) float64 {
	if total > 0 {
		return total
	}
	piece := w.hidden()
	if piece < 0 {
		return 0
	}
	if w.lift(piece); !w.fit.move(piece, false) {
		w.put(piece, w.now.spots[piece])
	}
	return w.findConflicts() + w.touch
}

// sweep moves each piece that overlaps, in a random order.
func (w *worker) sweep() {
	w.random.Shuffle(len(w.suspects), func(i, k int) { w.suspects[i], w.suspects[k] = w.suspects[k], w.suspects[i] })
	for i, piece := range w.suspects {
		if i%64 == 63 && w.over() {
			return
		}
		w.lift(piece)
		w.fit.move(piece, true)
	}
}
