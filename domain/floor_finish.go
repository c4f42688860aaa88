package domain

import (
	"cmp"
	"fmt"
	"iter"
)

// Finish records that a started unit's pieces are cut. Its remnants become stock.
func (s *State) Finish(id StockID) ([]Event, error) { return s.FinishBook(id, 1) }

// FinishBook finishes a unit together with the equal ones that were started behind it, so many sheets in all.
func (s *State) FinishBook(id StockID, sheets int) ([]Event, error) {
	if _, err := s.unit(id, StatusStarted); err != nil {
		return nil, err
	}
	book, err := s.bookAt(s.plan.Started, id, sheets)
	events, named := make([]Event, len(book)), map[StockID]bool{}
	for i, id := range book {
		events[i] = &unitFinished{id, s.remnantsOf(s.units[id], named), bookOf(book)}
	}
	return unlessRefused(events, err)
}

// remnantsOf returns the remnants of a unit's layout as stock, with no ids yet.
func (s *State) remnantsOf(u *unit, named map[StockID]bool) (remnants []Stock) {
	n, thickness := 0, u.Thickness
	for _, p := range s.counted(u.Layout) { // stock that came with none has shown its own by now
		thickness = cmp.Or(thickness, p.order.Items[p.Item].Thickness)
	}
	for i, r := range u.Layout.Remnants {
		remnant := u.Layout.Remnant(i)
		remnant.Material, remnant.Thickness, remnant.Reserve = u.Material, thickness, u.Reserve
		for remnant.ID == "" || named[remnant.ID] || !s.isUnused(remnant.ID) {
			n++
			remnant.ID = StockID(fmt.Sprintf("%s.r%d", u.RemnantStem(r), n))
		}
		for _, d := range u.Defects {
			if part, reaches := d.Clip(r); reaches {
				remnant.Defects = append(remnant.Defects, part)
			}
		}
		remnants, named[remnant.ID] = append(remnants, remnant), true
	}
	return remnants
}

func (s *State) isUnused(id StockID) bool {
	known := s.entries[id]
	return known == nil || known.Closed && known.Removed == known.Units
}

type unitFinished struct {
	Stock    StockID `json:"stock"`
	Remnants []Stock `json:"remnants,omitempty"`
	inBook
}

func (e *unitFinished) apply(s *State) {
	u := s.units[e.Stock]
	s.setStatus(u, StatusCut)
	s.plan.Started = without(s.plan.Started, u.ID)
	for _, p := range s.counted(u.Layout) {
		if p.startedOn(u.ID) {
			s.move(p, StatusCut, u.ID)
		}
	}
	for _, remnant := range e.Remnants {
		s.deliver(remnant)
		u.Remnants = append(u.Remnants, remnant.ID)
	}
	if len(e.Remnants) > 0 && len(s.plan.Unplaced) > 0 {
		s.disturbf("%s left a remnant", u.ID)
	}
}

// remnants yields those of a cut unit that are still in stock or in use, each with its place on the unit.
func (s *State) remnants(u *unit) iter.Seq2[*unit, Rect] {
	return func(yield func(*unit, Rect) bool) {
		for i, id := range u.Remnants {
			// Once it is removed, other stock can come under its id.
			if r := s.units[id]; r != nil && r.Position == u.StatusAt && r.End == nil && !yield(r, u.Layout.Remnants[i]) {
				return
			}
		}
	}
}
