package domain

import (
	"cmp"
	"fmt"
	"slices"
)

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
	checkOwnOrder(&f, id, []Item{it})
	if s.line.input(&f).Change(was, it); f.Err() != nil {
		return nil, f.Err()
	}
	changed := differences(was, it)
	if len(changed) == 0 {
		return nil, nil
	}
	if err := cmp.Or(s.demand().mayChange(r, it, changed), s.hasRoom(id, piecesOf(it)-piecesOf(was))); err != nil {
		return nil, err
	}
	events := []Event{&itemsChanged{id, []Item{it}, note(itemChanges(was, it))}}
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

// patched applies a patch to an item. Where an item can say one thing in two ways, such
// as by an outline or by sides, the patch's way replaces the other.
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
	if patch.has("material") && patch.To.Material != it.Material { // the old thickness belonged to the old material
		it.Thickness = 0
	}
	if patch.has("outline", "holes", "width", "height") { // the old curves would be cut in place of the new shape
		it.Curves = nil
	}
	return patch.applyTo(it)
}

func (byPiece) mayChange(r *row, it Item, changed []string) error {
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

type itemsChanged struct {
	Order OrderID `json:"order"`
	// Items holds each changed item whole. One that had been cancelled is ordered again.
	Items []Item `json:"items"`
	noted
}

func (e *itemsChanged) apply(s *State) {
	o, reached := s.orders[e.Order], s.reached()
	rows, rush := o.rows(), false
	why := fmt.Sprintf("items of order %s were changed", o.ID)
	if len(e.Items) == 1 {
		why = fmt.Sprintf("item %s:%s was changed", o.ID, e.Items[0].ID)
	}
	o.Items = slices.Clip(o.Items) // jobs, and the event that placed the order, share this slice
	for _, it := range e.Items {
		r := rows[it.ID]
		was := o.Items[r.version]
		o.Items = append(o.Items, it)
		s.restoreItem(o, it.ID)
		sequence := r.pieces[len(r.pieces)-1].Sequence
		if it.Stack != was.Stack {
			sequence = s.sequence([]Item{it})[0]
		}
		s.renewPieces(r, o, max(sequence, reached[it.Stack]), it.Stack != was.Stack)
		rush = rush || *cmp.Or(it.Rush, &o.Rush)
	}
	s.touchOrder(o)
	s.relink()
	if s.disturbf("%s", why); rush {
		s.pending.HurryAt = s.position
	}
}

// renewPieces gives a row's unstarted pieces the latest version of their item, and adds or removes pieces to match its
// quantity. New pieces take the given place in their stack. So do all, if the stack has changed.
func (s *State) renewPieces(r *row, o *order, sequence int, restacked bool) {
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
			s.retime(p)
		}
		if restacked || !p.toStart() {
			p.Sequence = sequence
		}
		p.Item, p.ChangedAt = version, s.position
		if s.touchPiece(p); wanted < 0 {
			s.demand().want(p, StatusRemoved)
		} else {
			s.demand().want(p, StatusWaiting)
		}
	}
	for n := range max(wanted, 0) {
		s.addPiece(o, version, len(r.pieces)+n+1).Sequence = sequence
	}
}
