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
	by            = regexp.MustCompile(` ?[xX×*] ?`)
	noSize        = regexp.MustCompile(`^(?i:n/?a|[-–—]+)$`)
	leadingNumber = regexp.MustCompile(`^[\d.]+`)
)

// sideTexts returns the text of a row's two sides, and their columns.
func (l *list) sideTexts(r table.Row) (texts [2]string, columns [2]column) {
	// A drawing stands in for the sides, with a harmless size.
	if drawing := l.columns[drawingField]; l.drawingOf(r) != "" {
		return [2]string{"1", "1"}, [2]column{drawing, drawing}
	} else if l.has(drawingField) && !l.has(widthField, sizeField) {
		return texts, [2]column{drawing, drawing}
	}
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

// splitSize parts a size such as 1200 x 600, or 1200 x 600 x 18 if the thickness is last or first.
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
	case len(parts) == 3 && 3*leading(parts[0]) <= min(leading(parts[1]), leading(parts[2])):
		return [2]string(parts[1:]), parts[0]
	}
	return sides, ""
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
	if f == "fields" {
		return l.at(ownField)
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
