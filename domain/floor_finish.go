package domain

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// Finish records that a started unit's pieces are cut. Its remnants become stock.
func (s *State) Finish(id StockID) ([]Event, error) { return s.FinishBook(id, 1) }

// FinishBook finishes a unit together with the equal ones that were started behind it, so many sheets in all.
func (s *State) FinishBook(id StockID, sheets int) ([]Event, error) {
	return s.FinishStoring(id, sheets, nil)
}

// Storage says where a remnant is put, or that it is waste.
type Storage struct {
	ID       StockID `json:"id"`
	Location string  `json:"location,omitzero"`
	Keep     *bool   `json:"keep,omitzero"` // nil: it is kept
}

// FinishStoring is [State.FinishBook], and says what becomes of some of the remnants, under the ids that [State.RemnantsOf] gives them.
func (s *State) FinishStoring(id StockID, sheets int, storage []Storage) ([]Event, error) {
	if _, err := s.unit(id, StatusStarted); err != nil {
		return nil, err
	}
	book, err := s.bookAt(s.plan.Started, id, sheets)
	if err != nil {
		return nil, err
	}
	remnants := s.RemnantsOf(book...)
	said, err := storageByID(storage, remnants)
	events := make([]Event, len(book))
	for i, id := range book {
		e, n := &unitFinished{Stock: id, inBook: bookOf(book)}, len(s.units[id].Layout.Remnants)
		for k, remnant := range remnants[:n] {
			if own := said[remnant.ID]; own.isWaste() {
				e.Wasted = append(e.Wasted, k)
			} else {
				remnant.Location = spelled(s.recent.Locations, own.Location)
				e.Remnants = append(e.Remnants, remnant)
			}
		}
		events[i], remnants = e, remnants[n:]
	}
	return unlessRefused(events, err)
}

func (s Storage) isWaste() bool { return s.Keep != nil && !*s.Keep }

func storageByID(storage []Storage, remnants []Stock) (map[StockID]Storage, error) {
	var f Faults
	said, ids := map[StockID]Storage{}, make([]StockID, len(remnants))
	for i, remnant := range remnants {
		ids[i] = remnant.ID
	}
	for i, own := range storage {
		at := fmt.Sprintf("remnants[%d].", i)
		switch fault.Text(&f, at+"location", own.Location); {
		case !slices.Contains(ids, own.ID):
			f.Addf(at+"id", "%.40q is not one of %s", own.ID, cmp.Or(few(ids), "none"))
		case said[own.ID].ID != "":
			f.Addf(at+"id", "%.40q is there twice", own.ID)
		case own.isWaste() && own.Location != "":
			f.Addf(at+"location", "cannot be given for waste")
		}
		said[own.ID] = own
	}
	return said, f.Err()
}

// RemnantsOf returns the remnants that some started units will leave if they are finished together, in their order.
func (s *State) RemnantsOf(units ...StockID) (remnants []Stock) {
	named := map[StockID]bool{}
	for _, id := range units {
		if u := s.units[id]; u != nil && u.Status == StatusStarted {
			remnants = append(remnants, s.remnantStock(u, named)...)
		}
	}
	return remnants
}

// remnantStock returns the remnants of a unit's layout as stock. Their ids are not among the named ones, and are added to those.
func (s *State) remnantStock(u *unit, named map[StockID]bool) (remnants []Stock) {
	n, thickness := 0, u.Thickness
	for _, p := range s.piecesOn(u.Layout) { // stock that came with no thickness takes that of its pieces
		thickness = cmp.Or(thickness, p.order.Items[p.Item].Thickness)
	}
	for i, r := range u.Layout.Remnants {
		remnant, frame := u.Layout.Remnant(i), frameOf(u.Layout, i)
		if remnant.Outline != nil {
			remnant.Width, remnant.Height, remnant.Outline, remnant.Holes = frame.Width, frame.Height, u.Layout.Shapes[i].Outline, u.Layout.Shapes[i].Holes
		}
		remnant.Material, remnant.Thickness, remnant.Reserve = u.Material, thickness, u.Reserve
		for remnant.ID == "" || named[remnant.ID] || !s.isUnused(remnant.ID) {
			n++
			remnant.ID = StockID(fmt.Sprintf("%s.r%d", u.RemnantStem(r), n))
		}
		for _, d := range u.Defects {
			if part, reaches := d.Clip(frame); reaches {
				remnant.Defects = append(remnant.Defects, part)
			}
		}
		remnants, named[remnant.ID] = append(remnants, remnant), true
	}
	return remnants
}

// frameOf returns the rectangle, on the unit, that gives its ith remnant's origin and size. A remnant with an outline is the
// rest of the sheet itself, so it keeps the sheet's origin: the operator lays it against the same stops as before.
func frameOf(l *Layout, i int) Rect {
	r := l.Remnants[i]
	if l.Remnant(i).Outline != nil {
		return Rect{Width: r.Right(), Height: r.Top()}
	}
	return r
}

func (s *State) isUnused(id StockID) bool {
	known := s.entries[id]
	return known == nil || known.Closed && known.Removed == known.Units
}

type unitFinished struct {
	Stock    StockID `json:"stock"`
	Remnants []Stock `json:"remnants,omitempty"`
	// Wasted holds the indexes of the layout's remnants that were not kept.
	Wasted []int `json:"wasted,omitempty"`
	inBook
}

func (e *unitFinished) apply(s *State) {
	u := s.units[e.Stock]
	s.setStatus(u, StatusCut)
	s.plan.Started = without(s.plan.Started, u.ID)
	for _, p := range s.piecesOn(u.Layout) {
		if p.startedOn(u.ID) {
			s.move(p, StatusCut, u.ID)
		}
	}
	for _, remnant := range e.Remnants {
		s.deliver(remnant)[0].Worth = s.worthOf(u)
		u.Remnants, s.recent.Locations = append(u.Remnants, remnant.ID), withLatest(s.recent.Locations, remnant.Location)
	}
	for _, i := range e.Wasted {
		u.Remnants = slices.Insert(u.Remnants, i, "")
	}
	if len(e.Remnants) > 0 && len(s.plan.Unplaced) > 0 {
		s.disturbf("%s left a remnant", u.ID)
	}
}

// remnants yields the remnants of a cut unit that are not scrapped or removed, each with its place on the unit.
func (s *State) remnants(u *unit) iter.Seq2[*unit, Rect] {
	return func(yield func(*unit, Rect) bool) {
		for i, id := range u.Remnants {
			// The position tells the remnant from other stock that has come under its id since it was removed.
			if r := s.units[id]; r != nil && r.Position == u.StatusAt && r.End == nil && !yield(r, frameOf(u.Layout, i)) {
				return
			}
		}
	}
}
