package sheets

import (
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/search"
)

// walker is one thread's search.
type walker struct {
	*Job
	newSheet func() Sheet
	clone    func(*sheet) *sheet
	dice     Dice

	goal    goal
	best    answer // the answer to beat
	maxCost float64
	weights []float64 // by piece: how much it counts if left over
	closest []*sheet  // those of the state that left the least over
	lack    float64   // what that was

	// One step makes a trial from the state. They share the sheets that it has not changed.
	state, trial state
	fresh, stale []*sheet // the trial's copies, and what they are copies of
	line         []waiting
	turns        []int64 // by piece: that of its sheet in the trial, or 0
	taken        []int   // by rack, in the trial
	freed        []int64 // the turns of the sheets that the trial has given back
	lastTurn     int64

	budget *search.Budget
	buffer []int32
	spare  []*sheet
}

// state is sheets that may be too few, and the pieces that are left over.
type state struct {
	sheets []*sheet
	over   []int32
	cost   float64
}

// waiting is a piece in line to be put back.
type waiting struct {
	piece int32
	key   float64
	// stuck says that it fitted nowhere before, so only the changed sheets can take it.
	stuck bool
	taken bool // off a sheet, in this step
}

func newWalker(s *Solver, random *rand.Rand) *walker {
	n := len(s.Parts)
	return &walker{
		Job: s.Job, newSheet: s.newSheet, clone: s.clone, dice: Dice{Rand: random},
		weights: make([]float64, n), turns: make([]int64, n), taken: make([]int, len(s.Racks)),
	}
}

// run searches for about so much work, or until the time is up.
func (w *walker) run(budget *search.Budget, work int64) {
	w.budget = budget
	for next := 0; int64(w.dice.Effort) < work*EffortPerWork && w.goal != met; {
		if w.step() {
			w.review()
		}
		if w.dice.Effort >= next {
			if next = w.dice.Effort + firstRound*EffortPerWork; budget.Late() {
				break
			}
		}
	}
	budget.Charge(int64(w.dice.Effort)/EffortPerWork + 1)
	w.dice.Effort = 0
}

// step ruins and recreates, and reports whether the trial became the state.
func (w *walker) step() bool {
	w.begin()
	allowed := temperature * w.MeanArea * w.dice.ExpFloat64()
	for _, i := range w.state.over {
		if w.goal != fuller {
			w.weights[i] += impatience * (w.Parts[i].Area + w.MeanArea/10)
		}
		allowed += w.weights[i]
	}
	w.ruin()
	if !w.recreate(allowed+hope*w.MeanArea) || !w.accepts(allowed) {
		w.undo()
		return false
	}
	w.commit()
	return true
}

// begin makes the trial the same as the state, with what that leaves over in line.
func (w *walker) begin() {
	w.trial = state{append(w.trial.sheets[:0], w.state.sheets...), w.trial.over[:0], w.state.cost}
	w.fresh, w.stale, w.line, w.freed = w.fresh[:0], w.stale[:0], w.line[:0], w.freed[:0]
	for _, i := range w.state.over {
		w.line = append(w.line, waiting{piece: i, stuck: len(w.Stacks) == 0})
	}
	w.dice.Effort += 100 + len(w.state.sheets)/4
}

func (w *walker) commit() {
	w.state, w.trial, w.spare = w.trial, w.state, append(w.spare, w.stale...)
}

func (w *walker) undo() {
	for _, p := range w.line {
		w.turns[p.piece] = 0
	}
	for _, t := range w.fresh {
		w.taken[t.rack]--
	}
	for _, t := range w.stale {
		w.taken[t.rack]++
		w.note(t)
	}
	w.spare = append(w.spare, w.fresh...)
}

// accepts reports whether what the trial leaves over, less what its sheets have gained, is within the allowance.
func (w *walker) accepts(allowed float64) bool {
	for _, i := range w.trial.over {
		allowed -= w.weights[i]
	}
	for _, t := range w.stale {
		allowed -= t.value
	}
	for _, t := range w.fresh {
		w.appraise(t)
		allowed += t.value
	}
	return allowed >= 0 && (w.goal != fuller || w.skipsNone(w.trial.over))
}

// appraise values a sheet for having its free area together.
func (w *walker) appraise(t *sheet) {
	free, largest := t.Room()
	t.free, t.value = free, (freeWeight*free*free+largestWeight*largest*largest)/w.Racks[t.rack].Area
}

// skipsNone reports whether no piece is placed that waits for one of those left over.
func (w *walker) skipsNone(over []int32) bool {
	return !slices.ContainsFunc(over, func(i int32) bool {
		pc := &w.Parts[i]
		return pc.Stack >= 0 && pc.Level+1 < len(w.Stacks[pc.Stack]) &&
			slices.ContainsFunc(w.Stacks[pc.Stack][pc.Level+1], func(next int32) bool { return w.turns[next] > 0 })
	})
}
