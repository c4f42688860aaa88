package domain

import (
	"fmt"
	"slices"
)

// CancelItems cancels some items' pieces that are not yet started.
func (s *State) CancelItems(id OrderID, items []PieceID) ([]Event, error) {
	o, err := s.liveOrder(id)
	if err != nil {
		return nil, err
	}
	if len(items) == 0 {
		var f Faults
		f.Addf("items", "needs at least one; leave it out to cancel the whole order")
		return nil, f.Err()
	}
	e, rows := &itemsCancelled{Order: id}, o.rows()
	for _, item := range items {
		r, err := o.row(rows, item)
		if err != nil {
			return nil, err
		}
		switch item = o.Items[r.version].ID; {
		case o.CancelledItems[item] > 0:
			return nil, Errorf(Conflict, "item %s is cancelled already", item)
		case !slices.ContainsFunc(r.pieces, (*piece).isOpen):
			return nil, Errorf(Conflict, "item %s is already cut, so there is nothing to cancel", item)
		}
		e.Items = append(e.Items, item)
	}
	return []Event{e}, nil
}

type itemsCancelled struct {
	Order OrderID   `json:"order"`
	Items []PieceID `json:"items"`
}

func (e *itemsCancelled) apply(s *State) {
	o := s.orders[e.Order]
	if o.CancelledItems == nil {
		o.CancelledItems = map[PieceID]int64{}
	}
	for _, id := range e.Items {
		o.CancelledItems[id] = s.position
	}
	why := fmt.Sprintf("%d items of order %s were cancelled", len(e.Items), o.ID)
	if len(e.Items) == 1 {
		why = fmt.Sprintf("item %s:%s was cancelled", o.ID, e.Items[0])
	}
	s.cancelPieces(o, why)
}

// CancelOrder cancels the order's pieces that are not yet started.
func (s *State) CancelOrder(id OrderID) ([]Event, error) {
	o, err := s.order(id)
	switch {
	case err != nil:
		return nil, err
	case o.Cancelled && !slices.ContainsFunc(o.Pieces, (*piece).toStart):
		return nil, Errorf(Conflict, "order %s is cancelled already", id)
	case o.Open == 0:
		return nil, Errorf(Conflict, "order %s is already cut, so there is nothing to cancel", id)
	}
	return []Event{&orderCancelled{id}}, nil
}

type orderCancelled struct {
	Order OrderID `json:"order"`
}

func (e *orderCancelled) apply(s *State) {
	o := s.orders[e.Order]
	o.Cancelled, o.CancelledAt = true, s.position
	s.cancelPieces(o, "order "+string(o.ID)+" was cancelled")
}

// cancelPieces carries out the cancellation that is being applied.
func (s *State) cancelPieces(o *order, why string) {
	s.touchOrder(o)
	for _, p := range o.Pieces {
		if p.cancelledAt() == s.position {
			s.demand().want(p, StatusCancelled)
		}
	}
	s.disturbf("%s", why)
}

// restoreItem has an item wanted again, if it was cancelled.
func (s *State) restoreItem(o *order, id PieceID) {
	if o.RestoredItems == nil && o.CancelledItems[id] > 0 {
		o.RestoredItems = map[PieceID]int64{}
	}
	if o.CancelledItems[id] > 0 {
		o.RestoredItems[id] = s.position
		delete(o.CancelledItems, id)
	}
}
