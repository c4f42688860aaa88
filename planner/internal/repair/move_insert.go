package repair

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// insertUnits puts the batch on units of its own: on remnants, on new stock, or if it is urgent on reserve stock.
func (s *schedule) insertUnits(ctx context.Context, b batch) (found []*schedule) {
	spare := s.stockAt(b.place, b.place)
	choices := [][]domain.Stock{
		slices.DeleteFunc(slices.Clone(spare), func(unit domain.Stock) bool { return !s.IsFree(unit) }),
		slices.DeleteFunc(spare, s.IsFree),
	}
	if b.wave > draft.Unhurried {
		choices = append(choices, s.empty.SpareReserve(layoutsOf(s.slots)...))
	}
	for _, stock := range choices {
		if layouts := s.ask(ctx, question{stock: stock, pieces: b.pieces, last: true}); countPlacements(layouts) > 0 {
			found = append(found, s.replaced(b.place, b.place, s.SoonestFirst(layouts)))
		}
	}
	return found
}

// stockAt returns the stock for layouts that would replace the slots from lo up to hi.
// It holds the rack's units from there on, since the later layouts would then move down the rack.
func (s *schedule) stockAt(lo, hi int) []domain.Stock {
	taken := layoutsOf(s.slots[:lo])
	for _, sl := range s.slots[hi:] {
		if !s.OnRack(sl.Unit) {
			taken = append(taken, sl.Layout)
		}
	}
	return s.empty.Spare(taken...)
}
