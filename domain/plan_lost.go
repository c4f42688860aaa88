package domain

import "slices"

// lostLayout is the layout of a unit that has left the stock, kept until a run has seen it.
type lostLayout struct {
	Layout  Layout
	Unit    Stock
	Number  int
	AheadOf StockID // the planned unit that followed it, or its own if none did
}

// lose remembers the layout of a unit that is about to leave the plan.
func (s *State) lose(u *unit) {
	lost := lostLayout{u.layout(), u.Stock, u.Number, u.ID}
	lost.Layout.State = StatusPlanned
	if next := slices.Index(s.plan.Planned, u.ID) + 1; next < len(s.plan.Planned) {
		lost.AheadOf = s.plan.Planned[next]
	}
	s.plan.Lost = append(s.plan.Lost, lost)
}

// lastPlanned returns the planned layouts, with the lost ones where they were.
func (s *State) lastPlanned() (layouts []Layout) {
	lost := slices.SortedStableFunc(slices.Values(s.plan.Lost), func(a, b lostLayout) int { return a.Number - b.Number })
	for _, id := range s.plan.Planned {
		for ; len(lost) > 0 && lost[0].Number <= s.units[id].Number; lost = lost[1:] {
			layouts = append(layouts, lost[0].Layout)
		}
		layouts = append(layouts, s.units[id].layout())
	}
	for _, l := range lost {
		layouts = append(layouts, l.Layout)
	}
	return layouts
}
