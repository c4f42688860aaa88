package domain

import (
	"cmp"
	"maps"
	"slices"
)

// spoilRack marks the first planned layout of each material that is no longer next on its rack.
func (s *State) spoilRack(why string) {
	if s.line.Rules.StockOrder != Fixed {
		return
	}
	racks := map[string][]*unit{}
	for _, u := range slices.SortedFunc(maps.Values(s.units), onRack) {
		if u.Status == StatusAvailable && s.isOnRack(u) && (u.Available <= s.plan.Today || u.Layout != nil) {
			racks[u.Material] = append(racks[u.Material], u)
		}
	}
	for _, id := range s.plan.Planned {
		if u := s.units[id]; s.isOnRack(u) && len(racks[u.Material]) > 0 {
			if next := racks[u.Material][0]; next == u {
				racks[u.Material] = racks[u.Material][1:]
			} else {
				u.Spoiled, racks[u.Material] = cmp.Or(u.Spoiled, why), nil
			}
		}
	}
}

func (s *State) isOnRack(u *unit) bool {
	return s.line.Rules.StockOrder == Fixed && !u.Remnant && !u.Reserve
}

// shareRack reports whether two units must be taken in their order.
func (s *State) shareRack(a, b *unit) bool {
	return s.isOnRack(a) && s.isOnRack(b) && a.Material == b.Material
}

// onRack orders units as they stand. An unlimited entry is behind the units that it has given out.
func onRack(a, b *unit) int {
	return cmp.Or(cmp.Compare(a.Delivery, b.Delivery), cmp.Compare(count(a.Unlimited), count(b.Unlimited)), cmp.Compare(a.Turn, b.Turn))
}
