package domain

// worth is what some stock cost, for each unit of area.
type worth struct {
	Rate      float64 `json:",omitzero"`
	Estimated bool    `json:",omitzero"`
	Unpriced  bool    `json:",omitzero"`
}

// worthOf goes by the prices that users gave. A remnant that the line has made is worth as much as the unit that it came
// from, so that whoever uses it pays for it. One that was received with no price is free.
func (s *State) worthOf(u *unit) *worth {
	switch {
	case u.Cost != nil && u.IsRoll():
		return &worth{Rate: *u.Cost / u.Height.Float(), Estimated: u.Estimated}
	case u.Cost != nil:
		return &worth{Rate: *u.Cost / u.Area(), Estimated: u.Estimated}
	case u.Worth != nil:
		return u.Worth
	case s.line.Rules.StockCost.Set:
		return &worth{Rate: s.line.Rules.StockCost.Value}
	}
	return &worth{Unpriced: !u.Remnant}
}
