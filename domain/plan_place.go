package domain

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/cutplan/cutplan/internal/view/flow"
)

// dealt is embedded in the events that give layouts other machines, or orders other places. It holds only what changes.
type dealt struct {
	Machines map[StockID]string `json:"machines,omitempty"`
	Places   map[OrderID]int    `json:"places,omitempty"`
}

func (d dealt) deal(s *State) {
	for id, machine := range d.Machines {
		s.units[id].Machine = machine
	}
	for id, place := range d.Places {
		s.orders[id].Place = place
	}
}

// course is layouts in the order of work, with a step for each that says how much room and time it takes.
type course struct {
	*flow.Shop
	layouts []Layout
	steps   []*flow.Step
}

// course returns the course of the line's plan in a shop.
func (s *State) course(shop *flow.Shop) course {
	layouts := s.layoutsOn(slices.Concat(s.frozenInPlan(), s.plan.Planned))
	return course{shop, layouts, s.stepsOf(shop, layouts, s.planned())}
}

// newMachines shares a course out among its shop's machines, and returns the layouts that this moves.
func (s *State) newMachines(c course) map[StockID]string {
	moved := map[StockID]string{}
	for i, machine := range c.Deal(c.steps) {
		if u := s.units[c.layouts[i].Stock]; machine != "" && !c.layouts[i].Frozen() && (u == nil || u.Machine != machine) {
			moved[c.layouts[i].Stock] = machine
		}
	}
	return moved
}

// newPlaces returns the orders of a course that need other trolleys than they were last given. An order
// of which nothing is started prefers its trolley in wanted, if it has one there.
func (s *State) newPlaces(c course, wanted map[OrderID]int) map[OrderID]int {
	if c.Limits.Orders == 0 {
		return nil
	}
	places := c.Places(c.steps, func(id OrderID) int {
		if o := s.orders[id]; wanted[id] == 0 || slices.ContainsFunc(o.Pieces, func(p *piece) bool { return p.Made > 0 }) {
			return o.Place
		}
		return wanted[id]
	})
	maps.DeleteFunc(places, func(id OrderID, place int) bool { return s.orders[id].Place == place })
	return places
}

// movedPlaces returns the orders that need other places since the plan was verified, as after an undo.
func (s *State) movedPlaces() map[OrderID]int {
	if s.line.Rules.MaxOpenOrders == 0 || s.plan.VerifiedAt >= s.plan.DoubtedAt {
		return nil
	}
	return s.newPlaces(s.course(s.shop(time.Time{})), nil)
}

// markPlaces gives the pieces of some layouts their places and slots, on a line that has trolleys.
func (s *State) markPlaces(layouts []Layout) {
	if s.line.Rules.MaxOpenOrders == 0 {
		return
	}
	moved := s.movedPlaces()
	for i := range layouts {
		placements := slices.Clone(layouts[i].Placements)
		for k, placement := range placements {
			p := s.pieces[placement.Piece]
			if placements[k].Slot = p.Slot; !p.isRush() && (!placement.Remake || s.isThereFor(p.order, layouts[i].Stock)) {
				placements[k].Place = int32(cmp.Or(moved[p.order.ID], p.order.Place))
			}
		}
		layouts[i].Placements = placements
	}
}

// isThereFor reports whether an order will still be on its trolley when a unit is cut, so that a remake can join it.
func (s *State) isThereFor(o *order, id StockID) bool {
	if u := s.units[id]; u.Status != StatusAvailable {
		return slices.Contains(u.Rejoins, o.ID)
	}
	needed := map[StockID]bool{}
	for _, p := range o.Pieces {
		if p.needsTrolley() {
			needed[p.Stock] = true
		}
	}
	return needed[id] || slices.ContainsFunc(s.plan.Planned[slices.Index(s.plan.Planned, id)+1:], func(later StockID) bool { return needed[later] })
}

// rejoining returns the orders whose remakes on a planned unit go to their trolleys.
func (s *State) rejoining(u *unit) (orders []OrderID) {
	for placement, p := range s.piecesOn(u.Layout) {
		if placement.Remake && s.line.Rules.MaxOpenOrders > 0 && !slices.Contains(orders, p.order.ID) && s.isThereFor(p.order, u.ID) {
			orders = append(orders, p.order.ID)
		}
	}
	return orders
}

// shown returns a unit's layout as the floor sees it.
func (s *State) shown(u *unit) Layout {
	layouts := s.layoutsOn([]StockID{u.ID})
	s.markPlaces(layouts)
	return layouts[0]
}

// needsTrolley reports whether the piece is yet to come off for the first time, and is not carried off by hand.
func (p *piece) needsTrolley() bool {
	isFirstTime := p.Status == StatusPlanned && p.Made == 0 || p.Status == StatusStarted && p.Made == 1
	return isFirstTime && !p.isRush()
}

