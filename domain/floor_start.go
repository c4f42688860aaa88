package domain

import (
	"slices"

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

// Next returns the work at the head of the plan, if there is any.
func (s *State) Next() (Next, bool) {
	queue := s.plan.Started
	if len(queue) == 0 {
		queue = s.plan.Planned
	}
	if len(queue) == 0 {
		return Next{}, false
	}
	next := Next{Version: s.plan.Version, Layout: s.units[queue[0]].layout(), Startable: true}
	if book := s.Book(queue[0]); len(book) > 1 {
		next.Book = len(book)
	}
	if _, err := s.Start(queue[0], 0); err != nil {
		next.Startable, next.Reason = false, err.Error()
	}
	return next, true
}

// Started returns the layouts that are under way, in the order of their starts.
func (s *State) Started() []Layout {
	var layouts []Layout
	for _, id := range s.plan.Started {
		layouts = append(layouts, s.units[id].layout())
	}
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
	if _, err := s.seenLayout(id, seen); err != nil {
		return nil, err
	}
	inTurn := s.plan.Planned[0] == id
	if !inTurn && !ahead {
		return nil, Errorf(Conflict, "%s comes before %s", s.plan.Planned[0], id)
	}
	if most := max(s.line.Rules.Book, 1); sheets > most {
		return nil, Errorf(Conflict, "line %s cuts at most %s at once; its rule book says how many", s.id, counted(most, "sheet"))
	}
	book, err := s.bookAt(s.plan.Planned, id, sheets)
	for i := 1; i < len(book) && err == nil; i++ {
		_, err = s.seenLayout(book[i], seen)
	}
	if err == nil {
		err = s.firstFault(book)
	}
	switch {
	case err != nil:
		return nil, err
	case s.booksUnderWay() >= s.line.MaxStarted:
		return nil, Errorf(Conflict, "%s is still under way; finish it first", s.plan.Started[0])
	}
	events := make([]Event, len(book))
	for i, id := range book {
		events[i] = &unitStarted{id, s.plan.Version, !inTurn, bookOf(book)}
	}
	return events, nil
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
	Ahead   bool    `json:"ahead,omitzero"` // out of turn
	inBook
}

func (e *unitStarted) apply(s *State) {
	u := s.units[e.Stock]
	u.StartedIn, u.StartedOn, u.StartedAt, u.AheadOf = e.Version, s.plan.Today, s.position, ""
	u.Book = e.first()
	s.remember(u.Stock)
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
	for _, p := range s.counted(u.Layout) {
		p.Made++
		s.move(p, StatusStarted, u.ID)
	}
	if flow.HasLimits(s.line.Rules) && slices.ContainsFunc(s.plan.Unplaced, func(u Unplaced) bool { return u.Reason == ReasonBlocked }) {
		s.disturbf("%s was started, which may leave room for pieces that are blocked", u.ID)
	}
}

func (s *State) setStatus(u *unit, to Status) {
	s.available += count(to == StatusAvailable) - count(u.Status == StatusAvailable)
	s.spent += count(to == StatusCut || to == StatusScrapped || to == StatusRemoved)
	u.Status, u.StatusAt = to, s.position
	s.demand().note(u)
	s.touchUnit(u)
}

func without(ids []StockID, id StockID) []StockID {
	return slices.DeleteFunc(ids, func(other StockID) bool { return other == id })
}
