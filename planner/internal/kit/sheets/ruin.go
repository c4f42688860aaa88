package sheets

import "github.com/cutplan/cutplan/planner/internal/kit/trial"

// ruin takes a few pieces off a few of the trial's sheets.
func (w *walker) ruin() {
	if len(w.Trial.Sheets) == 0 {
		return
	}
	for range 1 + w.dice.IntN(maxRuined) {
		if i := w.Pick(w.dice.Rand); w.Trial.Sheets[i].pieces > 0 {
			t := w.Edit(i)
			w.takeOff(t, t.Ruin(&w.dice, w.buffer[:0]))
		}
	}
	for i := len(w.Trial.Sheets) - 1; len(w.Supplies) > 1 && i >= 0; i-- {
		if t := w.Trial.Sheets[i]; t.pieces == 0 && !t.shortened {
			w.freed = append(w.freed, t.turn)
			w.release(i)
		}
	}
}

// takeOff queues the pieces that have come off a sheet.
func (w *walker) takeOff(t *sheet, pieces []int32) {
	for _, piece := range pieces {
		w.Line, w.turns[piece] = append(w.Line, trial.Waiting{Piece: piece, Taken: true}), 0
	}
	w.buffer, t.pieces = pieces, t.pieces-len(pieces)
}

// enlist adds a new sheet to the trial, to be cut last.
func (w *walker) enlist(t *sheet) {
	w.lastTurn++
	t.turn, t.shortened = w.lastTurn, false
	w.note(t)
	w.Trial.Sheets, w.Trial.Cost = append(w.Trial.Sheets, t), w.Trial.Cost+w.Supplies[t.supply].Cost
	w.taken[t.supply]++
}

// note records that a sheet's pieces are cut in that sheet's turn.
func (w *walker) note(t *sheet) {
	w.buffer = t.Pieces(w.buffer[:0])
	for _, piece := range w.buffer {
		w.turns[piece] = t.turn
	}
}

// release gives the trial's ith sheet, which is empty, back to its supply.
func (w *walker) release(i int) {
	supply := w.Trial.Sheets[i].supply
	w.Drop(i, w.Supplies[supply].Cost)
	w.taken[supply]--
}
