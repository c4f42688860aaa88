package formats

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// maxInches is more than any sheet's side in inches, so a larger bare number is not in them.
const maxInches = 250

var (
	by        = regexp.MustCompile(` ?[xX×*] ?`)
	totalWord = regexp.MustCompile(`^(grand |sub ?|sous |zwischen)?(totals?|totale|totales|totaux|sum|summe|gesamt|gesamtsumme|insgesamt|somme|suma|somma)\b`)
)

// sideTexts returns the text of a row's two sides, and their columns.
func (l *list) sideTexts(r table.Row) (texts [2]string, columns [2]column) {
	size, ok := l.columns[sizeField]
	if !ok {
		if columns = [2]column{l.columns[widthField], l.columns[heightField]}; l.points != nil {
			columns = [2]column{l.columns[xField], l.columns[yField]}
		}
		return [2]string{r.Cell(columns[0].index), r.Cell(columns[1].index)}, columns
	}
	texts = [2]string{r.Cell(size.index), ""}
	if parts := by.Split(texts[0], 3); len(parts) == 2 {
		texts = [2]string(parts)
		if _, unit := table.SplitUnit(texts[1]); unit != "" { // 120 x 60 cm
			size.unit = unit
		}
	}
	return texts, [2]column{size, size}
}

// unitOf returns the unit of a row's bare numbers in a column, if the file gives one.
func (l *list) unitOf(r table.Row, c column) string {
	if unit := r.Cell(l.at(unitField)); unit != "" {
		return cmp.Or(table.Unit(unit), c.unit) // "pcs" is a unit too
	}
	if l.columns[heightField].shown != "" { // a coil's length is often in another unit than its width
		return c.unit
	}
	// One header's unit serves for both sides.
	return cmp.Or(c.unit, l.columns[widthField].unit, l.columns[heightField].unit, l.columns[lengthField].unit)
}

func (l *list) sides(r table.Row) (width, height domain.Length, ok bool) {
	texts, columns := l.sideTexts(r)
	if l.has(sizeField) && texts[1] == "" {
		l.Faultf(r, l.at(sizeField), "%.40q is not a size such as 1200 x 600", texts[0])
		return 0, 0, false
	}
	width, ok = l.Length(r, columns[0].index, texts[0], l.unitOf(r, columns[0]), l.unit)
	height, also := l.Length(r, columns[1].index, texts[1], l.unitOf(r, columns[1]), l.unit)
	return width, height, ok && also
}

// ownUnit returns the unit to plan a list in, when nothing else has set one.
func (l *list) ownUnit() (string, error) {
	var imperial, metric bool
	var bare *table.Row
	for i, r := range l.Rows {
		texts, columns := l.sideTexts(r)
		for k, text := range texts {
			number, unit := table.SplitUnit(text)
			switch unit = cmp.Or(unit, l.unitOf(r, columns[k])); {
			case unit == "in" || unit == "ft":
				imperial = true
			case unit != "":
				metric = true
			case number != "":
				n, _ := strconv.ParseFloat(number, 64)
				metric, bare = metric || n > maxInches, cmp.Or(bare, &l.Rows[i])
			}
		}
	}
	switch {
	case metric || !imperial:
		return "mm", nil
	case bare != nil:
		return "", domain.Errorf(domain.Invalid, "%s row %d has a size with no unit, and others are in inches; say which it has with --unit in or --unit mm", l.Title(), bare.Number)
	}
	return "in", nil
}

