package domain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// row is an item of an order as it now is, with its pieces.
type row struct {
	version int // in the order's items, which keep the old versions for the pieces that were started with them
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

// liveOrder returns an order that can still be changed.
func (s *State) liveOrder(id OrderID) (*order, error) {
	o, err := s.order(id)
	if err == nil && o.Cancelled {
		return nil, Errorf(Conflict, "order %s was cancelled by event %d; undo that first", id, o.CancelledAt)
	}
	return o, err
}

func (o *order) row(rows map[PieceID]*row, id PieceID) (*row, error) {
	// A line calls item 2 of order A "A:2".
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
	var f Faults
	if len(items) == 0 {
		f.Addf("items", "needs at least one")
	}
	items = s.line.Rules.barItems(items)
	s.matchMaterials(nil, items)
	s.line.input(&f).items(items)
	if err := f.Err(); err != nil {
		return nil, err
	}
	rows := o.rows()
	for _, it := range items {
		if rows[it.ID] != nil {
			return nil, Errorf(Conflict, "order %s already has item %s; change that, or give this one an id of its own", id, it.ID)
		}
	}
	return unlessRefused([]Event{&itemsAdded{id, items}}, s.hasRoom(id, Order{Items: items}.count()))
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
	for i, it := range items {
		for n := 1; n <= max(int(it.Quantity), 1); n++ {
			p := s.addPiece(o, first+i, n*count(it.Quantity > 1))
			p.Sequence = sequences[i]
		}
		rush = rush || o.Rush || it.IsRush()
	}
	return rush
}

// addPiece makes a waiting piece of an item, with a number unless that is 0.
func (s *State) addPiece(o *order, item, number int) *piece {
	p := &piece{ID: PieceID(o.ID) + ":" + o.Items[item].ID, Item: item, Rank: s.nextRank(), order: o}
	if number > 0 {
		p.ID = numbered(p.ID, number)
	}
	if s.byArea() {
		p.Lot = &lot{}
	}
	o.Pieces, s.pieces[p.ID] = append(o.Pieces, p), p
	s.move(p, StatusWaiting, "")
	s.inClosed += count(o.Open == 1) // move took it for one of a closed order's pieces
	return p
}

// ChangeItem changes an item's pieces that are not yet started. They keep their place in their
// stack. A remake stays like its original, and a lower quantity removes the last pieces.
func (s *State) ChangeItem(id OrderID, item PieceID, patch Patch[Item]) ([]Event, error) {
	o, err := s.liveOrder(id)
	if err != nil {
		return nil, err
	}
	rows := o.rows()
	r, err := o.row(rows, item)
	if err != nil {
		return nil, err
	}
	was := o.Items[r.version]
	if at := o.CancelledItems[was.ID]; at > 0 {
		return nil, Errorf(Conflict, "item %s was cancelled by event %d; undo that first", was.ID, at)
	}
	if err := patch.check(patch.To.ID == was.ID); err != nil {
		return nil, err
	}
	it := patched(was, patch)
	it.Material = s.correctedMaterial(was.Material, was.Thickness, it.Material, it.Thickness)
	var f Faults
	in := s.line.input(&f)
	if in.item("", it); it.bulk() > was.bulk() {
		in.weigh("", 0, it.bulk())
	}
	if f.Err() != nil {
		return nil, f.Err()
	}
	changed := differences(was, it)
	if len(changed) == 0 {
		return nil, nil
	}
	if err := cmp.Or(s.mayChange(r, it, changed), s.hasRoom(id, it.pieces()-was.pieces())); err != nil {
		return nil, err
	}
	events := []Event{&itemsChanged{id, []Item{it}}}
	if it.Stack != "" && slices.Contains(changed, "sequence") {
		e := &itemsResequenced{Order: id, Sequences: map[PieceID]int{it.ID: *cmp.Or(it.Sequence, &r.place)}}
		for other, r := range rows {
			if own := o.Items[r.version]; other != it.ID && own.Stack == it.Stack {
				e.Sequences[other] = *cmp.Or(own.Sequence, &r.place)
			}
		}
		events = append(events, e)
	}
	return events, nil
}

// patched applies a patch. Where there are two ways to say a thing, the one that the patch takes replaces the other.
func patched(it Item, patch Patch[Item]) Item {
	byRange, byArea := patch.has("min_area", "max_area"), patch.has("area", "tolerance")
	switch {
	case byRange && !byArea:
		it.MinArea, it.MaxArea = it.AreaRange()
		it.Area, it.Tolerance = 0, 0
	case patch.has("area") && !byRange:
		it.MinArea, it.MaxArea = 0, 0
	case patch.has("outline") && !patch.has("width", "height"):
		it.Width, it.Height = 0, 0
	case patch.has("width") && patch.has("height") && !patch.has("outline"):
		it.Outline = nil
	}
	if patch.has("material") && patch.To.Material != it.Material { // it was that of the other material
		it.Thickness = 0
	}
	if patch.has("outline", "holes", "width", "height") { // they would be cut in place of the new shape
		it.Curves = nil
	}
	return patch.applyTo(it)
}

// mayChange refuses a change to some fields that what is already started would contradict.
func (s *State) mayChange(r *row, it Item, changed []string) error {
	if p := r.pieces[0]; p.Lot != nil {
		return s.mayChangeLot(p, it, changed)
	}
	started := 0
	for _, p := range r.pieces {
		started += count(p.Made > 0)
	}
	switch quantity := max(int(it.Quantity), 1); {
	case quantity < started:
		return Errorf(Conflict, "item %s has %s started, so its quantity cannot be %d", it.ID, counted(started, "piece"), quantity)
	case quantity == started && slices.ContainsFunc(changed, func(name string) bool { return name != "quantity" }):
		return Errorf(Conflict, "every piece of item %s is started, so none is left to change; add a new item", it.ID)
	}
	return nil
}

func (s *State) mayChangeLot(p *piece, it Item, changed []string) error {
	if _, most := it.AreaRange(); p.Lot.Delivered > most+AreaSlack(most) {
		return Errorf(Conflict, "item %s has an area of %.12g started, which is more than %.12g", it.ID, p.Lot.Delivered, most)
	}
	for _, id := range p.Lot.On {
		for part := range partsOf(p, s.layoutOn(id)) {
			differs := slices.Contains(changed, "material") || slices.Contains(changed, "treatment") ||
				part.Width != it.Width || part.Height < it.MinLength || part.Height > it.MaxLength
			if differs && s.units[id].Status != StatusAvailable {
				return Errorf(Conflict, "%s is started, and would not be as item %s then asks; cancel the item and add a new one", part.Piece, it.ID)
			}
		}
	}
	return nil
}

type itemsChanged struct {
	Order OrderID `json:"order"`
	// Items holds each as it now is. One that was cancelled is wanted again.
	Items []Item `json:"items"`
}

func (e *itemsChanged) apply(s *State) {
	o, reached := s.orders[e.Order], s.reached()
	rows, rush := o.rows(), false
	why := fmt.Sprintf("items of order %s were changed", o.ID)
	if len(e.Items) == 1 {
		why = fmt.Sprintf("item %s:%s was changed", o.ID, e.Items[0].ID)
	}
	o.Items = slices.Clip(o.Items) // jobs and the event that placed the order share it
	for _, it := range e.Items {
		r := rows[it.ID]
		was := o.Items[r.version]
		o.Items = append(o.Items, it)
		delete(o.CancelledItems, it.ID)
		sequence := r.pieces[len(r.pieces)-1].Sequence
		if it.Stack != was.Stack {
			sequence = s.sequence([]Item{it})[0]
		}
		s.renew(r, o, max(sequence, reached[it.Stack]), it.Stack != was.Stack, why)
		rush = rush || *cmp.Or(it.Rush, &o.Rush)
	}
	s.touched.order(o)
	s.relink()
	s.spoilOutOfOrder(why)
	if s.disturbf("%s", why); rush {
		s.pending.HurryAt = s.position
	}
}

// renew gives a row's pieces that are not yet started the order's last item, and its quantity.
// New pieces take the given place in their stack, and so do all if they have moved to another.
func (s *State) renew(r *row, o *order, sequence int, restacked bool, why string) {
	version := len(o.Items) - 1
	wanted := max(int(o.Items[version].Quantity), 1)
	sameButQuantity := len(slices.DeleteFunc(differences(o.Items[r.version], o.Items[version]), func(name string) bool { return name == "quantity" })) == 0
	for _, p := range r.pieces {
		wanted -= count(p.Made > 0)
	}
	for _, p := range r.pieces {
		if p.Made > 0 {
			if p.Status == StatusCancelled {
				s.move(p, StatusWaiting, "")
			}
			continue
		}
		if wanted--; wanted < 0 || !sameButQuantity {
			s.spoilUnitsOf(p, why)
		}
		if restacked || !p.toStart() {
			p.Sequence = sequence
		}
		p.Item, p.ChangedAt = version, s.position
		switch s.touched.piece(p); {
		case p.Lot != nil:
			s.stale[p] = true
		case wanted < 0:
			s.move(p, StatusRemoved, "")
		case !p.toStart():
			s.move(p, StatusWaiting, "")
		}
	}
	for n := range max(wanted, 0) {
		s.addPiece(o, version, len(r.pieces)+n+1).Sequence = sequence
	}
}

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
