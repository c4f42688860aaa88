package sequence

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// stay is the slots during which a parcel may be cut, both ends included.
type stay struct{ from, to int32 }

// booking is a parcel in a timetable.
type booking struct {
	*parcel
	stay
	seconds float64
	// deadline is the second of work by which the parcel must be cut: the end of its due day or, if it will be late, of the earliest day possible.
	deadline float64
}

// timetable gives each parcel its stay. Whatever is cut when, within those stays, the limits hold.
type timetable struct {
	bookings []booking
	slots    int32
	// left counts the pieces for which no stay was found, and late the days by which parcels will be late.
	left, late int
}

// firstTimetable tries some orders of the parcels, and returns the best timetable that one of them gives.
func (s *sequencer) firstTimetable(parcels []*parcel, secondsOf func(*parcel) float64) timetable {
	byDate := func(a, b *parcel) int { return b.priority - a.priority }
	openFirst := func(a, b *parcel) int {
		return cmp.Or(search.OneIf(b.urgent)-search.OneIf(a.urgent), search.OneIf(s.hasOpen(b))-search.OneIf(s.hasOpen(a)), byDate(a, b))
	}
	return slices.MinFunc([]timetable{
		s.book(queued(parcels, byOrder, openFirst), secondsOf),
		s.book(queued(parcels, byOrder, byDate), secondsOf),
		s.book(queued(parcels, byStack, openFirst), secondsOf),
	}, func(a, b timetable) int { return cmp.Or(a.left-b.left, a.late-b.late) })
}

// booker fills a timetable. Each parcel opens as soon as there is room, and stays until its room or its time is needed.
type booker struct {
	*sequencer
	timetable
	staying []int // the bookings that have not ended, the oldest first
	load    flow.Size
	states  []groupState
	holders []int // by group: the parcels that are staying, or are yet to be tried
	booked  map[*parcel]bool
	seconds float64         // of all the work that may have been done by now
	dueBy   map[int]float64 // by day: the seconds of work in the queue, up to the last parcel that is due that day
	lastDue int             // of the order that was opened last
}

type groupState uint8

const (
	unopened groupState = iota
	open
	closed
)

func (s *sequencer) book(queue []*parcel, secondsOf func(*parcel) float64) timetable {
	b := &booker{sequencer: s, states: slices.Clone(s.states), holders: make([]int, len(s.states)), booked: map[*parcel]bool{}, seconds: s.secondsBefore}
	for g, state := range b.states {
		if state == open {
			b.load = b.load.Plus(s.spans[g].Size)
		}
	}
	b.dueBy = map[int]float64{}
	seconds, sum := make(map[*parcel]float64, len(queue)), b.seconds
	for _, p := range queue {
		seconds[p] = secondsOf(p)
		sum += seconds[p]
		b.dueBy[p.due] = sum
	}
	// A parcel that finds no room may do so once the groups that are in its way have been closed unfinished.
	for before := -1; len(b.bookings) > before; {
		before = len(b.bookings)
		for _, p := range queue {
			for _, g := range p.groups {
				b.holders[g]++
			}
		}
		queue = slices.DeleteFunc(queue, func(p *parcel) bool { return b.try(p, seconds[p]) })
	}
	b.end(func(int) bool { return true })
	for _, p := range queue {
		b.left += len(p.pieces)
	}
	return b.timetable
}

// try books a parcel, and reports whether it could.
func (b *booker) try(p *parcel, seconds float64) bool {
	isClosed := func(g flow.Group) bool { return b.states[g] == closed }
	opened := b.sizeOf(slices.DeleteFunc(slices.Clone(p.groups), func(g flow.Group) bool { return b.states[g] != unopened }))
	if p.after != nil && !b.booked[p.after] || slices.ContainsFunc(p.groups, isClosed) || !b.makeRoom(opened) {
		b.release(p)
		return false
	}
	b.seconds += seconds
	b.end(func(k int) bool {
		other := b.bookings[b.staying[k]]
		return other.deadline < b.seconds || other.urgent && !p.urgent
	})
	if opened.Orders > 0 && b.Shop.OpensByDate() {
		if b.lastDue != p.due && len(b.bookings) > 0 && b.bookings[len(b.bookings)-1].from == b.slots {
			b.slots++
		}
		b.lastDue = p.due
	}
	for _, g := range p.groups {
		b.states[g] = open
	}
	b.load, b.booked[p], b.staying = b.load.Plus(opened), true, append(b.staying, len(b.bookings))
	b.bookings = append(b.bookings, booking{p, stay{from: b.slots}, seconds, b.deadlineOf(p)})
	return true
}

// deadlineOf returns the deadline of the parcel that has just been opened, and counts it if it will be late.
func (b *booker) deadlineOf(p *parcel) float64 {
	if !b.Timed() || p.due == flow.Undated {
		return math.Inf(1)
	}
	clock := b.Shop.Clock
	day := max(p.due, clock.DayOf(b.seconds))
	// The times are estimates. If a day's work overruns only a little, it may yet be in time, so none of it is put off.
	if b.late += day - p.due; day > p.due && b.dueBy[p.due]*(1-timeDoubt) <= clock.ByEndOf(p.due) {
		return max(b.dueBy[p.due], b.seconds)
	}
	return clock.ByEndOf(day)
}

// makeRoom ends the oldest stays until so much more can be opened, and reports whether it can.
func (b *booker) makeRoom(opened flow.Size) bool {
	for b.Shop.Limits.Broken(b.load.Plus(opened), opened) != "" {
		if len(b.staying) == 0 {
			return false
		}
		oldest := len(b.staying)/slotsPerStay + 1
		b.end(func(k int) bool { return k < oldest })
	}
	return true
}

// end makes the present slot the last of each stay that passes a test. If there is any such stay, it begins the next slot.
func (b *booker) end(test func(k int) bool) {
	var staying []int
	for k, i := range b.staying {
		if !test(k) {
			staying = append(staying, i)
			continue
		}
		b.bookings[i].to = b.slots
		b.release(b.bookings[i].parcel)
	}
	if len(staying) < len(b.staying) {
		b.staying, b.slots = staying, b.slots+1
	}
}

// release closes the groups that a parcel was the last to hold open.
func (b *booker) release(p *parcel) {
	for _, g := range p.groups {
		if b.holders[g]--; b.holders[g] == 0 && b.states[g] == open {
			b.states[g], b.load = closed, b.load.Minus(b.spans[g].Size)
		}
	}
}
