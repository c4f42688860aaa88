package formats

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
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
	kind    listKind
	columns map[field]column
	unit    string // that lengths are wanted in
	// points, in a table of them, holds the rows of each outline by the number of its first.
	points map[int][]table.Row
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

// readLists reads a text file's table, or a workbook's: one sheet at most for each kind of list.
func (r Reader) readLists(tables []*table.Table) (c Contents, err error) {
	var lists []*list
	var errs []error
	r.Process = r.processOf(tables)
	for _, t := range tables {
		l, err := r.listOf(t, len(tables) > 1)
		switch {
		case errors.Is(err, errNoSides) && len(tables) > 1:
			c.Notes = append(c.Notes, t.Title()+": ignored, since it has no columns of sizes")
		case err != nil:
			return c, err
		case r.As != "" && l.kind != listKind(r.As):
		case slices.ContainsFunc(lists, func(other *list) bool { return other.kind == l.kind }):
			return c, domain.Errorf(domain.Invalid, "%s has more than one sheet of %s, such as %q; choose one with --sheet", t.Name, l.kind, t.Sheet)
		default:
			lists = append(lists, l)
		}
	}
	if len(lists) == 0 {
		return c, domain.Errorf(domain.Invalid, "%s has no sheet of %s; choose one with --sheet, and name columns with --column", tables[0].Name, cmp.Or(r.As, "sizes"))
	}
	for _, l := range lists {
		if l.unit = cmp.Or(r.Unit, c.Job.Unit, dialects[l.process].unit); l.unit == "" {
			if l.unit, err = l.ownUnit(); err != nil {
				return c, err
			}
		}
		l.describe()
		for _, f := range numberFields {
			l.Survey(l.at(f))
		}
		if l.keepEntries(); len(l.Rows) == 0 && l.kind != defectList && l.Faults.Err() == nil {
			return c, domain.Errorf(domain.Invalid, "%s has no rows under its header", l.Title())
		}
		part := listReaders[l.kind](l)
		part.Job.Process, part.Job.Unit, part.Notes = r.Process, l.unit, l.Notes
		c.Add(part)
		errs = append(errs, l.Faults.Err())
	}
	if err := errors.Join(errs...); err != nil {
		return Contents{}, err
	}
	return c, nil
}

// keepEntries leaves one row for each entry.
func (l *list) keepEntries() {
	if l.points != nil {
		l.gatherPoints()
	} else {
		l.dropFurniture()
	}
}

var numberFields = []field{
	widthField, heightField, sizeField, xField, yField, costField, quantityField, minLengthField, minAreaField, maxAreaField, areaField, toleranceField,
	lengthField, nestingField, weightField, maxWeightField, maxPileWeightField, maxDensityField,
}

var errNoSides = &domain.Error{Code: domain.Invalid, Message: "no header names both sides, such as Width and Height, " +
	"or Length and Width; name other columns with --column 'HEADER=width' and --column 'HEADER=height'"}

func (r Reader) listOf(t *table.Table, amongOthers bool) (*list, error) {
	t.TakeUnits()
	var all []column
	for i, header := range t.Header {
		if c := r.understand(header); c.field != "" && c.field != ignoreField {
			if c.index = i; c.field == coilField || c.field == vehicleField {
				c.field = stockField
			}
			all = append(all, c)
		}
	}
	l := &list{Table: t, process: cmp.Or(r.Process, domain.Guillotine), kind: listKind(r.As), columns: map[field]column{}}
	if r.As == "" || amongOthers {
		l.kind = kindOf(t, all)
	}
	if l.kind == itemList && hasPoints(holding(all)) {
		if _, err := r.outlineProcess(t.Title()); err != nil {
			return nil, err
		}
	}
	l.settleNombre(all)
	slices.SortStableFunc(all, func(a, b column) int { return cmp.Compare(a.rank, b.rank) })
	for _, c := range all {
		first, twice := l.columns[c.field]
		switch {
		case !isSide(c.field) && !slices.Contains(dialects[l.process].fields[l.kind], c.field):
		case !twice:
			l.columns[c.field] = c
		case c.rank == first.rank, !first.mapped && (isSide(c.field) || c.field == quantityField):
			return nil, domain.Errorf(domain.Invalid, "%s: both %q and %q could be the %s; rename one, or leave it out with --column '%[3]s=ignore'",
				t.Title(), t.Header[first.index], t.Header[c.index], c.field)
		}
	}
	return l, cmp.Or(dialects[l.process].settleSides(l), l.settleNumber())
}

