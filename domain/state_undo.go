package domain

import (
	"cmp"
	"slices"
	"time"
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
// defect, a cancellation or a removal of stock. A [Conflict] names the later event that stands in the way.
func (s *State) Undo(r Record) ([]Event, error) {
	e, ok := r.Event.(undoable)
	if !ok {
		return nil, Errorf(Invalid, "event %d is %s; only a start, finish, scrap, breakage, defect, cancellation or removal of stock can be undone", r.Position, r.Type)
	}
	return unlessRefused(e.undo(s, r.Position))
}

// undoing is in each event that takes another back.
type undoing struct {
	Undoes int64 `json:"undoes,omitzero"`
}

func blockedBy(position, later int64, format string, args ...any) error {
	return Errorf(Conflict, "event %d cannot be undone, because of event %d: %v", position, later, Errorf(Conflict, format, args...))
}

func tooOld(position int64) error {
	return Errorf(Conflict, "event %d is too long ago to be undone", position)
}

// undone ends every event that takes another back. If nothing else has
// happened since the plan was made, the plan is as good as before, and needs no run.
func (s *State) undone(position int64, format string, args ...any) {
	s.relink()
	if s.pending.isOnly(position) {
		for _, id := range s.plan.Planned {
			s.units[id].Spoiled = ""
		}
		s.pending = pending{}
	} else if s.toStart > 0 || len(s.plan.Planned) > 0 {
		s.disturbf(format, args...)
	}
}

// relink gives the pieces that are wanted again the places that the plan still has for them.
func (s *State) relink() {
	s.plan.Unlinked = true
	for _, id := range s.plan.Planned {
		for _, p := range s.counted(s.units[id].Layout) {
			if p.Status == StatusWaiting {
				s.move(p, StatusPlanned, id)
			}
		}
	}
	for _, u := range s.plan.Unplaced {
		if p := s.pieces[u.Piece]; p.Status == StatusWaiting && p.Lot == nil {
			s.move(p, StatusUnplaced, "")
		}
	}
}

// unitAt returns the unit that an event was about, if the state still holds it.
func (s *State) unitAt(id StockID, position int64) (*unit, error) {
	u := s.units[id]
	name, _ := splitNumber(id)
	switch known := s.entries[name]; {
	case u != nil && u.Position <= position:
		return u, nil
	case known != nil && known.ReopenedAt > position:
		return nil, blockedBy(position, known.ReopenedAt, "other stock came as %s", name)
	}
	return nil, tooOld(position)
}

// since says that a unit's status was last set by a later event.
func (u *unit) since(position int64) error {
	if u.Status == StatusAvailable {
		return blockedBy(position, u.StatusAt, "that has made %s available already", u.ID)
	}
	return blockedBy(position, u.StatusAt, "%s is %s", u.ID, u.Status)
}

// A book's start is taken back as one.
func (e *unitStarted) undo(s *State, position int64) (events []Event, err error) {
	released := map[StockID]bool{}
	for _, m := range e.members(s, member{e.Stock, position}) {
		if err := s.mayRelease(m.id, m.position, released); err != nil {
			return nil, err
		}
		events, released[m.id] = append(events, &unitReleased{m.id, undoing{m.position}}), true
	}
	return events, nil
}

// mayRelease refuses to take back a start that later ones rest on, unless those are released too.
func (s *State) mayRelease(id StockID, position int64, released map[StockID]bool) error {
	u, err := s.unitAt(id, position)
	if err != nil {
		return err
	}
	if u.Status != StatusStarted || u.StartedAt != position {
		return u.since(position)
	}
	if id, at := s.brokenOn(u); id != "" {
		return blockedBy(position, at, "%s broke on %s", id, u.ID)
	}
	for _, id := range s.plan.Frozen {
		if later := s.units[id]; later.StartedAt > position && !released[id] && (s.shareStack(u.Layout, later.Layout) || s.shareRack(u, later)) {
			return blockedBy(position, later.StartedAt, "%s was started, which has to follow %s", id, u.ID)
		}
	}
	return nil
}

// shareStack reports whether some stack has pieces in both layouts.
func (s *State) shareStack(a, b *Layout) bool {
	stacks := map[string]bool{}
	for _, p := range s.counted(a) {
		stacks[p.stack()] = p.stack() != ""
	}
	for _, p := range s.counted(b) {
		if stacks[p.stack()] {
			return true
		}
	}
	return false
}

// A book's finish is taken back as one.
func (e *unitFinished) undo(s *State, position int64) (events []Event, err error) {
	for _, m := range e.members(s, member{e.Stock, position}) {
		undone, err := s.unfinish(m.id, m.position)
		if err != nil {
			return nil, err
		}
		events = append(events, undone...)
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
		case err != nil:
			return nil, err
		case remnant.Status != StatusAvailable:
			return nil, blockedBy(position, cmp.Or(remnant.StartedAt, remnant.StatusAt), "its remnant %s is %s", id, remnant.Status)
		}
		// A defect that was reported on the remnant is on the unit.
		within := u.Layout.Remnants[i]
		for _, d := range remnant.Defects {
			if !slices.ContainsFunc(u.Defects, func(own Rect) bool { part, _ := own.clip(within); return part == d }) {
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
	u, why := s.units[e.Stock], "the finish of "+string(e.Stock)+" was undone"
	if s.remove(u.Remnants) {
		s.spoilOutOfOrder(why)
	}
	for _, id := range u.Remnants {
		s.entries[id].Closed = true
	}
	u.Remnants = nil
	s.setStatus(u, StatusStarted)
	s.plan.Started = s.inOrderOfStarts(s.plan.Started, u)
	for _, p := range s.counted(u.Layout) {
		if p.Status == StatusCut && p.Stock == u.ID {
			s.move(p, StatusStarted, u.ID)
		}
	}
	s.undone(e.Undoes, "%s", why)
}

func (s *State) inOrderOfStarts(ids []StockID, u *unit) []StockID {
	at, _ := slices.BinarySearchFunc(ids, u.StartedAt, func(id StockID, start int64) int { return cmp.Compare(s.units[id].StartedAt, start) })
	return slices.Insert(ids, at, u.ID)
}

func (e *unitScrapped) undo(s *State, position int64) ([]Event, error) {
	if err := s.mayRestore(append([]StockID{e.Stock}, e.Units...), position); err != nil {
		return nil, err
	}
	if end := s.units[e.Stock].End; end.Was == StatusStarted {
		if err := s.mayRestart(end, position); err != nil {
			return nil, err
		}
	}
	return []Event{&scrapUndone{e.Stock, e.Units, undoing{position}}}, nil
}

func (s *State) mayRestore(ids []StockID, position int64) error {
	for _, id := range ids {
		u, err := s.unitAt(id, position)
		switch {
		case err != nil:
			return err
		case u.End == nil || u.StatusAt != position:
			return u.since(position)
		case s.entryOf(u).ReopenedAt > position:
			return blockedBy(position, s.entryOf(u).ReopenedAt, "other stock came under the id of %s", id)
		}
	}
	return nil
}

// mayRestart refuses to put a scrapped layout back under way if its pieces have gone on without it.
func (s *State) mayRestart(end *ending, position int64) error {
	for _, placement := range end.Layout.Placements {
		p := s.holder(placement.Piece)
		if p == nil || p.order.Archived {
			return tooOld(position)
		}
		if p.ChangedAt > position {
			return blockedBy(position, p.ChangedAt, "%s was changed, or started again", p.ID)
		}
		if st := s.stacks[p.stack()]; st != nil && st.ReorderedAt > position {
			return blockedBy(position, st.ReorderedAt, "stack %s was reordered", p.stack())
		}
		if at := p.cancelledAt(); at > position {
			return blockedBy(position, at, "%s was cancelled", p.ID)
		}
	}
	for _, id := range s.plan.Frozen {
		if later := s.units[id]; later.StartedAt > position && s.shareStack(end.Layout, later.Layout) {
			return blockedBy(position, later.StartedAt, "%s was started, with pieces of the same stacks", id)
		}
	}
	return nil
}

type scrapUndone struct {
	Stock StockID   `json:"stock"`
	Units []StockID `json:"units,omitempty"`
	undoing
}

func (e *scrapUndone) apply(s *State) {
	why := "the scrapping of " + string(e.Stock) + " was undone"
	s.restore(append([]StockID{e.Stock}, e.Units...), why)
	s.undone(e.Undoes, "%s", why)
}

func (e *stockRemoved) undo(s *State, position int64) ([]Event, error) {
	if err := s.mayRestore(e.Units, position); err != nil {
		return nil, err
	}
	return []Event{&removalUndone{e.Stock, e.Units, undoing{position}}}, nil
}

type removalUndone struct {
	Stock StockID   `json:"stock"`
	Units []StockID `json:"units"`
	undoing
}

func (e *removalUndone) apply(s *State) {
	why := "the removal of stock " + string(e.Stock) + " was undone"
	s.restore(e.Units, why)
	s.undone(e.Undoes, "%s", why)
}

func (e *pieceBroken) undo(s *State, position int64) ([]Event, error) {
	p := s.holder(e.Piece)
	u, err := s.unitAt(e.Stock, position)
	if err != nil || p == nil || p.order.Archived {
		return nil, cmp.Or(err, tooOld(position))
	}
	i := slices.IndexFunc(p.Broke, func(b breakage) bool { return b.At == position })
	switch {
	case i < 0:
		return nil, tooOld(position)
	case p.Broke[i].UndoneAt > 0:
		return nil, blockedBy(position, p.Broke[i].UndoneAt, "that has undone it already")
	case u.Status != StatusStarted && u.Status != StatusCut:
		return nil, u.since(position)
	}
	for _, id := range slices.Backward(s.plan.Frozen) {
		if later := s.units[id]; later.StartedAt > position && s.madeUpFor(p, e.Piece, u, later) {
			return nil, blockedBy(position, later.StartedAt, "%s was started, which makes up for %s", id, e.Piece)
		}
	}
	return []Event{&breakageUndone{e.Piece, e.Stock, undoing{position}}}, nil
}

// madeUpFor reports whether a later unit holds the remake of a piece that broke on u.
// For a partition, it does if the item would have too much area with both.
func (s *State) madeUpFor(p *piece, id PieceID, u, later *unit) bool {
	if !slices.ContainsFunc(later.Layout.Placements, func(pl Placement) bool { return s.holder(pl.Piece) == p }) {
		return false
	}
	if p.Lot == nil {
		return true
	}
	_, most := p.item().AreaRange()
	part := u.Layout.Placements[slices.IndexFunc(u.Layout.Placements, func(pl Placement) bool { return pl.Piece == id })]
	return p.Lot.Delivered+part.Area() > most+AreaSlack(most)
}

type breakageUndone struct {
	Piece PieceID `json:"piece"`
	Stock StockID `json:"stock"`
	undoing
}

func (e *breakageUndone) apply(s *State) {
	p, u, why := s.holder(e.Piece), s.units[e.Stock], "the breakage of "+string(e.Piece)+" was undone"
	p.Broke = slices.Clone(p.Broke) // stories keep the old one
	p.Broke[slices.IndexFunc(p.Broke, func(b breakage) bool { return b.At == e.Undoes })].UndoneAt = s.position
	p.Breakages--
	s.spoilUnitsOf(p, why)
	if s.touched.piece(p); p.Lot != nil {
		u.Rejected, s.stale[p] = slices.DeleteFunc(slices.Clone(u.Rejected), func(id PieceID) bool { return id == e.Piece }), true
	} else {
		s.move(p, u.Status, u.ID)
	}
	s.undone(e.Undoes, "%s", why)
}

func (e *defectReported) undo(s *State, position int64) ([]Event, error) {
	u, err := s.unitAt(e.Stock, position)
	switch {
	case err != nil:
		return nil, err
	case u.End != nil:
		return nil, u.since(position)
	case !slices.Contains(u.DefectIDs, e.ID):
		return nil, Errorf(Conflict, "event %d cannot be undone: defect %s of %s is withdrawn already", position, e.ID, u.ID)
	}
	return s.withdrawal(u, e.ID, position), nil
}

func (e *orderCancelled) undo(s *State, position int64) ([]Event, error) {
	o, err := s.order(e.Order)
	switch {
	case err != nil:
		return nil, tooOld(position)
	case o.CancelledAt != position:
		return nil, blockedBy(position, max(o.CancelledAt, o.RestoredAt), "order %s was restored", o.ID)
	}
	revived := func(p *piece) bool { return o.CancelledItems[o.Items[p.Item].ID] == 0 }
	return []Event{&cancellationUndone{e.Order, nil, undoing{position}}}, s.mayRevive(o, position, revived)
}

func (e *itemsCancelled) undo(s *State, position int64) ([]Event, error) {
	o, err := s.order(e.Order)
	if err != nil {
		return nil, tooOld(position)
	}
	if o.Cancelled {
		return nil, blockedBy(position, o.CancelledAt, "order %s was cancelled", o.ID)
	}
	items := slices.DeleteFunc(slices.Clone(e.Items), func(id PieceID) bool { return o.CancelledItems[id] != position })
	if len(items) == 0 {
		return nil, Errorf(Conflict, "event %d cannot be undone: its items were restored already", position)
	}
	revived := func(p *piece) bool { return o.CancelledItems[o.Items[p.Item].ID] == position }
	return []Event{&cancellationUndone{e.Order, items, undoing{position}}}, s.mayRevive(o, position, revived)
}

// mayRevive refuses to bring back cancelled pieces that their stacks have gone past.
func (s *State) mayRevive(o *order, position int64, revived func(*piece) bool) error {
	lowest, pieces := map[string]*piece{}, 0
	for _, p := range o.Pieces {
		if p.Status != StatusCancelled || !revived(p) {
			continue
		}
		if pieces++; p.stack() != "" && p.Made == 0 && p.Sequence <= cmp.Or(lowest[p.stack()], p).Sequence {
			lowest[p.stack()] = p
		}
	}
	for _, id := range s.plan.Frozen {
		u := s.units[id]
		for placement, p := range s.counted(u.Layout) {
			if passed := lowest[p.stack()]; passed != nil && !placement.Remake && p.Sequence > passed.Sequence {
				return blockedBy(position, u.StartedAt, "%s was started, which comes after %s in stack %s", p.ID, passed.ID, p.stack())
			}
		}
	}
	return s.hasRoom(o.ID, pieces)
}

type cancellationUndone struct {
	Order OrderID `json:"order"`
	// Items is left out for a whole order.
	Items []PieceID `json:"items,omitempty"`
	undoing
}

func (e *cancellationUndone) apply(s *State) {
	o, why := s.orders[e.Order], "a cancellation in order "+string(e.Order)+" was undone"
	if len(e.Items) == 0 {
		o.Cancelled, o.CancelledAt, o.RestoredAt = false, 0, s.position
	}
	for _, id := range e.Items {
		delete(o.CancelledItems, id)
	}
	s.touched.order(o)
	for _, p := range o.Pieces {
		switch {
		case p.Lot != nil:
			s.stale[p] = true
		case p.Status == StatusCancelled && p.cancelledAt() == 0:
			if s.move(p, StatusWaiting, ""); p.Made > 0 || p.item().IsRush() {
				s.pending.HurryAt = s.position
			}
		}
	}
	s.spoilOutOfOrder(why)
	s.undone(e.Undoes, "%s", why)
}
