package sequence

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// board is a timetable in the form in which it is searched, with what is open in each slot and the lots of each material.
type board struct {
	*frame
	stays   []stay // by booking
	loads   []flow.Size
	worked  []float64 // by checkpoint: the seconds of the bookings that have opened by then
	opening [][]int32 // by slot: the movable bookings whose stays begin there
	lots    []lots    // by material
	costs   []float32 // by material
}

// frame is what no move changes.
type frame struct {
	slots       int32
	limits      flow.Limits
	entries     []entry // by booking
	movable     []int32
	checkpoints []checkpoint
	materials   []material // the rarest first
	yields      *yields
}

// entry is what the search knows of a booking.
type entry struct {
	size      flow.Size
	share     float32 // the largest share that the booking takes of any limit
	seconds   float64
	materials []int32 // in rising order
	opens     stay    // the slots in which it may open
	last      int32   // the slot by which it must close
}

// checkpoint is a slot by which some bookings are due, with the seconds of work that may be opened up to that slot.
type checkpoint struct {
	slot    int32
	seconds float64
}

func (s *sequencer) boardOf(t timetable) *board {
	b := &board{
		frame: &frame{slots: t.slots, limits: s.Shop.Limits, entries: make([]entry, len(t.bookings)), materials: s.materials, yields: s.yields},
		loads: make([]flow.Size, t.slots), opening: make([][]int32, t.slots), lots: make([]lots, len(s.materials)),
	}
	for i, booked := range t.bookings {
		e := &b.entries[i]
		e.size, e.seconds, e.opens, e.last = s.sizeOf(booked.groups), booked.seconds, stay{0, t.slots - 1}, t.slots-1
		e.share = shareOf(e.size, b.limits)
		for m, sheets := range s.lotsOf(booked.parcel) {
			e.materials, b.lots[m] = append(e.materials, m), append(b.lots[m], lot{booked.stay, sheets, int32(i)})
		}
		if b.stays = append(b.stays, booked.stay); s.mayMove(booked.parcel) {
			b.movable, b.opening[booked.from] = append(b.movable, int32(i)), append(b.opening[booked.from], int32(i))
		}
	}
	b.countLoads(s, t)
	b.keepDeadlines(t, s.secondsBefore)
	b.keepTurns(t, s.Shop.OpensByDate())
	for m := range b.lots {
		b.costs = append(b.costs, b.costOf(int32(m)))
	}
	return b
}

// shareOf returns the most that a size takes of any limit.
func shareOf(size flow.Size, limits flow.Limits) float32 {
	part := func(of, limit float64) float64 { return min(of/cmp.Or(limit, math.Inf(1)), 1) }
	return float32(max(part(float64(size.Orders), float64(limits.Orders)), part(float64(size.Stacks), float64(limits.Stacks)),
		part(float64(size.Pieces), float64(limits.Pieces)), part(size.Area, limits.Area)))
}

// countLoads keeps each group open from the first stay of its parcels to the last.
func (b *board) countLoads(s *sequencer, t timetable) {
	spans := make([]stay, len(s.spans))
	for g := range spans {
		if spans[g] = (stay{t.slots, -1}); s.states[g] == open {
			spans[g].from = 0
		}
	}
	for _, booked := range t.bookings {
		for _, g := range booked.groups {
			spans[g] = stay{min(spans[g].from, booked.from), max(spans[g].to, booked.to)}
		}
	}
	for g, span := range spans {
		for slot := span.from; slot <= span.to; slot++ {
			b.loads[slot] = b.loads[slot].Plus(s.spans[g].Size)
		}
	}
}

// keepDeadlines ties each deadline to the last slot that ends in time, and bounds the work that may be opened by that slot.
func (b *board) keepDeadlines(t timetable, seconds float64) {
	worked, allowed := slices.Repeat([]float64{seconds}, int(t.slots)), slices.Repeat([]float64{math.Inf(1)}, int(t.slots))
	for _, booked := range t.bookings {
		seconds += booked.seconds
		worked[booked.from] = seconds
	}
	for slot := 1; slot < len(worked); slot++ {
		worked[slot] = max(worked[slot], worked[slot-1])
	}
	for i, booked := range t.bookings {
		inTime, _ := slices.BinarySearch(worked, math.Nextafter(booked.deadline, math.Inf(1)))
		last := max(int32(inTime)-1, booked.to)
		b.entries[i].last, allowed[last] = last, min(allowed[last], booked.deadline)
	}
	for slot, seconds := range allowed[:max(t.slots-1, 0)] {
		if !math.IsInf(seconds, 1) {
			b.checkpoints, b.worked = append(b.checkpoints, checkpoint{int32(slot), max(seconds, worked[slot])}), append(b.worked, worked[slot])
		}
	}
}