var stockWord = regexp.MustCompile(`\b(stock|stocks|inventory|plates|sheets|coils|vehicles|trucks|fleet|fahrzeuge|camions|camiones|bobines|bobinas|bobine|remnants|offcuts|lager|bestand|platten|reste|existencias|inventario|magazzino|giacenze)\b`)

// holding returns a test of whether columns have any of some fields.
func holding(columns []column) func(...field) bool {
	return func(fields ...field) bool {
		return slices.ContainsFunc(columns, func(c column) bool { return slices.Contains(fields, c.field) })
	}
}

// kindOf takes a table for a cut list unless something says otherwise.
func kindOf(t *table.Table, columns []column) listKind {
	has := holding(columns)
	switch {
	case hasPoints(has):
		return itemList
	case has(xField) && has(yField) && !has(labelField, quantityField):
		return defectList
	case has(stackField, sequenceField, dueField, rushField, orderField, customerField, rotateField, minLengthField, maxLengthField, pileCodeField):
		return itemList
	case has(remnantField, reserveField, availableField, unlimitedField, maxWeightField), has(stockField) && !has(idField, labelField),
		stockWord.MatchString(table.Fold(t.Sheet)), stockWord.MatchString(table.Fold(filepath.Base(t.Name))):
		return stockList
	}
	return itemList
}

// settleNombre tells the French for a count from the Spanish for a name, by the language of the sides.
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

// settleNumber refuses a column "Number" that could be a count, since it does not just number the rows.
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

// materials returns a reader of each row's material. Where one material comes in
// several thicknesses, which must not share a sheet, each is a material of its own.
func (l *list) materials() func(table.Row) string {
	material, thickness := l.at(materialField), l.at(thicknessField)
	seen, varies := map[string]string{}, map[string]bool{}
	for _, r := range l.Rows {
		name := r.Cell(material)
		if seen[name] = cmp.Or(seen[name], r.Cell(thickness)); r.Cell(thickness) != "" && seen[name] != r.Cell(thickness) {
			varies[name] = true
		}
	}
	if len(varies) > 0 {
		l.Notef("a material with several thicknesses is taken as one for each, named as in \"oak 18\"")
	}
	return func(r table.Row) string {
		if varies[r.Cell(material)] {
			return strings.TrimSpace(r.Cell(material) + " " + r.Cell(thickness))
		}
		return r.Cell(material)
	}
}

// settleSides leaves the side along x as the width, and the other as the height.
func (l *list) settleSides() error {
	length, hasLength := l.columns[lengthField]
	width, hasWidth := l.columns[widthField]
	height, hasHeight := l.columns[heightField]
	switch {
	case hasLength && hasWidth && hasHeight && (!width.mapped || !height.mapped):
		return domain.Errorf(domain.Invalid, "%s has three sides, %q, %q and %q; leave the thickness out, as in --column '%[4]s=ignore'",
			l.Title(), l.Header[length.index], l.Header[width.index], l.Header[height.index])
	case hasLength && hasWidth && !hasHeight && width.mapped && !length.mapped:
		l.columns[heightField] = length
	case hasLength && hasWidth && !hasHeight:
		l.columns[widthField], l.columns[heightField] = length, width
	case hasLength && !hasWidth:
		l.columns[widthField] = length
	}
	delete(l.columns, lengthField)
	switch {
	case l.has(widthField) && l.has(heightField):
		delete(l.columns, sizeField)
	case !l.has(sizeField):
		return fmt.Errorf("%s: %w", l.Title(), errNoSides)
	}
	if l.kind == defectList && (!l.has(xField) || !l.has(yField) || !l.has(stockField, idField)) {
		return domain.Errorf(domain.Invalid, "%s: a defect list needs the columns Stock, X, Y, Width and Height", l.Title())
	}
	return nil
}

// describe notes which columns are used, and which ignored.
func (l *list) describe() {
	fields := map[int]field{}
	for f, c := range l.columns {
		fields[c.index] = cmp.Or(c.shown, f)
	}
	var used, ignored []string
	for i, header := range l.Header {
		if f, ok := fields[i]; ok {
			used = append(used, fmt.Sprintf("%q as %s", header, f))
		} else if header != "" {
			ignored = append(ignored, fmt.Sprintf("%q", header))
		}
	}
	l.Notef("read as %s, in %s; used %s", l.kind, l.unit, strings.Join(used, ", "))
	if len(ignored) > 0 {
		l.Notef("ignored %s", strings.Join(ignored, ", "))
	}
}