// WithPlaces marks the pieces of a plan with the trolleys that their orders have in this state.
// [State.Publish], on a later state, gives the orders those trolleys where it can.
func (s *State) WithPlaces(plan Plan) Plan {
	plan.Layouts = slices.Clone(plan.Layouts)
	for i := 0; s.line.Rules.MaxOpenOrders > 0 && i < len(plan.Layouts); i++ {
		placements := slices.Clone(plan.Layouts[i].Placements)
		for k := range placements {
			if p := s.pieces[placements[k].Piece]; p != nil {
				placements[k].Place = int32(p.order.Place)
			}
		}
		plan.Layouts[i].Placements = placements
	}
	return plan
}

// takeWantedPlaces returns the places that a plan's pieces ask for, and the plan without them.
func (s *State) takeWantedPlaces(plan Plan) (map[OrderID]int, Plan) {
	wanted := map[OrderID]int{}
	plan.Layouts = slices.Clone(plan.Layouts)
	for i, l := range plan.Layouts {
		if !slices.ContainsFunc(l.Placements, func(p Placement) bool { return p.Place+p.Slot > 0 }) {
			continue
		}
		plan.Layouts[i].Placements = slices.Clone(l.Placements)
		for k, p := range l.Placements {
			if plan.Layouts[i].Placements[k].Place, plan.Layouts[i].Placements[k].Slot = 0, 0; p.Place > 0 {
				wanted[s.pieces[p.Piece].order.ID] = int(p.Place)
			}
		}
	}
	return wanted, plan
}

// dealPlan shares out a plan that is about to be published, and brings its totals up to date with that.
func (s *State) dealPlan(plan *Plan, unchanged map[StockID]bool, start time.Time, wanted map[OrderID]int) dealt {
	if s.line.Rules.Machines == "" && s.line.Rules.MaxOpenOrders == 0 {
		return dealt{}
	}
	c, held := course{Shop: s.shop(start), layouts: slices.Clone(plan.Layouts)}, map[StockID]bool{}
	for _, id := range s.heldFront() {
		held[id] = true
	}
	for i, l := range c.layouts {
		switch u := s.units[l.Stock]; {
		case l.Frozen():
			c.layouts[i].Machine = s.machineOf(u)
		case u.hasWork(l):
			c.layouts[i].Machine, c.layouts[i].Pinned = u.Machine, l.Pinned || u.Pinned || held[u.ID]
		case !l.Pinned:
			c.layouts[i].Machine = ""
		}
	}
	c.steps = s.stepsOf(c.Shop, c.layouts, unchanged)
	d := dealt{s.newMachines(c), s.newPlaces(c, wanted)}
	plan.Totals = c.Complete(plan.Totals, c.steps)
	return d
}

// Trolley is a place beside the machine, with the order that stands on it.
type Trolley struct {
	Place      int
	Order      OrderID
	Customer   string
	Cut, Total int
	// Busy says that a layout with more of its pieces is under way.
	Busy bool
}

// Trolleys returns the trolleys that have an order, by their numbers. An order has its trolley from the start of its first
// layout until another order is started on that trolley, and in any case while one of its layouts is under way.
func (s *State) Trolleys() (trolleys []Trolley) {
	if s.line.Rules.MaxOpenOrders == 0 {
		return nil
	}
	const lookBack = 500 // layouts
	seen, listed, moved := map[int]bool{}, map[*order]bool{}, s.movedPlaces()
	for _, id := range slices.Backward(s.plan.Frozen[max(len(s.plan.Frozen)-lookBack, 0):]) {
		for placement, p := range s.piecesOn(s.units[id].Layout) {
			t := Trolley{Place: cmp.Or(moved[p.order.ID], p.order.Place), Order: p.order.ID, Customer: p.order.Customer}
			isCarriedOff := t.Place == 0 || placement.Remake || p.isRush()
			isReplaced := seen[t.Place] && p.Status != StatusStarted // by an order that was started later
			if listed[p.order] || isCarriedOff || isReplaced {
				continue
			}
			for _, p := range p.order.Pieces {
				t.Cut, t.Total = t.Cut+count(p.Status == StatusCut), t.Total+count(p.Status == StatusCut || p.isOpen())
				t.Busy = t.Busy || p.Status == StatusStarted && p.needsTrolley()
			}
			seen[t.Place], listed[p.order], trolleys = true, true, append(trolleys, t)
		}
	}
	slices.SortStableFunc(trolleys, func(a, b Trolley) int { return a.Place - b.Place })
	return trolleys
}

// TrolleysMovedBy returns the orders that get other trolleys if a layout is started out of turn, each with its new trolley.
func (s *State) TrolleysMovedBy(id StockID) (moves []Trolley) {
	if !slices.Contains(s.plan.Planned, id) {
		return nil
	}
	before := s.movedPlaces()
	after, _ := s.placesAfter([]StockID{id}, true) // out of turn, nothing is refused
	for _, order := range slices.Sorted(maps.Keys(after)) {
		if after[order] != before[order] {
			moves = append(moves, Trolley{Place: after[order], Order: order})
		}
	}
	return moves
}