// keepTurns lets no booking open before the urgent ones have ended. If orders open by date, it
// also confines each booking to open in the slots in which the bookings of its date open now.
func (b *board) keepTurns(t timetable, byDate bool) {
	first, dates := int32(0), map[int]stay{}
	for _, booked := range t.bookings {
		if booked.urgent {
			first = booked.to + 1
		}
		if span, seen := dates[booked.due]; seen {
			dates[booked.due] = stay{span.from, booked.from}
		} else {
			dates[booked.due] = stay{booked.from, booked.from}
		}
	}
	for i, booked := range t.bookings {
		if byDate && len(dates) > 1 {
			b.entries[i].opens = dates[booked.due]
		}
		b.entries[i].opens.from = max(b.entries[i].opens.from, first)
	}
}

func (b *board) clone() *board {
	c := &board{b.frame, slices.Clone(b.stays), slices.Clone(b.loads), slices.Clone(b.worked), slices.Clone(b.opening), slices.Clone(b.lots), slices.Clone(b.costs)}
	for i := range c.opening {
		c.opening[i] = slices.Clone(c.opening[i])
	}
	for m := range c.lots {
		c.lots[m] = slices.Clone(c.lots[m])
	}
	return c
}

// costOf returns the estimate for a material, in sheets of average cost.
func (b *board) costOf(m int32) float32 {
	visits, sheets := b.lots[m].estimate(b.yields)
	return b.materials[m].sheetCost*sheets + b.materials[m].visitCost*float32(visits)
}

func (b *board) cost() (sum float64) {
	for _, cost := range b.costs {
		sum += float64(cost)
	}
	return sum
}

// allows reports whether a stay suits a booking, whatever the others do.
func (b *board) allows(i int32, s stay) bool {
	e := &b.entries[i]
	return e.opens.from <= s.from && s.from <= min(s.to, e.opens.to) && s.to <= e.last
}

// reserve moves the room and the time of some bookings from their old stays to new ones, if there is enough of both.
func (b *board) reserve(old, changes []change) bool {
	b.shift(old, changes)
	fits := true
	for k, c := range changes {
		for slot := c.from; fits && slot <= c.to; slot++ {
			fits = old[k].from <= slot && slot <= old[k].to || b.limits.Broken(b.loads[slot], b.entries[c.booking].size) == ""
		}
	}
	for k, c := range b.checkpoints {
		fits = fits && b.worked[k] <= c.seconds+timeRounding
	}
	if !fits {
		b.shift(changes, old)
	}
	return fits
}

const timeRounding = 1e-3

func (b *board) shift(old, changes []change) {
	for k, c := range changes {
		e := &b.entries[c.booking]
		for slot := old[k].from; slot <= old[k].to; slot++ {
			b.loads[slot] = b.loads[slot].Minus(e.size)
		}
		for slot := c.from; slot <= c.to; slot++ {
			b.loads[slot] = b.loads[slot].Plus(e.size)
		}
		for n, point := range b.checkpoints {
			b.worked[n] += e.seconds * float64(search.OneIf(c.from <= point.slot)-search.OneIf(old[k].from <= point.slot))
		}
	}
}

// commit records changes whose room is reserved and whose lots have moved, with the new costs of their materials.
func (b *board) commit(changes []change, materials []int32, costs []float32) {
	for _, c := range changes {
		from := b.stays[c.booking].from
		b.opening[from] = slices.DeleteFunc(b.opening[from], func(i int32) bool { return i == c.booking })
		b.stays[c.booking], b.opening[c.from] = c.stay, append(b.opening[c.from], c.booking)
	}
	for k, m := range materials {
		b.costs[m] = costs[k]
	}
}
