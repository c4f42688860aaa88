package ruin

import (
	"slices"
)

// ruin takes a few parts out of the trial's trees.
func (s *Search) ruin() {
	if len(s.Trial.Sheets) == 0 {
		return
	}
	for range 1 + s.random.IntN(maxRemovals) {
		t := s.Edit(s.Pick(s.random))
		s.loose = t.remove(s.random.IntN(len(t.nodes)), s.loose)
	}
	for _, t := range s.Fresh {
		s.makeValid(t)
	}
	for i := len(s.Trial.Sheets) - 1; s.mixed && i >= 0; i-- {
		if t := s.Trial.Sheets[i]; t.empty() && s.mayRelease(t) {
			s.Drop(i, t.frame.Sheet.Cost)
		}
	}
}

// makeValid takes pieces out of a tree until it is valid, since parts that move over may meet defects.
func (s *Search) makeValid(t *sheet) {
	for !s.survey(t) || !s.valid(t) {
		if t.empty() {
			return
		}
		last := len(t.nodes) - 1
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

// surelyValid reports whether the gaps allow for every rule that applies to a tree, so that the tree needs no check.
func (s *Search) surelyValid(t *sheet) bool {
	return !s.limitsSizes && len(t.frame.Defects) == 0 && int(t.depth) <= s.job.Stages
}

// valid checks the rules that the gaps do not already allow for.
func (s *Search) valid(t *sheet) bool {
	if s.surelyValid(t) {
		return true
	}
	p := t.pattern(s.parts)
	s.parts = p.Parts
	s.work += 4 * int64(len(p.Parts))
	return s.job.Valid(p)
}

// mayRelease reports whether an empty sheet can go back to its supply, so that another may be taken.
func (s *Search) mayRelease(t *sheet) bool {
	stock := t.frame.Sheet
	if t.length < t.frame.Size[0] {
		return false
	}
	return !s.job.Fixed(stock) || !slices.ContainsFunc(s.Trial.Sheets, func(other *sheet) bool {
		return s.job.Fixed(other.frame.Sheet) && other.frame.Sheet.Index > stock.Index
	})
}
