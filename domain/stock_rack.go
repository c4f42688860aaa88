package domain

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/internal/view/trait"
)

// racks returns the units that each material has yet to start, in order, if they must be taken so.
func (s *State) racks() map[string][]*unit {
	racks := map[string][]*unit{}
	if s.line.Rules.StockOrder != Fixed {
		return racks
	}
	for u := range s.available {
		if s.isOnRack(u) && (u.Available <= s.plan.Today || u.Layout != nil) {
			racks[u.Material] = append(racks[u.Material], u)
		}
	}
	for _, rack := range racks {
		slices.SortFunc(rack, compareOnRack)
	}
	return racks
}

func (s *State) isOnRack(u *unit) bool {
	return trait.OnRack(s.line.Rules, u.Stock)
}

// shareRack reports whether two units must be taken in their order.
func (s *State) shareRack(a, b *unit) bool {
	return s.isOnRack(a) && s.isOnRack(b) && a.Material == b.Material
}

// compareOnRack orders units as they stand on a rack. An unlimited entry is behind the units that it has given out.
func compareOnRack(a, b *unit) int {
	return cmp.Or(cmp.Compare(a.Delivery, b.Delivery), cmp.Compare(count(a.Unlimited), count(b.Unlimited)), cmp.Compare(a.Turn, b.Turn))
}

// inStock returns the available units, those yet to come included, in their order.
func (s *State) inStock() []*unit { return slices.SortedFunc(maps.Keys(s.available), compareOnRack) }
