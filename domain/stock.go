package domain

import (
	"reflect"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/fault"
	"github.com/cutplan/cutplan/internal/base/ids"
)

// entry is what a line remembers of a stock id, for the next delivery under it.
type entry struct {
	Width, Height Length  // of one unit's face
	Area          float64 `json:",omitzero"` // only of an odd shape
	Material      string  `json:",omitzero"`
	Units         int     // how many numbers its units have taken
	Removed       int     `json:",omitzero"` // how many of those units were removed
	// Closed says that what was left of it was removed, so that its id can be used for other stock.
	Closed     bool  `json:",omitzero"`
	ReopenedAt int64 `json:",omitzero"`
	// Ranks holds the ranks of its removed units that the state has dropped.
	Ranks map[StockID]int64 `json:",omitempty"`
}

func (e *entry) describe(st Stock) {
	e.Width, e.Height, e.Area, e.Material = st.Face().Width, st.Face().Height, oddArea(st), st.Material
}

// oddArea tells apart the shapes that have one box. It is 0 for a rectangle.
func oddArea(st Stock) float64 {
	if st.IsOdd() {
		return st.Area()
	}
	return 0
}

// unit is a stock unit, or an unlimited entry that gives them out as plans need them.
type unit struct {
	Stock
	Rank     int64
	Position int64 // at which it was received
	// Delivery is the rank of the delivery that brought the unit. A rack is in order of Delivery, and then of Turn.
	Turn     int64
	Delivery int64
	Status   Status
	// These are the positions at which Status was last set, at which it was last started, and at which anything of it last changed.
	StatusAt, StartedAt, TouchedAt int64           `json:",omitzero"`
	End                            *ending         `json:",omitzero"`  // if it is scrapped or removed
	DefectIDs                      []DefectID      `json:",omitempty"` // one for each of Defects
	Dropped                        []droppedDefect `json:",omitempty"`
	Reported                       int             `json:",omitzero"` // how many defects it has ever had

	Layout *Layout `json:",omitzero"`
	Since  Version `json:",omitzero"` // the version that last changed Layout
	Number int     `json:",omitzero"` // of Layout, as in a [Handover]
	Pinned bool    `json:",omitzero"`
	// Machine is the one that it was last given, and StartedBy the one that started it. See [State.machineOf].
	Machine, StartedBy string `json:",omitzero"`
	// StartedIn is the plan's version when the unit was started.
	StartedIn Version `json:",omitzero"`
	// Rejoins holds the orders whose remakes were to go to their trolleys when it was started. No later plan changes that.
	Rejoins []OrderID `json:",omitempty"`
	// Book is the first unit of the book in which it was started, if it was not started alone.
	Book StockID `json:",omitzero"`
	// AheadOf is set if the unit was started out of turn. It is the planned unit that followed it, or the unit itself if none did.
	AheadOf  StockID   `json:",omitzero"`
	Remnants []StockID `json:",omitempty"` // their ids, one for each of Layout.Remnants, once the unit is cut; empty for one that was waste
	// Reasons holds the reason given for each breakage of one of its pieces.
	Reasons map[PieceID]string `json:",omitempty"`
	// Worth, for a remnant that the line has made, is the worth of the unit that it came from.
	Worth *worth `json:",omitzero"`

	Retimed int64 `json:",omitzero"` // the position at which it arrived, or its date or one of its items' last changed
	// These matter only where items are ordered by area.
	StartedOn Date      `json:",omitzero"` // the plan's day when the unit was started
	Rejected  []PieceID `json:",omitempty"`

	// orders holds the orders with pieces on the layout ordersOf. It is a cache, which only [State.ordersOn] uses.
	orders   []*order
	ordersOf *Layout
	keptAt   int64 // the position at which [State.forget] last found it in the plan
}

// ReceiveStock adds stock behind what the line holds.
func (s *State) ReceiveStock(stock []Stock) ([]Event, error) {
	stock = slices.Clone(stock)
	s.matchMaterials(stock)
	return s.receive(s.line, stock)
}

func (s *State) receive(line Line, stock []Stock) ([]Event, error) {
	var f Faults
	if stock = line.job(nil, stock).Stock; len(stock) == 0 {
		f.Addf("stock", "a delivery needs at least one entry")
	}
	line.input(&f).Stock(stock)
	if err := f.Err(); err != nil {
		return nil, err
	}
	e, units := &stockReceived{}, len(s.available)
	for _, st := range stock {
		known, endless := s.entries[st.ID], s.units[st.ID]
		namesAUsedUnit := endless != nil && endless.Status != StatusRemoved // which an unlimited entry would replace
		if known != nil && known.Closed && (!st.Unlimited || !namesAUsedUnit) {
			known = nil
		}
		if known != nil && (st.Face() != Rect{Width: known.Width, Height: known.Height} || known.Area != oddArea(st) || known.Material != st.Material) {
			return nil, Errorf(Conflict, "stock %s came before with another size or material; correct or remove that, or give this one an id of its own", st.ID)
		}
		if endless != nil && endless.Unlimited && endless.Status == StatusAvailable {
			if st.Thickness == 0 || endless.Thickness == 0 {
				st.Thickness = endless.Thickness
			}
			if st.Taken = endless.Taken; !reflect.DeepEqual(st, endless.Stock) {
				return nil, Errorf(Conflict, "stock %s is already unlimited; give this one an id of its own", st.ID)
			}
			continue
		}
		if known != nil && st.Unlimited {
			return nil, Errorf(Conflict, "stock %s came before; unlimited stock needs an id of its own", st.ID)
		}
		units += max(int(st.Quantity), 1)
		e.Stock = append(e.Stock, st)
	}
	if units > job.MaxUnits {
		return nil, Errorf(Conflict, "this would give line %s more than %d stock units", s.id, job.MaxUnits)
	}
	if len(e.Stock) == 0 {
		return nil, nil
	}
	return []Event{e}, nil
}

