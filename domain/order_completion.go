package domain

import (
	"maps"
	"slices"
)

// orderCompleted is recorded for webhooks and other followers of the log. It changes nothing in the state.
type orderCompleted struct {
	Order OrderID `json:"order"`
}

func (*orderCompleted) apply(*State) {}

// Completions returns an event for each order that the events since [State.Track] have left with some piece cut, and none to come.
func (s *State) Completions() (events []Event) {
	for _, o := range slices.SortedFunc(maps.Keys(s.touched.wasOpen), byRank) {
		if s.touched.wasOpen[o] && o.Open == 0 && slices.ContainsFunc(o.Pieces, (*piece).hasDelivered) {
			events = append(events, &orderCompleted{o.ID})
		}
	}
	return events
}

func (p *piece) hasDelivered() bool {
	return p.Status == StatusCut || p.Lot != nil && p.Lot.progress(&p.order.Items[p.Item]).Delivered > 0
}

// openOrClose notes whether an order was open before the first of the tracked events that opens or closes it.
func (t *touched) openOrClose(o *order, wasOpen bool) {
	if t == nil {
		return
	}
	if _, known := t.wasOpen[o]; !known {
		t.wasOpen[o] = wasOpen
	}
}
