package jobs

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// ledger is what a shop knows from the commands that were accepted. An undo strikes out an entry, and
// all else is worked out from the entries that stand, so it shares no way of undoing with the line.
type ledger struct {
	ordered   map[domain.PieceID]domain.Item // each item as it last was, under the line's id for it
	restacked map[domain.PieceID]bool        // the items whose stack has changed
	entries   map[int64]*entry
	undoable  []int64
}

// entry is an event, as far as the ledger needs it.
type entry struct {
	Type      string `json:"-"`
	position  int64
	ID, Order domain.OrderID
	Stock     domain.StockID
	Piece     domain.PieceID
	Items     json.RawMessage
	Undoes    int64

	cancels []domain.PieceID // items
	layout  domain.Layout    // of a start
	start   *entry           // of the unit that was scrapped, or on which a piece broke
}

func newLedger() *ledger {
	return &ledger{ordered: map[domain.PieceID]domain.Item{}, restacked: map[domain.PieceID]bool{}, entries: map[int64]*entry{}}
}

func (d *day) entryOf(event domain.Event, position int64) *entry {
	e := &entry{Type: domain.TypeOf(event), position: position}
	if data, err := json.Marshal(event); e.Type != "StockReceived" && cmp.Or(err, json.Unmarshal(data, e)) != nil {
		d.Fatalf("%s cannot be read: %s", e.Type, data)
	}
	return e
}

// record takes an entry, and the plan from before its command.
func (l *ledger) record(e *entry, plan domain.Plan) {
	var items []domain.Item
	prefix := domain.PieceID(cmp.Or(e.Order, e.ID)) + ":"
	switch e.Type {
	case "OrderPlaced", "ItemsAdded", "ItemsChanged":
		_ = json.Unmarshal(e.Items, &items)
		for _, it := range items {
			id := prefix + it.ID
			was, known := l.ordered[id]
			l.ordered[id], l.restacked[id] = it, l.restacked[id] || known && was.Stack != it.Stack
			for _, earlier := range l.entries { // a changed item is wanted again
				earlier.cancels = slices.DeleteFunc(earlier.cancels, func(other domain.PieceID) bool { return other == id })
			}
		}
		return
	case "OrderCancelled":
		e.cancels = slices.DeleteFunc(slices.Collect(maps.Keys(l.ordered)), func(id domain.PieceID) bool { return id[:min(len(prefix), len(id))] != prefix })
	case "ItemsCancelled":
		_ = json.Unmarshal(e.Items, &e.cancels)
		for i := range e.cancels {
			e.cancels[i] = prefix + e.cancels[i]
		}
	case "UnitStarted":
		e.layout = plan.Layouts[slices.IndexFunc(plan.Layouts, func(l domain.Layout) bool { return l.Stock == e.Stock })]
	case "UnitScrapped", "PieceBroken":
		for _, start := range l.starts() {
			if start.Stock == e.Stock {
				e.start = start
			}
		}
	case "UnitFinished", "DefectReported", "StockRemoved", "PlanEdited":
	default:
		delete(l.entries, e.Undoes)
		return
	}
	l.entries[e.position], l.undoable = e, append(l.undoable, e.position)
}

func (l *ledger) has(test func(*entry) bool) bool {
	for _, e := range l.entries {
		if test(e) {
			return true
		}
	}
	return false
}

// starts returns those that stand, in their order.
func (l *ledger) starts() (starts []*entry) {
	for _, position := range slices.Sorted(maps.Keys(l.entries)) {
		start := l.entries[position]
		if start.Type == "UnitStarted" && !l.has(func(e *entry) bool { return e.Type == "UnitScrapped" && e.start == start }) {
			starts = append(starts, start)
		}
	}
	return starts
}

// standing returns the frozen layouts, as they were started.
func (l *ledger) standing() (layouts []domain.Layout) {
	for _, start := range l.starts() {
		layouts = append(layouts, start.layout)
	}
	return layouts
}

// made returns the pieces that are on a frozen layout, each with its area there, or 0 if it broke each time.
func (l *ledger) made() map[domain.PieceID]float64 {
	made := map[domain.PieceID]float64{}
	for _, start := range l.starts() {
		for _, p := range start.layout.Placements {
			if made[p.Piece] += 0; !l.has(func(e *entry) bool { return e.start == start && e.Piece == p.Piece }) {
				made[p.Piece] += max(p.Area(), 1)
			}
		}
	}
	return made
}

func (l *ledger) isCancelled(piece domain.PieceID) bool {
	item := domain.ItemOf(piece)
	return l.has(func(e *entry) bool { return slices.Contains(e.cancels, item) })
}
