package sequence

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// sequencer is one search for what follows a draft.
type sequencer struct {
	*draft.Draft
	spans         []flow.Span  // by group, with all its pieces
	states        []groupState // by group, after the draft
	secondsBefore float64      // the work of the draft
	materials     []material
	numbers       map[string]int32 // of the materials
	yields        *yields
}

// material is what the estimate knows of a material. Costs are in sheets of average cost.
type material struct {
	room                 float64 // of its largest sheet
	sheetCost, visitCost float32
	short                bool // its stock may run out
}

// Complete adds layouts for all the pieces that are still wanted, within the limits on open work and with as little
// late as it can. It reports false, and adds nothing, if neither limits nor dates stand in the way of cutting all together.
func Complete(ctx context.Context, d *draft.Draft) bool {
	if !d.Limited && !d.Timed() {
		return false
	}
	var pieces []*draft.Piece
	for _, pc := range d.WithoutReserved(d.Left(draft.Wanted)) {
		pieces = append(pieces, d.ByID[pc.ID])
	}
	if len(pieces) == 0 {
		return false
	}
	s := newSequencer(d, pieces)
	t := s.chooseTimetable(ctx, s.parcels(pieces))
	if t.slots == 1 && t.left == 0 {
		return false
	}
	b := s.improve(ctx, t, shareTimetable)
	d.Add(s.cut(ctx, s.windows(t, b.stays))...)
	return true
}

func newSequencer(d *draft.Draft, pieces []*draft.Piece) *sequencer {
	steps := d.Steps(d.Layouts)
	s := &sequencer{Draft: d, states: make([]groupState, d.Shop.Groups()), secondsBefore: d.Shop.Times(steps).Seconds, yields: newYields(d.Process.Yield)}
	placed := d.Shop.Room(steps, nil).Spans
	for _, pc := range pieces {
		for _, g := range []flow.Group{pc.Flow.Order, pc.Flow.Stack} {
			if d.Shop.Limited(g) && placed[g].Size != (flow.Size{}) {
				s.states[g] = open
			}
		}
	}
	s.closeOverfull(steps, placed)
	s.findMaterials(pieces)
	return s
}

// closeOverfull marks groups as closed while keeping them open across the draft's layouts would break a limit. The longest idle goes first.
func (s *sequencer) closeOverfull(steps []*flow.Step, placed []flow.Span) {
	for {
		room := s.Shop.Room(append(steps, s.Pending(func(pc *draft.Piece) bool {
			return s.IsLeft(pc) && s.states[pc.Flow.Order] != closed && s.states[pc.Flow.Stack] != closed
		})), nil)
		if s.spans = room.Spans; len(room.Overfull) == 0 {
			return
		}
		idlest := -1
		for g, span := range placed {
			takesRoom := s.states[g] == open && span.First <= room.Overfull[0].Step
			if takesRoom && (idlest < 0 || span.Last < placed[idlest].Last) {
				idlest = g
			}
		}
		if idlest < 0 {
			return
		}
		s.states[idlest] = closed
	}
}

func (s *sequencer) findMaterials(pieces []*draft.Piece) {
	counts, bulks, rooms, largest := map[string]int{}, map[string]float64{}, map[string]float64{}, map[string]domain.Stock{}
	for _, pc := range pieces {
		counts[pc.Material], bulks[pc.Material] = counts[pc.Material]+1, bulks[pc.Material]+pc.Bulk
	}
	for _, unit := range s.Spare() {
		if rooms[unit.Material] += s.Process.Room(unit); unit.Unlimited {
			rooms[unit.Material] = math.Inf(1)
		}
		if other, seen := largest[unit.Material]; !seen || s.Process.Room(unit) > s.Process.Room(other) {
			largest[unit.Material] = unit
		}
	}
	s.numbers = map[string]int32{}
	for i, name := range slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[a]-counts[b], cmp.Compare(a, b)) }) {
		m := material{room: bulks[name], visitCost: float32(visitCost + s.Job.Rules.SetupCost/100), short: rooms[name]*shortYield*s.Process.Yield < bulks[name]}
		if unit, ok := largest[name]; ok {
			m.room, m.sheetCost = s.Process.Room(unit), float32(min(s.CostShare(unit), maxSheetCost))
		}
		s.materials, s.numbers[name] = append(s.materials, m), int32(i)
	}
}

