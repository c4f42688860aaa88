package flow

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// stay is an order's time on a trolley.
type stay struct {
	Span
	order job.OrderID
	had   int // its place so far, or 0
	// hold ranks the order's claim to the place that it had: 0 for none, 1 if a layout
	// of the order is pinned, and more if one is frozen, the more the later that layout is.
	hold int
}

// trolley is a place, while it is being given out.
type trolley struct {
	held     []Span // the spans of the started or pinned orders that keep it
	freeFrom int    // the step after the last span of the other orders that have been given it
	wanted   []int  // the first steps of the orders that had it before, and have no place yet
}

func (t *trolley) isFree(s Span) bool {
	return t.freeFrom <= s.First && !slices.ContainsFunc(t.held, func(h Span) bool { return h.First <= s.Last && s.First <= h.Last })
}

// harm ranks a trolley for an order that is open during a span; lower is better. Best are the trolleys that no earlier holder
// wants back during the span, the longest free first. Of the others, the best is the trolley that is wanted back last.
func (t *trolley) harm(s Span) int {
	if len(t.wanted) > 0 && t.wanted[0] <= s.Last {
		return math.MaxInt32 - t.wanted[0]
	}
	return t.freeFrom
}

// Places gives each order that the steps open a trolley, which the order has alone while it is open. Started and pinned orders keep
// the places that they had, and other orders do where they can. A place is past the limit only if none within it is free.
func (s *Shop) Places(steps []*Step, had func(job.OrderID) int) map[job.OrderID]int {
	room, places, trolleys := s.Room(steps, nil), map[job.OrderID]int{}, map[int]*trolley{}
	at := func(place int) *trolley {
		trolleys[place] = cmp.Or(trolleys[place], &trolley{})
		return trolleys[place]
	}
	stays := s.staysOf(steps, room, had)
	for _, st := range slices.SortedStableFunc(slices.Values(stays), func(a, b stay) int { return b.hold - a.hold }) {
		if t := at(st.had); st.hold > 0 && st.had > 0 && t.isFree(st.Span) {
			places[st.order], t.held = st.had, append(t.held, st.Span)
		}
	}
	stays = slices.DeleteFunc(stays, func(st stay) bool { return places[st.order] > 0 })
	for _, st := range stays {
		at(st.had).wanted = append(at(st.had).wanted, st.First)
	}
	inUse := min(s.Limits.Orders, room.Peak.Orders+1) // one to spare, so that a full trolley can be rolled away in time
	for _, st := range stays {
		place := st.had
		if at(place).wanted = at(place).wanted[1:]; place == 0 || place > s.Limits.Orders || !at(place).isFree(st.Span) {
			place = 0
			for other := 1; other <= inUse || place == 0; other++ {
				if at(other).isFree(st.Span) && (place == 0 || at(other).harm(st.Span) < at(place).harm(st.Span)) {
					place = other
				}
			}
		}
		places[st.order], at(place).freeFrom = place, st.Last+1
	}
	return places
}

// staysOf returns a stay for each order that the steps open, the first opened first.
func (s *Shop) staysOf(steps []*Step, room Room, had func(job.OrderID) int) (stays []stay) {
	at := make([]int, len(room.Spans))
	for i, step := range steps {
		for _, share := range step.Shares {
			if share.Orders == 0 {
				continue
			}
			if id := s.Order(share.Group); room.Spans[share.Group].First == i {
				at[share.Group], stays = len(stays), append(stays, stay{Span: room.Spans[share.Group], order: id, had: had(id)})
			}
			if st := &stays[at[share.Group]]; step.frozen {
				st.hold = 2 + i
			} else if step.Exempt {
				st.hold = max(st.hold, 1)
			}
		}
	}
	return stays
}

// BySlot yields the pieces of an order's items in the order of their slots: by set, then by copy, then by item. Each is the index of its item, and its number from 1.
func BySlot(items []job.Item) iter.Seq2[int, int] {
	var sets [][]int
	at := map[string]int{}
	for i, it := range items {
		if _, seen := at[it.Set]; !seen || it.Set == "" {
			at[it.Set], sets = len(sets), append(sets, nil)
		}
		sets[at[it.Set]] = append(sets[at[it.Set]], i)
	}
	return func(yield func(int, int) bool) {
		for _, set := range sets {
			for n := 1; len(set) > 0; n++ {
				for _, i := range set {
					if !yield(i, n) {
						return
					}
				}
				set = slices.DeleteFunc(set, func(i int) bool { return int(items[i].Quantity) <= n })
			}
		}
	}
}

// place marks the pieces of a job that is no line's with their places and slots.
func (s *Shop) place(layouts []job.Layout, places map[job.OrderID]int) {
	orders, marks := map[job.OrderID][]job.Item{}, map[job.PieceID][2]int32{}
	for _, it := range s.job.Items {
		orders[it.Owner()] = append(orders[it.Owner()], it)
	}
	delete(orders, "")
	for id, items := range orders {
		slot := int32(0)
		for i, n := range BySlot(items) {
			piece, place := items[i].ID, int32(places[id])
			if items[i].Quantity > 1 {
				piece = piece.Numbered(n)
			}
			if slot++; items[i].IsRush() {
				place = 0
			}
			marks[piece] = [2]int32{place, slot}
		}
	}
	for i := range layouts {
		placements := slices.Clone(layouts[i].Placements)
		for k, p := range placements {
			placements[k].Place, placements[k].Slot = marks[p.Piece][0], marks[p.Piece][1]
		}
		layouts[i].Placements = placements
	}
}
