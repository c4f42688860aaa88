package domain

import "slices"

// drift measures how far repairs have taken the plan from what a full run would make.
type drift struct {
	Excess float64 // the waste that repairs have added since the last full run, in layouts
	Starts int     // how many starts the line had had at that run
	Rough  int     // how many layouts repairs have made since then
}

// addedWaste returns how much more a new plan's planned layouts waste than they would at the old plan's rate, counted in
// layouts. It works from the dropped and the added layouts alone, since a repair of a large plan changes few.
func (s *State) addedWaste(plan Plan, planned int, dropped, added []Layout) float64 {
	plus := func(t Totals, sign float64, layouts []Layout) Totals {
		other := s.totals(layouts, 0)
		t.Waste, t.Area, t.RejectedArea = t.Waste+sign*other.Waste, t.Area+sign*other.Area, t.RejectedArea+sign*other.RejectedArea
		return t
	}
	if planned == len(added) {
		plan.Totals, plan.Layouts = s.totals(added, 0), nil // so that nothing is left of the subtraction's rounding
	}
	now := plus(plan.Totals, -1, slices.DeleteFunc(slices.Clone(plan.Layouts), func(l Layout) bool { return !l.Frozen() }))
	before := plus(plus(now, -1, added), 1, slices.DeleteFunc(slices.Clone(dropped), func(l Layout) bool { return s.units[l.Stock] == nil || s.units[l.Stock].Layout == nil }))
	if before.Area <= 0 || now.Area <= 0 {
		return 0
	}
	return (now.WastePercent() - before.WastePercent()) / 100 * float64(planned)
}

// share returns the excess as a share of the layouts that are planned, or were started since the last full run.
func (d drift) share(p planState) float64 {
	return max(d.Excess, 0) / float64(max(p.Starts-d.Starts+len(p.Planned), 1))
}
