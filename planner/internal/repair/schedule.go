package repair

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// schedule is valid layouts in the order of work. Unlike a draft it may have
// holes: a loose piece can be missing from the middle of its stack. A move never
// changes a schedule, but makes another.
type schedule struct {
	*repair
	slots []*slot
	// at holds, for each piece, the index of its slot, or else loose or stuck.
	at    []int32
	score draft.Score
}

const (
	loose = -1
	// stuck is a piece for which no move has found a place.
	stuck = -2
)

// slot is a layout with what the search needs to know of it.
type slot struct {
	*draft.Sheet
	// pushed says that pieces were pushed out of it, which is done only once, so that the search ends.
	pushed bool
}

func (sl *slot) pinned() bool { return sl.PinWeight > 0 }

func (r *repair) newSlot(l domain.Layout) *slot { return &slot{Sheet: r.SheetOf(l)} }

func (r *repair) newSlots(layouts []domain.Layout) []*slot {
	slots := make([]*slot, len(layouts))
	for i, l := range layouts {
		slots[i] = r.newSlot(l)
	}
	return slots
}

// room returns the bulk that the slot's unit has beyond its pieces.
func (r *repair) room(sl *slot) float64 { return r.Process.Room(sl.Unit) - sl.Bulk }

func layoutsOf(slots []*slot) []domain.Layout {
	layouts := make([]domain.Layout, len(slots))
	for i, sl := range slots {
		layouts[i] = sl.Layout
	}
	return layouts
}

// with returns the schedule of some slots, or nil if they put a stack or a rack out of order.
func (s *schedule) with(slots []*slot) *schedule {
	slots, ok := s.seated(slots)
	if !ok {
		return nil
	}
	next := &schedule{repair: s.repair, slots: slots, at: make([]int32, len(s.Todo))}
	for i := range next.at {
		if next.at[i] = loose; s.at != nil && s.at[i] == stuck {
			next.at[i] = stuck
		}
	}
	for i, sl := range slots {
		for _, pc := range sl.Pieces {
			next.at[pc.N] = int32(i)
		}
	}
	for _, stack := range s.Stacks {
		ahead, seen := int32(0), int32(0) // the latest slots of lower ranks, and of any
		for i, pc := range stack {
			if i > 0 && stack[i-1].Rank < pc.Rank {
				ahead = seen
			}
			if at := next.at[pc.N]; at >= 0 && at < ahead {
				return nil
			}
			seen = max(seen, next.at[pc.N])
		}
	}
	next.score = next.rated()
	return next
}

// replaced returns the schedule with the slots from lo up to hi replaced by some layouts, or nil.
func (s *schedule) replaced(lo, hi int, layouts []domain.Layout) *schedule {
	return s.with(slices.Concat(s.slots[:lo], s.newSlots(layouts), s.slots[hi:]))
}

// interval is the first and the last slot on which a piece may go. The last is
// len(slots) if no piece that has a place waits for it.
type interval struct{ first, last int }

// intervals returns the interval of each piece. Only the pieces that pass the test count as having a place.
func (s *schedule) intervals(settled func(at int32) bool) []interval {
	all := slices.Repeat([]interval{{0, len(s.slots)}}, len(s.Todo))
	for _, stack := range s.Stacks {
		bound, seen := 0, 0
		for i, pc := range stack {
			if i > 0 && stack[i-1].Rank < pc.Rank {
				bound = seen
			}
			if all[pc.N].first = bound; settled(s.at[pc.N]) {
				seen = max(seen, int(s.at[pc.N]))
			}
		}
		bound, seen = len(s.slots), len(s.slots)
		for i, pc := range slices.Backward(stack) {
			if i+1 < len(stack) && stack[i+1].Rank > pc.Rank {
				bound = seen
			}
			if all[pc.N].last = bound; settled(s.at[pc.N]) {
				seen = min(seen, int(s.at[pc.N]))
			}
		}
	}
	if s.Limited {
		s.keepOpenSpans(all, settled)
	}
	return all
}

// keepOpenSpans narrows the interval of each piece to the slots during which its order, and its stack, are open anyway.
func (s *schedule) keepOpenSpans(all []interval, settled func(at int32) bool) {
	spans := slices.Repeat([]interval{{len(s.slots), -1}}, s.Shop.Groups())
	for g, span := range s.openAtFirst {
		if span.Size != (flow.Size{}) {
			spans[g] = interval{}
		}
	}
	for _, pc := range s.Todo {
		if at := s.at[pc.N]; settled(at) {
			for _, g := range []flow.Group{pc.Flow.Order, pc.Flow.Stack} {
				spans[g] = interval{min(spans[g].first, int(at)), max(spans[g].last, int(at))}
			}
		}
	}
	front := s.front(draft.AtOnce) // a limit never forces a piece ahead of the pinned layouts at the front
	for _, pc := range s.Todo {
		for _, g := range []flow.Group{pc.Flow.Order, pc.Flow.Stack} {
			both := interval{max(all[pc.N].first, spans[g].first), min(all[pc.N].last, max(spans[g].last, front))}
			if s.Shop.Limited(g) && draft.Wanted(pc) && spans[g].last >= 0 && both.first <= both.last {
				all[pc.N] = both
			}
		}
	}
}

// front returns the first slot at which pieces of a wave can go without putting
// off the pinned layouts at the head of the plan, or pieces that are more urgent.
func (s *schedule) front(wave draft.Wave) int {
	n := 0
	for n < len(s.slots) && (s.slots[n].pinned() || s.slots[n].Wave > wave) {
		n++
	}
	return n
}

func (s *schedule) sheets() []*draft.Sheet {
	sheets := make([]*draft.Sheet, len(s.slots))
	for i, sl := range s.slots {
		sheets[i] = sl.Sheet
	}
	return sheets
}

// loose returns the pieces that are yet to get a place, if there are limits for them to count toward.
func (s *schedule) loose() *flow.Step {
	if !s.Limited {
		return nil
	}
	return s.Pending(func(pc *draft.Piece) bool { return s.at[pc.N] == loose && draft.Wanted(pc) && !pc.Barred })
}

// rated returns the schedule's score, with a guess at what the loose pieces will add to it.
func (s *schedule) rated() draft.Score {
	score := s.Rate(s.sheets(), func(pc *draft.Piece) bool { return s.at[pc.N] == stuck }, s.loose())
	materials := map[string]bool{}
	for _, pc := range s.Todo {
		if s.at[pc.N] == loose && draft.Wanted(pc) {
			score.Sum, materials[pc.Material] = score.Sum+pc.Bulk*s.rates[pc.Material], true
			if pc.Wave > draft.Unhurried && score.Waits[pc.Wave] == 0 {
				score.Waits[pc.Wave] = s.front(pc.Wave) + 1
			}
		}
	}
	score.Sum += s.ChangePrice * float64(len(materials))
	return score
}

// costRates returns what a unit of bulk costs on the slots, by material. Free remnants are left out.
func (s *schedule) costRates() map[string]float64 {
	rates, bulks := map[string]float64{}, map[string]float64{}
	for _, sl := range s.slots {
		if sl.Cost > 0 && sl.Bulk > 0 {
			rates[sl.Unit.Material] += sl.Cost - sl.Kept
			bulks[sl.Unit.Material] += sl.Bulk
		}
	}
	for material, bulk := range bulks {
		rates[material] /= bulk
	}
	return rates
}
