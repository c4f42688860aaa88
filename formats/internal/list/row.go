package list

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

var (
	timesSign     = regexp.MustCompile(` ?[xX×*] ?`)
	noSize        = regexp.MustCompile(`^(?i:n/?a|[-–—]+)$`)
	leadingNumber = regexp.MustCompile(`^[\d.]+`)
)

// sideColumns returns the columns from which the two sides are read. Both are the same for a size such as 1200 x 600.
func (l *list) sideColumns() [2]column {
	first, second := widthField, heightField
	switch {
	case l.has(sizeField):
		first, second = sizeField, sizeField
	case l.has(drawingField) && !l.has(widthField):
		first, second = drawingField, drawingField
	case l.points != nil:
		first, second = xField, yField
	}
	return [2]column{l.columns[first], l.columns[second]}
}

// sideTexts returns the text of a row's two sides, and their columns. A row with a drawing gets a placeholder size.
func (l *list) sideTexts(r table.Row) (texts [2]string, columns [2]column) {
	if l.drawingOf(r) != "" {
		return [2]string{"1", "1"}, [2]column{l.columns[drawingField], l.columns[drawingField]}
	}
	columns = l.sideColumns()
	size, hasSize := l.columns[sizeField]
	if columns[0].field == drawingField {
		return texts, columns
	} else if !hasSize {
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

// splitSize splits a size such as 1200 x 600, or 1200 x 600 x 18 if the thickness is last or first.
func splitSize(text string) (sides [2]string, thickness string) {
	leading := func(text string) float64 {
		n, _ := strconv.ParseFloat(leadingNumber.FindString(text), 64)
		return n
	}
	switch parts := timesSign.Split(text, 4); {
	case len(parts) == 2:
		return [2]string(parts), ""
	case len(parts) == 3 && leading(parts[2]) < min(leading(parts[0]), leading(parts[1])):
		return [2]string(parts), parts[2]
	case len(parts) == 3 && 3*leading(parts[0]) <= min(leading(parts[1]), leading(parts[2])):
		return [2]string(parts[1:]), parts[0]
	}
	return sides, ""
}

// sidesOr reads a row's two sides. If either is bad, it returns a valid fallback for both, so that validation does not report the fault again.
func (l *list) sidesOr(r table.Row, fallback domain.Length) (width, height domain.Length) {
	texts, columns := l.sideTexts(r)
	if l.has(sizeField) && texts[1] == "" {
		l.Faultf(r, l.at(sizeField), "%.40q is not a size such as 1200 x 600", texts[0])
		return fallback, fallback
	}
	width, hasWidth := l.Length(r, columns[0].index, texts[0], l.unitOf(r, columns[0]), l.unit)
	height, hasHeight := l.Length(r, columns[1].index, texts[1], l.unitOf(r, columns[1]), l.unit)
	if !hasWidth || !hasHeight {
		return fallback, fallback
	}
	return width, height
}

// lengthOr reads a row's length for a field. For a bad cell it returns a valid fallback, so that validation does not report the fault again.
func (l *list) lengthOr(r table.Row, f field, fallback domain.Length) domain.Length {
	c := l.columns[f]
	if length, ok := l.Length(r, c.index, r.Cell(c.index), l.unitOf(r, c), l.unit); ok {
		return length
	}
	return fallback
}

// ids returns an id for each row: the cell in the column own or, if the list has no such column, the cell in the column name if all
// names can serve as ids. Any other row gets its place in the list.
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
		key := [3]string{id, l.cell(rows[i], materialField), l.cell(rows[i], thicknessField)}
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
	if f == "fields" {
		return l.at(ownField)
	}
	if l.has(heightField) && l.columns[heightField].shown == f {
		return l.at(heightField)
	}
	return l.at(f)
}

var faultAt = regexp.MustCompile(`(?:items|stock)\[(\d+)\](?:\.(\w+))?`)

// validate checks a job whose entries were made from rows, one from each, and notes the faults at the cells.
func validate(t *table.Table, job domain.Job, rows []table.Row, columnOf func(field) int) {
	rowOf := func(path string) (table.Row, field) {
		m := faultAt.FindStringSubmatch(path)
		i, _ := strconv.Atoi(m[1])
		return rows[i], field(m[2])
	}
	for _, fault := range table.FaultsIn(job) {
		r, f := rowOf(fault.Field)
		column := -1 // for a fault of the whole entry
		if f != "" {
			column = columnOf(f)
		}
		t.Faultf(r, column, "%s", faultAt.ReplaceAllStringFunc(fault.Message, func(path string) string {
			if !strings.HasSuffix(fault.Message, "id of "+path) {
				return path // the user's own text
			}
			other, _ := rowOf(path)
			return "row " + strconv.Itoa(other.Number)
		}))
	}
}
