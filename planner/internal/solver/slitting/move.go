package slitting

import (
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// worker makes moves on its share of a plan: some kinds, and some coils.
type worker struct {
	_ search.Apart
	*plan
	random *rand.Rand
	mine   []int // coils, by day
	// focus holds the orders that moves begin from.
	focus []int
	work  int64

	// The present move.
	ruined    []ruined
	touched   []int   // kinds
	before    float64 // the cost of those, and of the ruined coils
	thrifty   bool    // it avoids the coils whose change has a price
	noise     float64
	whim      float64 // the chance that a choice is random rather than greedy
	eagerness float64 // what a needed area is worth beyond its cost of waiting
	tries     int     // the lengths tried for each level

	// Buffers.
	saved    []level
	bids     []bid
	sack     knapsack
	parts    []part
	block    []part
	elastics []elastic
}

// ruined is a coil that the present move may change.
type ruined struct {
	coil     int
	kind     int // that it had
	from, to int // its old levels, in saved
	left     int64
}

// move ruins and recreates a few coils, and keeps the result if it costs at most leeway more.
func (w *worker) move(leeway float64) {
	w.ruined, w.touched, w.saved, w.before = w.ruined[:0], w.touched[:0], w.saved[:0], 0
	w.noise, w.tries = maxNoise*w.random.Float64(), 1+w.random.IntN(maxTries)
	w.eagerness = meanEagerness * w.random.ExpFloat64()

	if w.whim = 0; w.random.Float64() < whimsicalChance {
		w.whim = maxWhim * w.random.Float64()
	}

	o := w.focus[w.random.IntN(len(w.focus))]
	w.thrifty = w.repairs && w.need(o) == 0 && !w.isDelayed(o)
	w.touch(w.orders[o].kind)
	if w.random.Float64() >= swapChance || !w.swap(o) {
		w.ruinAround(o)
	}
	w.recreate()
	if w.cost() <= w.before+leeway {
		w.commit()
	} else {
		w.undo()
	}
	w.work += moveWork
}

func (w *worker) onWhim() bool { return w.whim > 0 && w.random.Float64() < w.whim }

// touch notes the cost of a kind's shortages, before the move changes them.
func (w *worker) touch(kind int) {
	if kind != noKind && !slices.Contains(w.touched, kind) {
		w.touched = append(w.touched, kind)
		w.before += w.shortages(kind)
	}
}

func (w *worker) shortages(kind int) (price float64) {
	for _, o := range w.kinds[kind].orders {
		price += w.shortage(o)
	}
	w.work += int64(len(w.kinds[kind].orders) / 4)
	return price
}

// take adds a coil to the move, unless it may not change or is there already.
func (w *worker) take(c int) bool {
	coil, kind := &w.coils[c], w.kindOf(w.levels[c])
	if coil.locked || slices.ContainsFunc(w.ruined, func(r ruined) bool { return r.coil == c }) ||
		w.thrifty && coil.price > 0 && kind != noKind && slices.EqualFunc(w.levels[c], coil.start, sameLevel) {
		return false
	}
	w.touch(kind)
	w.before += w.coilCost(c)
	w.ruined = append(w.ruined, ruined{coil: c, kind: kind, from: len(w.saved), to: len(w.saved) + len(w.levels[c])})
	w.saved = append(w.saved, w.levels[c]...)
	return true
}

func (w *worker) cost() (cost float64) {
	for _, r := range w.ruined {
		cost += w.coilCost(r.coil)
	}
	for _, kind := range w.touched {
		cost += w.shortages(kind)
	}
	return cost
}

func (w *worker) commit() {
	for _, r := range w.ruined {
		if w.kindOf(w.levels[r.coil]) != r.kind {
			w.delist(r.coil, r.kind)
			w.enlist(r.coil)
		}
	}
}

func (w *worker) undo() {
	for _, r := range w.ruined {
		w.strip(r.coil)
		w.levels[r.coil] = append(w.levels[r.coil], w.saved[r.from:r.to]...)
		for i := range w.levels[r.coil] {
			w.lengthen(&w.levels[r.coil][i], w.levels[r.coil][i].length)
		}
	}
}
