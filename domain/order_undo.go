package domain

import (
	"cmp"
	"slices"
)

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
		return nil, blockedBy(position, o.RestoredItems[e.Items[0]], "item %s was restored", e.Items[0])
	}
	revived := func(p *piece) bool { return o.CancelledItems[o.Items[p.Item].ID] == position }
	return []Event{&cancellationUndone{e.Order, items, undoing{position}}}, s.mayRevive(o, position, revived)
}

// mayRevive refuses to bring back cancelled pieces if pieces behind them in their stacks have been started.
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
		for placement, p := range s.piecesOn(u.Layout) {
			passed := lowest[p.stack()]
			if passed == nil || u.StartedAt < position { // a start from before the cancellation did not depend on it
				continue
			}
			if !placement.Remake && p.Sequence > passed.Sequence {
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
	o := s.orders[e.Order]
	if len(e.Items) == 0 {
		o.Cancelled, o.CancelledAt, o.RestoredAt = false, 0, s.position
	}
	for _, id := range e.Items {
		s.restoreItem(o, id)
	}
	s.touchOrder(o)
	for _, p := range o.Pieces {
		if p.Status == StatusCancelled && p.cancelledAt() == 0 && (p.Made > 0 || p.item().IsRush()) {
			s.pending.HurryAt = s.position
		}
		if p.Status != StatusRemoved && p.cancelledAt() == 0 {
			s.demand().want(p, StatusWaiting)
		}
	}
	s.undone(e.Undoes, "a cancellation in order "+string(e.Order)+" was undone")
}