// dropFurniture takes out the rows that are not entries: totals, comments, and notes below the table.
func (l *list) dropFurniture() {
	kept, before := l.Rows[:0:0], 0
	for i, r := range l.Rows {
		texts, _ := l.sideTexts(r)
		sizeless := !strings.ContainsAny(texts[0], "0123456789") || !strings.ContainsAny(texts[1], "0123456789")
		isLone := sizeless && len(slices.DeleteFunc(slices.Clone(r.Cells), func(c string) bool { return c == "" })) == 1
		isSum := i == len(l.Rows)-1 && l.sumsAll(kept, r)
		isNameless := func(r table.Row) bool { return r.Cell(l.at(idField))+r.Cell(l.at(labelField)) == "" }
		switch {
		case isSum && isNameless(r) && isNameless(kept[0]) && (len(kept) > 2 || l.has(quantityField)):
			l.Faultf(r, -1, "it is the sum of the rows above; delete it if it is their total, or else move it up")
		case isSum && isNameless(r) && !isNameless(kept[0]),
			sizeless && strings.HasPrefix(r.Cells[0], "#") && isLone,
			(sizeless || i == len(l.Rows)-1 && l.sums(kept, r, l.at(widthField))) && slices.ContainsFunc(r.Cells, isTotal),
			isLone && len(kept) > 0 && l.sums(kept, r, l.at(quantityField)),
			isLone && len(kept) > 0 && i >= len(l.Rows)-3 && r.Number > before+1:
			l.Notef("skipped row %d, %.40q", r.Number, strings.TrimSpace(strings.Join(r.Cells, " ")))
		case l.Aligned(r):
			kept, before = append(kept, r), r.Number
		}
	}
	l.Rows = kept
}

func isTotal(cell string) bool { return totalWord.MatchString(table.Fold(cell)) }

// sumsAll reports whether a row has the sums of both sides and of any quantities, as a spreadsheet's AutoSum leaves it.
func (l *list) sumsAll(above []table.Row, r table.Row) bool {
	return len(above) > 1 && l.sums(above, r, l.at(widthField)) && l.sums(above, r, l.at(heightField)) &&
		(r.Cell(l.at(quantityField)) == "" || l.sums(above, r, l.at(quantityField)))
}

// sums reports whether a row's number in a column is the sum of those above it.
func (l *list) sums(above []table.Row, r table.Row, column int) bool {
	if r.Cell(column) == "" {
		return false
	}
	trial := *l.Table // its faults are not the file's
	trial.Faults = domain.Faults{}
	want, ok := trial.Length(r, column, r.Cell(column), "", l.unit)
	for _, other := range above {
		n, _ := trial.Length(other, column, other.Cell(column), "", l.unit)
		if want -= n; want < 0 {
			return false
		}
	}
	return ok && want == 0
}

// ids returns an id for each row: its own, or its name if all names can serve, or else its number.
func (l *list) ids(rows []table.Row, own, name int) []string {
	ids, taken := make([]string, len(rows)), make(map[string]bool, len(rows))
	named := own < 0 && name >= 0
	for i, r := range rows {
		if ids[i] = r.Cell(own); named {
			ids[i] = r.Cell(name)
			named = !taken[ids[i]] && !strings.Contains(ids[i], "~") && strings.Trim(ids[i], ".") != "" || ids[i] == ""
		}
		if ids[i] != "" {
			taken[ids[i]] = true
		}
	}
	if own < 0 && !named {
		clear(ids)
		clear(taken)
	}
	for i := range ids {
		for id := strconv.Itoa(i + 1); ids[i] == ""; id += "a" {
			if !taken[id] {
				ids[i] = id
			}
		}
	}
	return ids
}

// columnOf returns the column that a field of an entry came from, or -1.
func (l *list) columnOf(f field) int {
	if f == idField && l.kind != itemList {
		return l.unitColumn()
	}
	if l.has(heightField) && l.columns[heightField].shown == f {
		return l.at(heightField)
	}
	return l.at(f)
}

var faultAt = regexp.MustCompile(`(?:items|stock)\[(\d+)\](?:\.(\w+))?`)

// judge validates entries that were made from rows, one each, and notes their faults at the cells.
func judge(t *table.Table, job domain.Job, rows []table.Row, columnOf func(field) int) {
	rowOf := func(path string) (table.Row, field) {
		m := faultAt.FindStringSubmatch(path)
		i, _ := strconv.Atoi(m[1])
		return rows[i], field(m[2])
	}
	for _, fault := range faultsIn(job) {
		r, f := rowOf(fault.Field)
		t.Faultf(r, columnOf(f), "%s", faultAt.ReplaceAllStringFunc(fault.Message, func(path string) string {
			if !strings.HasSuffix(fault.Message, "id of "+path) {
				return path // the user's own text
			}
			other, _ := rowOf(path)
			return "row " + strconv.Itoa(other.Number)
		}))
	}
}

func faultsIn(job domain.Job) []domain.Fault {
	if invalid, ok := errors.AsType[*domain.Error](job.Validate()); ok {
		return invalid.Faults
	}
	return nil
}
