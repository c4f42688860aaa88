package sheets

import (
	"cmp"
	"math"
	"slices"
)

// recreate puts back the pieces in line, heavy ones first. It gives up, and
// reports false, once those left over weigh too much.
func (w *walker) recreate(allowed float64) bool {
	for i := range w.line {
		w.line[i].key = w.weights[w.line[i].piece] * (1 + orderNoise*w.dice.Float64())
	}
	slices.SortFunc(w.line, func(a, b waiting) int { return cmp.Compare(b.key, a.key) })
	w.dice.Effort += 12 * len(w.line)
	for k, p := range w.line {
		// A step may move thousands of pieces, so it too looks at the clock.
		if k%256 == 255 && w.budget.Late() {
			for _, p := range w.line[k:] {
				w.trial.over = append(w.trial.over, p.piece)
			}
			return false
		}
		if w.place(p) {
			continue
		}
		w.trial.over = append(w.trial.over, p.piece)
		if allowed -= w.weights[p.piece]; allowed < 0 {
			return false
		}
	}
	return true
}

// place puts a piece where it loses least, or else on a new sheet, and reports whether it could.
func (w *walker) place(p waiting) bool {
	// While not all can be placed, a piece that was left over comes in only in its turn.
	if w.goal == fuller && !p.taken && w.Waits(p.piece, w.turns) {
		return false
	}
	sheets, material := w.trial.sheets, w.Parts[p.piece].Material
	if p.stuck {
		sheets = w.fresh
	}
	first, last := w.Span(p.piece, w.turns)
	var best *sheet
	least := unbeaten
	for _, t := range sheets {
		if first <= t.turn && t.turn <= last && w.Racks[t.rack].Material == material {
			if loss := t.Weigh(&w.dice, p.piece, least); loss < least {
				best, least = t, loss
			}
		}
	}
	if w.dice.Effort += 2 * len(sheets); best == nil {
		best = w.open(p.piece, first, last)
	}
	if best == nil {
		return false
	}
	t := w.edit(slices.Index(w.trial.sheets, best))
	t.Place(&w.dice, p.piece)
	t.pieces++
	w.turns[p.piece] = t.turn
	return true
}

// open returns a new sheet from a random rack, with the piece weighed on it, if the goal can pay for one.
func (w *walker) open(piece int32, first, last int64) *sheet {
	slot := slices.IndexFunc(w.freed, func(turn int64) bool { return first <= turn && turn <= last })
	if w.trial.cost+w.Cheapest > w.maxCost || slot < 0 && last < math.MaxInt64 {
		return nil
	}
	from, pc := w.dice.IntN(len(w.Racks)), &w.Parts[piece]
	for k := range w.Racks {
		r := (from + k) % len(w.Racks)
		rack := &w.Racks[r]
		if w.dice.Effort++; w.taken[r] == rack.Size() || w.trial.cost+rack.Cost > w.maxCost || rack.Material != pc.Material || rack.Area < pc.Area*(1-1e-6) {
			continue
		}
		t := w.blank()
		t.rack, t.pieces = r, 0
		t.Reset(&w.dice, r)
		if w.enlist(t); t.Weigh(&w.dice, piece, unbeaten) == unbeaten {
			w.release(len(w.trial.sheets) - 1)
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
