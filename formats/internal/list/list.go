package list

import (
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// listKind is what a table lists.
type listKind string

const (
	itemList   listKind = "items"
	stockList  listKind = "stock"
	defectList listKind = "defects"
)

// list is a table, with what has been found out about it.
type list struct {
	*table.Table
	process domain.Process
	dialect dialect
	kind    listKind
	edit    grid.Edit // a person's corrections
	isUsed  bool      // false for a sheet that is only shown in a preview

	understood []column         // every column, used or not
	columns    map[field]column // the column that is used for each field
	more       map[field][]int  // further columns of a field, such as a colour that is added to the material
	guessed    []field          // if the sides have no known headers, a guess for each column
	isUpright  bool             // the sides are a width and a height, so that the second is vertical

	unit     string // that lengths are wanted in
	listedIn string // the unit of bare numbers, if known

	// points is set for a table of points. It holds the rows of each outline, by the number of the outline's first row.
	points map[int][]table.Row
	// continued holds the further rows of each entry whose cells are merged over several, by the number of its first row.
	continued map[int][]table.Row
	// taken holds the ids of the items so far, on this sheet and on earlier sheets.
	taken map[domain.PieceID]bool

	bands      []string // as --band gives them
	knownBands map[string]domain.Length
	drawings   Drawings

	// These cache what is slow to work out for each row.
	drawn  map[string]drawn // the drawings that have been read, by their files' names
	hasW   *bool            // whether any row's grain is "w"
	varied map[string]bool  // the materials that have several thicknesses

	// These are for a preview.
	questions []grid.Question
	shown     []grid.Row
	itemOfRow map[int]domain.PieceID
}

// at returns the index of a field's column, or -1.
func (l *list) at(f field) int {
	if c, ok := l.columns[f]; ok {
		return c.index
	}
	return -1
}

// all returns the indexes of all of a field's columns.
func (l *list) all(f field) []int {
	if l.has(f) {
		return append([]int{l.at(f)}, l.more[f]...)
	}
	return l.more[f]
}

// fields returns what each column is used as, or "".
func (l *list) fields() []field {
	fields := make([]field, len(l.Header))
	for _, f := range slices.Sorted(maps.Keys(l.columns)) {
		fields[l.at(f)] = f
	}
	for f, indexes := range l.more {
		for _, i := range indexes {
			fields[i] = f
		}
	}
	return fields
}

// usedColumns returns the indexes of the columns that are used for some field.
func (l *list) usedColumns() (indexes []int) {
	for i, f := range l.fields() {
		if f != "" {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// has reports whether the list has a column for any of some fields.
func (l *list) has(fields ...field) bool {
	return slices.ContainsFunc(fields, func(f field) bool { return l.at(f) >= 0 })
}

// takes reports whether a list of this kind and process may have a field.
func (l *list) takes(f field) bool { return slices.Contains(l.dialect.fields[l.kind], f) }

// cell returns a row's text for a field, or "" if the list lacks the field.
func (l *list) cell(r table.Row, f field) string { return r.Cell(l.at(f)) }

// saysYes reads a row's cell for a field as yes or no. An empty cell says no.
func (l *list) saysYes(r table.Row, f field) bool {
	answer := l.YesNo(r, l.at(f))
	return answer != nil && *answer
}
