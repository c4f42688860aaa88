package domain

import (
	"slices"
	"time"

	"github.com/cutplan/cutplan/internal/base/ids"
)

// FloorUndoTime is for how long a terminal may take back an event of the floor.
const FloorUndoTime = 15 * time.Minute

// undoable is an event that can be taken back.
type undoable interface {
	Event
	// undo returns the events that take back this one, which is at a position of the log.
	undo(s *State, position int64) ([]Event, error)
}

// MayUndo reports whether a role may take back an event at some time.
func (r Role) MayUndo(record Record, now time.Time) bool {
	switch record.Event.(type) {
	case *unitStarted, *unitFinished, *unitScrapped, *pieceBroken, *defectReported:
		return r.Covers(Planner) || r.Covers(Terminal) && now.Sub(record.At) <= FloorUndoTime
	}
	return r.Covers(Planner)
}

// Undo takes back one of the line's events: a start, a finish, a scrapping, a breakage, a
// defect, a cancellation, a removal of stock or an edit by hand. A [Conflict] names the later event that stands in the way.
func (s *State) Undo(r Record) ([]Event, error) {
	e, ok := r.Event.(undoable)
	if !ok {
		return nil, Errorf(Invalid, "event %d is %s; only a start, finish, scrap, breakage, defect, cancellation, removal of stock or edit by hand can be undone", r.Position, r.Type)
	}
	return unlessRefused(e.undo(s, r.Position))
}

// undoing is embedded in every event that takes another back.
type undoing struct {
	Undoes int64 `json:"undoes,omitzero"`
}

func (u undoing) undoes() int64 { return u.Undoes }

func blockedBy(position, later int64, format string, args ...any) error {
	return Errorf(Conflict, "event %d cannot be undone, because of event %d: %v", position, later, Errorf(Conflict, format, args...))
}

func tooOld(position int64) error {
	return Errorf(Conflict, "event %d is too long ago to be undone", position)
}

// undone is the last step in applying an event that takes back the one at position. If nothing else has happened since
// the plan was made, and no run has seen the mistake, the plan is as it was and needs no run.
func (s *State) undone(position int64, what string) {
	s.relink()
	isRunning := slices.ContainsFunc(s.runs.Active, func(r Run) bool { return r.State == RunRunning })
	if s.pending.isOnly(position) && s.plan.VerifiedAt < position && !isRunning {
		s.pending = pending{}
	} else {
		s.disturbf("%s", what)
		s.noteUndo(position)
	}
}

// relink marks waiting pieces as planned or unplaced, where the plan still lists them.
func (s *State) relink() {
	if s.waiting == 0 {
		return
	}
	for _, id := range s.plan.Planned {
		for _, p := range s.piecesOn(s.units[id].Layout) {
			if p.Status == StatusWaiting {
				s.move(p, StatusPlanned, id)
			}
		}
	}
	for _, u := range s.plan.Unplaced {
		if p := s.pieces[u.Piece]; p.Status == StatusWaiting {
			s.move(p, StatusUnplaced, "")
		}
	}
}

// unitAt returns the unit that an event was about, if the state still holds it.
func (s *State) unitAt(id StockID, position int64) (*unit, error) {
	u := s.units[id]
	name, _ := ids.Split(id)
	switch known := s.entries[name]; {
	case u != nil && u.Position <= position:
		return u, nil
	case known != nil && known.ReopenedAt > position:
		return nil, blockedBy(position, known.ReopenedAt, "other stock came as %s", name)
	}
	return nil, tooOld(position)
}

// since returns the refusal to undo the event at position, when a later event has set the unit's status.
func (u *unit) since(position int64) error {
	if u.Status == StatusAvailable {
		return blockedBy(position, u.StatusAt, "that has made %s available already", u.ID)
	}
	return blockedBy(position, u.StatusAt, "%s is %s", u.ID, u.Status)
}
