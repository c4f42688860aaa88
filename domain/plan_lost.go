package domain

import "slices"

// lostLayout is the layout of a unit that has left the stock, kept until a run has seen it.
type lostLayout struct {
	Layout
	Unit   Stock
	Before StockID `json:",omitzero"` // the planned unit that followed it, if any
}

// lose remembers the layout of a unit that is about to leave the plan.
func (s *State) lose(u *unit) {
	lost := lostLayout{Layout: u.layout(), Unit: u.Stock}
	lost.State = StatusPlanned
	if next := slices.Index(s.plan.Planned, u.ID) + 1; next < len(s.plan.Planned) {
		lost.Before = s.plan.Planned[next]
	}
	s.plan.Lost = append(s.plan.Lost, lost)
}

// lastPlanned returns the planned layouts, with the lost ones where they were.
func (s *State) lastPlanned() []Layout {
	layouts := s.layoutsOn(s.plan.Planned)
	for _, lost := range slices.Backward(s.plan.Lost) {
		at := len(layouts)
		if lost.Before != "" {
			at = max(slices.IndexFunc(layouts, func(l Layout) bool { return l.Stock == lost.Before }), 0)
		}
		layouts = slices.Insert(layouts, at, lost.Layout)
	}
	return layouts
}
