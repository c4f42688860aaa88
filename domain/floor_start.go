package domain

import (
	"cmp"
	"slices"
	"time"

	"github.com/cutplan/cutplan/internal/view/flow"
)

// Next is what a terminal should show: the started layout, or else the next.
type Next struct {
	Version   Version `json:"version"`
	Layout    Layout  `json:"layout"`
	Startable bool    `json:"startable"`
	Reason    string  `json:"reason,omitzero"` // why it is not startable
	// Book is how many sheets are cut together with this layout, if that is more than one.
	Book int `json:"book,omitzero"`
}

// Next returns the work at the head of the plan, if there is any: that of the first machine, if there are several.
func (s *State) Next() (Next, bool) {
	m, _ := s.Machine("")
	return m.Next()
}

// Started returns the layouts that are under way, in the order of their starts.
func (s *State) Started() []Layout {
	layouts := s.layoutsOn(s.plan.Started)
	s.markPlaces(layouts)
	return layouts
}

// Starts counts the starts that the line has ever had.
func (s *State) Starts() int { return s.plan.Starts }

// Start freezes a unit's layout, which must be the next. Seen is the version of
// the plan in which the terminal read that layout, or 0 to take it as it is now.
func (s *State) Start(id StockID, seen Version) ([]Event, error) {
	return s.StartBook(id, seen, 1, false)
}

// StartAhead is like [State.Start], for any layout that no stack and no rack holds behind another.
func (s *State) StartAhead(id StockID, seen Version) ([]Event, error) {
	return s.StartBook(id, seen, 1, true)
}

// StartBook starts a layout together with the equal ones behind it, so many sheets in all.
// They count as one for max_started. With ahead it is like [State.StartAhead], and otherwise like [State.Start].
func (s *State) StartBook(id StockID, seen Version, sheets int, ahead bool) ([]Event, error) {
	m, _ := s.Machine("")
	return m.StartBook(id, seen, sheets, ahead)
}

// StartBook is [State.StartBook] on the machine. With ahead, it may take a layout that is planned for another machine.
func (m Machine) StartBook(id StockID, seen Version, sheets int, ahead bool) ([]Event, error) {
	s := m.state
	u, err := s.seenLayout(id, seen)
	switch {
	case err != nil:
		return nil, err
	case !ahead && !m.has(u):
		return nil, Errorf(Conflict, "%s is planned for machine %s", id, s.machineOf(u))
	case !ahead && m.first(s.plan.Planned) != id:
		return nil, Errorf(Conflict, "%s comes before %s", m.first(s.plan.Planned), id)
	case sheets > max(s.line.Rules.Book, 1):
		return nil, Errorf(Conflict, "line %s cuts at most %s at once; its rule book says how many", s.id, counted(max(s.line.Rules.Book, 1), "sheet"))
	}
	book, err := s.bookAt(s.plan.Planned, id, sheets)
	for i := 1; i < len(book) && err == nil; i++ {
		_, err = s.seenLayout(book[i], seen)
	}
	if err == nil {
		err = cmp.Or(s.firstFault(book), m.refuseBusy(book))
	}
	if err != nil {
		return nil, err
	}
	places, err := s.placesAfter(book, ahead)
	events := make([]Event, len(book))
	for i, id := range book {
		events[i], places = &unitStarted{id, s.plan.Version, s.plan.Planned[0] != book[0], m.Name, places, bookOf(book)}, nil
	}
	return unlessRefused(events, err)
}

