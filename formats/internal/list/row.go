package list

import (
	"cmp"
	"fmt"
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
	by            = regexp.MustCompile(` ?[xX×*] ?`)
	noSize        = regexp.MustCompile(`^(?i:n/?a|[-–—]+)$`)
	leadingNumber = regexp.MustCompile(`^[\d.]+`)
	totalWord     = regexp.MustCompile(`^(grand |sub ?|sous |zwischen)?(totals?|totale|totales|totaux|sum|summe|gesamt|gesamtsumme|insgesamt|somme|suma|somma)\b`)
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
	if sides, thickness := splitSize(texts[0]); sides[1] != "" {
		texts = sides
		_, last := table.SplitUnit(thickness)
		_, second := table.SplitUnit(texts[1])
		size.unit = cmp.Or(second, last, size.unit) // 120 x 60 cm
	}
	return texts, [2]column{size, size}
}

// splitSize parts a size such as 1200 x 600, or 1200 x 600 x 18 if the last is the smallest.
func splitSize(text string) (sides [2]string, thickness string) {
	leading := func(text string) float64 {
		n, _ := strconv.ParseFloat(leadingNumber.FindString(text), 64)
		return n
	}
	switch parts := by.Split(text, 4); {
	case len(parts) == 2:
		return [2]string(parts), ""
	case len(parts) == 3 && leading(parts[2]) < min(leading(parts[0]), leading(parts[1])):
		return [2]string(parts), parts[2]
	}
	return sides, ""
}

// isUnitless reports whether no side has a unit.
func (l *list) isUnitless() bool {
	return !slices.ContainsFunc(l.Rows, func(r table.Row) bool {
		texts, columns := l.sideTexts(r)
		_, first := table.SplitUnit(texts[0])
		_, second := table.SplitUnit(texts[1])
		return first+second+l.unitOf(r, columns[0]) != ""
	})
}

// dropDisabled takes out the rows that are switched off. Where the others are ticked, an empty cell is off too.
func (l *list) dropDisabled() {
	isTicked := all(l.cells(l.at(enabledField)), func(cell string) bool { return slices.Contains([]string{"x", "X", "✓", "✔", "☑"}, cell) })
	var off []string
	l.Rows = slices.DeleteFunc(l.Rows, func(r table.Row) bool {
		if *cmp.Or(l.YesNo(r, l.at(enabledField)), new(!isTicked)) && !*cmp.Or(l.YesNo(r, l.at(skipField)), new(false)) {
			return false
		}
		off = append(off, strconv.Itoa(r.Number))
		return true
	})
	if len(off) > 0 {
		l.Notef("left out the rows that are switched off: %.100s", strings.Join(off, ", "))
	}
}

// unitOf returns the unit of a row's bare numbers in a column, if the file gives one.
func (l *list) unitOf(r table.Row, c column) string {
	if unit := r.Cell(l.at(unitField)); unit != "" {
		return cmp.Or(table.Unit(unit), c.unit, l.listedIn) // "pcs" is a unit too
	}
	if l.columns[heightField].shown != "" { // a coil's length is often in another unit than its width
		return cmp.Or(c.unit, l.listedIn)
	}
	// One header's unit serves for both sides.
	return cmp.Or(c.unit, l.columns[widthField].unit, l.columns[heightField].unit, l.columns[lengthField].unit, l.listedIn)
}

// settleListedUnit takes a list for one in inches if it names no unit, and has fractions. Nobody measures millimetres so.
func (l *list) settleListedUnit(given string) {
	if l.listedIn = given; given != "" || cmp.Or(l.unit, "mm") != "mm" || !l.isUnitless() {
		return
	}
	for _, r := range l.Rows {
		texts, _ := l.sideTexts(r)
		if i := slices.IndexFunc(texts[:], table.IsFraction); i >= 0 {
			if l.listedIn = "in"; l.unit != "" {
				l.Warnf("its sizes are taken for inches, since they have fractions such as %.40q; if they are not, give --listed-in mm", texts[i])
			}
			return
		}
	}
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
	var unsized []string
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
			strings.HasPrefix(r.Cells[0], "#") && (sizeless && isLone || strings.HasPrefix(texts[0], "# ") || strings.HasPrefix(texts[1], "# ")),
			(sizeless || i == len(l.Rows)-1 && l.sums(kept, r, l.at(widthField))) && slices.ContainsFunc(r.Cells, isTotal),
			isLone && len(kept) > 0 && l.sums(kept, r, l.at(quantityField)),
			isLone && len(kept) > 0 && i >= len(l.Rows)-3 && r.Number > before+1:
			l.Notef("skipped row %d, %.40q", r.Number, strings.TrimSpace(strings.Join(r.Cells, " ")))
		case noSize.MatchString(texts[0]) && (l.has(sizeField) || noSize.MatchString(texts[1])):
			unsized = append(unsized, strconv.Itoa(r.Number))
		case l.Aligned(r):
			kept, before = append(kept, r), r.Number
		}
	}
	if l.Rows = kept; len(unsized) > 0 {
		l.Warnf("left out the rows that say they have no size: %.100s", strings.Join(unsized, ", "))
	}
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
	trial := l.Trial()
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
	l.numberRepeats(ids, rows, own)
	for i := range ids {
		for id := strconv.Itoa(i + 1); ids[i] == ""; id += "a" {
			if !taken[id] {
				ids[i] = id
			}
		}
	}
	return ids
}

// numberRepeats adds a number to each id that a list uses again, as many lists do for each material or cabinet. Under the
// header "ID", an id that comes twice with one material is more likely a mistake, and is left to be refused.
func (l *list) numberRepeats(ids []string, rows []table.Row, own int) {
	if own < 0 || l.kind != itemList {
		return
	}
	times, exact, first := map[string]int{}, map[[3]string]bool{}, ""
	for _, id := range ids {
		times[id] = 0
	}
	isStrict := table.Fold(l.Header[own]) == "id"
	for i, id := range ids {
		key := [3]string{id, rows[i].Cell(l.at(materialField)), rows[i].Cell(l.at(thicknessField))}
		if id == "" || isStrict && exact[key] {
			continue
		}
		exact[key] = true
		for times[id]++; times[id] > 1; times[id]++ {
			ids[i] = fmt.Sprintf("%s-%d", id, times[id])
			if _, taken := times[ids[i]]; !taken {
				times[ids[i]], first = 1, cmp.Or(first, fmt.Sprintf("%.40q in row %d becomes %.50q", id, rows[i].Number, ids[i]))
				break
			}
		}
	}
	if first != "" {
		l.Notef("%q repeats, so a number is added: %s", l.Header[own], first)
	}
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
	for _, fault := range table.FaultsIn(job) {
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
