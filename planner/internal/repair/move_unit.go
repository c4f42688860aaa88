package repair

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// spareUnits is the stock, outside any rack, that layouts can move to.
type spareUnits struct{ units []domain.Stock }

func (r *repair) spareUnits(layouts []domain.Layout) *spareUnits {
	units := slices.Concat(r.empty.Spare(layouts...), r.empty.SpareReserve(layouts...))
	return &spareUnits{slices.DeleteFunc(units, r.OnRack)}
}

// onLikeUnit moves a layout to a spare unit of its size, on which it is valid just as it is.
func (r *repair) onLikeUnit(l domain.Layout, spare *spareUnits) (_ domain.Layout, moved bool) {
	was, known := r.FormerUnit(l.Stock)
	if !known {
		return l, false
	}
	flawlessFailed := false // if one flawless unit will not do, none will
	for i, entry := range spare.units {
		unit := entry
		if entry.Unlimited {
			unit = entry.Unit(1)
		}
		flawless := len(unit.Defects) == 0 && !unit.Reserve && !unit.IsOdd()
		isDearer := unit.Price() > was.Price() && !was.Remnant
		if !alike(unit, was) || isDearer || flawless && flawlessFailed {
			continue
		}
		there := l
		if there.Stock = unit.ID; !r.Valid(there) {
			flawlessFailed = flawlessFailed || flawless
			continue
		}
		if spare.units[i].Taken++; !entry.Unlimited {
			spare.units = slices.Delete(spare.units, i, i+1)
		}
		return there, true
	}
	return l, false
}

func alike(a, b domain.Stock) bool {
	return a.Material == b.Material && a.Face() == b.Face() && a.Height == b.Height && a.Area() == b.Area()
}

// reseated matches the layouts to their rack, after units have left or joined it. All move up or down the rack if few would then
// have to be solved again. Otherwise each stays on its unit, and those whose units are gone are dropped.
func (r *repair) reseated(layouts []domain.Layout) []domain.Layout {
	shifted, rack := slices.Clone(layouts), r.empty.Racks()
	staying, stayingRack, canStay := layouts[:0:0], r.empty.Racks(), true
	spoiled := 0
	for i, l := range layouts {
		was, _ := r.FormerUnit(l.Stock)
		if !r.OnRack(was) {
			staying = append(staying, l)
			continue
		}
		if r.IsAvailable(l.Stock) {
			staying, canStay = append(staying, l), canStay && stayingRack.Take(was.Material).ID == l.Stock
		}
		if shifted[i].Stock = rack.Take(was.Material).ID; shifted[i].Stock == l.Stock {
			continue
		}
		if r.IsPinned(l) && r.IsAvailable(l.Stock) {
			spoiled += maxSpoiledByShift + 1
		} else if spoiled <= maxSpoiledByShift && !r.Valid(shifted[i]) {
			spoiled++
		}
	}
	if canStay && spoiled > maxSpoiledByShift {
		return staying
	}
	return slices.DeleteFunc(shifted, func(l domain.Layout) bool { return l.Stock == "" })
}

// seated gives the slots that are on a rack its units in their order. It fails if
// a layout would be invalid on its new unit, or is pinned to its old one.
func (r *repair) seated(slots []*slot) ([]*slot, bool) {
	if r.Job.Rules.StockOrder != domain.Fixed {
		return slots, true
	}
	rack, slots := r.empty.Racks(), slices.Clone(slots)
	for i, sl := range slots {
		if !r.OnRack(sl.Unit) {
			continue
		}
		if l, next := sl.Layout, rack.Take(sl.Unit.Material).ID; next != l.Stock {
			if l.Stock = next; sl.pinned() || !r.Valid(l) {
				return nil, false
			}
			slots[i] = r.newSlot(l)
			slots[i].pushed = sl.pushed
		}
	}
	return slots, true
}
