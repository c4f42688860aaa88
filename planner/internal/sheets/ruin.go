package sheets

import "slices"

// ruin takes a few pieces off a few of the trial's sheets.
func (w *walker) ruin() {
	if len(w.trial.sheets) == 0 {
		return
	}
	for range 1 + w.dice.IntN(maxRuined) {
		if i := w.pickSheet(); w.trial.sheets[i].pieces > 0 {
			t := w.edit(i)
			w.takeOff(t, t.Ruin(&w.dice, w.buffer[:0]))
		}
	}
	for i := len(w.trial.sheets) - 1; len(w.Racks) > 1 && i >= 0; i-- {
		if t := w.trial.sheets[i]; t.pieces == 0 && !t.shortened {
			w.freed = append(w.freed, t.turn)
			w.release(i)
		}
	}
}

// pickSheet returns the emptier of two sheets taken at random.
func (w *walker) pickSheet() int {
	a, b := w.dice.IntN(len(w.trial.sheets)), w.dice.IntN(len(w.trial.sheets))
	if w.trial.sheets[b].free > w.trial.sheets[a].free {
		return b
	}
	return a
}

// takeOff puts in line the pieces that have come off a sheet.
func (w *walker) takeOff(t *sheet, pieces []int32) {
	for _, piece := range pieces {
		w.line, w.turns[piece] = append(w.line, waiting{piece: piece, taken: true}), 0
	}
	w.buffer, t.pieces = pieces, t.pieces-len(pieces)
}

// edit returns the trial's own copy of its ith sheet.
func (w *walker) edit(i int) *sheet {
	old := w.trial.sheets[i]
	if slices.Contains(w.fresh, old) {
		return old
	}
	t := w.blank()
	t.copyFrom(old)
	w.trial.sheets[i], w.stale = t, append(w.stale, old)
	return t
}

// blank returns a sheet that only the trial holds, with buffers to reuse.
func (w *walker) blank() *sheet {
	if len(w.spare) == 0 {
		w.spare = append(w.spare, &sheet{Sheet: w.newSheet()})
	}
	t := w.spare[len(w.spare)-1]
	w.spare, w.fresh = w.spare[:len(w.spare)-1], append(w.fresh, t)
	return t
}

// enlist gives the trial a blank sheet, once that is filled in, to be cut last.
func (w *walker) enlist(t *sheet) {
	w.lastTurn++
	t.turn, t.shortened = w.lastTurn, false
	w.note(t)
	w.trial.sheets, w.trial.cost = append(w.trial.sheets, t), w.trial.cost+w.Racks[t.rack].Cost
	w.taken[t.rack]++
}

// note gives a sheet's pieces its turn.
func (w *walker) note(t *sheet) {
	w.buffer = t.Pieces(w.buffer[:0])
	for _, piece := range w.buffer {
		w.turns[piece] = t.turn
	}
}

// release gives the trial's ith sheet, which is empty, back to its rack.
func (w *walker) release(i int) {
	t := w.edit(i)
	w.trial.sheets, w.trial.cost = slices.Delete(w.trial.sheets, i, i+1), w.trial.cost-w.Racks[t.rack].Cost
	w.fresh, w.spare = slices.DeleteFunc(w.fresh, func(other *sheet) bool { return other == t }), append(w.spare, t)
	w.taken[t.rack]--
}
