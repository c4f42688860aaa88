package domain

import (
	"cmp"
	"slices"
)

// Order is items for one customer. Its due date and rush are its items' defaults.
type Order struct {
	ID       OrderID `json:"id"`
	Customer string  `json:"customer,omitzero"`
	Due      Date    `json:"due,omitzero"`
	Rush     bool    `json:"rush,omitzero"`
	Items    []Item  `json:"items"`
}

func (o Order) count() (pieces int) {
	for _, it := range o.Items {
		pieces += max(int(it.Quantity), 1)
	}
	return pieces
}

type order struct {
	Order
	Rank      int64
	Position  int64 // at which it was placed
	Pieces    []*piece
	Open      int   `json:",omitzero"` // pieces neither cut nor cancelled
	ClosedAt  int64 `json:",omitzero"` // the revision at which Open last fell to 0
	Cancelled bool  `json:",omitzero"`
	// Archived is set once the order is kept only because a layout shares it with a later one.
	Archived bool `json:",omitzero"`
}

// PlaceOrder adds an order's pieces to the demand.
func (s *State) PlaceOrder(o Order) ([]Event, error) {
	if err := s.admit(s.line.Process, o, MaxPieces-s.toStart); err != nil {
		return nil, err
	}
	return []Event{&orderPlaced{o}}, nil
}

func (s *State) admit(p Process, o Order, room int) error {
	var f Faults
	validateID(&f, "id", string(o.ID), "~:")
	text(&f, "customer", o.Customer)
	o.Due.validate(&f, "due")
	if len(o.Items) == 0 {
		f.Addf("items", "an order needs at least one")
	}
	input{process: processes[p], faults: &f}.items(o.Items)
	if err := f.Err(); err != nil {
		return err
	}
	if _, used := s.ordered[o.ID]; used {
		return Errorf(Conflict, "line %s already has order %s; a real repeat needs a new id, which import takes as --order", s.id, o.ID)
	}
	if o.count() > room {
		return Errorf(Conflict, "order %s would give line %s more than %d pieces to cut", o.ID, s.id, MaxPieces)
	}
	return nil
}

type orderPlaced struct{ Order }

func (e *orderPlaced) apply(s *State) {
	o := &order{Order: e.Order, Rank: s.nextRank(), Position: s.position, Pieces: make([]*piece, 0, e.count())}
	sequences, rush := s.sequence(e.Items), e.Rush
	for i, it := range e.Items {
		rush = rush || it.IsRush()
		id := PieceID(o.ID) + ":" + it.ID
		for n := 1; n <= max(int(it.Quantity), 1); n++ {
			p := &piece{ID: id, Item: i, Sequence: sequences[i], Rank: s.nextRank(), Status: StatusWaiting, order: o}
			if it.Quantity > 1 {
				p.ID = numbered(id, n)
			}
			if s.byArea() {
				p.Lot = &lot{}
			}
			o.Pieces, s.pieces[p.ID] = append(o.Pieces, p), p
			s.touched.piece(p)
		}
	}
	o.Open = len(o.Pieces)
	s.toStart += o.Open
	s.orders[o.ID], s.open[o.ID], s.ordered[o.ID] = o, o, struct{}{}
	if rush {
		s.hurryf("rush order %s was placed", o.ID)
	} else {
		s.disturbf("order %s was placed", o.ID)
	}
}

// ChangeOrder sets an order's due date or rush. A nil one keeps its value.
func (s *State) ChangeOrder(id OrderID, due *Date, rush *bool) ([]Event, error) {
	o, err := s.order(id)
	if err != nil {
		return nil, err
	}
	e := &orderChanged{Order: id, Due: *cmp.Or(due, &o.Due), Rush: *cmp.Or(rush, &o.Rush)}
	var f Faults
	if e.Due.validate(&f, "due"); f.Err() != nil {
		return nil, f.Err()
	}
	if o.Open == 0 {
		return nil, Errorf(Conflict, "order %s is no longer open", id)
	}
	return []Event{e}, nil
}

type orderChanged struct {
	Order OrderID `json:"order"`
	Due   Date    `json:"due,omitzero"`
	Rush  bool    `json:"rush"`
}

func (e *orderChanged) apply(s *State) {
	o := s.orders[e.Order]
	if e.Rush && !o.Rush {
		s.hurryf("order %s became a rush order", o.ID)
	} else {
		s.disturbf("order %s was changed", o.ID)
	}
	o.Due, o.Rush = e.Due, e.Rush
	for _, p := range o.Pieces {
		for _, u := range s.unitsOf(p) {
			if u.Retimed = s.position; u.Reserve && !e.Rush {
				u.Spoiled = "order " + string(o.ID) + " was changed"
			}
		}
	}
	s.touched.order(o)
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
	o.Cancelled = true
	s.touched.order(o)
	why := "order " + string(o.ID) + " was cancelled"
	for _, p := range o.Pieces {
		for _, u := range s.unitsOf(p) {
			u.Spoiled = why
		}
		if p.Lot != nil {
			s.stale[p] = true
		} else if p.toStart() {
			s.move(p, StatusCancelled, "")
		}
	}
	s.disturbf("%s", why)
}

func (s *State) order(id OrderID) (*order, error) {
	if o := s.orders[id]; o != nil && !o.Archived {
		return o, nil
	}
	if _, used := s.ordered[id]; used {
		return nil, Errorf(Conflict, "order %s was closed too long ago to be changed; place a new order", id)
	}
	return nil, Errorf(NotFound, "line %s has no order %.200s", s.id, id)
}
