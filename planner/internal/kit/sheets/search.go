package sheets

import (
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/trial"
)

// walker is one thread's search.
type walker struct {
	_ search.Apart
	*Job
	trial.Step[*sheet]
	clone func(*sheet) *sheet
	dice  Dice

	goal     goal
	best     answer // the answer to beat
	maxCost  float64
	closest  []*sheet // the sheets of the state that left the least area over
	leftOver float64  // that area

	turns    []int64 // by piece: the turn of its sheet in the trial, or 0
	taken    []int   // by supply, in the trial
	freed    []int64 // the turns of the sheets that the trial has given back
	lastTurn int64

	budget *search.Budget
	buffer []int32
}

func newWalker(s *Solver, random *rand.Rand) *walker {
	n := len(s.Parts)
	return &walker{
		Step: trial.Step[*sheet]{Weights: make([]float64, n), MeanArea: s.MeanArea, NewSheet: func() *sheet { return &sheet{Sheet: s.newSheet()} }},
		Job:  s.Job, clone: s.clone, dice: Dice{Rand: random},
		turns: make([]int64, n), taken: make([]int, len(s.Supplies)),
	}
}

// run searches for about so much work, or until the time is up.
func (w *walker) run(budget *search.Budget, work int64) {
	w.budget = budget
	for next := 0; int64(w.dice.Effort) < work*effortPerWork && w.goal != met; {
		if w.step() {
			w.review()
		}
		if w.dice.Effort >= next {
			if next = w.dice.Effort + firstRound*effortPerWork; budget.Late() {
				break
			}
		}
	}
	budget.Charge(int64(w.dice.Effort)/effortPerWork + 1)
	w.dice.Effort = 0
}

// step ruins and recreates, and reports whether the trial became the state.
func (w *walker) step() bool {
	w.begin()
	if w.goal != fuller {
		for _, i := range w.State.Over {
			w.Burden(i, w.Parts[i].Area)
		}
	}
	allowed, hopeless := w.Allowance(w.dice.Rand)
	w.ruin()
	if !w.recreate(hopeless) || !w.Accepts(allowed, w.appraise) || w.goal == fuller && !w.skipsNone(w.Trial.Over) {
		w.undo()
		return false
	}
	w.Commit()
	return true
}

// begin makes the trial a copy of the state, and queues the pieces that are left over.
func (w *walker) begin() {
	w.Begin()
	w.freed = w.freed[:0]
	for _, i := range w.State.Over {
		w.Line = append(w.Line, trial.Waiting{Piece: i, Stuck: len(w.Stacks) == 0})
	}
	w.dice.Effort += 100 + len(w.State.Sheets)/4
}

func (w *walker) undo() {
	for _, p := range w.Line {
		w.turns[p.Piece] = 0
	}
	for _, t := range w.Fresh {
		w.taken[t.supply]--
	}
	for _, t := range w.Stale {
		w.taken[t.supply]++
		w.note(t)
	}
	w.Discard()
}

// appraise values a sheet for having its free area together.
func (w *walker) appraise(t *sheet) {
	free, largest := t.Room()
	t.free, t.value = free, trial.Gathered(free, largest, w.Supplies[t.supply].Area)
}

// skipsNone reports whether no placed piece comes, in its stack, directly after a piece that is left over.
func (w *walker) skipsNone(over []int32) bool {
	return !slices.ContainsFunc(over, func(i int32) bool {
		pc := &w.Parts[i]
		return pc.Stack >= 0 && pc.Level+1 < len(w.Stacks[pc.Stack]) &&
			slices.ContainsFunc(w.Stacks[pc.Stack][pc.Level+1], func(next int32) bool { return w.turns[next] > 0 })
	})
}
