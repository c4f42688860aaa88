package draft

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/view/flow"
)

// Solvers and repairs know nothing of matched grain: to them a block is one piece. A layout is folded, so that each
// block is one placement, when it comes into a planning, and unfolded when it leaves (block_layout.go).

// joinBlocks replaces the pieces of each block by one piece, and adds it to the index.
// Pieces that cannot form their block stay apart, with a fault, so that none is cut unmatched.
func (p *Planning) joinBlocks(pieces []Piece) []Piece {
	members, first := map[string][]domain.Item{}, map[string]*Piece{}
	keys := map[int]string{} // by piece
	for i, pc := range pieces {
		if pc.Match == nil {
			continue
		}
		if item, _ := p.Index.Piece(pc.ID); !item.Match.Alone && item.Match.Of > 1 {
			key := item.Block()
			item.Sequence = pc.Sequence
			keys[i], members[key], first[key] = key, append(members[key], item), cmp.Or(first[key], &pieces[i])
		}
	}
	if len(keys) == 0 {
		return pieces
	}
	p.blockOf = map[domain.PieceID]*Piece{}
	indexed, joined, faults := p.Job, make([]Piece, 0, len(pieces)), map[string]error{}
	indexed.Items = slices.Clip(indexed.Items)
	for i, pc := range pieces {
		switch key := keys[i]; {
		case first[key] == &pieces[i]:
			if faults[key] = p.join(&pc, members[key]); faults[key] == nil {
				indexed.Items = append(indexed.Items, *pc.Item)
			}
		case key != "" && faults[key] == nil:
			continue
		}
		pc.N, pc.fault = len(joined), faults[keys[i]]
		joined = append(joined, pc)
		for _, item := range pc.members {
			p.blockOf[item.ID] = &joined[pc.N]
		}
	}
	p.Index = indexed.Index()
	return joined
}

// join makes a piece stand for its whole block, which is as pressing as any piece of it.
func (p *Planning) join(pc *Piece, members []domain.Item) error {
	if m := members[0].Match; len(members) < m.Of {
		return fmt.Errorf("group %q needs one quantity, but this block has only %d of its %d pieces", m.Group, len(members), m.Of)
	}
	columns, err := job.Grid(members)
	if err != nil {
		return err
	}
	first, gap := members[0], p.Job.Rules.Kerf+p.Job.Rules.Gap
	// No id that a user can give has a tilde.
	item := domain.Item{ID: "~" + first.ID, Width: -gap, Height: -gap, Material: first.Material, Stack: first.Stack, Sequence: first.Sequence, RemakeWaits: true}
	for i, it := range members {
		width, height := it.CutSize()
		if i < columns {
			item.Width += width + gap
		}
		if i%columns == 0 {
			item.Height += height + gap
		}
		// The rows of a turned block come off from the last to the first, and a turned square could not be told from one with its bands on other sides.
		isOrdered, isBandedSquare := it.Stack != "" && *it.Sequence != *first.Sequence, width == height && it.Edges != (domain.Edges{})
		if !it.MayTurn() || isOrdered || isBandedSquare {
			item.Rotate = new(false)
		}
		if item.RemakeWaits = item.RemakeWaits && it.RemakeWaits; it.IsRush() {
			item.Rush = it.Rush
		}
		if item.Due == "" || it.Due != "" && it.Due < item.Due {
			item.Due = it.Due
		}
	}
	pc.ID, pc.Item, pc.Bulk, pc.members, pc.columns = item.ID, &item, p.Process.Bulk(item), members, columns
	return nil
}

// Name returns the piece's id or, for a block, that of its first piece with the name of its group.
func (pc *Piece) Name() string {
	if pc.members != nil {
		return fmt.Sprintf("%s (%s)", pc.members[0].ID, pc.members[0].Match.Group)
	}
	return string(pc.ID)
}

// flowOf describes a piece at its finished size, or the pieces of a block together.
func (p *Planning) flowOf(pc *Piece) (all flow.Piece) {
	if pc.members == nil {
		item, _ := p.Index.Piece(pc.ID)
		return p.Shop.Piece(item, pc.Remake)
	}
	all = p.Shop.Piece(pc.members[0], pc.Remake)
	for _, item := range pc.members[1:] {
		all = all.With(p.Shop.Piece(item, pc.Remake))
	}
	return all
}

// unfoldedReasons gives each piece of an unplaced block the block's reason.
func (p *Planning) unfoldedReasons(unplaced []domain.Unplaced) (list []domain.Unplaced) {
	if p.blockOf == nil {
		return unplaced
	}
	for _, u := range unplaced {
		members := p.ByID[u.Piece].members
		if members == nil {
			list = append(list, u)
		}
		for _, item := range members {
			list = append(list, domain.Unplaced{Piece: item.ID, Reason: u.Reason, Detail: fmt.Sprintf("the block of group %q: %s", item.Match.Group, u.Detail), Remake: u.Remake})
		}
	}
	return list
}

// foldedTask returns the task in terms of blocks.
func (p *Planning) foldedTask(t Task) Task {
	if p.blockOf == nil {
		return t
	}
	t.Plan.Layouts, t.Former, t.Earlier = p.Folded(t.Plan.Layouts), p.Folded(t.Former), p.Folded(t.Earlier)
	t.Plan.Unplaced = slices.Clone(t.Plan.Unplaced)
	for i, u := range t.Plan.Unplaced {
		if pc := p.blockOf[u.Piece]; pc != nil {
			t.Plan.Unplaced[i].Piece = pc.ID
		}
	}
	return t
}

// Chosen returns the planning's pieces for some ids that a person has named. It fails if they name only a part of a block.
func (p *Planning) Chosen(ids []domain.PieceID) (pieces []*Piece, _ error) {
	named := map[*Piece]int{}
	for _, id := range ids {
		pc := cmp.Or(p.blockOf[id], p.ByID[id])
		if named[pc]++; named[pc] == 1 {
			pieces = append(pieces, pc)
		}
	}
	for _, pc := range pieces {
		if pc.fault != nil {
			return nil, pc.fault
		} else if named[pc] < len(pc.members) {
			return nil, fmt.Errorf("group %q is cut as one block, but only %d of its %d pieces are here", pc.members[0].Match.Group, named[pc], len(pc.members))
		}
	}
	return pieces, nil
}
