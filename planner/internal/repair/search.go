package repair

import (
	"cmp"
	"context"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/draft"
)

// batch is the loose pieces that are needed soonest.
type batch struct {
	pieces   []*draft.Piece
	wave     draft.Wave
	interval // that they all share
	// place is where a unit for them would go: at the front if they are urgent, and otherwise as late as can be.
	place int
}

// moves holds the ways to place a batch. Of two results that rank alike, the earlier is taken.
var moves = []func(*schedule, context.Context, batch) []*schedule{
	(*schedule).intoWaste, (*schedule).insertUnits, (*schedule).solveWindow, (*schedule).pushOut,
}

// search goes on from the most promising schedule, until that has no loose piece.
// After some steps, or when time is up, it no longer goes back to an earlier one.
func (r *repair) search(ctx context.Context, start *schedule) *schedule {
	start.score = start.rated()
	open := []*schedule{start}
	for step := 0; ; step++ {
		best := slices.MinFunc(open, func(a, b *schedule) int { return a.score.Compare(b.score) })
		b := best.nextBatch()
		if len(b.pieces) == 0 {
			return best
		}
		open = slices.DeleteFunc(open, func(s *schedule) bool {
			return s == best || (step >= maxSteps || r.Budget.Spent(ctx)) && len(s.nextBatch().pieces) > 0
		})
		var found []*schedule
		for _, move := range moves {
			if len(found) == 0 || !r.Budget.Spent(ctx) && !slices.ContainsFunc(found, best.fulfilledBy) {
				found = append(found, slices.DeleteFunc(move(best, ctx, b), func(s *schedule) bool { return s == nil || s.score.Overfull > best.score.Overfull })...)
			}
		}
		// Pieces that no layout waits for are better left out than placed at the cost of a pin.
		keepsPins := slices.ContainsFunc(found, func(s *schedule) bool { return s.score.Unpinned == best.score.Unpinned })
		if len(found) == 0 || !keepsPins && b.last == len(best.slots) {
			found = append(found, best.givenUp(b))
		}
		open = append(open, found...)
	}
}

// nextBatch returns the most urgent loose pieces or, of ordinary ones, those that the earliest slot waits for.
func (s *schedule) nextBatch() (b batch) {
	intervals := s.intervals(func(at int32) bool { return at >= 0 })
	var waiting []*draft.Piece
	for _, pc := range s.Todo {
		own := intervals[pc.N]
		if s.at[pc.N] != loose || pc.Filler && own.last == len(s.slots) || pc.Barred {
			continue
		}
		if waiting = append(waiting, pc); len(waiting) == 1 || cmp.Or(cmp.Compare(b.wave, pc.Wave), own.last-b.last) < 0 {
			b.wave, b.last = pc.Wave, own.last
		}
	}
	for _, pc := range waiting {
		// An urgent piece that must follow a later slot waits for the next batch.
		if own := intervals[pc.N]; pc.Wave == b.wave && (own.last == b.last || b.wave > draft.Unhurried && own.first <= b.last) {
			b.pieces = append(b.pieces, pc)
		}
	}
	b.pieces = s.together(b.pieces)
	for _, pc := range b.pieces {
		b.first = max(b.first, intervals[pc.N].first)
	}
	if b.place = b.last; b.wave > draft.Unhurried {
		// Pieces that are as urgent, and already at the front, keep their turn.
		b.place = min(s.front(b.wave-1), b.last)
	}
	return b
}

// together narrows a batch to the pieces that can share a place in the plan: under a limit the pieces of one order,
// and with times those of one date. It takes the most pressing such group, and the pieces ahead of it in its stacks.
func (s *schedule) together(pieces []*draft.Piece) []*draft.Piece {
	if len(pieces) == 0 || !s.Limited && !s.Timed() {
		return pieces
	}
	first, ranks := slices.MaxFunc(pieces, func(a, b *draft.Piece) int { return a.Priority - b.Priority }), map[string]int{}
	isLike := func(pc *draft.Piece) bool {
		if s.Shop.Limited(first.Flow.Order) {
			return pc.Flow.Order == first.Flow.Order
		} else if s.Shop.Limited(first.Flow.Stack) {
			return pc.Flow.Stack == first.Flow.Stack
		}
		return pc.Priority == first.Priority && !s.Shop.Limited(pc.Flow.Order) && !s.Shop.Limited(pc.Flow.Stack)
	}
	for _, pc := range pieces {
		if isLike(pc) {
			ranks[pc.Stack] = max(ranks[pc.Stack], pc.Rank)
		}
	}
	return slices.DeleteFunc(pieces, func(pc *draft.Piece) bool { return !isLike(pc) && pc.Rank >= ranks[pc.Stack] })
}

// fulfilledBy reports whether a move has placed all that was loose, with no more delay, waste or change than was to be expected.
func (s *schedule) fulfilledBy(next *schedule) bool {
	return next.score.Compare(s.score) <= 0 && len(next.nextBatch().pieces) == 0
}

func (s *schedule) givenUp(b batch) *schedule {
	next := *s
	next.at = slices.Clone(s.at)
	for _, pc := range b.pieces {
		next.at[pc.N] = stuck
	}
	next.score = next.rated()
	return &next
}

// byMaterial splits pieces, in the order in which their materials first come.
func byMaterial(pieces []*draft.Piece) (groups [][]*draft.Piece) {
	index := map[string]int{}
	for _, pc := range pieces {
		if _, ok := index[pc.Material]; !ok {
			index[pc.Material], groups = len(groups), append(groups, nil)
		}
		groups[index[pc.Material]] = append(groups[index[pc.Material]], pc)
	}
	return groups
}

func bulkOf(pieces []*draft.Piece) (bulk float64) {
	for _, pc := range pieces {
		bulk += pc.Bulk
	}
	return bulk
}