// placesAfter returns the orders that need other trolleys once a book is started. Unless ahead is set, it refuses a start that runs
// ahead of the other machines and would move an order or break a limit: labels may be printed, and another machine may still be filling that trolley.
func (s *State) placesAfter(book []StockID, ahead bool) (map[OrderID]int, error) {
	moved := s.movedPlaces()
	if s.plan.Planned[0] == book[0] || !flow.HasLimits(s.line.Rules) {
		return moved, nil
	}
	c := s.course(s.shop(time.Time{}))
	front, at := len(c.steps)-len(s.plan.Planned), slices.IndexFunc(c.layouts, func(l Layout) bool { return l.Stock == book[0] })
	overfull := len(c.Room(c.steps, nil).Overfull)
	c.steps = slices.Concat(c.steps[:front], c.steps[at:at+len(book)], c.steps[front:at], c.steps[at+len(book):])
	places := s.newPlaces(c, moved)
	if !ahead && (len(places) > len(moved) || len(c.Room(c.steps, nil).Overfull) > overfull) {
		return nil, Errorf(Conflict, "%s waits for room beside the machine; %s must be started first, on %s", book[0], s.plan.Planned[0], s.machineOf(s.units[s.plan.Planned[0]]))
	}
	return places, nil
}

// seenLayout returns a unit whose layout is planned, and is as it was in the version seen.
func (s *State) seenLayout(id StockID, seen Version) (*unit, error) {
	u, err := s.unit(id, StatusAvailable)
	switch {
	case err != nil:
		return nil, err
	case u.Layout == nil:
		return nil, Errorf(Conflict, "%s is not in the plan", id)
	case s.isLost(seen):
		return nil, Errorf(Conflict, "version %d was lost when the database was restored; read the layout again", seen)
	case seen > s.plan.Version:
		return nil, Errorf(Conflict, "there is no version %d; the plan is at version %d", seen, s.plan.Version)
	case seen != 0 && seen < u.Since:
		return nil, Errorf(Conflict, "the layout of %s has changed since version %d; read it again", id, seen)
	}
	return u, nil
}

type unitStarted struct {
	Stock   StockID `json:"stock"`
	Version Version `json:"version"`
	Ahead   bool    `json:"ahead,omitzero"` // of a layout before it in the plan
	Machine string  `json:"machine,omitzero"`
	// Places holds the orders that get other trolleys because of this start.
	Places map[OrderID]int `json:"places,omitempty"`
	inBook
}

func (e *unitStarted) apply(s *State) {
	u := s.units[e.Stock]
	u.StartedIn, u.StartedOn, u.StartedAt, u.AheadOf = e.Version, s.plan.Today, s.position, ""
	u.Book, u.StartedBy, u.Rejoins = e.first(), e.Machine, s.rejoining(u)
	dealt{Places: e.Places}.deal(s)
	s.rememberKind(u.Stock)
	s.plan.Starts++
	s.setStatus(u, StatusStarted)
	if at := slices.Index(s.plan.Planned, u.ID); at == 0 {
		s.plan.Planned, s.plan.Reached = s.plan.Planned[1:], u.Number
	} else {
		u.AheadOf = s.plan.Planned[min(at+1, len(s.plan.Planned)-1)]
		s.plan.Planned = slices.Delete(s.plan.Planned, at, at+1)
	}
	for _, placement := range u.Layout.Placements {
		s.holder(placement.Piece).ChangedAt = s.position
	}
	s.plan.Frozen, s.plan.Started = append(s.plan.Frozen, u.ID), append(s.plan.Started, u.ID)
	for _, p := range s.piecesOn(u.Layout) {
		p.Made++
		s.move(p, StatusStarted, u.ID)
	}
	if flow.HasLimits(s.line.Rules) && slices.ContainsFunc(s.plan.Unplaced, func(u Unplaced) bool { return u.Reason == ReasonBlocked }) {
		s.disturbf("%s was started, which may leave room for pieces that are blocked", u.ID)
	}
}

func (s *State) setStatus(u *unit, to Status) {
	if delete(s.available, u); to == StatusAvailable {
		s.available[u] = struct{}{}
	}
	s.spent += count(to == StatusCut || to == StatusScrapped || to == StatusRemoved)
	u.Status, u.StatusAt = to, s.position
	s.demand().note(u)
	s.touchUnit(u)
}

func without(ids []StockID, id StockID) []StockID {
	return slices.DeleteFunc(ids, func(other StockID) bool { return other == id })
}
