package domain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// pending is what has happened since the plan was made, and may call for a repair.
type pending struct {
	Latest  []disturbance `json:",omitempty"`
	Earlier int           // how many more there were than Latest holds
	First   int64         // the position of the earliest, or an earlier position
	HurryAt int64         // the position of the latest that made a piece urgent
	// Undone is the position of the earliest mistake that was undone, and UndoneAt that of the latest undo.
	Undone, UndoneAt int64
}

type disturbance struct {
	Position int64
	What     string
}

// maxCauses keeps the cause of a version to a sentence.
const maxCauses = 5

func (s *State) disturbf(format string, args ...any) {
	what, p := fmt.Sprintf(format, args...), &s.pending
	p.Latest = slices.DeleteFunc(p.Latest, func(d disturbance) bool { return d.What == what })
	if len(p.Latest) == maxCauses {
		p.Latest = slices.Delete(p.Latest, 0, 1)
		p.Earlier++
	}
	p.First = cmp.Or(p.First, s.position)
	p.Latest = append(p.Latest, disturbance{s.position, what})
}

func (s *State) hurryf(format string, args ...any) {
	s.disturbf(format, args...)
	s.pending.HurryAt = s.position
}

func (p *pending) clear(upTo int64) {
	p.Latest = slices.DeleteFunc(p.Latest, func(d disturbance) bool { return d.Position <= upTo })
	if len(p.Latest) < maxCauses {
		p.Earlier = 0
	}
	if len(p.Latest) == 0 {
		p.First = 0
	}
	if p.HurryAt <= upTo {
		p.HurryAt = 0
	}
	if p.UndoneAt <= upTo {
		p.Undone, p.UndoneAt = 0, 0
	}
}

// isOnly reports whether nothing has happened, but for the event at a position.
func (p *pending) isOnly(position int64) bool {
	return len(p.Latest) == 0 || p.First == position && p.Latest[len(p.Latest)-1].Position == position
}

// NeedsRepair reports whether anything has happened that no run has yet looked at, or the plan cannot be cut as it stands.
func (s *State) NeedsRepair() bool { return len(s.pending.Latest) > 0 || s.planFault() != nil }

// Disturbances says in plain words what no run has yet looked at.
func (s *State) Disturbances() string {
	var list []string
	for _, d := range s.pending.Latest {
		list = append(list, d.What)
	}
	if s.pending.Earlier > 0 {
		list = append(list, fmt.Sprintf("and %d more", s.pending.Earlier))
	}
	if len(list) == 0 {
		if err := s.planFault(); err != nil {
			return err.Error()
		}
	}
	return strings.Join(list, "; ")
}
