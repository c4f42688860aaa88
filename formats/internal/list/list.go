package list

import (
	"cmp"
	"errors"
	"fmt"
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

var listReaders = map[listKind]func(*list) Contents{itemList: (*list).items, stockList: (*list).stock, defectList: (*list).defects}

// list is a table whose columns have been found.
type list struct {
	*table.Table
	process domain.Process
	dialect dialect
	kind    listKind
	columns map[field]column
	// understood holds every column, used or not, and more those that add to a field, as to a material's name.
	understood []column
	more       map[field][]int
	bands      []string // as --band gives them
	knownBands map[string]domain.Length
	// unit is the one that lengths are wanted in, and listedIn that of bare numbers if it is another.
	unit, listedIn string
	// guessed is set if the table has no header that is known.
	guessed []field
	// taken holds the ids of the items on the workbook's earlier sheets.
	taken map[domain.PieceID]bool
	// isUpright says that its sides are a width and a height, so that the second is the vertical one.
	isUpright bool
	hasW      *bool           // whether its grain is ever "w"
	varied    map[string]bool // the materials with several thicknesses
	// points, in a table of them, holds the rows of each outline by the number of its first.
	points map[int][]table.Row
	edit   grid.Edit
	// drawn holds those of the drawings that have been read, by their files' names.
	drawings Drawings
	drawn    map[string]drawn
	// continued holds the rows that belong to the one with some number, since their sizes are merged with its own.
	continued map[int][]table.Row
	// These are for a view: what is in doubt, all the rows, and the item made of each by its number.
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

func (l *list) has(fields ...field) bool {
	return slices.ContainsFunc(fields, func(f field) bool { return l.at(f) >= 0 })
}

// readLists reads a text file's table, or the sheets of a workbook that are used.
func (r Reader) readLists(tables []*table.Table) (parts []Contents, err error) {
	r.Process = r.processOf(tables)
	r.Bars = r.Bars || cmp.Or(r.Process, domain.Guillotine) == domain.Guillotine && r.areBars(tables)
	var seen, lists []*list
	defer func() {
		for i := 0; r.Show != nil && i < len(seen); i++ {
			r.Show(seen[i].view(slices.Contains(lists, seen[i])))
		}
	}()
	var notes []string
	var errs []error
	for _, t := range tables {
		l, err := r.listOf(t, len(tables) > 1)
		use, isWatched := r.Advice.Edit(t.Sheet).Use, r.Advice.Edits != nil
		isIdle := len(tables) > 1 && (errors.Is(err, errNoSides) || errors.Is(err, errNoLength))
		if isWatched || !isIdle {
			seen = append(seen, l)
		}
		isSecond := slices.ContainsFunc(lists, func(other *list) bool { return other.kind == l.kind })
		switch {
		case use != nil && *use, len(tables) == 1 && use == nil, err != nil && !isIdle && !isWatched:
			lists, errs = append(lists, l), append(errs, err)
		case isIdle && !isWatched:
			notes = append(notes, t.Title()+": ignored, since it has no columns of sizes")
		case use != nil, isIdle, r.As != "" && l.kind != listKind(r.As), isSecond && isWatched:
		case isSecond:
			return nil, domain.Errorf(domain.Invalid, "%s has more than one sheet of %s, such as %q; choose one, as with --sheet %s", t.Name, l.kind, t.Sheet, shellWord(lists[0].Sheet))
		default:
			lists, errs = append(lists, l), append(errs, err)
		}
	}
	if len(lists) == 0 {
		return nil, domain.Errorf(domain.Invalid, "%s has no sheet of %s; choose one with --sheet, and name columns with --column", tables[0].Name, cmp.Or(r.As, "sizes"))
	}
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	taken := map[domain.PieceID]bool{}
	for _, l := range lists {
		if l.unit, l.taken = cmp.Or(r.Unit, lists[0].unit, l.dialect.unit), taken; l.unit == "" {
			l.unit = l.drawnUnit()
		}
		part, err := r.readList(l)
		r.remember(l)
		part.Notes = slices.Concat(notes, l.Notes)
		parts, errs, notes = append(parts, part), append(errs, err), nil
	}
	return parts, errors.Join(errs...)
}

func (r Reader) readList(l *list) (c Contents, err error) {
	if l.settleListedUnit(cmp.Or(l.edit.ListedIn, r.ListedIn)); l.unit == "" {
		if l.unit, err = l.ownUnit(); err != nil {
			return c, err
		}
	}
	for _, f := range numberFields {
		l.Survey(l.at(f))
	}
	if l.keepEntries(); len(l.Rows) == 0 && l.kind != defectList && l.Faults.Err() == nil {
		return c, domain.Errorf(domain.Invalid, "%s has no rows under its header, or none that is switched on", l.Title())
	}
	misaligned := l.Faults
	l.Faults = domain.Faults{}
	l.findMaterial()
	if l.describe(); l.Faults.Err() != nil { // a spreadsheet's errors, which the rows would tell of again
		return c, l.Faults.Err()
	}
	l.Faults = misaligned
	c = listReaders[l.kind](l)
	c.Job.Process, c.Job.Unit, c.Job.Rules.Bars, c.Unitless = r.Process, l.unit, r.Bars, l.isUnitless() && !l.hasDrawnUnit()
	return c, l.Faults.Err()
}

// keepEntries leaves one row for each entry.
func (l *list) keepEntries() {
	if l.points != nil {
		l.gatherPoints()
	} else {
		l.dropFurniture()
	}
	l.dropDisabled()
	l.dropOtherKinds()
}

var numberFields = []field{
	widthField, heightField, sizeField, xField, yField, costField, quantityField, minLengthField, minAreaField, maxAreaField, areaField, toleranceField,
	lengthField, thicknessField, nestingField, weightField, maxWeightField, maxPileWeightField, maxDensityField,
}

var errNoSides = &domain.Error{Code: domain.Invalid, Message: "no header names both sides, such as Width and Height, " +
	"or Length and Width; name other columns with --column 'HEADER=width' and --column 'HEADER=height'"}

// listOf finds a table's columns. It returns the list even if it fails, for a view.
func (r Reader) listOf(t *table.Table, amongOthers bool) (*list, error) {
	edit, isHeadless := r.Advice.Edit(t.Sheet), t.Header == nil
	l := &list{
		Table: t, process: cmp.Or(r.Process, domain.Guillotine), kind: listKind(cmp.Or(edit.As, r.As)), columns: map[field]column{},
		bands: r.Bands, knownBands: r.Advice.Bands, itemOfRow: map[int]domain.PieceID{}, edit: edit, more: map[field][]int{},
		drawings: r.Drawings, drawn: map[string]drawn{},
	}
	if l.dialect = dialects[l.process]; r.Bars {
		l.dialect = bars
	}
	if t.TakeUnits(); isHeadless {
		t.Head()
	}
	t.TakeHeadings()
	if err := t.Apply(edit); err != nil {
		return l, err
	}
	if r.Show != nil {
		l.keepRows()
	}
	columns, err := r.settleDrawing(l, l.understand(r, edit.Fields), !amongOthers)
	if err != nil {
		return l, err
	}
	columns = append(columns, l.hintedSides()...)
	if edit.As == "" && (r.As == "" || amongOthers) {
		l.kind = kindOf(t, columns)
	}
	if isHeadless && !slices.ContainsFunc(columns, func(c column) bool { return c.mapped }) {
		return l, l.refuseHeadless(fmt.Errorf("%s: %w", l.Title(), errNoSides), nil)
	}
	if l.kind == itemList && hasPoints(holding(columns)) {
		if _, err := r.OutlineProcess(t.Title()); err != nil {
			return l, err
		}
	}
	l.settleNombre(columns)
	l.settleCount(columns)
	if err := cmp.Or(l.choose(columns), l.dialect.settleSides(l), l.settleNumber()); errors.Is(err, errNoSides) || errors.Is(err, errNoLength) {
		return l, l.refuseHeadless(err, l.fields())
	} else if err != nil {
		return l, err
	}
	if edit.As+r.As == "" && l.kind == itemList && l.isPricedStock(columns) {
		l.kind, l.columns, l.more = stockList, map[field]column{}, map[field][]int{}
		l.Warnf("it is taken for stock, since it has prices and the sizes of whole sheets; if it is an order, give --as items")
		return l, cmp.Or(l.choose(columns), l.dialect.settleSides(l))
	}
	return l, nil
}
