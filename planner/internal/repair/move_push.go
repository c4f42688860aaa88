package repair

import (
	"context"
	"math/bits"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// pushOut solves one layout again with the batch in it, and leaves over the pieces
// that can wait longest. It takes a pinned layout only if that waits for the batch, and no other will do.
func (s *schedule) pushOut(ctx context.Context, b batch) []*schedule {
	pieces := byMaterial(b.pieces)[0]
	i := s.slotToPush(b, pieces[0].Material)
	if i < 0 {
		return nil
	}
	sl := s.slots[i]
	q := question{stock: []domain.Stock{sl.Unit}, pieces: slices.Concat(sl.Pieces, pieces), priority: s.byDeadline(i, pieces), last: i == len(s.slots)-1}
	layouts := s.ask(ctx, q)
	if countPlacements(layouts) == 0 {
		return nil
	}
	slots := slices.Clone(s.slots)
	slots[i] = s.newSlot(layouts[0])
	slots[i].pushed = true
	return []*schedule{s.with(slots)}
}

// slotToPush returns the first slot that urgent pieces can take, or the last that ordinary ones can, or -1.
func (s *schedule) slotToPush(b batch, material string) int {
	suits := func(i int) bool {
		return i < len(s.slots) && s.slots[i].Unit.Material == material && !s.slots[i].pushed
	}
	if b.wave > draft.Unhurried {
		for i := b.first; i <= b.last; i++ {
			if suits(i) && !s.slots[i].pinned() && (i >= b.place || s.room(s.slots[i]) > s.slots[i].Bulk) {
				return i
			}
		}
	}
	if b.last == len(s.slots) {
		return -1 // no layout waits for them, so they can go last
	}
	for i := b.last; i >= b.first; i-- {
		if suits(i) && !s.slots[i].pinned() {
			return i
		}
	}
	if suits(b.last) {
		return b.last
	}
	return -1
}

// byDeadline ranks the pieces of the ith slot by how soon a later slot waits for them.
// The slot's urgent pieces and some newcomers outrank them all, and fillers come last.
func (s *schedule) byDeadline(i int, newcomers []*draft.Piece) func(*draft.Piece) int {
	intervals := s.intervals(func(at int32) bool { return at >= 0 && int(at) != i })
	isNew := map[*draft.Piece]bool{}
	for _, pc := range newcomers {
		isNew[pc] = true
	}
	return func(pc *draft.Piece) int {
		switch last := intervals[pc.N].last; {
		case pc.Wave > draft.Unhurried:
			return deadlineTiers + 2 + int(pc.Wave)
		case isNew[pc]:
			return deadlineTiers + 2
		case last < len(s.slots):
			return 2 + max(deadlineTiers-bits.Len(uint(last-i)), 0)
		case pc.Filler:
			return 0
		}
		return 1
	}
}
