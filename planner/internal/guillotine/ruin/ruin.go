package ruin

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
)

// edit returns the trial's own copy of its ith sheet.
func (s *Search) edit(i int) *sheet {
	old := s.trial.sheets[i]
	if slices.Contains(s.fresh, old) {
		return old
	}
	t := s.newSheet()
	t.copyFrom(old)
	s.trial.sheets[i], s.stale = t, append(s.stale, old)
	return t
}

// newSheet returns a sheet that only the trial holds, with buffers to reuse.
func (s *Search) newSheet() *sheet {
	if len(s.spare) == 0 {
		s.spare = append(s.spare, new(sheet))
	}
	t := s.spare[len(s.spare)-1]
	s.spare, s.fresh = s.spare[:len(s.spare)-1], append(s.fresh, t)
	return t
}

// ruin takes a few parts out of the trial's trees.
func (s *Search) ruin() {
	if len(s.trial.sheets) == 0 {
		return
	}
	for range 1 + s.random.IntN(maxRemovals) {
		t := s.edit(s.pickSheet())
		s.loose = t.remove(s.random.IntN(len(t.knots)), s.loose)
	}
	for _, t := range s.fresh {
		s.mend(t)
	}
	for i := len(s.trial.sheets) - 1; s.mixed && i >= 0; i-- {
		if t := s.trial.sheets[i]; t.empty() && s.mayRelease(t) {
			s.release(i)
		}
	}
}

// release gives the trial's ith sheet back to its rack.
func (s *Search) release(i int) {
	t := s.edit(i)
	s.trial.sheets, s.trial.cost = slices.Delete(s.trial.sheets, i, i+1), s.trial.cost-t.frame.Sheet.Cost
	s.fresh, s.spare = slices.DeleteFunc(s.fresh, func(other *sheet) bool { return other == t }), append(s.spare, t)
}

// pickSheet returns the emptier of two sheets taken at random.
func (s *Search) pickSheet() int {
	free := func(i int) float64 { return model.Area(s.trial.sheets[i].frame.Size) - s.trial.sheets[i].filled }
	a, b := s.random.IntN(len(s.trial.sheets)), s.random.IntN(len(s.trial.sheets))
	if free(b) > free(a) {
		return b
	}
	return a
}

// mend takes pieces out of a tree until it is valid, since parts that move over may meet defects.
func (s *Search) mend(t *sheet) {
	for !s.survey(t) || !s.valid(t) {
		if t.empty() {
			return
		}
		last := len(t.knots) - 1
		if s.late() {
			last = 0
		}
		s.loose = t.remove(last, s.loose)
	}
	if t.empty() && t.length == t.frame.Size[0] && t.frame.Other().Allowed && s.random.IntN(2) == 0 {
		t.frame = t.frame.Other()
		t.length = t.frame.Size[0]
		s.survey(t)
	}
}

// valid checks the rules that the gaps do not already allow for.
func (s *Search) valid(t *sheet) bool {
	if !s.fussy && len(t.frame.Defects) == 0 && int(t.depth) <= s.job.Stages {
		return true
	}
	p := t.pattern(s.parts)
	s.parts = p.Parts
	s.work += 4 * int64(len(p.Parts))
	return s.job.Valid(p)
}

// mayRelease reports whether an empty sheet can go back to its rack, so that another may be taken.
func (s *Search) mayRelease(t *sheet) bool {
	stock := t.frame.Sheet
	if t.length < t.frame.Size[0] {
		return false
	}
	return !s.job.Fixed(stock) || !slices.ContainsFunc(s.trial.sheets, func(other *sheet) bool {
		return s.job.Fixed(other.frame.Sheet) && other.frame.Sheet.Index > stock.Index
	})
}
