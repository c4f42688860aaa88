package ruin

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// Goal is a way in which to beat an answer. Each is turned into the same task:
// find room for the pieces that are left over.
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
	// Plainer saves cuts, and keeps the residual and the remnants.
	Plainer
)

// polishes reports whether the goal takes no room away, and looks only at how the sheets are cut.
func (g Goal) polishes() bool { return g == Tidier || g == Plainer }

// Aim sets the search to beat an answer. Each time it does, it aims to beat the new one.
func (s *Search) Aim(budget *search.Budget, best model.Answer, goal Goal) {
	s.watch(budget)
	s.best, s.goal, s.state, s.closest, s.lack = best, goal, state{}, state{}, math.Inf(1)
	s.fresh, s.stale, s.loose = s.fresh[:0], s.stale[:0], s.loose[:0]
	placed := make([]bool, len(s.job.Pieces))
	s.trial = state{}
	for _, p := range best.Patterns {
		s.trial.sheets, s.trial.cost = append(s.trial.sheets, sheetOf(p)), s.trial.cost+p.Frame.Sheet.Cost
		for piece := range p.Pieces {
			placed[piece] = true
		}
	}
	for i := range s.job.Pieces {
		piece := &s.job.Pieces[i]
		s.weights[i] = piece.Area() * math.Pow(piece.Area()/s.meanArea, sizeBias)
		if goal == Fuller {
			s.weights[i] = piece.Area() * s.job.Weight(piece.Tier)
		}
		if !placed[i] {
			s.loose = append(s.loose, int32(i))
		}
	}
	s.constrain()
	for _, t := range s.trial.sheets {
		s.mend(t)
	}
	s.recreate(math.Inf(1))
	for _, t := range s.trial.sheets {
		s.appraise(t)
	}
	s.state, s.trial = s.trial, state{}
	s.record = math.Inf(-1)
}

// constrain takes from the trial what the goal does not allow it.
func (s *Search) constrain() {
	const rounding = 1e-9 // of a cost that is added to and taken from many times
	s.maxCost = s.best.Cost * (1 + rounding)
	switch s.goal {
	case Fuller:
		s.maxCost = math.Inf(1)
	case Cheaper:
		s.maxCost = s.best.Cost * (1 - rounding)
		for s.trial.cost > s.maxCost && len(s.trial.sheets) > 0 {
			last := s.trial.sheets[len(s.trial.sheets)-1]
			s.loose = last.remove(0, s.loose)
			s.trial.sheets, s.trial.cost = s.trial.sheets[:len(s.trial.sheets)-1], s.trial.cost-last.frame.Sheet.Cost
		}
	case Shorter:
		s.trial.sheets[len(s.trial.sheets)-1].length = s.best.Patterns[len(s.best.Patterns)-1].Reach() - 1
	case Plainer:
		if s.job.Remnant[0] == 0 {
			s.trial.sheets[len(s.trial.sheets)-1].length = s.best.Patterns[len(s.best.Patterns)-1].Reach()
		}
	}
}

// review takes the state as the best answer, if it is, and then aims higher.
func (s *Search) review() {
	lack, merit := 0.0, 0.0
	for _, piece := range s.state.over {
		lack += s.job.Pieces[piece].Area()
		merit -= s.job.Pieces[piece].Area() * s.job.Weight(s.job.Pieces[piece].Tier)
	}
	if lack > 0 && s.goal != Fuller {
		if s.goal == Cheaper && lack < s.lack {
			s.closest, s.lack = s.state.clone(), lack
			s.work += 8 * int64(len(s.state.sheets))
		}
		return
	}
	if s.goal.polishes() {
		for _, t := range s.state.sheets {
			merit += t.value
		}
	}
	if merit <= s.record && (s.goal.polishes() || lack > 0) {
		return
	}
	s.record = merit
	a := s.job.Score(s.patterns(s.state.sheets))
	switch {
	case !a.Better(s.best):
	case s.goal == Fuller && lack == 0:
		s.best, s.goal = a, none
	case s.goal == Fuller || s.goal.polishes():
		s.best = a
	default:
		s.Aim(s.budget, a, s.goal)
	}
}

// mayAllFit reports whether the pieces left over are no larger than the free area.
func (s *Search) mayAllFit() bool {
	return s.job.Tiers == 1 && s.job.Window && s.job.PieceArea <= s.job.StockArea
}

// Concede ends a search for a cheaper answer. What its closest try left over goes
// on more sheets, which often leaves a longer residual than the best answer does.
func (s *Search) Concede(budget *search.Budget) []model.Pattern {
	if s.goal != Cheaper || len(s.closest.over) == 0 {
		return nil
	}
	s.watch(budget)
	s.goal, s.maxCost = none, math.Inf(1)
	s.trial, s.state = s.closest, state{}
	s.fresh, s.loose, s.trial.over = slices.Clone(s.trial.sheets), s.trial.over, nil
	s.recreate(math.Inf(1))
	return s.patterns(s.trial.sheets)
}
