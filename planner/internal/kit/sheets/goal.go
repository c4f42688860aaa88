package sheets

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/trial"
)

// goal is what a search tries to improve in an answer. Each goal is turned into the
// same task: to find room for the pieces that are left over.
type goal int

const (
	met     goal = iota
	whole        // place every piece
	fuller       // place more, the pressing pieces first
	cheaper      // take a sheet away
	shorter      // shorten the last sheet, for a longer remnant
)

// aim sets the answer that the walker must beat. After each success, the walker goes on to beat its own answer.
func (w *walker) aim(budget *search.Budget, best answer, g goal) {
	const rounding = 1e-9 // of a cost that is added to and taken from many times
	w.budget, w.best, w.goal, w.closest, w.leftOver = budget, best, g, nil, math.Inf(1)
	for i, pc := range w.Parts {
		if w.Weights[i] = w.Weight(pc.Area); g == fuller {
			w.Weights[i] = pc.Area * search.TierWeight(pc.Tier, w.Tiers)
		}
	}
	sheets := best.sheets
	switch w.maxCost = best.Cost * (1 + rounding); g {
	case whole, fuller:
		w.maxCost = math.Inf(1)
	case cheaper:
		w.maxCost = best.Cost * (1 - rounding)
		for cost := best.Cost; cost > w.maxCost && len(sheets) > 0; sheets = sheets[:len(sheets)-1] {
			cost -= w.Supplies[sheets[len(sheets)-1].supply].Cost
		}
	}
	w.load(sheets)
	if g == shorter {
		last := w.Trial.Sheets[len(sheets)-1]
		last.shortened = true
		w.takeOff(last, last.Shorten(&w.dice, w.buffer[:0]))
	}
	w.settle()
	if len(w.State.Over) == 0 || g == fuller {
		w.offer()
	}
}

// load makes a trial of some sheets, and queues every piece that is not on them.
func (w *walker) load(sheets []*sheet) {
	w.Spare, w.State = append(w.Spare, w.State.Sheets...), trial.State[*sheet]{}
	w.begin()
	clear(w.turns)
	clear(w.taken)
	for _, old := range sheets {
		t := w.Blank()
		t.CopyFrom(old)
		w.enlist(t)
	}
	for i, turn := range w.turns {
		if turn == 0 {
			w.Line = append(w.Line, trial.Waiting{Piece: int32(i)})
		}
	}
	w.dice.Effort += 10 * len(w.Parts)
}

// settle places as many of the queued pieces as it can, and makes the trial the state.
func (w *walker) settle() {
	w.recreate(math.Inf(1))
	for _, t := range w.Trial.Sheets {
		w.appraise(t)
	}
	w.Commit()
}

// review keeps the state if it is the best answer so far, and then sets a harder goal.
func (w *walker) review() {
	leftOver := 0.0
	for _, i := range w.State.Over {
		if pc := &w.Parts[i]; w.goal == fuller || w.goal == whole {
			leftOver += pc.Area * search.TierWeight(pc.Tier, w.Tiers)
		} else {
			leftOver += pc.Area
		}
	}
	if leftOver >= w.leftOver && leftOver > 0 || w.goal == whole && !w.skipsNone(w.State.Over) {
		return
	}
	switch w.leftOver = leftOver; {
	case w.goal == whole || w.goal == fuller:
		w.offer()
	case leftOver == 0:
		w.offer()
		w.aim(w.budget, w.best, w.goal)
	case w.goal == cheaper:
		w.closest = w.snapshot()
	}
}

// offer takes the state, which must be valid, as the best answer if it is better.
func (w *walker) offer() {
	if a := w.score(w.snapshot()); a.better(w.best) {
		w.best = a
	}
	if (w.goal == whole || w.goal == fuller) && w.complete(w.best) {
		w.goal = met
	}
}

// snapshot returns copies of the state's sheets, in the order of work, or none if one cannot be cut.
func (w *walker) snapshot() []*sheet {
	sheets := slices.SortedFunc(slices.Values(w.State.Sheets), func(a, b *sheet) int { return cmp.Compare(a.turn, b.turn) })
	for i, t := range sheets {
		w.dice.Effort += 60 + 10*t.pieces
		if sheets[i] = w.clone(t); !sheets[i].Finish(&w.dice, t.shortened) {
			return nil
		}
	}
	return sheets
}

// concede ends a search for a cheaper answer, and reports whether one was under way. It takes the try that left the least
// over, and puts those pieces on more sheets. That often leaves a longer remnant than the best answer does.
func (w *walker) concede(budget *search.Budget) bool {
	if w.goal != cheaper || w.closest == nil {
		return false
	}
	w.budget, w.goal, w.maxCost = budget, met, math.Inf(1)
	w.load(w.closest)
	if w.settle(); len(w.State.Over) == 0 {
		w.offer()
	}
	return true
}
