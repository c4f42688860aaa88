package sheets

import (
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Solver holds the best answer to a job, and pursues one goal at a time.
type Solver struct {
	*Job
	// Bound is a cost below which the pieces cannot all be placed.
	Bound float64
	// Improved is called after each better answer.
	Improved func()

	newSheet func() Sheet
	sizes    int // how many shapes the pieces have
	walkers  []*walker
	best     answer
}

// NewSolver finds a first answer to a job whose pieces have so many shapes.
func NewSolver(j *Job, newSheet func() Sheet, sizes int, e search.Effort, budget *search.Budget) *Solver {
	s := &Solver{Job: j, Improved: func() {}, newSheet: newSheet, sizes: sizes}
	for i := range e.Threads {
		s.walkers = append(s.walkers, newWalker(s, search.NewRandom(e.Seed, uint64(i))))
	}
	var dice Dice // with no random numbers, it overlooks no place
	var start []*sheet
	j.Starts(func(l job.Layout, supply int, pieces []int32) {
		start = append(start, s.restored(&dice, l, supply, pieces))
	})
	// A sheet whose cuts could not be found again has lost pieces. Later sheets may hold pieces that wait for those, so they go too.
	if i := slices.IndexFunc(start, func(t *sheet) bool { return len(t.Pieces(nil)) < t.pieces || !t.Finish(&dice, false) }); i >= 0 {
		start = start[:i]
	}
	s.best = j.score(start)
	s.adopt(s.first(&dice))
	budget.Charge(int64(dice.Effort) / effortPerWork)
	return s
}

func (s *Solver) restored(d *Dice, l job.Layout, supply int, pieces []int32) *sheet {
	t := &sheet{Sheet: s.newSheet(), supply: supply, pieces: len(pieces)}
	t.Reset(d, supply)
	t.Restore(d, l, pieces)
	return t
}

// Offer takes one layout as the whole answer, if that is better.
func (s *Solver) Offer(l job.Layout, supply int, pieces []int32) {
	s.adopt(s.score([]*sheet{s.restored(new(Dice), l, supply, pieces)}))
}

func (s *Solver) adopt(a answer) bool {
	better := a.better(s.best)
	if better {
		s.best = a
		s.Improved()
	}
	return better
}

// Complete reports whether the best answer places every piece.
func (s *Solver) Complete() bool { return s.complete(s.best) }

// Cost returns the cost of the best answer.
func (s *Solver) Cost() float64 { return s.best.Cost }

func (s *Solver) atBound() bool { return s.best.Cost <= s.Bound*(1+search.Rounding) }

// Result claims to be optimal only where nothing at all is wasted.
func (s *Solver) Result() search.Result {
	return search.Result{Layouts: s.layouts(s.best), Optimal: s.Complete() && s.atBound() && s.best.Waste <= 0, LowerBound: s.Bound}
}

// PlaceAll tries to place every piece, if the stock has the area.
func (s *Solver) PlaceAll(budget *search.Budget) {
	if s.mayAllFit() {
		s.pursue(budget, whole, func() bool { return !s.Complete() })
	}
}

// PlaceMost places all it can, the pressing pieces first. It reports whether there is then a cost to lower.
func (s *Solver) PlaceMost(budget *search.Budget) bool {
	s.PlaceAll(budget.Share(wholeShare))
	s.pursue(budget, fuller, func() bool { return !s.Complete() && len(s.Supplies) > 0 })
	return s.Complete() && !s.Window
}

// Save spends a share of the budget on lowering the cost of a complete answer, and the rest on shortening its last sheet.
func (s *Solver) Save(budget *search.Budget, share float64) {
	s.pursue(budget.Share(share), cheaper, func() bool { return !s.atBound() })
	for _, w := range s.walkers {
		if w.concede(budget) {
			s.adopt(w.best)
		}
	}
	s.pursue(budget, shorter, func() bool { return s.best.Waste > 0 })
}

// pursue runs a walker on each thread, in rounds. A walker that falls behind starts again from the best answer.
func (s *Solver) pursue(budget *search.Budget, g goal, worthwhile func() bool) {
	crew := search.NewCrew(len(s.walkers))
	defer crew.Close()
	allowed, lastGain := max(patience*float64(len(s.Parts))*float64(s.sizes*s.sizes), minPatience), budget.Used()
	if g != shorter {
		allowed *= cheaperPatience
	}
	for round, work := 0, int64(firstRound); !budget.Over() && worthwhile() && float64(budget.Used()-lastGain) < allowed; round++ {
		each := budget.Step(work, len(s.walkers))
		crew.Do(func(i int) {
			w := s.walkers[i]
			if round == 0 || s.best.better(w.best) {
				w.aim(budget, s.best, g)
			}
			w.run(budget, each)
		})
		work = min(2*work, lastRound)
		for _, w := range s.walkers {
			if s.adopt(w.best) {
				lastGain = budget.Used()
			}
		}
	}
}
