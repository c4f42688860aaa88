package domain

import (
	"cmp"
	"fmt"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/fault"
)

// Order is items for one customer. Its due date, rush and fields are its items' defaults.
type Order struct {
	ID       OrderID    `json:"id"`
	Customer string     `json:"customer,omitzero"`
	Due      Date       `json:"due,omitzero"`
	Rush     bool       `json:"rush,omitzero"`
	Fields   job.Fields `json:"fields,omitempty"`
	Items    []Item     `json:"items"`
}

func (o Order) count() (pieces int) {
	for _, it := range o.Items {
		pieces += max(int(it.Quantity), 1)
	}
	return pieces
}

// piecesOf returns how many pieces an item counts as.
func piecesOf(it Item) int { return Job{Items: []Item{it}}.Size() }

func byRank(a, b *order) int { return cmp.Compare(a.Rank, b.Rank) }

type order struct {
	Order
	Rank      int64
	Position  int64 // at which it was placed
	Pieces    []*piece
	Open      int   `json:",omitzero"` // pieces neither cut nor cancelled
	ClosedAt  int64 `json:",omitzero"` // the revision at which Open last fell to 0
	Cancelled bool  `json:",omitzero"`
	TouchedAt int64
	Place     int `json:",omitzero"` // the trolley that it was last given
	// These are the positions at which the order was last cancelled and restored, and at which single items were.
	CancelledAt, RestoredAt       int64             `json:",omitzero"`
	CancelledItems, RestoredItems map[PieceID]int64 `json:",omitempty"`
	// Archived is set once the order is kept only because a layout shares it with a later one.
	Archived bool `json:",omitzero"`
}

// PlaceOrder adds an order's pieces to the demand.
func (s *State) PlaceOrder(o Order) ([]Event, error) {
	o.Items = s.line.job(o.Items, nil).Items
	s.matchMaterials(nil, o.Items)
	if err := s.admit(s.line, o, 0); err != nil {
		return nil, err
	}
	return []Event{&orderPlaced{o}}, nil
}

func (o Order) validate(line Line) error {
	var f Faults
	fault.ID(&f, "id", string(o.ID), "~:")
	fault.Text(&f, "customer", o.Customer)
	fault.Date(&f, "due", o.Due)
	if len(o.Items) == 0 {
		f.Addf("items", "an order needs at least one")
	}
	line.input(&f).Fields("fields", o.Fields)
	line.input(&f).Items(o.Items)
	checkOwnOrder(&f, o.ID, o.Items)
	line.checkGroups(&f, o.ID, o.Items, nil)
	return f.Err()
}

// checkOwnOrder notes the items that name another order than the one that they are given in.
func checkOwnOrder(f *Faults, id OrderID, items []Item) {
	for i, it := range items {
		if cmp.Or(it.Order, id) != id {
			f.Addf(fmt.Sprintf("items[%d].order", i), "is %.40q, but on a line an item belongs to the order that it is placed in", it.Order)
		}
	}
}

// admit checks a new order. It counts the pieces of the other orders in the same command toward the line's limit.
func (s *State) admit(line Line, o Order, others int) error {
	if err := o.validate(line); err != nil {
		return err
	}
	if _, used := s.ordered[o.ID]; used {
		return Errorf(Conflict, "line %s already has order %s; a real repeat needs a new id, which import takes as --order, and a corrected file needs --replace", s.id, o.ID)
	}
	return s.hasRoom(o.ID, others+o.count())
}

type orderPlaced struct{ Order }

func (e *orderPlaced) apply(s *State) {
	o := &order{Order: e.Order, Rank: s.nextRank(), Position: s.position, Pieces: make([]*piece, 0, e.count())}
	o.Items = nil
	s.orders[o.ID], s.ordered[o.ID] = o, struct{}{}
	if s.addItems(o, e.Items) {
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
	e := o.change(*cmp.Or(due, &o.Due), *cmp.Or(rush, &o.Rush), "")
	var f Faults
	if fault.Date(&f, "due", e.Due); f.Err() != nil {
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
	// Customer is left out if it stays as it was.
	Customer string `json:"customer,omitzero"`
	noted
}

func (o *order) change(due Date, rush bool, customer string) *orderChanged {
	was, is := Order{Customer: o.Customer, Due: o.Due, Rush: o.Rush}, Order{Customer: cmp.Or(customer, o.Customer), Due: due, Rush: rush}
	return &orderChanged{o.ID, due, rush, customer, note(fieldChanges(was, is))}
}

func (e *orderChanged) apply(s *State) {
	o := s.orders[e.Order]
	if e.Rush && !o.Rush {
		s.hurryf("order %s became a rush order", o.ID)
	} else {
		s.disturbf("order %s was changed", o.ID)
	}
	o.Due, o.Rush, o.Customer = e.Due, e.Rush, cmp.Or(e.Customer, o.Customer)
	for _, p := range o.Pieces {
		s.retime(p)
	}
	s.touchOrder(o)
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
