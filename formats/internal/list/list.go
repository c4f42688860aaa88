package list

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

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
	// understood holds every column, used or not, and moreMaterial those that add to the material's name.
	understood   []column
	moreMaterial []int
	bands        []string // as --band gives them
	knownBands   map[string]domain.Length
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
	// These are for a view: all the rows, and the item made of each by its number.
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
		isIdle := len(tables) > 1 && errors.Is(err, errNoSides)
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
			return nil, domain.Errorf(domain.Invalid, "%s has more than one sheet of %s, such as %q; choose one with --sheet", t.Name, l.kind, t.Sheet)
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
		l.unit, l.taken = cmp.Or(r.Unit, lists[0].unit, l.dialect.unit), taken
		part, err := r.readList(l)
		part.Notes = slices.Concat(notes, l.Notes)
		parts, errs, notes = append(parts, part), append(errs, err), nil
	}
	return parts, errors.Join(errs...)
}

func (r Reader) readList(l *list) (c Contents, err error) {
	if l.settleListedUnit(r.ListedIn); l.unit == "" {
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
	if l.describe(); l.Faults.Err() != nil { // a spreadsheet's errors, which the rows would tell of again
		return c, l.Faults.Err()
	}
	l.Faults = misaligned
	c = listReaders[l.kind](l)
	c.Job.Process, c.Job.Unit, c.Job.Rules.Bars, c.Unitless = r.Process, l.unit, r.Bars, l.isUnitless()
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
		bands: r.Bands, knownBands: r.Advice.Bands, itemOfRow: map[int]domain.PieceID{},
	}
	if l.dialect = dialects[l.process]; r.Bars {
		l.dialect = bars
	}
	if t.TakeUnits(); isHeadless {
		t.Head()
	}
	if err := t.Apply(edit); err != nil {
		return l, err
	}
	if r.Show != nil {
		l.keepRows()
	}
	columns := l.understand(r, edit.Fields)
	if edit.As == "" && (r.As == "" || amongOthers) {
		l.kind = kindOf(t, columns)
	}
	if isHeadless && !slices.ContainsFunc(columns, func(c column) bool { return c.mapped }) {
		return l, l.refuseHeadless()
	}
	if l.kind == itemList && hasPoints(holding(columns)) {
		if _, err := r.OutlineProcess(t.Title()); err != nil {
			return l, err
		}
	}
	l.settleNombre(columns)
	if err := cmp.Or(l.choose(columns), l.dialect.settleSides(l), l.settleNumber()); err != nil {
		return l, err
	}
	l.findMaterial()
	if edit.As+r.As == "" && l.kind == itemList && l.isPricedStock(columns) {
		l.kind, l.columns = stockList, map[field]column{}
		l.Warnf("it is taken for stock, since it has prices and the sizes of whole sheets; if it is an order, give --as items")
		return l, cmp.Or(l.choose(columns), l.dialect.settleSides(l))
	}
	return l, nil
}

// understand notes what each header means, unless a person has said so, and returns the columns that mean something.
func (l *list) understand(r Reader, said map[int]string) (columns []column) {
	for i, header := range l.Header {
		c := r.understand(header)
		if f, ok := said[i]; ok {
			c = column{meaning: meaning{cmp.Or(field(f), ignoreField), -1}, unit: c.unit, mapped: true, stage: c.stage}
		}
		if c.index = i; c.field == coilField || c.field == vehicleField {
			c.field = stockField
		}
		if isSide(c.field) && !c.mapped && l.isNoSide(c) {
			c.field = ignoreField
		}
		if l.understood = append(l.understood, c); c.field != "" && c.field != ignoreField {
			columns = append(columns, c)
		}
	}
	return columns
}

// choose takes the best column for each field that the list may have.
func (l *list) choose(columns []column) error {
	fields := l.dialect.fields[l.kind]
	columns = slices.Clone(columns)
	raw := 0 // sides
	for i, c := range columns {
		if c.field == orientationField && !slices.Contains(fields, c.field) {
			columns[i].field, columns[i].guessed = grainField, true
		}
		if isSide(c.field) && c.stage == rawSize {
			raw++
		}
	}
	rank := func(c column) []int {
		if c.stage == rawSize && raw < 2 { // alone, a "cut length" may be that of the tool's path
			c.stage = finishedSize
		}
		switch {
		case c.mapped:
			return []int{-2, 0, 0}
		case !isSide(c.field) && c.field != thicknessField:
			c.stage = plainSize
		}
		if c.guessed {
			return []int{int(c.stage), 1, c.rank}
		}
		return []int{int(c.stage), 0, c.rank}
	}
	slices.SortStableFunc(columns, func(a, b column) int { return slices.Compare(rank(a), rank(b)) })
	for _, c := range columns {
		first, twice := l.columns[c.field]
		isVital := isSide(c.field) && c.field != sizeField || c.field == quantityField
		switch {
		case !isSide(c.field) && !slices.Contains(fields, c.field), c.guessed && !l.bearsOut(c):
		case !twice:
			l.columns[c.field] = c
		case c.mapped && c.field == materialField:
			l.moreMaterial = append(l.moreMaterial, c.index)
		case c.guessed && (!isVital || slices.Equal(l.cells(c.index), l.cells(first.index))):
		case slices.Equal(rank(c), rank(first)), !first.mapped && isVital && slices.Equal(rank(c)[:2], rank(first)[:2]):
			return domain.Errorf(domain.Invalid, "%s: both %q and %q could be the %s; say which is not with --column 'HEADER=ignore'",
				l.Title(), l.Header[first.index], l.Header[c.index], c.field)
		}
	}
	return nil
}

// settleNombre decides whether a column "Nombre" is the French for a count or the Spanish for a name, by the language of the other headers.
func (l *list) settleNombre(columns []column) {
	counted := slices.ContainsFunc(columns, func(c column) bool { return c.field == quantityField })
	for i, c := range columns {
		if c.mapped || counted || table.Fold(l.Header[c.index]) != "nombre" {
			continue
		}
		if slices.ContainsFunc(l.Header, func(h string) bool { return strings.Contains(table.Fold(h), "eur") }) { // longueur, largeur, hauteur
			columns[i].field = quantityField
		}
	}
}

// settleNumber refuses a column "Number" whose cells could be quantities, since they do not just number the rows.
func (l *list) settleNumber() error {
	id, ok := l.columns[idField]
	if !ok || id.mapped || l.has(quantityField) || !slices.Contains([]string{"number", "num", "numero"}, table.Fold(l.Header[id.index])) {
		return nil
	}
	for i, r := range l.Rows {
		if n, err := strconv.Atoi(r.Cell(id.index)); err == nil && n != i+1 {
			return domain.Errorf(domain.Invalid, "%s: %q could be a count or an id; say which with --column '%[2]s=quantity' or --column '%[2]s=id'",
				l.Title(), l.Header[id.index])
		}
	}
	return nil
}
