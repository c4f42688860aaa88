package domain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/ids"
	"github.com/cutplan/cutplan/internal/view/flow"
)

// row is an item of an order in its latest version, with its pieces.
type row struct {
	version int // an index into the order's items, which keep old versions for the pieces that were started with them
	place   int // in the listing, from 1
	pieces  []*piece
}

// rows indexes the order's items by their ids.
func (o *order) rows() map[PieceID]*row {
	rows := make(map[PieceID]*row, len(o.Items))
	for i, it := range o.Items {
		if rows[it.ID] == nil {
			rows[it.ID] = &row{place: len(rows) + 1}
		}
		rows[it.ID].version = i
	}
	for _, p := range o.Pieces {
		r := rows[o.Items[p.Item].ID]
		r.pieces = append(r.pieces, p)
	}
	return rows
}

// liveOrder returns an order, or an error if it can no longer be changed.
func (s *State) liveOrder(id OrderID) (*order, error) {
	o, err := s.order(id)
	if err == nil && o.Cancelled {
		return nil, Errorf(Conflict, "order %s was cancelled by event %d; undo that first", id, o.CancelledAt)
	}
	return o, err
}

func (o *order) row(rows map[PieceID]*row, id PieceID) (*row, error) {
	// The user may have given the line's id for the item, such as "A:2" for item 2 of order A.
	if r := cmp.Or(rows[id], rows[PieceID(strings.TrimPrefix(string(id), string(o.ID)+":"))]); r != nil {
		return r, nil
	}
	return nil, Errorf(NotFound, "order %s has no item %.200s", o.ID, id)
}

// AddItems adds to an order. The new pieces go behind what their stacks hold.
func (s *State) AddItems(id OrderID, items []Item) ([]Event, error) {
	o, err := s.liveOrder(id)
	if err != nil {
		return nil, err
	}
	items = s.line.job(items, nil).Items
	s.matchMaterials(nil, items)
	return s.addMatched(o, items)
}

func (s *State) addMatched(o *order, items []Item) ([]Event, error) {
	var f Faults
	if len(items) == 0 {
		f.Addf("items", "needs at least one")
	}
	s.line.input(&f).Items(items)
	checkOwnOrder(&f, o.ID, items)
	rows := o.rows()
	s.line.checkGroups(&f, o.ID, items, o.groups(rows))
	if err := f.Err(); err != nil {
		return nil, err
	}
	for _, it := range items {
		if rows[it.ID] != nil {
			return nil, Errorf(Conflict, "order %s already has item %s; change that, or give this one an id of its own", o.ID, it.ID)
		}
	}
	return unlessRefused([]Event{&itemsAdded{o.ID, items}}, s.hasRoom(o.ID, Order{Items: items}.count()))
}

func (s *State) hasRoom(id OrderID, pieces int) error {
	if pieces > MaxPieces-s.toStart {
		return Errorf(Conflict, "order %s would give line %s more than %d pieces to cut", id, s.id, MaxPieces)
	}
	return nil
}

type itemsAdded struct {
	Order OrderID `json:"order"`
	Items []Item  `json:"items"`
}

func (e *itemsAdded) apply(s *State) {
	o := s.orders[e.Order]
	rush := s.addItems(o, e.Items)
	if s.disturbf("items were added to order %s", o.ID); rush {
		s.pending.HurryAt = s.position
	}
}

// addItems makes the pieces of new items, and reports whether any is a rush piece.
func (s *State) addItems(o *order, items []Item) (rush bool) {
	sequences, first := s.sequence(items), len(o.Items)
	o.Items = append(slices.Clip(o.Items), items...)
	for i, n := range flow.BySlot(items) {
		s.addPiece(o, first+i, n*count(items[i].Quantity > 1)).Sequence = sequences[i]
		rush = rush || o.Rush || items[i].IsRush()
	}
	return rush
}

// addPiece makes a waiting piece of an item, with a number unless that is 0.
func (s *State) addPiece(o *order, item, number int) *piece {
	p := &piece{ID: PieceID(o.ID) + ":" + o.Items[item].ID, Item: item, Rank: s.nextRank(), Slot: int32(len(o.Pieces) + 1), order: o}
	if number > 0 {
		p.ID = ids.Numbered(p.ID, number)
	}
	s.demand().open(p)
	o.Pieces, s.pieces[p.ID] = append(o.Pieces, p), p
	s.move(p, StatusWaiting, "")
	s.inClosed += count(o.Open == 1) // move counted the piece as one of a closed order
	return p
}