type stockReceived struct {
	Stock []Stock `json:"stock"`
}

func (e *stockReceived) apply(s *State) {
	for _, st := range e.Stock {
		for _, u := range s.deliver(st) {
			u.Retimed = s.position
		}
	}
	if s.toStart > 0 {
		s.disturbf("stock arrived")
	}
}

func (s *State) deliver(st Stock) (units []*unit) {
	known, delivery := s.entries[st.ID], s.nextRank()
	if known == nil {
		known = &entry{}
		s.entries[st.ID] = known
	} else if known.Closed {
		s.reopen(st.ID, known)
	}
	known.describe(st)
	quantity := max(int(st.Quantity), 1)
	if st.Unlimited || known.Units == 0 && quantity == 1 {
		st.Quantity, st.Taken = 0, known.Units
		known.Units += count(!st.Unlimited)
		return []*unit{s.addUnit(st, delivery)}
	}
	for range quantity {
		known.Units++
		units = append(units, s.addUnit(st.Unit(known.Units), delivery))
	}
	return units
}

func (s *State) addUnit(st Stock, delivery int64) *unit {
	u := &unit{Stock: st, Rank: s.nextRank(), Position: s.position, Delivery: delivery, Status: StatusAvailable}
	u.Turn = u.Rank
	if known := s.entryOf(u); known.Ranks[u.ID] > 0 {
		u.Rank = known.Ranks[u.ID]
		delete(known.Ranks, u.ID)
	}
	u.numberDefects()
	s.units[st.ID], s.available[u] = u, struct{}{}
	s.touchUnit(u)
	return u
}

// drawUnits creates the units of an unlimited entry, up to the one with the given id.
func (s *State) drawUnits(id StockID) {
	name, n := ids.Split(id)
	endless := s.units[name]
	for endless.Taken < n {
		s.addUnit(endless.Unit(1), endless.Delivery)
		endless.Taken++
		s.entries[name].Units++
	}
	s.touchUnit(endless)
}

// RescheduleStock sets the date before which a unit is not available.
func (s *State) RescheduleStock(id StockID, available Date) ([]Event, error) {
	var f Faults
	if fault.Date(&f, "available", available); f.Err() != nil {
		return nil, f.Err()
	}
	u, err := s.unit(id, StatusAvailable)
	if err != nil {
		return nil, err
	}
	return []Event{u.reschedule(available)}, nil
}

func (u *unit) reschedule(available Date) Event {
	return &stockRescheduled{u.ID, available, note(fieldChanges(Stock{Available: u.Available}, Stock{Available: available}))}
}

type stockRescheduled struct {
	Stock     StockID `json:"stock"`
	Available Date    `json:"available,omitzero"`
	noted
}

func (e *stockRescheduled) apply(s *State) {
	u := s.units[e.Stock]
	u.Available, u.Retimed = e.Available, s.position
	s.touchUnit(u)
	if s.toStart > 0 {
		s.disturbf("the date of %s changed", u.ID)
	}
}

// unit returns a unit that has one of the given statuses.
func (s *State) unit(id StockID, allowed ...Status) (*unit, error) {
	u := s.units[id]
	name, n := ids.Split(id)
	switch known := s.entries[name]; {
	case u != nil && slices.Contains(allowed, u.Status):
		return u, nil
	case u != nil:
		return nil, Errorf(Conflict, "%s is %s, not %s", id, u.Status, allowed[0])
	case known != nil && n == 0 && known.Units > 1:
		return nil, Errorf(NotFound, "%s stands for several units; name one, such as %s", id, ids.Numbered(id, known.Units))
	case known != nil && n <= known.Units && (n != 1 || s.units[name] == nil):
		return nil, Errorf(Conflict, "%s was cut, scrapped or removed long ago", id)
	}
	return nil, Errorf(NotFound, "line %s has no stock unit %.200s", s.id, id)
}

// maxUsedKinds bounds the sizes that a line remembers having had.
const maxUsedKinds = 50

// rememberKind notes the size and material of a unit that is used up. A piece that needs
// another such unit is then out of stock, rather than too large.
func (s *State) rememberKind(st Stock) {
	if st.Remnant || slices.ContainsFunc(s.usedKinds, func(kind Stock) bool { return alike(kind, st) }) {
		return
	}
	st.Defects = nil
	s.usedKinds = append(slices.Clone(s.usedKinds[max(len(s.usedKinds)+1-maxUsedKinds, 0):]), st)
}

// Delivered returns the quantity of each stock entry that is not closed: all its units, used or not, but for those removed.
func (s *State) Delivered() map[StockID]int {
	quantities := map[StockID]int{}
	for id, e := range s.entries {
		if !e.Closed {
			quantities[id] = e.Units - e.Removed
		}
	}
	return quantities
}

// stockKind is a unit apart from its id, defects, date and cost.
type stockKind struct {
	material                             string
	width, height, length                Length
	maxWeight, maxPileWeight, maxDensity Weight
	area                                 float64
}

func kindOf(st Stock) stockKind {
	return stockKind{st.Material, st.Width, st.Height, st.Length, st.MaxWeight, st.MaxPileWeight, st.MaxDensity, oddArea(st)}
}

func alike(a, b Stock) bool { return kindOf(a) == kindOf(b) }
