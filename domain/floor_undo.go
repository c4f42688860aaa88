package domain

import (
	"cmp"
	"slices"
)

// A book's start is taken back as one.
func (e *unitStarted) undo(s *State, position int64) (events []Event, err error) {
	released := map[StockID]bool{}
	for _, m := range e.members(s, member{e.Stock, position}) {
		if err := s.mayRelease(m.id, m.position, released); err != nil {
			return nil, err
		}
		events, released[m.id] = append(events, &unitReleased{m.id, undoing{m.position}}), true
	}
	return events, nil
}

// mayRelease refuses to take back a start if later starts depend on it, unless those are taken back too.
func (s *State) mayRelease(id StockID, position int64, released map[StockID]bool) error {
	u, err := s.unitAt(id, position)
	if err != nil {
		return err
	}
	if u.Status != StatusStarted || u.StartedAt != position {
		return u.since(position)
	}
	if id, at := s.brokenOn(u); id != "" {
		return blockedBy(position, at, "%s broke on %s", id, u.ID)
	}
	for _, id := range s.plan.Frozen {
		if later := s.units[id]; later.StartedAt > position && !released[id] && (s.shareStack(u.Layout, later.Layout) || s.shareRack(u, later)) {
			return blockedBy(position, later.StartedAt, "%s was started, which has to follow %s", id, u.ID)
		}
	}
	return nil
}

// shareStack reports whether some stack has pieces in both layouts.
func (s *State) shareStack(a, b *Layout) bool {
	stacks := map[string]bool{}
	for _, p := range s.counted(a) {
		stacks[p.stack()] = p.stack() != ""
	}
	for _, p := range s.counted(b) {
		if stacks[p.stack()] {
			return true
		}
	}
	return false
}

// A book's finish is taken back as one.
func (e *unitFinished) undo(s *State, position int64) (events []Event, err error) {
	for _, m := range e.members(s, member{e.Stock, position}) {
		undone, err := s.unfinish(m.id, m.position)
		if err != nil {
			return nil, err
		}
		events = append(events, undone...)
	}
	return events, nil
}

func (s *State) unfinish(id StockID, position int64) ([]Event, error) {
	u, err := s.unitAt(id, position)
	if err != nil {
		return nil, err
	}
	if u.Status != StatusCut || u.StatusAt != position {
		return nil, u.since(position)
	}
	if slices.ContainsFunc(u.Layout.Placements, func(p Placement) bool { return s.holder(p.Piece).order.Archived }) {
		return nil, tooOld(position)
	}
	events, decided := []Event{&finishUndone{u.ID, undoing{position}}}, 0
	for i, id := range u.Remnants {
		remnant, err := s.unitAt(id, position)
		switch {
		case err != nil:
			return nil, err
		case remnant.Status != StatusAvailable:
			return nil, blockedBy(position, cmp.Or(remnant.StartedAt, remnant.StatusAt), "its remnant %s is %s", id, remnant.Status)
		}
		// A defect that was reported on the remnant is on the unit.
		within := u.Layout.Remnants[i]
		for _, d := range remnant.Defects {
			if !slices.ContainsFunc(u.Defects, func(own Rect) bool { part, _ := own.Clip(within); return part == d }) {
				d.X, d.Y = d.X+within.X, d.Y+within.Y
				events, decided = append(events, &defectReported{u.ID, Defect{u.nextDefect(decided), d}}), decided+1
			}
		}
	}
	return events, nil
}

type finishUndone struct {
	Stock StockID `json:"stock"`
	undoing
}

func (e *finishUndone) apply(s *State) {
	u, why := s.units[e.Stock], "the finish of "+string(e.Stock)+" was undone"
	if s.remove(u.Remnants) {
		s.spoilOutOfOrder(why)
	}
	for _, id := range u.Remnants {
		s.entries[id].Closed = true
	}
	u.Remnants = nil
	s.setStatus(u, StatusStarted)
	s.plan.Started = s.inOrderOfStarts(s.plan.Started, u)
	for _, p := range s.counted(u.Layout) {
		if p.Status == StatusCut && p.Stock == u.ID {
			s.move(p, StatusStarted, u.ID)
		}
	}
	s.undone(e.Undoes, "%s", why)
}

func (s *State) inOrderOfStarts(ids []StockID, u *unit) []StockID {
	at, _ := slices.BinarySearchFunc(ids, u.StartedAt, func(id StockID, start int64) int { return cmp.Compare(s.units[id].StartedAt, start) })
	return slices.Insert(ids, at, u.ID)
}
