package repair

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/sequence"
)

// insertUnits puts the batch on units of its own: on remnants, on new stock, or if it is urgent on reserve stock.
func (s *schedule) insertUnits(ctx context.Context, b batch) (found []*schedule) {
	spare := s.stockAt(b.place, b.place)
	choices := [][]domain.Stock{
		slices.DeleteFunc(slices.Clone(spare), func(unit domain.Stock) bool { return !draft.IsOffcut(unit) }),
		slices.DeleteFunc(spare, draft.IsOffcut),
	}
	if b.wave > draft.Unhurried {
		choices = append(choices, s.empty.SpareReserve(layoutsOf(s.slots)...))
	}
	for _, stock := range choices {
		if layouts := s.ask(ctx, question{stock: stock, pieces: b.pieces, last: true}); countPlacements(layouts) > 0 {
			found = append(found, s.inserted(b, s.newSlots(sequence.SoonestFirst(s.Planning, layouts))))
		}
	}
	return found
}

// inserted returns the schedule with some slots at the batch's place. Where room or time matters, it looks for the best place in the batch's interval.
func (s *schedule) inserted(b batch, slots []*slot) *schedule {
	at := func(i int) *schedule { return s.with(slices.Concat(s.slots[:i], slots, s.slots[i:])) }
	best, places := at(b.place), s.placesFor(b)
	for len(places) > 0 { // first some places far apart, and then those around the best of them
		stride, nearest := (len(places)+maxPlaces-1)/maxPlaces, -1
		for k := len(places) - 1; k >= 0; k -= stride {
			if next := at(places[k]); next != nil && (best == nil || next.score.Compare(best.score) < 0) {
				best, nearest = next, k
			}
		}
		if stride == 1 || nearest < 0 {
			break
		}
		places = places[max(nearest-stride+1, 0):min(nearest+stride, len(places))]
	}
	return best
}

// placesFor returns the places in the plan, other than b.place, at which the limits leave room for a batch of ordinary pieces.
func (s *schedule) placesFor(b batch) (places []int) {
	if b.wave > draft.Unhurried || !s.Limited && !s.Timed() && s.Job.Rules.SetupCost == 0 {
		return nil
	}
	room := s.Shop.Room(s.StepsOf(s.sheets()), s.loose())
	var opened flow.Size
	for _, share := range s.Pending(func(pc *draft.Piece) bool { return s.at[pc.N] == loose && pc.Flow.Order == b.pieces[0].Flow.Order }).Shares {
		if share.Orders > 0 && room.Spans[share.Group].Size == (flow.Size{}) {
			opened = share.Size
		}
	}
	for i := max(b.first, min(s.front(draft.Unhurried), b.last)); i <= min(b.last+1, len(s.slots)); i++ {
		if i != b.place && s.Shop.Limits.Broken(room.Across[len(s.Frozen)+i].Plus(opened), opened) == "" {
			places = append(places, i)
		}
	}
	return places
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
