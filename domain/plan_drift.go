package domain

import "slices"

// drift measures how far repairs have taken the plan from what a full run would make.
type drift struct {
	Excess float64 // the waste that repairs have added since the last full run, in layouts
	Starts int     // how many starts the line had had at that run
	Rough  int     // how many layouts repairs have made since then
}

// excessOf returns how much more some layouts waste than they would at the old ones' rate, in layouts.
func (s *State) excessOf(old, planned []Layout) float64 {
	before := s.totals(slices.DeleteFunc(slices.Clone(old), func(l Layout) bool { return s.units[l.Stock] == nil || s.units[l.Stock].Layout == nil }), 0)
	now := s.totals(planned, 0)
	if before.Area <= 0 || now.Area <= 0 {
		return 0
	}
	return (now.WastePercent() - before.WastePercent()) / 100 * float64(len(planned))
}

// share returns the excess as a share of the layouts that have been started since that run, or are planned.
func (d drift) share(p planState) float64 {
	return max(d.Excess, 0) / float64(max(p.Starts-d.Starts+len(p.Planned), 1))
}
