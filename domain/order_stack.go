package domain

import (
	"cmp"
	"slices"
)

type stack struct {
	// Last is the highest sequence given out. New and reordered pieces go on from it.
	Last int
	// Scrapped is set once a started unit with pieces of the stack has been scrapped. Only then can a piece come off after later ones.
	Scrapped    bool  `json:",omitzero"`
	ReorderedAt int64 `json:",omitzero"`
}

// sequence turns the sequences of an order's items into places on the line, behind what each stack already holds.
func (s *State) sequence(items []Item) []int {
	own := func(i int) int { return *cmp.Or(items[i].Sequence, new(i+1)) }
	var stacked []int
	for i, it := range items {
		if it.Stack != "" {
			stacked = append(stacked, i)
		}
	}
	slices.SortFunc(stacked, func(a, b int) int {
		return cmp.Or(cmp.Compare(items[a].Stack, items[b].Stack), cmp.Compare(own(a), own(b)))
	})
	places := make([]int, len(items))
	for k, i := range stacked {
		name := items[i].Stack
		if s.stacks[name] == nil {
			s.stacks[name] = &stack{}
		}
		if k == 0 || items[stacked[k-1]].Stack != name || own(stacked[k-1]) != own(i) {
			s.stacks[name].Last++
		}
		places[i] = s.stacks[name].Last
	}
	return places
}

// reached returns, for each stack, the highest place of a piece that has been started.
func (s *State) reached() map[string]int {
	reached := map[string]int{}
	for _, id := range s.plan.Frozen {
		for _, p := range s.piecesOn(s.units[id].Layout) {
			reached[p.stack()] = max(reached[p.stack()], p.Sequence)
		}
	}
	return reached
}

// compareInStack orders pieces yet to be started: remakes first, then by sequence.
func compareInStack(a, b *piece) int {
	return cmp.Or(cmp.Compare(count(b.Made > 0), count(a.Made > 0)), cmp.Compare(a.Sequence, b.Sequence))
}

// queues returns the pieces that each stack has yet to start, in order.
func (s *State) queues() map[string][]*piece {
	queues := map[string][]*piece{}
	if len(s.stacks) == 0 {
		return queues
	}
	for p := range s.openPieces {
		if p.toStart() && p.stack() != "" {
			queues[p.stack()] = append(queues[p.stack()], p)
		}
	}
	for _, queue := range queues {
		slices.SortFunc(queue, func(a, b *piece) int { return cmp.Or(compareInStack(a, b), cmp.Compare(a.Rank, b.Rank)) })
	}
	return queues
}

// Stack returns the pieces that a stack has yet to start, in order.
func (s *State) Stack(name string) ([]PieceID, error) {
	if s.stacks[name] == nil {
		return nil, Errorf(NotFound, "line %s has no stack %.200s", s.id, name)
	}
	ids := []PieceID{}
	for _, p := range s.queues()[name] {
		ids = append(ids, p.ID)
	}
	return ids, nil
}

// ReorderStack sets the order of a stack's pieces that are not yet started.
// Remakes stay at the front, wherever they are listed.
func (s *State) ReorderStack(name string, order []PieceID) ([]Event, error) {
	queue, err := s.Stack(name)
	if err != nil {
		return nil, err
	}
	missing := make(map[PieceID]bool, len(queue))
	for _, id := range queue {
		missing[id] = true
	}
	e := &stackReordered{Stack: name}
	for _, id := range order {
		if !missing[id] {
			return nil, Errorf(Conflict, "%.200s is listed twice, or is not among the pieces that stack %s has yet to start", id, name)
		}
		delete(missing, id)
		if s.pieces[id].Made == 0 {
			e.Pieces = append(e.Pieces, id)
		}
	}
	for _, id := range queue {
		if missing[id] && s.pieces[id].Made == 0 {
			return nil, Errorf(Conflict, "the list leaves out %s, which stack %s has yet to start", id, name)
		}
	}
	if len(e.Pieces) == 0 {
		return nil, nil
	}
	return unlessRefused([]Event{e}, s.keepsBlocks(e.Pieces))
}

type stackReordered struct {
	Stack  string    `json:"stack"`
	Pieces []PieceID `json:"pieces"`
}

func (e *stackReordered) apply(s *State) {
	st := s.stacks[e.Stack]
	st.ReorderedAt = s.position
	for _, id := range e.Pieces {
		st.Last++
		s.pieces[id].Sequence = st.Last
		s.touchPiece(s.pieces[id])
	}
	s.disturbf("stack %s was reordered", e.Stack)
}

type itemsResequenced struct {
	Order OrderID `json:"order"`
	// Sequences holds the new sequence of each item, within its order.
	Sequences map[PieceID]int `json:"sequences"`
}

// apply sorts the order's pieces within the places that they hold in each stack.
func (e *itemsResequenced) apply(s *State) {
	own := func(p *piece) (sequence int, listed bool) {
		sequence, listed = e.Sequences[p.order.Items[p.Item].ID]
		return sequence, listed && p.order.ID == e.Order
	}
	for name, queue := range s.queues() {
		queue = slices.DeleteFunc(queue, func(p *piece) bool { return p.Made > 0 })
		sorted := slices.DeleteFunc(slices.Clone(queue), func(p *piece) bool { _, listed := own(p); return !listed })
		if len(sorted) == 0 {
			continue
		}
		slices.SortStableFunc(sorted, func(a, b *piece) int { x, _ := own(a); y, _ := own(b); return x - y })
		st, last := s.stacks[name], [2]int{-1}
		for _, p := range queue {
			// Pieces whose keys are equal may come off in any order.
			key := [2]int{0, p.Sequence}
			if _, listed := own(p); listed {
				p, sorted, key[0] = sorted[0], sorted[1:], 1
				key[1], _ = own(p)
			}
			st.Last += count(key != last)
			p.Sequence, last, st.ReorderedAt = st.Last, key, s.position
			s.touchPiece(p)
		}
	}
	s.disturbf("the pieces of order %s changed places", e.Order)
}
