package repair

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// gathered makes use of the room in the layouts that have changed anyway, wherever that lowers the score. It moves
// pieces to each from the last layout of its material, or packs it tighter so that it leaves larger remnants.
func (s *schedule) gathered(ctx context.Context) *schedule {
	for i := 0; i < len(s.slots) && !s.Budget.Spent(ctx); i++ {
		for s.worthFilling(i) && !s.Budget.Spent(ctx) {
			next := s.filledFromLast(ctx, i)
			if next == nil || next.score.Compare(s.score) >= 0 {
				break
			}
			s = next
		}
		if s.worthFilling(i) && s.slots[i].Change == draft.Thinned {
			if next := s.repacked(ctx, i, s.slots[i].Pieces); next != nil && next.score.Compare(s.score) < 0 {
				s = next
			}
		}
	}
	return s
}

func (s *schedule) worthFilling(i int) bool {
	if i >= len(s.slots) || s.slots[i].Change <= draft.Moved || s.slots[i].pinned() {
		return false
	}
	sl, least := s.slots[i], minRoomToFill
	if last := s.slots[s.lastLike(i)]; last != sl && last.Change > draft.Moved {
		least = minRoomToTrade
	}
	return sl.Change == draft.Thinned || s.room(sl) > least*s.Process.Room(sl.Unit)
}

// lastLike returns the last slot with the same material as the ith.
func (s *schedule) lastLike(i int) int {
	last := len(s.slots) - 1
	for s.slots[last].Unit.Material != s.slots[i].Unit.Material {
		last--
	}
	return last
}

// filledFromLast solves the ith slot again with its own pieces and those that the last slot of its material
// can spare. Pieces of the ith slot that nothing waits for may go to the last slot in exchange.
func (s *schedule) filledFromLast(ctx context.Context, i int) *schedule {
	sl, last := s.slots[i], s.lastLike(i)
	if last == i || s.slots[last].pinned() {
		return nil
	}
	intervals := s.intervals(func(at int32) bool { return at >= 0 && int(at) != last && int(at) != i })
	spared := slices.DeleteFunc(slices.Clone(s.slots[last].Pieces), func(pc *draft.Piece) bool { return intervals[pc.N].first > i })
	if len(spared) == 0 {
		return nil
	}
	mustStay := func(pc *draft.Piece) int {
		if int(s.at[pc.N]) == i && (pc.Wave > draft.Unhurried || intervals[pc.N].last < last) {
			return 1
		}
		return 0
	}
	layouts := s.ask(ctx, question{stock: []domain.Stock{sl.Unit}, pieces: slices.Concat(sl.Pieces, spared), priority: mustStay})
	if len(layouts) == 0 || s.SheetOf(layouts[0]).Bulk <= sl.Bulk {
		return nil
	}
	slots, taken := slices.Clone(s.slots), s.empty.PiecesOn(layouts...)
	slots[i] = s.newSlot(layouts[0])
	next := &schedule{repair: s.repair, slots: slots, at: s.at}
	return next.repacked(ctx, last, slices.DeleteFunc(slices.Concat(sl.Pieces, slots[last].Pieces), func(pc *draft.Piece) bool { return taken[pc] }))
}

// repacked solves the ith slot again with just some pieces, or drops it if there are none.
func (s *schedule) repacked(ctx context.Context, i int, pieces []*draft.Piece) *schedule {
	layouts := s.ask(ctx, question{stock: []domain.Stock{s.slots[i].Unit}, pieces: pieces, last: true})
	if countPlacements(layouts) < len(pieces) {
		return nil
	}
	return s.replaced(i, i+1, layouts)
}
