package domain

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// shareStack reports whether some stack has pieces in both layouts.
func (s *State) shareStack(a, b *Layout) bool {
	stacks := map[string]bool{}
	for _, p := range s.piecesOn(a) {
		stacks[p.stack()] = p.stack() != ""
	}
	for _, p := range s.piecesOn(b) {
		if stacks[p.stack()] {
			return true
		}
	}
	return false
}

// undo takes back the finish of a whole book, except for its other units whose status has changed since.
func (e *unitFinished) undo(s *State, position int64) ([]Event, error) {
	if e.Book == nil {
		return s.unfinish(e.Stock, position)
	}
	var events []Event
	for i, id := range slices.Backward(e.Book) {
		at := position + int64(i-slices.Index(e.Book, e.Stock))
		if u := s.units[id]; at == position || u != nil && u.StatusAt == at {
			undone, err := s.unfinish(id, at)
			if err != nil {
				return nil, err
			}
			events = append(events, undone...)
		}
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
		case id == "":
			continue
		case err != nil:
			return nil, err
		case remnant.Status != StatusAvailable:
			return nil, blockedBy(position, cmp.Or(remnant.StartedAt, remnant.StatusAt), "its remnant %s is %s", id, remnant.Status)
		}
		// A defect that was reported on the remnant passes back to the unit, unless a corrected size has put it outside the remnant's place there.
		within := frameOf(u.Layout, i)
		for _, d := range remnant.Defects {
			isKnown := slices.ContainsFunc(u.Defects, func(own Rect) bool { part, _ := own.Clip(within); return part == d })
			if d, reaches := d.Clip(Rect{Width: within.Width, Height: within.Height}); reaches && !isKnown && len(u.Defects)+decided < job.MaxDefects {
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
	u := s.units[e.Stock]
	kept := without(slices.Clone(u.Remnants), "")
	s.remove(kept)
	for _, id := range kept {
		s.entries[id].Closed = true
	}
	u.Remnants = nil
	s.setStatus(u, StatusStarted)
	s.plan.Started = s.inOrderOfStarts(s.plan.Started, u)
	for _, p := range s.piecesOn(u.Layout) {
		if p.Status == StatusCut && p.Stock == u.ID {
			s.move(p, StatusStarted, u.ID)
		}
	}
	s.undone(e.Undoes, "the finish of "+string(e.Stock)+" was undone")
}

func (s *State) inOrderOfStarts(ids []StockID, u *unit) []StockID {
	at, _ := slices.BinarySearchFunc(ids, u.StartedAt, func(id StockID, start int64) int { return cmp.Compare(s.units[id].StartedAt, start) })
	return slices.Insert(ids, at, u.ID)
}
