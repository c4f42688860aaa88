package domain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/internal/base/ids"
	"github.com/cutplan/cutplan/internal/view/trait"
)

// Edit is a change to the plan by hand. Either the unit Stock is to hold exactly Pieces, or its layout is to go ahead of the layout of Before.
type Edit struct {
	Stock  StockID   `json:"stock"`
	Pieces []PieceID `json:"pieces,omitempty"`
	Before StockID   `json:"before,omitzero"`
}

func (e Edit) inWords() string {
	if e.Before != "" {
		return fmt.Sprintf("%s was moved ahead of %s by hand", e.Stock, e.Before)
	}
	return fmt.Sprintf("the pieces of %s were chosen by hand", e.Stock)
}

// handEdit is the position of an edit, and of the event that took it back, if any.
type handEdit struct {
	At       int64
	UndoneAt int64 `json:",omitzero"`
}

// maxEdits is how many of the latest edits can be undone.
const maxEdits = 50

// MayEdit refuses an edit that no solving could carry out. Seen is the version in which the unit was read, or 0.
func (s *State) MayEdit(e Edit, seen Version) error {
	if !trait.Of(s.line.Process).CutsSheets {
		return Errorf(Conflict, "only the plan of a line that cuts sheets can be edited by hand")
	}
	if e.Before != "" {
		_, err := s.seenLayout(e.Stock, seen)
		_, absent := s.seenLayout(e.Before, 0)
		if err == nil && (e.Before == e.Stock || e.Pieces != nil) {
			return Errorf(Invalid, "before: must be another unit, and cannot be given with pieces")
		}
		return cmp.Or(err, absent)
	}
	return cmp.Or(s.mayFill(e.Stock, seen), s.mayChoose(e.Pieces))
}

func (s *State) mayFill(id StockID, seen Version) error {
	name, n := ids.Split(id)
	if endless := s.units[name]; endless != nil && endless.Unlimited && endless.Status == StatusAvailable {
		if n == 0 {
			return Errorf(NotFound, "%s stands for several units; name one, such as %s", id, endless.Unit(1).ID)
		} else if id == endless.Unit(1).ID {
			return nil
		}
	}
	u, err := s.unit(id, StatusAvailable)
	if err == nil && u.Layout != nil {
		_, err = s.seenLayout(id, seen)
	}
	return err
}

func (s *State) mayChoose(pieces []PieceID) error {
	if len(pieces) == 0 {
		return Errorf(Invalid, "pieces: needs at least one")
	}
	chosen := map[PieceID]bool{}
	for _, id := range pieces {
		switch p := s.pieces[id]; {
		case p == nil:
			return Errorf(NotFound, "line %s has no piece %.200s", s.id, id)
		case chosen[id]:
			return Errorf(Invalid, "pieces: %.40q is there twice", id)
		case !p.toStart():
			return Errorf(Conflict, "%s is %s", id, p.Status)
		}
		chosen[id] = true
	}
	return nil
}

// Edit records an edit, and publishes the plan that was made for it, with no run. The caller must have verified that plan against this very state's job.
func (s *State) Edit(e Edit, plan Plan, from Provenance) ([]Event, error) {
	i := slices.IndexFunc(plan.Layouts, func(l Layout) bool { return l.Stock == e.Stock && l.Pinned })
	if err := s.MayEdit(e, 0); err != nil || i < 0 {
		return nil, cmp.Or(err, Errorf(Invalid, "the plan has no pinned layout on %s", e.Stock))
	}
	if from.Cause = e.inWords(); len(s.pending.Latest) > 0 {
		from.Cause = s.Disturbances() + "; " + from.Cause
	}
	published, err := s.publish(plan, from)
	u := s.units[e.Stock]
	keepsWork := u.hasWork(plan.Layouts[i])
	events := []Event{&planEdited{e, keepsWork && u.Pinned}}
	if keepsWork && !u.Pinned { // publishing pins only new work, but the plan was verified with this pin
		events = append(events, &layoutPinned{e.Stock, s.plan.Version})
	}
	return unlessRefused(append(events, published...), err)
}

// planEdited is followed by the version that carries it out.
type planEdited struct {
	Edit
	// KeepsPin says that the layout has the work that it had, and was pinned already.
	KeepsPin bool `json:"keeps_pin,omitzero"`
}

func (e *planEdited) apply(s *State) {
	s.plan.Edits = append(slices.Clone(s.plan.Edits[max(len(s.plan.Edits)+1-maxEdits, 0):]), handEdit{At: s.position})
}

// undo takes edits back only from the last to the first, since it brings back the whole plan from before the edit.
func (e *planEdited) undo(s *State, position int64) ([]Event, error) {
	i := slices.IndexFunc(s.plan.Edits, func(h handEdit) bool { return h.At == position })
	if i < 0 {
		return nil, tooOld(position)
	} else if at := s.plan.Edits[i].UndoneAt; at > 0 {
		return nil, blockedBy(position, at, "that has undone it already")
	}
	for _, later := range slices.Backward(s.plan.Edits[i+1:]) {
		if later.UndoneAt == 0 {
			return nil, blockedBy(position, later.At, "the plan was edited again")
		}
	}
	u, err := s.unitAt(e.Stock, position+1) // the version after the edit may have drawn it from an unlimited entry
	if err != nil {
		return nil, err
	} else if u.Status != StatusAvailable {
		return nil, u.since(position)
	}
	return []Event{&editUndone{e.Stock, e.KeepsPin, undoing{position}}}, nil
}

type editUndone struct {
	Stock    StockID `json:"stock"`
	KeepsPin bool    `json:"keeps_pin,omitzero"`
	undoing
}

func (e *editUndone) apply(s *State) {
	s.plan.Edits[slices.IndexFunc(s.plan.Edits, func(h handEdit) bool { return h.At == e.Undoes })].UndoneAt = s.position
	u := s.units[e.Stock]
	u.Pinned = u.Pinned && e.KeepsPin
	s.undone(e.Undoes, "the edit of "+string(e.Stock)+" was undone")
}
