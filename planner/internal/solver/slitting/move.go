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
	random   *rand.Rand
	ownCoils []int // coils, by day
	// focus holds the orders that moves begin from.
	focus []int
	work  int64

	// The present move.
	ruined       []ruined
	touched      []int   // kinds
	before       float64 // the cost of the touched kinds and the ruined coils, before the move
	sparesCoils  bool    // the move leaves alone the used coils that cost something to change
	noise        float64
	randomChance float64 // the chance that a choice is random rather than greedy
	needBonus    float64 // what a needed area is worth beyond its cost of waiting
	tries        int     // the lengths tried for each level

	// Buffers.
	saved   []level
	bids    []bid
	sack    knapsack
	parts   []part
	block   []part
	growing []growing
}

// ruined is a coil that the present move may change.
type ruined struct {
	coil     int
	kind     int   // before the move
	from, to int   // the coil's old levels, in saved
	left     int64 // the length that is not used, while stretch runs
}

// move ruins and recreates a few coils, and keeps the result if it costs at most leeway more.
func (w *worker) move(leeway float64) {
	w.ruined, w.touched, w.saved, w.before = w.ruined[:0], w.touched[:0], w.saved[:0], 0
	w.noise, w.tries = maxNoise*w.random.Float64(), 1+w.random.IntN(maxTries)
	w.needBonus = meanNeedBonus * w.random.ExpFloat64()

	if w.randomChance = 0; w.random.Float64() < randomMoves {
		w.randomChance = maxRandomChance * w.random.Float64()
	}

	o := w.focus[w.random.IntN(len(w.focus))]
	w.sparesCoils = w.repairs && w.need(o) == 0 && !w.isDelayed(o)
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

func (w *worker) choosesAtRandom() bool {
	return w.randomChance > 0 && w.random.Float64() < w.randomChance
}

// touch adds a kind to the move, and notes the cost of the kind's shortages before the move changes them.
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

// take adds a coil to the move and reports true, unless the coil may not change or is in the move already.
func (w *worker) take(c int) bool {
	kind := w.kindOf(w.levels[c])
	isSpared := w.sparesCoils && kind != noKind && w.costsToChange(c)
	if w.coils[c].locked || isSpared || slices.ContainsFunc(w.ruined, func(r ruined) bool { return r.coil == c }) {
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
			w.removeFromKind(r.coil, r.kind)
			w.addToKind(r.coil)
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
