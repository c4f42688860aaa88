package domain

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/internal/view/judge"
)

// Pin holds a planned layout: it keeps its unit and its work for as long as it
// can be cut. Seen is the version in which it was read, or 0 to take it as it is now.
func (s *State) Pin(id StockID, seen Version) ([]Event, error) { return s.PinAll([]StockID{id}, seen) }

// PinAll is [State.Pin] for several layouts: all of them, or none.
func (s *State) PinAll(ids []StockID, seen Version) (events []Event, err error) {
	faults := maps.Collect(s.faults(s.plan.Planned))
	for _, id := range ids {
		u, err := s.seenLayout(id, seen)
		if err := cmp.Or(err, faults[id]); err != nil {
			return nil, err
		}
		if !u.Pinned {
			events = append(events, &layoutPinned{id, s.plan.Version})
		}
	}
	return events, nil
}

// PinsLostTo returns the pinned layouts that could not be cut under other rules.
func (s *State) PinsLostTo(rules Rules) (lost []StockID) {
	for _, id := range s.plan.Planned {
		if u := s.units[id]; u.Pinned {
			job := s.jobOf(u)
			if job.Rules = rules; judge.Layout(job.AsBars(), job.Index(), u.layout(), true) != nil {
				lost = append(lost, id)
			}
		}
	}
	return lost
}

type layoutPinned struct {
	Stock   StockID `json:"stock"`
	Version Version `json:"version"`
}

func (e *layoutPinned) apply(s *State) { s.units[e.Stock].Pinned = true }

// Unpin lets runs change a layout again. One that has no pin stays as it is.
func (s *State) Unpin(id StockID) ([]Event, error) {
	u, err := s.unit(id, StatusAvailable)
	if err != nil || !u.Pinned {
		return nil, err
	}
	return []Event{&layoutUnpinned{id}}, nil
}

type layoutUnpinned struct {
	Stock StockID `json:"stock"`
}

func (e *layoutUnpinned) apply(s *State) { s.units[e.Stock].Pinned = false }

// holds reports whether runs must leave alone the planned layout with some turn, from 0.
func (l Line) holds(turn int, pinned bool) bool { return pinned || turn < l.LockAhead }

// heldFront returns the planned layouts at the head of the plan that are held, up to the first that is not.
func (s *State) heldFront() []StockID {
	n := 0
	for n < len(s.plan.Planned) && s.line.holds(n, s.units[s.plan.Planned[n]].Pinned) {
		n++
	}
	return s.plan.Planned[:n]
}

// Held returns the planned layouts that change only if they cannot be cut as they are. Ahead is how many of them head the plan, and so also keep their turns.
func (now Situation) Held() (held []Layout, ahead int) {
	isLate := map[StockID]bool{} // such a unit would hold up the line
	for _, unit := range now.Job.Stock {
		if now.Retimed[unit.ID] && unit.Available > now.Job.Today {
			isLate[unit.ID] = true
		}
	}
	var behind []Layout
	atFront := true
	for turn, l := range slices.DeleteFunc(slices.Clone(now.Plan.Layouts), Layout.Frozen) {
		switch atFront = atFront && now.Line.holds(turn, l.Pinned); {
		case atFront && !isLate[l.Stock]:
			held = append(held, l)
		case l.Pinned:
			behind = append(behind, l)
		}
	}
	return append(held, behind...), len(held)
}

// brokenPins returns the held layouts that a new plan does not keep, and words for the version's cause.
func (s *State) brokenPins(old, planned []Layout) (ids []StockID, cause string) {
	now, remade := map[StockID]Layout{}, map[string]bool{}
	for _, l := range planned {
		now[l.Stock] = l
	}
	for p := range s.openPieces {
		if p.awaitsRemake() && p.stack() != "" {
			remade[p.stack()] = true
		}
	}
	waitsForRemake := func(p Placement) bool { return s.holder(p.Piece) != nil && remade[s.holder(p.Piece).stack()] }
	for i, l := range old {
		if kept, ok := now[l.Stock]; !s.line.holds(i, l.Pinned) || ok && (kept.Pinned || kept.SameWork(l)) {
			continue
		}
		why := "it can no longer be cut as it was"
		if k := slices.IndexFunc(l.Placements, waitsForRemake); s.Mistake() > 0 {
			why = "the plan from before the mistake was brought back"
		} else if k >= 0 {
			why = fmt.Sprintf("only that keeps stack %s in order", s.holder(l.Placements[k].Piece).stack())
		}
		if ids = append(ids, l.Stock); len(ids) <= maxCauses {
			cause += fmt.Sprintf("; %s lost its pin, since %s", l.Stock, why)
		}
	}
	if len(ids) > maxCauses {
		cause += fmt.Sprintf("; %d more lost their pins", len(ids)-maxCauses)
	}
	return ids, cause
}
