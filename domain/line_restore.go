package domain

import "slices"

// NoteRestore records that the database was put back from a backup, and that the versions up to
// lostUpTo may have been lost. No plan gets their numbers, which a terminal may still hold.
func (s *State) NoteRestore(lostUpTo Version) []Event {
	return []Event{&lineRestored{max(lostUpTo, s.NextVersion()-1)}}
}

type lineRestored struct {
	LostUpTo Version `json:"lost_up_to"`
}

func (e *lineRestored) apply(s *State) {
	s.plan.Skipped, s.plan.LostUpTo = append(slices.Clip(s.plan.Skipped), [2]Version{s.plan.Version + 1, e.LostUpTo}), e.LostUpTo
}

func (s *State) isLost(v Version) bool {
	return slices.ContainsFunc(s.plan.Skipped, func(r [2]Version) bool { return r[0] <= v && v <= r[1] })
}