// lotsOf yields the materials of a parcel in rising order, each with its bulk in sheets.
func (s *sequencer) lotsOf(p *parcel) iter.Seq2[int32, float32] {
	sheets := map[int32]float64{}
	for _, pc := range p.pieces {
		m := s.numbers[pc.Material]
		sheets[m] += pc.Bulk / s.materials[m].room
	}
	return func(yield func(int32, float32) bool) {
		for _, m := range slices.Sorted(maps.Keys(sheets)) {
			if !yield(m, float32(sheets[m])) {
				return
			}
		}
	}
}

func (s *sequencer) hasOpen(p *parcel) bool {
	return slices.ContainsFunc(p.groups, func(g flow.Group) bool { return s.states[g] == open })
}

// mayMove reports whether the search may choose a parcel's stay. A parcel whose stock may run out keeps the turn that its date gives it.
func (s *sequencer) mayMove(p *parcel) bool {
	isShort := func(pc *draft.Piece) bool { return s.materials[s.numbers[pc.Material]].short }
	mayRunOut := s.Dated && slices.ContainsFunc(p.pieces, isShort)
	return p.free && !p.urgent && !s.hasOpen(p) && !mayRunOut
}

func (s *sequencer) improve(ctx context.Context, t timetable, share float64) *board {
	b := s.boardOf(t)
	part := s.Budget.Part(1, s.quickTime(int64(len(s.Todo))), s.Budget.WorkLeft(), s.Budget.Threads)
	part.Spend(ctx, share, func(ctx context.Context, work int64) int64 {
		budget := search.Effort{Work: work}.Budget(ctx)
		b = anneal(b, budget, s.Budget.Seed, s.Budget.Threads)
		s.Budget.Charge(budget.Used())
		return budget.Used()
	})
	return b
}

// windows returns the slots in which each booked piece may be cut.
func (s *sequencer) windows(t timetable, stays []stay) map[*draft.Piece]stay {
	windows := make(map[*draft.Piece]stay, len(s.Todo))
	for i, booked := range t.bookings {
		for _, pc := range booked.pieces {
			windows[pc] = stays[i]
		}
	}
	if s.Shop.OpensByDate() {
		s.openInTurn(t, stays, windows)
	}
	for _, stack := range s.Stacks { // no piece may be put off beyond one that waits for it
		last := t.slots
		for _, pc := range slices.Backward(stack) {
			if w, booked := windows[pc]; booked && w.from <= last {
				last = min(last, w.to)
				windows[pc] = stay{w.from, last}
			}
		}
	}
	return windows
}

// openInTurn has one piece of each order cut before any order with a later date may open.
func (s *sequencer) openInTurn(t timetable, stays []stay, windows map[*draft.Piece]stay) {
	openers, opens := map[flow.Group]*draft.Piece{}, map[int]int32{} // opens: the first slot of each date
	for i, booked := range t.bookings {
		for _, pc := range booked.pieces {
			if g := pc.Flow.Order; g != 0 && s.spans[g].First == len(s.Frozen)+len(s.Layouts) {
				other := cmp.Or(openers[g], pc)
				// The commonest material has the most other pieces to fill the sheet with.
				if cmp.Or(int(stays[i].from-windows[other].from), pc.Rank-other.Rank, int(s.numbers[other.Material]-s.numbers[pc.Material])) < 0 || other == pc {
					openers[g] = pc
				}
				if from, seen := opens[s.spans[g].Due]; !seen || stays[i].from < from {
					opens[s.spans[g].Due] = stays[i].from
				}
			}
		}
	}
	by, next := map[int]int32{}, t.slots
	for _, due := range slices.Backward(slices.Sorted(maps.Keys(opens))) {
		by[due], next = next-1, min(next, opens[due])
	}
	for g, pc := range openers {
		w := windows[pc]
		windows[pc] = stay{w.from, max(min(w.to, by[s.spans[g].Due]), w.from)}
	}
}
