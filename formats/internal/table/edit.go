package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// Apply makes a person's corrections.
func (t *Table) Apply(e grid.Edit) error {
	outside := domain.Errorf(domain.Invalid, "%s: a correction lies outside the table", t.Title())
	for column := range e.Fields {
		if column < 0 || column >= maxColumns {
			return outside
		}
		t.widen(column + 1)
	}
	indexes, deleted, cells := map[int]int{}, map[int]bool{}, 0
	for i, r := range t.Rows {
		indexes[r.Number] = i
	}
	for number, texts := range e.Cells {
		i, known := indexes[number]
		if !known {
			i, t.Rows = len(t.Rows), append(t.Rows, Row{Number: number})
		}
		for column, text := range texts {
			if column < 0 || column >= maxColumns {
				return outside
			}
			t.Rows[i].set(column, clean(text))
		}
		if cells += len(t.Rows[i].Cells); len(t.Rows) > maxRows || cells > maxCells {
			return tooManyCells(t.Title(), number)
		}
	}
	for _, number := range e.Deleted {
		deleted[number] = true
	}
	t.Rows = slices.DeleteFunc(t.Rows, func(r Row) bool { return deleted[r.Number] || len(r.Cells) == 0 })
	slices.SortFunc(t.Rows, func(a, b Row) int { return cmp.Compare(a.Number, b.Number) })
	return nil
}

func (r *Row) set(column int, text string) {
	r.Cells = append(r.Cells, make([]string, max(column+1-len(r.Cells), 0))...)
	for r.Cells[column] = text; len(r.Cells) > 0 && r.Cells[len(r.Cells)-1] == ""; {
		r.Cells = r.Cells[:len(r.Cells)-1]
	}
	r.numbers.remove(column)
	r.percents.remove(column)
}

// IsNumber reports whether a cell begins as a number does.
func IsNumber(cell string) bool {
	return strings.IndexAny(strings.TrimLeft(cell, "'~-+., "), "0123456789") == 0
}
