package list

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
)

// describe notes which columns are used, and which ignored.
func (l *list) describe() {
	fields := map[int]field{}
	for f, c := range l.columns {
		fields[c.index] = cmp.Or(c.shown, f)
	}
	for _, i := range l.moreMaterial {
		fields[i] = materialField
	}
	var used, ignored []string
	var unused []int
	for i, header := range l.Header {
		if f, ok := fields[i]; ok {
			used = append(used, fmt.Sprintf("%q as %s", header, f))
			l.RefuseErrors(i)
		} else if header != "" {
			ignored, unused = append(ignored, fmt.Sprintf("%q", header)), append(unused, i)
		}
	}
	l.Notef("read as %s, in %s; used %s", l.kind, l.unit, strings.Join(used, ", "))
	if len(ignored) > 0 {
		l.Notef("ignored %s", strings.Join(ignored, ", "))
	}
	l.warnOfUnnamed()
	for _, i := range unused {
		if why, advice := l.doubt(l.understood[i]); why != "" {
			l.Warnf("%.40q is not used, but %s; %s, or confirm it with --column '%[1]s=ignore'", l.Header[i], why, strings.ReplaceAll(advice, "HEADER", l.Header[i]))
		}
	}
}

// warnOfUnnamed tells of a column with no header that could be the quantity.
func (l *list) warnOfUnnamed() {
	if l.has(quantityField) || l.kind == defectList || l.points != nil || len(l.Rows) == 0 {
		return
	}
	for i := range l.Rows[0].Cells {
		if cells := l.cells(i); (table.Row{Cells: l.Header}).Cell(i) == "" && len(cells) > 0 && areCounts(cells) {
			l.Warnf("column %d has no header and is not used, but it looks like a quantity; if it is, head it Quantity", i+1)
		}
	}
}

var (
	materialHeader = regexp.MustCompile(`colou?r|finish|farbe|couleur|colore|surface|oberflache|grade|alloy|board|sheet|stock|plate|platte|panneau|tablero|\btyp`)
	materialCell   = regexp.MustCompile(`(?i)\b(mdf|hdf|osb|mfc|ply|plywood|multiplex|chipboard|hardboard|melamine|spanplatte|sperrholz|oak|birch|maple|walnut|` +
		`beech|pine|eiche|buche|birke|acrylic|float|toughened|laminated|steel|aluminium|aluminum)\b`)
	wordCell  = regexp.MustCompile(`\pL{3}`)
	countCell = regexp.MustCompile(`^[1-9]\d{0,2}$`)
)

// findMaterial takes a column for the material, if none is named so but one plainly tells materials apart. They must not share a sheet.
func (l *list) findMaterial() {
	for _, c := range l.understood {
		if l.has(materialField) || l.kind != itemList || c.field != "" && c.field != stockField || elsewhere.MatchString(table.Fold(l.Header[c.index])) {
			continue
		}
		cells := l.cells(c.index)
		if (2*countOf(cells, materialCell) > len(cells) || c.field == stockField && !c.guessed && 2*countOf(cells, wordCell) > len(cells)) && l.tellsApart(c.index) {
			l.columns[materialField] = c
			l.Warnf("%.40q is taken for the material; if it is not, give --column '%[1]s=ignore'", l.Header[c.index])
		}
	}
}

// doubt says how an unused column could change what is cut, and how to have it used.
func (l *list) doubt(c column) (why, advice string) {
	cells, header := l.cells(c.index), table.Fold(l.Header[c.index])
	takes := func(f field) bool { return slices.Contains(l.dialect.fields[l.kind], f) }
	used := l.at(c.field)
	if isSide(c.field) { // the columns of the sides have been renamed by now
		used = -1
	}
	switch {
	case c.field == ignoreField || len(cells) == 0 || l.points != nil:
	case l.kind == defectList:
		if !l.has(stockField) {
			return "it could name the stock that a defect is on", "use it with --column 'HEADER=stock'"
		}
	case elsewhere.MatchString(header) || used >= 0 && slices.Equal(cells, l.cells(used)):
	case c.field == quantityField && takes(quantityField), takes(quantityField) && !l.has(quantityField) && c.field == "" && areCounts(cells):
		return "it looks like a quantity", "use it with --column 'HEADER=quantity'"
	case (isSide(c.field) && c.field != sizeField || c.field == depthField) && takes(thicknessField):
		if !slices.Equal(cells, l.cells(l.at(widthField))) && !slices.Equal(cells, l.cells(l.at(heightField))) {
			return "it looks like a side", "use it with --column 'HEADER=width', or as height or thickness"
		}
	case c.field == materialField || materialHeader.MatchString(header):
		if l.tellsApart(c.index) && l.has(materialField) {
			return "it differs within a material", fmt.Sprintf("add it with --column '%s=material' --column 'HEADER=material'", l.Header[l.at(materialField)])
		} else if l.tellsApart(c.index) {
			return "it looks like a material", "use it with --column 'HEADER=material'"
		}
	case slices.Contains([]field{thicknessField, grainField, rotateField, orientationField}, c.field) && takes(grainField):
		return "it could change what is cut", fmt.Sprintf("use it with --column 'HEADER=%s'", strings.Replace(string(c.field), "orientation", "grain", 1))
	case all(cells, table.IsYesOrNo) && (c.field == "" || c.guessed):
		return "it holds only yes and no", "say what it means with --column 'HEADER=enabled', or as skip, rotate, fixed or grain"
	}
	return "", ""
}

func countOf(cells []string, pattern *regexp.Regexp) int {
	return len(cells) - len(slices.DeleteFunc(slices.Clone(cells), pattern.MatchString))
}

// areCounts reports whether cells are small whole numbers that do not just number the rows, and are not all 1.
func areCounts(cells []string) bool {
	numbersRows, ones := len(cells) > 1, true
	first, _ := strconv.Atoi(cells[0])
	for i, cell := range cells {
		numbersRows, ones = numbersRows && first <= 1 && cell == strconv.Itoa(first+i), ones && cell == "1"
	}
	return all(cells, countCell.MatchString) && !numbersRows && !ones
}

// tellsApart reports whether a column differs between rows that have one material and one thickness.
func (l *list) tellsApart(column int) bool {
	seen := map[[2]string]string{}
	return slices.ContainsFunc(l.Rows, func(r table.Row) bool {
		key := [2]string{r.Cell(l.at(materialField)), r.Cell(l.at(thicknessField))}
		seen[key] = cmp.Or(seen[key], r.Cell(column))
		return r.Cell(column) != "" && !strings.EqualFold(seen[key], r.Cell(column))
	})
}
