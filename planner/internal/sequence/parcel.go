package sequence

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// parcel is pieces that may all be cut during the same slots: as a rule, one order.
type parcel struct {
	pieces []*draft.Piece
	groups []flow.Group // the orders and stacks that it keeps open, as far as limits count them
	after  *parcel      // the one ahead of it in its stack
	// due and priority are those of the most pressing piece in the parcel, or behind it in its stack.
	due, priority int
	urgent        bool
	// free says that the parcel shares no group and no stack with another, and so can be moved by itself.
	free bool
}

// parcels groups the pieces. It first splits them wherever an order, a stack or a date changes, and then joins
// the parcels that share a group or a stack, if those can all be open at once.
func (s *sequencer) parcels(pieces []*draft.Piece) (parcels []*parcel) {
	fine := s.fineParcels(pieces)
	ties := newSets(len(fine))
	first := map[flow.Group]int{}
	for i, p := range fine {
		if p.after != nil {
			ties.join(i, i-1)
		}
		for _, g := range p.groups {
			if k, seen := first[g]; seen {
				ties.join(i, k)
			} else {
				first[g] = i
			}
		}
	}
	for _, members := range ties.lists() {
		tied := make([]*parcel, len(members))
		for k, i := range members {
			tied[k] = fine[i]
		}
		if whole := s.joined(tied); whole != nil {
			tied = []*parcel{whole}
		}
		parcels = append(parcels, tied...)
	}
	return parcels
}

// parcelKey is what the pieces of a fine parcel have in common.
type parcelKey struct {
	stack    string
	groups   [2]flow.Group
	priority int
	material string // only for a piece with no order and no stack
}

func keyOf(pc *draft.Piece) parcelKey {
	key := parcelKey{stack: pc.Stack, groups: [2]flow.Group{pc.Flow.Order, pc.Flow.Stack}, priority: pc.Priority}
	if pc.Flow.Order == 0 && pc.Stack == "" {
		key.material = pc.Material
	}
	return key
}

// fineParcels lists the parcels of each stack one after another, in their order.
func (s *sequencer) fineParcels(pieces []*draft.Piece) (parcels []*parcel) {
	pieces = slices.Clone(pieces)
	slices.SortStableFunc(pieces, func(a, b *draft.Piece) int {
		return cmp.Or(cmp.Compare(a.Stack, b.Stack), a.Rank-b.Rank, cmp.Compare(a.Flow.Order, b.Flow.Order), b.Priority-a.Priority, cmp.Compare(keyOf(a).material, keyOf(b).material))
	})
	for i, pc := range pieces {
		before := pieces[max(i-1, 0)]
		if i == 0 || keyOf(pc) != keyOf(before) {
			p := &parcel{due: flow.Undated, priority: pc.Priority, urgent: pc.Wave > draft.Unhurried}
			p.groups = slices.DeleteFunc([]flow.Group{pc.Flow.Order, pc.Flow.Stack}, func(g flow.Group) bool { return !s.Shop.Limited(g) })
			if i > 0 && pc.Stack != "" && pc.Stack == before.Stack {
				p.after = parcels[len(parcels)-1]
			}
			parcels = append(parcels, p)
		}
		p := parcels[len(parcels)-1]
		p.pieces, p.due = append(p.pieces, pc), min(p.due, pc.Flow.Due)
	}
	for _, p := range slices.Backward(parcels) {
		if p.after != nil {
			p.after.due = min(p.after.due, p.due)
		}
	}
	return parcels
}

// joined returns tied parcels as one, or nil if they break a limit together, or are not needed at the same time.
func (s *sequencer) joined(tied []*parcel) *parcel {
	whole := &parcel{due: flow.Undated, free: true}
	samePriority := true
	for _, p := range tied {
		whole.pieces, whole.groups = append(whole.pieces, p.pieces...), append(whole.groups, p.groups...)
		whole.due, whole.priority, whole.urgent = min(whole.due, p.due), max(whole.priority, p.priority), whole.urgent || p.urgent
		samePriority = samePriority && p.priority == tied[0].priority
	}
	slices.Sort(whole.groups)
	whole.groups = slices.Compact(whole.groups)
	size := s.sizeOf(whole.groups)
	if isOneOrder := size.Orders == 1 && !whole.urgent; !samePriority && !isOneOrder || s.Shop.Limits.Broken(size, size) != "" {
		return nil
	}
	return whole
}

func (s *sequencer) sizeOf(groups []flow.Group) (size flow.Size) {
	for _, g := range groups {
		size = size.Plus(s.spans[g].Size)
	}
	return size
}

// Places in a parcel's groups.
const byOrder, byStack = 0, 1

// queued sorts the parcels by a comparison, as far as their stacks allow. Lead says whether the parcels of
// each order or of each stack stay together. Such a group goes behind the groups that it waits for.
func queued(parcels []*parcel, lead int, compare func(a, b *parcel) int) (queue []*parcel) {
	parcels = slices.SortedStableFunc(slices.Values(parcels), compare)
	leader := func(p *parcel) flow.Group {
		if len(p.groups) == 0 || p.free {
			return 0
		}
		return p.groups[min(lead, len(p.groups)-1)]
	}
	members := map[flow.Group][]*parcel{}
	for _, p := range parcels {
		members[leader(p)] = append(members[leader(p)], p)
	}
	delete(members, 0)
	done := make(map[*parcel]bool, len(parcels))
	var add, addGroup func(*parcel)
	add = func(p *parcel) {
		if p != nil && !done[p] {
			add(p.after)
			done[p], queue = true, append(queue, p)
		}
	}
	addGroup = func(p *parcel) {
		group := members[leader(p)]
		delete(members, leader(p))
		for _, member := range group {
			if member.after != nil && !done[member.after] {
				addGroup(member.after)
			}
		}
		for _, member := range group {
			add(member)
		}
	}
	for _, p := range parcels {
		addGroup(p)
		add(p)
	}
	return queue
}

// sets holds disjoint sets of numbers. Each number points to another of its set, or to itself.
type sets []int

func newSets(n int) sets {
	s := make(sets, n)
	for i := range s {
		s[i] = i
	}
	return s
}

func (s sets) find(i int) int {
	for ; s[i] != i; i = s[i] {
		s[i] = s[s[i]]
	}
	return i
}

func (s sets) join(a, b int) { s[max(s.find(a), s.find(b))] = min(s.find(a), s.find(b)) }

// lists returns the members of each set, all in rising order.
func (s sets) lists() [][]int {
	lists := make([][]int, len(s))
	for i := range s {
		lists[s.find(i)] = append(lists[s.find(i)], i)
	}
	return slices.DeleteFunc(lists, func(list []int) bool { return list == nil })
}
