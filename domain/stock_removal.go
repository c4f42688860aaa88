package domain

import (
	"slices"

	"github.com/cutplan/cutplan/internal/base/ids"
)

// RemoveStock takes a unit off the books or, given an entry's id, all its units that are
// not yet started. They are not scrap. Once none is left, the id can be used for other stock.
func (s *State) RemoveStock(id StockID) ([]Event, error) {
	units, _, err := s.named(id)
	if err != nil {
		return nil, err
	}
	return []Event{&stockRemoved{id, idsOf(units)}}, nil
}

type stockRemoved struct {
	Stock StockID   `json:"stock"`
	Units []StockID `json:"units"`
}

func (e *stockRemoved) apply(s *State) {
	hadLayout := s.remove(e.Units)
	if known := s.entries[e.Stock]; known != nil {
		known.Closed = !slices.ContainsFunc(s.unitsOfEntry(e.Stock), func(u *unit) bool { return u.Status == StatusAvailable })
	}
	if hadLayout || len(s.plan.Unplaced) > 0 {
		s.disturbf("stock %s was removed", e.Stock)
	}
}

// remove takes available units off the books, and reports whether any had a layout.
func (s *State) remove(ids []StockID) (hadLayout bool) {
	for _, id := range ids {
		u := s.units[id]
		hadLayout = hadLayout || u.Layout != nil
		s.end(u, StatusRemoved, thisEdition)
		s.entryOf(u).Removed += count(!u.Unlimited)
	}
	return hadLayout
}

func (s *State) entryOf(u *unit) *entry {
	name, _ := ids.Split(u.ID)
	return s.entries[name]
}

// unitsOfEntry returns the entry's units that the state still holds.
func (s *State) unitsOfEntry(id StockID) (units []*unit) {
	for n := 0; n <= s.entries[id].Units; n++ {
		u := s.units[id]
		if n > 0 {
			u = s.units[ids.Numbered(id, n)]
		}
		if u != nil {
			units = append(units, u)
		}
	}
	return units
}

// reopen lets the id of a removed entry be used for other stock. If none of its units was ever used, their numbers are given out again.
func (s *State) reopen(id StockID, known *entry) {
	unused := known.Removed == known.Units
	for _, u := range s.unitsOfEntry(id) {
		if u.Status == StatusRemoved && (unused || u.Unlimited) {
			s.forgetUnit(u)
		}
	}
	if known.Closed, known.ReopenedAt = false, s.position; unused {
		known.Units, known.Removed = 0, 0
	}
}

// forgetUnit drops a unit from the state. The rank of a removed unit is kept, so that
// a new unit with its id replaces its row in the projection.
func (s *State) forgetUnit(u *unit) {
	if known := s.entryOf(u); u.Status == StatusRemoved {
		if known.Ranks == nil {
			known.Ranks = map[StockID]int64{}
		}
		known.Ranks[u.ID] = u.Rank
	}
	delete(s.units, u.ID)
}
