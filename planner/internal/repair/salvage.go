package repair

import (
	"context"
	"slices"
	"sort"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// salvage returns a schedule of what can be kept of the old layouts. One that is
// no longer valid moves to a like unit, or is solved again with its own pieces.
func (r *repair) salvage(ctx context.Context, old []domain.Layout) *schedule {
	layouts := r.reseated(r.withoutStrays(old))
	var invalid []int
	spare := r.spareUnits(layouts)
	for i, l := range layouts {
		if !r.IsAvailable(l.Stock) || !r.Valid(l) {
			var moved bool
			if layouts[i], moved = r.onLikeUnit(l, spare); !moved {
				invalid = append(invalid, i)
			}
		}
	}
	// This schedule has the pieces at their old places, which tells how long each can wait.
	was := &schedule{repair: r, slots: make([]*slot, len(layouts)), at: slices.Repeat([]int32{loose}, len(r.Todo))}
	for i, l := range layouts {
		was.slots[i] = r.newSlot(l)
		for _, pc := range was.slots[i].Pieces {
			was.at[pc.N] = int32(i)
		}
	}
	slots := slices.Clone(was.slots)
	for n, i := range invalid {
		r.Budget.Within(1/float64(len(invalid)-n)/shareMove, func() { slots[i] = was.solvedAgain(ctx, i) })
	}
	slots = slices.DeleteFunc(slots, func(sl *slot) bool { return sl == nil })
	for nothing := (&schedule{repair: r}); ; slots = slots[:len(slots)-1] {
		if s := nothing.with(slots); s != nil {
			return s
		}
	}
}

// solvedAgain returns the ith slot with as many of its pieces as its unit now takes, or nil if the unit is of no use.
func (s *schedule) solvedAgain(ctx context.Context, i int) *slot {
	sl := s.slots[i]
	if !s.IsAvailable(sl.Stock) {
		return nil
	}
	q := question{stock: []domain.Stock{sl.Unit}, pieces: sl.Pieces, priority: s.byDeadline(i, nil), last: i == len(s.slots)-1}
	if layouts := s.ask(ctx, q); len(layouts) > 0 {
		return s.newSlot(layouts[0])
	}
	if empty := (domain.Layout{Stock: sl.Stock}); s.OnRack(sl.Unit) && s.Valid(empty) {
		return s.newSlot(empty)
	}
	return nil
}

// withoutStrays takes off the layouts the pieces that are no longer wanted, are
// out of their stack's order, or have become urgent and come too late.
func (r *repair) withoutStrays(old []domain.Layout) (layouts []domain.Layout) {
	home, pinned := map[*draft.Piece]int{}, make([]bool, len(old))
	stacks := map[string][]*draft.Piece{} // each in its old order
	used := map[domain.StockID]bool{}
	// A scrapped layout may hold a piece whose remake is planned later. If that layout is pinned, it keeps the piece.
	onPinned := r.empty.PiecesOn(slices.DeleteFunc(slices.Clone(old), func(l domain.Layout) bool { return !r.IsPinned(l) })...)
	lowestWave := draft.AtOnce // the lowest wave among the unpinned layouts so far
	for i, l := range old {
		if used[l.Stock] {
			continue
		}
		used[l.Stock], pinned[i] = true, r.IsPinned(l)
		wave := draft.Unhurried
		for _, p := range l.Placements {
			pc := r.ByID[p.Piece]
			if _, seen := home[pc]; pc == nil || seen || pc.Barred {
				continue
			}
			if comesTooLate := r.Task.Hurried && pc.Wave > lowestWave; !pinned[i] && (onPinned[pc] || comesTooLate) {
				continue
			}
			if home[pc], wave = i, max(wave, pc.Wave); pc.Stack != "" {
				stacks[pc.Stack] = append(stacks[pc.Stack], pc)
			}
		}
		if !pinned[i] {
			lowestWave = min(lowestWave, wave)
		}
	}
	for _, stack := range stacks {
		for _, pc := range outOfOrder(stack, func(pc *draft.Piece) bool { return pinned[home[pc]] }) {
			delete(home, pc)
		}
	}
	clear(used)
	for i, l := range old {
		thin := r.thinned(l, func(pc *draft.Piece) bool {
			at, ok := home[pc]
			return ok && at == i
		})
		if !used[l.Stock] && (len(thin.Placements) > 0 || len(l.Placements) == 0 && r.Job.Rules.StockOrder == domain.Fixed) {
			layouts = append(layouts, thin)
		}
		used[l.Stock] = true
	}
	return layouts
}

// outOfOrder returns the fewest pieces without which a stack is in order. It spares the pinned ones if it can.
func outOfOrder(stack []*draft.Piece, pinned func(*draft.Piece) bool) []*draft.Piece {
	if slices.IsSortedFunc(stack, func(a, b *draft.Piece) int { return a.Rank - b.Rank }) {
		return nil
	}
	anchors := longestInOrder(slices.DeleteFunc(slices.Clone(stack), func(pc *draft.Piece) bool { return !pinned(pc) }))
	var agreeing []*draft.Piece
	low := 0
	for _, pc := range stack {
		if len(anchors) > 0 && anchors[0] == pc {
			low, anchors = pc.Rank, anchors[1:]
		}
		if low <= pc.Rank && (len(anchors) == 0 || pc.Rank <= anchors[0].Rank) {
			agreeing = append(agreeing, pc)
		}
	}
	kept := map[*draft.Piece]bool{}
	for _, pc := range longestInOrder(agreeing) {
		kept[pc] = true
	}
	return slices.DeleteFunc(slices.Clone(stack), func(pc *draft.Piece) bool { return kept[pc] })
}

// longestInOrder returns the longest subsequence whose ranks never fall.
func longestInOrder(pieces []*draft.Piece) []*draft.Piece {
	// ends[n] is the piece of the lowest rank that ends a subsequence of n + 1.
	ends, before := []int{}, make([]int, len(pieces))
	for i, pc := range pieces {
		n := sort.Search(len(ends), func(n int) bool { return pieces[ends[n]].Rank > pc.Rank })
		if n > 0 {
			before[i] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, i)
		}
		ends[n] = i
	}
	longest := make([]*draft.Piece, len(ends))
	for n := len(ends) - 1; n >= 0; n-- {
		if longest[n] = pieces[ends[n]]; n > 0 {
			ends[n-1] = before[ends[n]]
		}
	}
	return longest
}
