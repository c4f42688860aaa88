package domain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/internal/base/ids"
)

// Import records a job's stock, the given orders, and defects on stock that the
// line already has, all or nothing. A new line takes its process, unit, rules and calendar from the job.
func (s *State) Import(job Job, orders []Order, defects []UnitDefect) ([]Event, error) {
	job.Stock, orders = s.matchedImport(job.Stock, orders)
	return s.importMatched(job, orders, defects)
}

func (s *State) importMatched(job Job, orders []Order, defects []UnitDefect) ([]Event, error) {
	if err := s.InUse(); err != nil {
		return nil, err
	}
	line := s.Line()
	line.Process, line.Unit = cmp.Or(job.Process, line.Process), cmp.Or(job.Unit, line.Unit)
	if s.revision == 0 {
		line.Rules, line.Calendar = job.Rules, job.Calendar
	} else if job.Rules.Bars && !line.Rules.Bars {
		return nil, Errorf(Conflict, "this is a list of lengths alone, and line %s does not cut bars; name the column of the other side with --column 'HEADER=height'", s.id)
	}
	events, err := s.Define(line)
	if err != nil {
		return nil, err
	}
	if len(job.Stock) > 0 {
		received, err := s.receive(line, job.Stock)
		if err != nil {
			return nil, err
		}
		events = append(events, received...)
	}
	decided := map[StockID]int{}
	for _, d := range defects {
		if u := s.units[d.Stock]; u != nil && slices.Contains(u.Defects, d.Rect) {
			continue // this list was imported before
		}
		reported, err := s.reportDefect(d.Stock, d.Rect, decided)
		if err != nil {
			return nil, fmt.Errorf("the defect at %s, %s: %w", d.X, d.Y, err)
		}
		events = append(events, reported...)
	}
	pieces, seen := 0, map[OrderID]bool{}
	for _, o := range orders {
		if err := s.admit(line, o, pieces); err != nil {
			return nil, err
		}
		if seen[o.ID] {
			return nil, Errorf(Conflict, "order %s is given twice", o.ID)
		}
		pieces, seen[o.ID] = pieces+o.count(), true
		events = append(events, &orderPlaced{o})
	}
	return events, nil
}

// importRevising imports the orders that are new, and calls revise for each that the line already has.
func (s *State) importRevising(job Job, orders []Order, defects []UnitDefect, revise func(Order) ([]Event, error)) ([]Event, error) {
	isKnown := func(o Order) bool { _, used := s.ordered[o.ID]; return used }
	events, err := s.importMatched(job, slices.DeleteFunc(slices.Clone(orders), isKnown), defects)
	if err != nil {
		return nil, err
	}
	seen := map[OrderID]bool{}
	for _, o := range orders {
		if !isKnown(o) {
			continue
		}
		if seen[o.ID] {
			return nil, Errorf(Conflict, "order %s is given twice", o.ID)
		}
		for i := range o.Items { // the order keeps the fields that it has
			o.Items[i].Fields = o.Items[i].Fields.Over(o.Fields)
		}
		changes, err := revise(o)
		if err != nil {
			return nil, err
		}
		events, seen[o.ID] = append(events, changes...), true
	}
	return events, nil
}

// Extend is like [State.Import], but adds to an order that the line already has. An item whose id is taken there gets another.
func (s *State) Extend(job Job, orders []Order, defects []UnitDefect) ([]Event, error) {
	job.Stock, orders = s.matchedImport(job.Stock, orders)
	return s.importRevising(job, orders, defects, func(given Order) ([]Event, error) {
		o, err := s.liveOrder(given.ID)
		if err != nil {
			return nil, err
		}
		rows := o.rows()
		names := ids.Namer[PieceID]{IsTaken: func(id PieceID) bool { return rows[id] != nil }}
		for i := range given.Items {
			it := &given.Items[i]
			if it.ID, it.Due = names.Free(it.ID), cmp.Or(it.Due, given.Due); given.Rush && it.Rush == nil {
				it.Rush = new(true)
			}
		}
		return s.addMatched(o, given.Items)
	})
}

// WithFreeIDs returns a copy of some stock in which each made-up id that the line would refuse is replaced by a free one.
// MadeUp holds the indexes of the entries whose ids a reader made up.
func (s *State) WithFreeIDs(stock []Stock, madeUp map[int]bool) []Stock {
	stock, own := slices.Clone(stock), map[StockID]bool{}
	matched := slices.Clone(stock)
	s.matchMaterials(matched)
	for i, st := range stock {
		own[st.ID] = own[st.ID] || !madeUp[i]
	}
	var trying Stock
	names := ids.Namer[StockID]{IsTaken: func(id StockID) bool {
		if known := s.entries[id]; known != nil && id == trying.ID && !own[id] { // more of the same may come under one id
			_, err := s.receive(s.line, []Stock{trying})
			return err != nil
		}
		return own[id] || s.entries[id] != nil
	}}
	for i := range stock {
		if trying = matched[i]; madeUp[i] {
			stock[i].ID = names.Free(trying.ID)
		}
	}
	return stock
}

// Receipt sums up what an import records.
type Receipt struct {
	NewLine bool           `json:"new_line"`
	Orders  []OrderReceipt `json:"orders"`
	// Units counts an unlimited entry as one.
	Units   int `json:"stock"`
	Defects int `json:"defects"`
	// Changes says what a replacement does to the orders that the line had.
	Changes []string `json:"changes,omitempty"`
	// Fields gives the same changes as values. An item that is added or cancelled has a quantity from 0, or to 0.
	Fields []FieldChange `json:"fields,omitempty"`

	line    Line     // if it is new
	lacking []string // the materials with no stock, in words
}

// OrderReceipt is one order of a [Receipt].
type OrderReceipt struct {
	ID     OrderID `json:"id"`
	Items  int     `json:"items"`
	Pieces int     `json:"pieces"`
}

// Receipt sums up the events that [State.Import], [State.Replace] or [State.Extend] has just decided.
func (s *State) Receipt(events []Event) Receipt {
	r := Receipt{NewLine: s.revision == 0, Orders: []OrderReceipt{}, lacking: s.lacking(events)}
	for _, event := range events {
		s.tellChanges(event, &r)
		switch e := event.(type) {
		case *lineDefined:
			r.line = e.Line
		case *orderPlaced:
			r.Orders = append(r.Orders, OrderReceipt{e.ID, len(e.Items), e.count()})
		case *defectReported:
			r.Defects++
		case *stockReceived:
			for _, st := range e.Stock {
				r.Units += max(int(st.Quantity), 1)
				r.Defects += len(st.Defects)
			}
		}
	}
	return r
}

// Lines puts the receipt in words.
func (r Receipt) Lines() (lines []string) {
	if r.NewLine {
		lines = append(lines, fmt.Sprintf("a new line: %s, in %s", r.line.Process, r.line.Unit))
	}
	for _, o := range r.Orders {
		lines = append(lines, fmt.Sprintf("order %s: %s, %s", o.ID, counted(o.Items, "item"), counted(o.Pieces, "piece")))
	}
	lines = append(lines, r.Changes...)
	if r.Units > 0 {
		lines = append(lines, counted(r.Units, "stock unit"))
	}
	if r.Defects > 0 {
		lines = append(lines, counted(r.Defects, "defect"))
	}
	if len(lines) == 0 {
		return []string{"nothing that the line did not have"}
	}
	for _, line := range r.lacking {
		lines = append(lines, "warning: "+line)
	}
	return lines
}
