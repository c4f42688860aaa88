package domain

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// checkGroups checks that each group that is new to an order forms a grid. A group that the order already has is changed an
// item at a time, so it is not checked: the planner leaves its pieces unplaced until they fit together again.
func (l Line) checkGroups(f *Faults, id OrderID, items []Item, known map[string]int) {
	if !slices.ContainsFunc(items, isMatched) {
		return
	}
	items = slices.Clone(items)
	for i, it := range items {
		if items[i].Order = id; it.Match != nil && known[it.Match.Group] > 0 {
			items[i].Match = nil
		}
	}
	l.input(f).Matches(items)
}

func isMatched(it Item) bool { return it.Match != nil }

// group returns the name of the group whose block the piece is cut in, if any.
func (p *piece) group() string {
	if p.Match == nil || p.Match.Of < 2 {
		return ""
	}
	return p.Match.Group
}

// groups counts the items of each group, but for those that are cancelled.
func (o *order) groups(rows map[PieceID]*row) map[string]int {
	sizes := map[string]int{}
	for id, r := range rows {
		if m := o.Items[r.version].Match; m != nil && o.CancelledItems[id] == 0 {
			sizes[m.Group]++
		}
	}
	return sizes
}

// as returns the piece with the match that a version of its item asks for.
func (p *piece) as(version int) Item {
	it := p.order.Items[version]
	it.ID, it.Quantity = p.ID, 0
	return it
}

// blocks returns the order's matched pieces that are still wanted, by their blocks.
func (o *order) blocks() map[string][]Item {
	blocks := map[string][]Item{}
	for _, p := range o.Pieces {
		if isMatched(o.Items[p.Item]) && p.cancelledAt() == 0 && p.Status != StatusRemoved {
			it := p.as(p.Item)
			blocks[it.Block()] = append(blocks[it.Block()], it)
		}
	}
	return blocks
}

// rematch decides which pieces are cut together, in the orders that the current event has touched.
func (s *State) rematch() {
	if len(s.regrouped) == 0 {
		return
	}
	for _, o := range slices.SortedFunc(maps.Keys(s.regrouped), byRank) {
		rows, begun := o.rows(), map[string]bool{}
		for _, r := range rows {
			for _, p := range r.pieces {
				if p.Made > 0 && p.cancelledAt() == 0 {
					begun[p.as(p.Item).Block()], begun[p.as(r.version).Block()] = true, true
				}
			}
		}
		matches, sizes := map[PieceID]*Match{}, o.groups(rows)
		for key, block := range o.blocks() {
			if begun[key] {
				s.matchRemakes(block, matches)
			} else {
				s.matchNew(block, sizes[block[0].Match.Group], matches)
			}
		}
		for _, p := range o.Pieces {
			if m := matches[p.ID]; p.toStart() && !reflect.DeepEqual(m, p.Match) {
				p.Match = m
				s.touchPiece(p)
			}
		}
	}
	clear(s.regrouped)
}

// matchNew numbers a block of which nothing is started. It takes the place in its stack of its foremost piece.
func (s *State) matchNew(block []Item, size int, matches map[PieceID]*Match) {
	_, _ = job.Grid(block) // the planner reports a fault
	foremost := map[string]int{}
	for _, it := range block {
		sequence := s.pieces[it.ID].Sequence
		foremost[it.Stack] = min(cmp.Or(foremost[it.Stack], sequence), sequence)
	}
	for i, it := range block {
		matches[it.ID] = &Match{Group: it.Match.Group, Row: it.Match.Row, Column: it.Match.Column, Number: i + 1, Of: size}
		if p := s.pieces[it.ID]; p.Sequence != foremost[it.Stack] {
			p.Sequence = foremost[it.Stack]
			s.touchPiece(p)
		}
	}
}

// matchRemakes deals with a block of which something is started. If all of it is broken, it is made again as one. Otherwise each piece is cut by itself.
func (s *State) matchRemakes(block []Item, matches map[PieceID]*Match) {
	_, err := job.Grid(block)
	alone := err != nil || slices.ContainsFunc(block, func(it Item) bool {
		p := s.pieces[it.ID]
		return p.Made == 0 || p.Match == nil || !p.toStart() || p.Sequence != s.pieces[block[0].ID].Sequence
	})
	for i, it := range block {
		if p := s.pieces[it.ID]; p.Made > 0 && p.Match != nil {
			m := *p.Match
			if m.Alone = alone; !alone { // some of the block may have been cancelled since
				m.Number, m.Of = i+1, len(block)
			}
			matches[it.ID] = &m
		}
	}
}

// keepsBlocks refuses an order of a stack's pieces that has a piece of another group, or of none, in the midst of a block.
func (s *State) keepsBlocks(order []PieceID) error {
	runs, run, before := map[string]int{}, 0, ""
	for _, id := range order {
		it := Item{ID: id, Match: s.pieces[id].Match}
		if group := (Item{ID: ItemOf(id), Match: it.Match}).Block(); group != before {
			run, before = run+1, group
		}
		if key := it.Block(); key != "" {
			if runs[key] = cmp.Or(runs[key], run); runs[key] != run {
				return Errorf(Conflict, "group %q comes off as one block, so list %s beside the rest of it", it.Match.Group, id)
			}
		}
	}
	return nil
}
