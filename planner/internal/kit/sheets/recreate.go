package sheets

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/trial"
)

// recreate puts the queued pieces back, those with the highest weights first. It gives
// up, and reports false, once the pieces left over weigh too much.
func (w *walker) recreate(allowed float64) bool {
	w.SortLine(w.dice.Rand)
	w.dice.Effort += 12 * len(w.Line)
	for k, p := range w.Line {
		// A step may move thousands of pieces, so it too looks at the clock.
		if k%256 == 255 && w.budget.Late() {
			for _, p := range w.Line[k:] {
				w.Trial.Over = append(w.Trial.Over, p.Piece)
			}
			return false
		}
		if w.place(p) {
			continue
		}
		w.Trial.Over = append(w.Trial.Over, p.Piece)
		if allowed -= w.Weights[p.Piece]; allowed < 0 {
			return false
		}
	}
	return true
}

// place puts a piece where it loses least, or else on a new sheet, and reports whether it could.
func (w *walker) place(p trial.Waiting) bool {
	// While not all can be placed, a piece that was left over comes in only in its turn.
	if w.goal == fuller && !p.Taken && w.Waits(p.Piece, w.turns) {
		return false
	}
	sheets, material := w.Trial.Sheets, w.Parts[p.Piece].Material
	if p.Stuck {
		sheets = w.Fresh
	}
	first, last := w.Span(p.Piece, w.turns)
	var best *sheet
	least := unbeaten
	for _, t := range sheets {
		if first <= t.turn && t.turn <= last && w.Supplies[t.supply].Material == material {
			if loss := t.Weigh(&w.dice, p.Piece, least); loss < least {
				best, least = t, loss
			}
		}
	}
	if w.dice.Effort += 2 * len(sheets); best == nil {
		best = w.open(p.Piece, first, last)
	}
	if best == nil {
		return false
	}
	t := w.Edit(slices.Index(w.Trial.Sheets, best))
	t.Place(&w.dice, p.Piece)
	t.pieces++
	w.turns[p.Piece] = t.turn
	return true
}

// open starts a sheet from a random supply, with a place found for the piece, if the goal allows the cost.
func (w *walker) open(piece int32, first, last int64) *sheet {
	slot := slices.IndexFunc(w.freed, func(turn int64) bool { return first <= turn && turn <= last })
	if w.Trial.Cost+w.Cheapest > w.maxCost || slot < 0 && last < math.MaxInt64 {
		return nil
	}
	from, pc := w.dice.IntN(len(w.Supplies)), &w.Parts[piece]
	for k := range w.Supplies {
		r := (from + k) % len(w.Supplies)
		supply := &w.Supplies[r]
		if w.dice.Effort++; w.taken[r] == supply.Size() || w.Trial.Cost+supply.Cost > w.maxCost || supply.Material != pc.Material || supply.Area < pc.Area*(1-1e-6) {
			continue
		}
		t := w.Blank()
		t.supply, t.pieces = r, 0
		t.Reset(&w.dice, r)
		if w.enlist(t); t.Weigh(&w.dice, piece, unbeaten) == unbeaten {
			w.release(len(w.Trial.Sheets) - 1)
			continue
		}
		if slot >= 0 {
			t.turn = w.freed[slot]
			w.freed = slices.Delete(w.freed, slot, slot+1)
		}
		return t
	}
	return nil
}
