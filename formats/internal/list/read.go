package list

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// Read returns the lists in a file: one for a text file, and one for each sheet of a workbook that is used.
// If only rows have faults, it returns the lists beside the error, for their notes.
func (r Reader) Read(name string, data []byte) (contents []Contents, err error) {
	tables, err := table.Read(name, data, r.Options, func(cells []string) int { return max(r.scoreHeader(cells), 100*matches(cells, batchColumns)) })
	if err != nil {
		return nil, err
	}
	if matches(tables[0].Header, batchColumns) > 0 {
		batch, err := r.readChallenge(name, tables[0])
		return []Contents{batch}, err
	}
	r.Process = r.processOf(tables)
	r.Bars = r.Bars || cmp.Or(r.Process, domain.Guillotine) == domain.Guillotine && r.areBars(tables)
	lists, notes, err := r.listsOf(tables)
	if err == nil {
		contents, err = r.readUsed(lists, notes)
	}
	if r.Show != nil {
		for _, l := range lists {
			r.Show(l.view())
		}
	}
	return contents, err
}

// listsOf finds the columns of each table, and marks the lists to use: by default, the first sheet of each kind.
// It returns the lists even with an error, for a preview. The notes name the sheets that hold no list.
func (r Reader) listsOf(tables []*table.Table) (lists []*list, notes []string, err error) {
	isAlone, personChooses := len(tables) == 1, r.Advice.Edits != nil
	var used []*list
	for _, t := range tables {
		l := r.newList(t)
		fault := r.findColumns(l, isAlone)
		isNoList := !isAlone && lacksSides(fault)
		if isNoList && !personChooses {
			notes = append(notes, t.Title()+": ignored, since it has no columns of sizes")
			continue
		}
		lists = append(lists, l)
		isSecond := slices.ContainsFunc(used, func(other *list) bool { return other.kind == l.kind })
		switch {
		case l.edit.Use != nil:
			l.isUsed = *l.edit.Use
		case isAlone, fault != nil && !personChooses:
			l.isUsed = true
		case isNoList, r.As != "" && l.kind != listKind(r.As), isSecond && personChooses:
		case isSecond:
			return lists, nil, domain.Errorf(domain.Invalid, "%s has more than one sheet of %s, such as %q; choose one, as with --sheet %s", t.Name, l.kind, t.Sheet, shellWord(used[0].Sheet))
		default:
			l.isUsed = true
		}
		if l.isUsed {
			used, err = append(used, l), cmp.Or(err, fault)
		}
	}
	if len(used) == 0 {
		err = domain.Errorf(domain.Invalid, "%s has no sheet of %s; choose one with --sheet, and name columns with --column", tables[0].Name, cmp.Or(r.As, "sizes"))
	}
	return lists, notes, err
}

func (r Reader) newList(t *table.Table) *list {
	edit := r.Advice.Edit(t.Sheet)
	l := &list{
		Table: t, process: cmp.Or(r.Process, domain.Guillotine), kind: listKind(cmp.Or(edit.As, r.As)), columns: map[field]column{},
		bands: r.Bands, knownBands: r.Advice.Bands, itemOfRow: map[int]domain.PieceID{}, edit: edit, more: map[field][]int{},
		drawings: r.Drawings, drawn: map[string]drawn{},
	}
	if l.dialect = dialects[l.process]; r.Bars {
		l.dialect = bars
	}
	return l
}

var errNoSides = &domain.Error{Code: domain.Invalid, Message: "no header names both sides, such as Width and Height, " +
	"or Length and Width; name other columns with --column 'HEADER=width' and --column 'HEADER=height'"}

func lacksSides(err error) bool { return errors.Is(err, errNoSides) || errors.Is(err, errNoLength) }

// findColumns applies a person's corrections, and settles a list's kind and the column of each field.
// isAlone says that the file has no other table.
func (r Reader) findColumns(l *list, isAlone bool) error {
	isHeadless := l.Header == nil
	if l.TakeUnits(); isHeadless {
		l.AssumeHeader()
	}
	l.TakeHeadings()
	if err := l.Apply(l.edit); err != nil {
		return err
	}
	if r.Show != nil {
		l.keepRows()
	}
	columns, err := r.settleDrawing(l, l.understand(r.readHeaders(l.Header)), isAlone)
	if err != nil {
		return err
	}
	columns = append(columns, l.hintedSides()...)
	if l.edit.As == "" && (r.As == "" || !isAlone) { // among several sheets, --as picks the sheet of that kind
		l.kind = kindOf(l.Table, columns)
	}
	if isHeadless && !slices.ContainsFunc(columns, func(c column) bool { return c.mapped }) {
		return l.refuseHeadless(fmt.Errorf("%s: %w", l.Title(), errNoSides), nil)
	}
	if l.kind == itemList && hasPoints(holding(columns)) {
		if _, err := r.OutlineProcess(l.Title()); err != nil {
			return err
		}
	}
	l.settleNombre(columns)
	l.settleCount(columns)
	if err := cmp.Or(l.choose(columns), l.dialect.settleSides(l), l.settleNumber()); lacksSides(err) {
		return l.refuseHeadless(err, l.fields())
	} else if err != nil {
		return err
	}
	// Only the sizes tell a price list from an order. So the kind may change now, and the columns are then chosen again.
	if l.edit.As+r.As == "" && l.kind == itemList && l.isPricedStock(columns) {
		l.kind, l.columns, l.more = stockList, map[field]column{}, map[field][]int{}
		l.Warnf("it is taken for stock, since it has prices and the sizes of whole sheets; if it is an order, give --as items")
		return cmp.Or(l.choose(columns), l.dialect.settleSides(l))
	}
	return nil
}

// readUsed reads the rows of the lists that are used, all in the unit of the first. The given notes go in front of that list's own.
func (r Reader) readUsed(lists []*list, notes []string) (contents []Contents, err error) {
	lists = slices.DeleteFunc(slices.Clone(lists), func(l *list) bool { return !l.isUsed })
	taken := map[domain.PieceID]bool{}
	var errs []error
	for _, l := range lists {
		if l.unit, l.taken = cmp.Or(r.Unit, lists[0].unit, l.dialect.unit), taken; l.unit == "" {
			l.unit = l.drawnUnit()
		}
		c, err := r.readRows(l)
		r.remember(l)
		c.Notes = slices.Concat(notes, l.Notes)
		contents, errs, notes = append(contents, c), append(errs, err), nil
	}
	return contents, errors.Join(errs...)
}

var numberFields = []field{
	widthField, heightField, sizeField, xField, yField, costField, quantityField, minLengthField, minAreaField, maxAreaField, areaField, toleranceField,
	lengthField, thicknessField, nestingField, weightField, maxWeightField, maxPileWeightField, maxDensityField,
}

func (r Reader) readRows(l *list) (c Contents, err error) {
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
	l.findMaterial()
	l.describe()
	if err := l.FormulaErrors(l.usedColumns()); err != nil { // reading the rows would report each of these cells again
		return c, err
	}
	switch l.kind {
	case itemList:
		c = l.items()
	case stockList:
		c = l.stock()
	case defectList:
		c = l.defects()
	}
	c.Job.Process, c.Job.Unit, c.Job.Rules.Bars, c.Unitless = r.Process, l.unit, r.Bars, l.isUnitless() && !l.hasDrawnUnit()
	return c, l.Faults.Err()
}
