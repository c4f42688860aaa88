package repair

import (
	"cmp"
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// intoWaste puts the batch's pieces of one material into a layout that has room
// for them, or else just the largest of them. If they are urgent, that layout then goes to the front.
func (s *schedule) intoWaste(ctx context.Context, b batch) (found []*schedule) {
	pieces := byMaterial(b.pieces)[0]
	if found = s.addToRoomiest(ctx, b, pieces); len(found) > 0 || len(pieces) == 1 || len(pieces) > maxOneByOne {
		return found
	}
	largest := slices.MaxFunc(pieces, func(a, b *draft.Piece) int { return cmp.Compare(a.Bulk, b.Bulk) })
	return s.addToRoomiest(ctx, b, []*draft.Piece{largest})
}

func (s *schedule) addToRoomiest(ctx context.Context, b batch, pieces []*draft.Piece) (found []*schedule) {
	var roomy []int
	bulk := bulkOf(pieces)
	for i := b.first; i <= min(b.last, len(s.slots)-1); i++ {
		if sl := s.slots[i]; sl.Unit.Material == pieces[0].Material && !sl.pinned() && s.room(sl) >= bulk {
			roomy = append(roomy, i)
		}
	}
	// Layouts that have changed already cost nothing to change again.
	slices.SortStableFunc(roomy, func(i, k int) int {
		a, b := s.slots[i], s.slots[k]
		return cmp.Or(cmp.Compare(b.Change, a.Change), cmp.Compare(s.room(b), s.room(a)))
	})
	trials := 0
	for _, i := range roomy[:min(len(roomy), maxWasteLooks)] {
		// An urgent piece cannot wait for a layout that its stacks or its rack keep at the back.
		if b.wave > draft.Unhurried && i > b.place && s.with(movedForward(s.slots, i, b.place)) == nil {
			continue
		}
		sl := s.slots[i]
		q := question{stock: []domain.Stock{sl.Unit}, pieces: slices.Concat(sl.Pieces, pieces), last: i == len(s.slots)-1}
		if layouts := s.ask(ctx, q); countPlacements(layouts) == len(q.pieces) {
			slots := slices.Clone(s.slots)
			slots[i] = s.newSlot(layouts[0])
			if slots[i].pushed = sl.pushed; b.wave > draft.Unhurried && i > b.place {
				slots = movedForward(slots, i, b.place)
			}
			found = append(found, s.with(slots))
		}
		if trials++; trials == maxWasteTrials || s.Budget.Spent(ctx) {
			break
		}
	}
	return found
}

func movedForward(slots []*slot, from, to int) []*slot {
	return slices.Concat(slots[:to], slots[from:from+1], slots[to:from], slots[from+1:])
}
