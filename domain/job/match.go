package job

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// maxBlockSide bounds the rows of a block, and its columns.
const maxBlockSide = 100

// Match puts an item into a group of its order. A group is cut as one block, so that the grain runs on from piece to piece.
type Match struct {
	Group string `json:"group"`
	// Rows count along the height from the bottom, and columns along the width from the left. Zero is 1.
	Row    Count `json:"row,omitzero"`
	Column Count `json:"column,omitzero"`
	// Number and Of say which piece of its block this is, row by row. A line's job and an [Index] set them.
	Number int `json:"number,omitzero"`
	Of     int `json:"of,omitzero"`
	// Alone, in a line's job, says that the piece is made again without the rest of its block.
	Alone bool `json:"alone,omitzero"`
}

func (m Match) cell() (row, column Count) { return max(m.Row, 1), max(m.Column, 1) }

// Block returns a key that the nth pieces of a group's items share. It is empty for a piece with no match.
func (it Item) Block() string {
	if it.Match == nil {
		return ""
	}
	return string(it.Owner()) + "\n" + it.Match.Group + "\n" + strconv.Itoa(max(it.ID.Number(), 1))
}

// Grid sorts the pieces of a block row by row, and returns how many columns they form. It fails unless
// they can be cut as one rectangle. A row or a column that has no piece at all is closed up.
func Grid(pieces []Item) (int, error) {
	slices.SortStableFunc(pieces, func(a, b Item) int {
		rowA, columnA := a.Match.cell()
		rowB, columnB := b.Match.cell()
		return int(cmp.Or(rowA-rowB, columnA-columnB))
	})
	first, columns := pieces[0], []Count{}
	for i, it := range pieces {
		row, column := it.Match.cell()
		if r, c := pieces[max(i-1, 0)].Match.cell(); i > 0 && r == row && c == column {
			return 0, fmt.Errorf("group %q has both %s and %s in row %d, column %d", first.Match.Group, pieces[i-1].ID, it.ID, row, column)
		}
		columns = append(columns, column)
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	for start := 0; start < len(pieces); start += len(columns) {
		row, _ := pieces[start].Match.cell()
		for k, column := range columns {
			it := pieces[min(start+k, len(pieces)-1)]
			if r, c := it.Match.cell(); r != row || c != column {
				return 0, unfilled(first, row, column)
			}
			if err := it.fitsBeside(pieces[start], pieces[k], first); err != nil {
				return 0, err
			}
		}
	}
	return len(columns), nil
}

func unfilled(it Item, row, column Count) error {
	return fmt.Errorf("group %q does not fill its grid: row %d, column %d is empty", it.Match.Group, row, column)
}

// fitsBeside compares a piece with the first of its row, of its column and of its block.
func (it Item) fitsBeside(inRow, inColumn, first Item) error {
	width, height := it.CutSize()
	_, rowHeight := inRow.CutSize()
	columnWidth, _ := inColumn.CutSize()
	switch group := it.Match.Group; {
	case height != rowHeight:
		return fmt.Errorf("group %q has %s and %s in one row, but they are cut %s and %s high", group, inRow.ID, it.ID, rowHeight, height)
	case width != columnWidth:
		return fmt.Errorf("group %q has %s and %s in one column, but they are cut %s and %s wide", group, inColumn.ID, it.ID, columnWidth, width)
	case it.Material != first.Material:
		return fmt.Errorf("group %q needs one material, but %s and %s differ", group, first.ID, it.ID)
	case it.Stack != first.Stack:
		return fmt.Errorf("group %q needs one stack, but %s and %s differ", group, first.ID, it.ID)
	case max(it.Quantity, 1) != max(first.Quantity, 1):
		return fmt.Errorf("group %q needs one quantity, but %s and %s differ", group, first.ID, it.ID)
	}
	return nil
}

// groupsOf returns the items of each group with their sequences set, and the index of each group's first item.
func groupsOf(items []Item) (groups [][]Item, firsts []int) {
	at := map[string]int{}
	for i, it := range items {
		if it.Match == nil {
			continue
		}
		g, seen := at[it.Block()]
		if !seen {
			g, at[it.Block()] = len(groups), len(groups)
			groups, firsts = append(groups, nil), append(firsts, i)
		}
		it.Sequence = cmp.Or(it.Sequence, new(i+1))
		groups[g] = append(groups[g], it)
	}
	return groups, firsts
}

// number sets Number and Of in the matches of a job's items, as a line does for its pieces.
func (x Index) number(items []Item) {
	groups, _ := groupsOf(items)
	for _, group := range groups {
		_, _ = Grid(group) // it sorts the group; a fault is left for validation to report
		for i, it := range group {
			x.items[it.ID].Match = &Match{Group: it.Match.Group, Row: it.Match.Row, Column: it.Match.Column, Number: i + 1, Of: len(group)}
		}
	}
}

func (in Input) match(at string, m *Match) {
	if m == nil {
		return
	}
	if fault.Text(in.faults, at+"match.group", m.Group); m.Group == "" {
		in.faults.Addf(at+"match.group", "is required")
	}
	fault.Between(in.faults, at+"match.row", cmp.Or(m.Row, 1), 1, maxBlockSide)
	fault.Between(in.faults, at+"match.column", cmp.Or(m.Column, 1), 1, maxBlockSide)
	in.reserved(at+"match.number", m.Number != 0)
	in.reserved(at+"match.of", m.Of != 0)
	in.reserved(at+"match.alone", m.Alone)
}

// Matches checks that the groups among some items are whole.
func (in Input) Matches(items []Item) {
	groups, firsts := groupsOf(items)
	for g, group := range groups {
		columns, err := Grid(group)
		for i := 0; err == nil && i < len(group); i++ {
			if row, column := group[i].Match.cell(); int(row) != i/columns+1 || int(column) != i%columns+1 {
				err = unfilled(group[i], Count(i/columns+1), Count(i%columns+1))
			}
		}
		if err != nil {
			in.faults.Addf(fmt.Sprintf("items[%d].match", firsts[g]), "%v", err)
		}
	}
}

// validateBlockSequences refuses a stack whose order would split a block. A line needs no such check, since it gives all of a block one sequence.
func (j Job) validateBlockSequences(f *fault.Faults) {
	groups, firsts := groupsOf(j.Items)
	stacks := map[string][]int{}
	for i := 0; len(groups) > 0 && i < len(j.Items); i++ {
		stacks[j.Items[i].Stack] = append(stacks[j.Items[i].Stack], *cmp.Or(j.Items[i].Sequence, new(i+1)))
	}
	for _, sequences := range stacks {
		slices.Sort(sequences)
	}
	for g, group := range groups {
		if _, err := Grid(group); err != nil || group[0].Stack == "" {
			continue
		}
		first, last := group[0], group[len(group)-1]
		from, _ := slices.BinarySearch(stacks[first.Stack], *first.Sequence)
		to, _ := slices.BinarySearch(stacks[first.Stack], *last.Sequence+1)
		inOrder := slices.IsSortedFunc(group, func(a, b Item) int { return *a.Sequence - *b.Sequence })
		if !inOrder || *first.Sequence != *last.Sequence && (to-from > len(group) || first.Quantity > 1) {
			f.Addf(fmt.Sprintf("items[%d].sequence", firsts[g]), "group %q comes off as one block, so give its items one sequence", first.Match.Group)
		}
	}
}
