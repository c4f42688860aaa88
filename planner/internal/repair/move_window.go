package repair

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/sequence"
)

// solveWindow solves one layout again together with the batch's pieces of its material, on as
// many units as they need. It is the layout that waits for them or, for new work, the last.
func (s *schedule) solveWindow(ctx context.Context, b batch) []*schedule {
	pieces := byMaterial(b.pieces)[0]
	i := min(b.place, len(s.slots)-1)
	for i >= b.first && b.wave == draft.Unhurried && s.slots[i].Unit.Material != pieces[0].Material {
		i--
	}
	if i < b.first || s.slots[i].pinned() || s.slots[i].Unit.Material != pieces[0].Material {
		return nil
	}
	sl := s.slots[i]
	// Its own unit comes first, so that it is the one to stay in use.
	stock := s.stockAt(i, i+1)
	if k := slices.IndexFunc(stock, func(unit domain.Stock) bool { return unit.ID == sl.Stock }); k > 0 && !s.OnRack(sl.Unit) {
		stock = slices.Concat(stock[k:k+1], stock[:k], stock[k+1:])
	}
	q := question{stock: stock, pieces: slices.Concat(sl.Pieces, pieces), last: true}
	layouts := s.ask(ctx, q)
	if countPlacements(layouts) < len(q.pieces) {
		return nil
	}
	layouts = sequence.SoonestFirst(s.Planning, layouts)
	found := []*schedule{s.replaced(i, i+1, layouts)}
	if b.place == len(s.slots) && i < len(s.slots)-1 { // only the last layout can leave a residual
		found = append(found, s.with(slices.Concat(s.slots[:i], s.slots[i+1:], s.newSlots(layouts))))
	}
	return found
}
