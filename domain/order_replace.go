package domain

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
)

// Replace is like [State.Import], but makes an order that the line already has match the
// given one: items are changed, added and cancelled. Stock that the line already has is left as it is.
func (s *State) Replace(job Job, orders []Order, defects []UnitDefect) ([]Event, error) {
	job.Stock, orders = s.matchedImport(job.Stock, orders)
	job.Stock = slices.DeleteFunc(job.Stock, func(st Stock) bool { return s.entries[st.ID] != nil && !s.entries[st.ID].Closed })
	return s.importRevising(job, orders, defects, s.replaceOrder)
}

func (s *State) replaceOrder(given Order) (events []Event, err error) {
	o, err := s.liveOrder(given.ID)
	if err := cmp.Or(err, given.validate(s.line)); err != nil {
		return nil, err
	}
	rows := o.rows()
	changed, added, cancelled := &itemsChanged{Order: o.ID}, &itemsAdded{Order: o.ID}, &itemsCancelled{Order: o.ID}
	items, listed, more := o.matched(rows, given.Items), map[PieceID]bool{}, 0
	for _, it := range items {
		r := rows[it.ID]
		if listed[it.ID] = true; r == nil {
			added.Items, more = append(added.Items, it), more+piecesOf(it)
			continue
		}
		if fields := differences(o.Items[r.version], it); len(fields) > 0 || o.CancelledItems[it.ID] > 0 {
			if err := s.demand().mayChange(r, it, slices.DeleteFunc(fields, func(name string) bool { return name == "sequence" })); err != nil {
				return nil, fmt.Errorf("order %s: %w", o.ID, err)
			}
			if len(changed.Changes) < maxNoted {
				changed.noted = note(append(changed.Changes, itemChanges(o.Items[r.version], it)...))
			}
			changed.Items, more = append(changed.Items, it), more+piecesOf(it)-piecesOf(o.Items[r.version])
		}
	}
	for _, id := range inListing(rows) {
		if !listed[id] && o.CancelledItems[id] == 0 && slices.ContainsFunc(rows[id].pieces, (*piece).isOpen) {
			cancelled.Items = append(cancelled.Items, id)
		}
	}
	if header := o.change(cmp.Or(given.Due, o.Due), given.Rush || o.Rush, given.Customer); len(header.Changes) > 0 {
		events = append(events, header)
	}
	for _, e := range []struct {
		Event
		items int
	}{{cancelled, len(cancelled.Items)}, {changed, len(changed.Items)}, {added, len(added.Items)}} {
		if e.items > 0 {
			events = append(events, e.Event)
		}
	}
	if e := o.resequencing(rows, items); e != nil {
		events = append(events, e)
	}
	return events, s.hasRoom(o.ID, more)
}

func inListing(rows map[PieceID]*row) []PieceID {
	return slices.SortedFunc(maps.Keys(rows), func(a, b PieceID) int { return rows[a].place - rows[b].place })
}

// matched gives the items of a file the ids that they have in the order. A list with no ids
// numbers its rows, so a row taken out would shift all the others: those are matched by what they are.
func (o *order) matched(rows map[PieceID]*row, items []Item) []Item {
	for i, it := range items {
		if string(it.ID) != strconv.Itoa(i+1) {
			return items
		}
	}
	items = slices.Clone(items)
	ids, taken := make([]PieceID, len(items)), map[PieceID]bool{}
	whole := func(it Item) string { it.ID = ""; text, _ := json.Marshal(it); return string(text) }
	for _, key := range []func(Item) string{
		whole,
		func(it Item) string { it.Quantity = 0; return whole(it) },
		func(it Item) string { return it.Label },
		func(it Item) string { return string(it.ID) },
	} {
		free := map[string][]PieceID{}
		for _, id := range inListing(rows) {
			if k := key(o.Items[rows[id].version]); !taken[id] && k != "" {
				free[k] = append(free[k], id)
			}
		}
		for i, it := range items {
			if k := key(it); ids[i] == "" && len(free[k]) > 0 {
				ids[i], taken[free[k][0]], free[k] = free[k][0], true, free[k][1:]
			}
		}
	}
	for i, n := 0, 1; i < len(items); i++ {
		for ; ids[i] == ""; n++ {
			if id := PieceID(strconv.Itoa(n)); rows[id] == nil {
				ids[i] = id
			}
		}
		items[i].ID = ids[i]
	}
	return items
}

// resequencing returns the event that puts the order's stacks as some items list them, or nil if they will be so anyway.
func (o *order) resequencing(rows map[PieceID]*row, items []Item) Event {
	e, stacks := &itemsResequenced{Order: o.ID, Sequences: map[PieceID]int{}}, map[string][]Item{}
	for i, it := range items {
		if it.Stack != "" {
			e.Sequences[it.ID], stacks[it.Stack] = *cmp.Or(it.Sequence, new(i+1)), append(stacks[it.Stack], it)
		}
	}
	for _, stack := range stacks {
		slices.SortStableFunc(stack, func(a, b Item) int { return e.Sequences[a.ID] - e.Sequences[b.ID] })
		place, joined := 0, false // the place of the last item so far; and whether an item has been added at the end of the stack
		for _, it := range stack {
			r := rows[it.ID]
			if r == nil || o.Items[r.version].Stack != it.Stack {
				joined = true
				continue
			}
			if i := slices.IndexFunc(r.pieces, func(p *piece) bool { return p.Made == 0 && p.Status != StatusRemoved }); i >= 0 {
				if joined || r.pieces[i].Sequence < place {
					return e
				}
				place = r.pieces[i].Sequence
			}
		}
	}
	return nil
}

// tellChanges adds to a receipt what an event will do to an order that the line has.
func (s *State) tellChanges(event Event, r *Receipt) {
	say := func(o OrderID, format string, args ...any) {
		r.Changes = append(r.Changes, fmt.Sprintf("order %s: ", o)+fmt.Sprintf(format, args...))
	}
	recount := func(it Item, from, to int) {
		r.Fields = append(r.Fields, FieldChange{it.ID, "quantity", strconv.Itoa(from), strconv.Itoa(to)})
	}
	switch e := event.(type) {
	case *orderChanged:
		say(e.Order, "its customer, due date or rush changes")
		r.Fields = append(r.Fields, e.Changes...)
	case *itemsResequenced:
		say(e.Order, "its pieces change places in their stacks")
		r.Fields = append(r.Fields, FieldChange{Field: "sequence", From: "…", To: "…"})
	case *itemsCancelled:
		o := s.orders[e.Order]
		rows := o.rows()
		for _, id := range e.Items {
			say(e.Order, "item %s is cancelled", id)
			recount(o.Items[rows[id].version], piecesOf(o.Items[rows[id].version]), 0)
		}
	case *itemsAdded:
		for _, it := range e.Items {
			say(e.Order, "item %s is added, with %s", it.ID, counted(piecesOf(it), "piece"))
			recount(it, 0, piecesOf(it))
		}
	case *itemsChanged:
		o := s.orders[e.Order]
		rows := o.rows()
		for _, it := range e.Items {
			changes := itemChanges(o.Items[rows[it.ID].version], it)
			say(e.Order, "item %s: %s", it.ID, cmp.Or(inWords(changes), "it is wanted again"))
			if r.Fields = append(r.Fields, changes...); o.CancelledItems[it.ID] > 0 {
				recount(it, 0, piecesOf(it))
			}
		}
	}
}
