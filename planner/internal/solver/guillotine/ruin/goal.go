package ruin

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Goal is what a search tries to improve in an answer. Each goal is turned into the
// same task: to find room for the pieces that are left over.
type Goal int

const (
	none Goal = iota
	// Fuller places more of what an answer left unplaced.
	Fuller
	// Cheaper takes a sheet away.
	Cheaper
	// Shorter shortens the last sheet, for a longer residual.
	Shorter
	// Tidier gathers the free area into remnants.
	Tidier
	// Plainer saves cuts and stages, and gives up only a trifle of the remnants for each.
	Plainer
)

// polishes reports whether the goal takes no room away, and looks only at how the sheets are cut.
func (g Goal) polishes() bool { return g == Tidier || g == Plainer }

// Prefers reports whether one answer is better than another, for this goal.
func (g Goal) Prefers(a, b model.Answer) bool {
	if g == Plainer {
		return a.Plainer(b)
	}
	return a.Better(b)
}

// Aim sets the answer that the search must beat. After each success, the search goes on to beat its own answer.
func (s *Search) Aim(budget *search.Budget, best model.Answer, goal Goal) {
	s.watch(budget)
	s.best, s.goal, s.State, s.closest, s.leftOver = best, goal, state{}, state{}, math.Inf(1)
	s.Fresh, s.Stale, s.loose = s.Fresh[:0], s.Stale[:0], s.loose[:0]
	placed := s.job.Placed(best.Patterns)
	s.Trial = state{}
	for _, p := range best.Patterns {
		s.Trial.Sheets, s.Trial.Cost = append(s.Trial.Sheets, sheetOf(p)), s.Trial.Cost+p.Frame.Sheet.Cost
	}
	for i := range s.job.Pieces {
		piece := &s.job.Pieces[i]
		s.Weights[i] = s.Weight(piece.Area())
		if goal == Fuller {
			s.Weights[i] = piece.Area() * s.job.Weight(piece.Tier)
		}
		if !placed[i] {
			s.loose = append(s.loose, int32(i))
		}
	}
	s.constrain()
	for _, t := range s.Trial.Sheets {
		s.makeValid(t)
	}
	s.recreate(math.Inf(1))
	for _, t := range s.Trial.Sheets {
		s.appraise(t)
	}
	s.State, s.Trial = s.Trial, state{}
	s.record = math.Inf(-1)
}

// constrain takes from the trial the sheets, or the length of the last sheet, that the goal wants to save.
func (s *Search) constrain() {
	const rounding = 1e-9 // of a cost that is added to and taken from many times
	s.maxCost = s.best.Cost * (1 + rounding)
	switch s.goal {
	case Fuller:
		s.maxCost = math.Inf(1)
	case Cheaper:
		s.maxCost = s.best.Cost * (1 - rounding)
		for s.Trial.Cost > s.maxCost && len(s.Trial.Sheets) > 0 {
			last := s.Trial.Sheets[len(s.Trial.Sheets)-1]
			s.loose = last.remove(0, s.loose)
			s.Trial.Sheets, s.Trial.Cost = s.Trial.Sheets[:len(s.Trial.Sheets)-1], s.Trial.Cost-last.frame.Sheet.Cost
		}
	case Shorter:
		s.Trial.Sheets[len(s.Trial.Sheets)-1].length = s.best.Patterns[len(s.best.Patterns)-1].Reach() - 1
	}
}

// review keeps the state if it is the best answer so far, and then sets a harder goal.
func (s *Search) review() {
	leftOver, merit := 0.0, 0.0
	for _, piece := range s.State.Over {
		leftOver += s.job.Pieces[piece].Area()
		merit -= s.job.Pieces[piece].Area() * s.job.Weight(s.job.Pieces[piece].Tier)
	}
	if leftOver > 0 && s.goal != Fuller {
		if s.goal == Cheaper && leftOver < s.leftOver {
			s.closest, s.leftOver = clone(s.State), leftOver
			s.work += 8 * int64(len(s.State.Sheets))
		}
		return
	}
	if s.goal.polishes() {
		for _, t := range s.State.Sheets {
			merit += t.value
		}
	}
	if merit <= s.record && (s.goal.polishes() || leftOver > 0) {
		return
	}
	s.record = merit
	a := s.job.Score(s.patterns(s.State.Sheets))
	switch {
	case !s.goal.Prefers(a, s.best):
	case s.goal == Fuller && leftOver == 0:
		s.best, s.goal = a, none
	case s.goal == Fuller || s.goal.polishes():
		s.best = a
	default:
		s.Aim(s.budget, a, s.goal)
	}
}

// mustAllFit reports whether the job is a window whose pieces are equally urgent, and may all fit. Only a complete answer is then of use.
func (s *Search) mustAllFit() bool { return s.job.Tiers == 1 && s.job.Window && s.job.MayAllFit() }

// Concede ends a failed search for a cheaper answer. It takes the try that left the least over, and puts
// those pieces on more sheets. That often leaves a longer residual than the best answer does.
func (s *Search) Concede(budget *search.Budget) []model.Pattern {
	if s.goal != Cheaper || len(s.closest.Over) == 0 {
		return nil
	}
	s.watch(budget)
	s.goal, s.maxCost = none, math.Inf(1)
	s.Trial, s.State = s.closest, state{}
	s.Fresh, s.loose, s.Trial.Over = slices.Clone(s.Trial.Sheets), s.Trial.Over, nil
	s.recreate(math.Inf(1))
	return s.patterns(s.Trial.Sheets)
}
