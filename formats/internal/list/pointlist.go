package list

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// hasPoints reports whether a table has a row for each point of an outline: it has x and y, but no sides.
func hasPoints(has func(...field) bool) bool {
	return has(xField) && has(yField) && !has(widthField, heightField, lengthField, sizeField)
}

// settleOutlines takes a table of points, or else one of rectangles.
func (l *list) settleOutlines() error {
	if l.kind != itemList {
		return l.settleSides()
	}
	if !hasPoints(l.has) {
		for _, f := range []field{polygonField, pointField, holeField, xField, yField} {
			delete(l.columns, f)
		}
		return l.settleSides()
	}
	if polygon, ok := l.columns[polygonField]; ok {
		l.columns[idField] = polygon
		delete(l.columns, polygonField)
	}
	l.points = map[int][]table.Row{}
	return nil
}

// gatherPoints keeps only the first row of each outline in Rows, and all its rows in points. A row that names no outline continues the outline above.
func (l *list) gatherPoints() {
	var firsts []table.Row
	known, order, name := map[[2]string]int{}, "", ""
	for _, r := range l.Rows {
		if strings.HasPrefix(r.Cells[0], "#") && l.cell(r, yField) == "" || !l.Aligned(r) {
			continue
		}
		order, name = cmp.Or(l.cell(r, orderField), order), cmp.Or(l.cell(r, l.nameField()), name)
		if key := [2]string{order, name}; known[key] == 0 {
			known[key], firsts = r.Number, append(firsts, r)
		}
		first := known[[2]string{order, name}]
		l.points[first] = append(l.points[first], r)
	}
	// An outline of one point is skipped only in the last row, and only if that point is numbered like a first point. Otherwise the
	// point more likely belongs to another outline, and is misnamed.
	if n := len(firsts) - 1; n > 0 && firsts[n].Number == l.Rows[len(l.Rows)-1].Number && l.cell(firsts[n], pointField) == l.cell(firsts[0], pointField) {
		l.Warnf("skipped row %d, since the outline %.40q has only that one point", firsts[n].Number, name)
		firsts = firsts[:n]
	}
	l.Rows = firsts
}

func (l *list) nameField() field {
	if l.has(idField) {
		return idField
	}
	return labelField
}

var anyAngle = strings.Fields("any free all beliebig libre libero")

func (l *list) measureOutline(r table.Row, item *domain.Item) {
	item.Mirror = l.saysYes(r, mirrorField)
	if cell := l.cell(r, anglesField); !slices.Contains(anyAngle, table.Fold(cell)) {
		var ok bool
		if item.Angles, ok = ParseAngles(cell); !ok {
			l.Faultf(r, l.at(anglesField), "%.40q is not a list of degrees, such as 0 90 180 270", cell)
		}
	}
	if l.points == nil {
		l.measureRectangle(r, item)
		return
	}
	var holes []string
	rings := map[string][]table.Row{}
	for _, row := range l.points[r.Number] {
		l.checkAgrees(r, row)
		hole := strings.TrimLeft(l.cell(row, holeField), "0")
		if hole != "" && rings[hole] == nil {
			holes = append(holes, hole)
		}
		rings[hole] = append(rings[hole], row)
	}
	item.Outline = l.ring(rings[""])
	for _, hole := range holes {
		item.Holes = append(item.Holes, l.ring(rings[hole]))
	}
}

// checkAgrees notes a fault where a later row of an outline contradicts the first row.
func (l *list) checkAgrees(first, r table.Row) {
	for _, f := range []field{quantityField, materialField, stackField, sequenceField, dueField, rushField, mirrorField, anglesField} {
		if cell := l.cell(r, f); cell != "" && cell != l.cell(first, f) {
			l.Faultf(r, l.at(f), "%.40q differs from row %d, the first of this outline", cell, first.Number)
		}
	}
}

// ring reads points, in the order of their numbers if they have any.
func (l *list) ring(rows []table.Row) []domain.Point {
	numbers := map[int]int{}
	for _, r := range rows {
		if strings.Trim(l.cell(r, pointField), "0123456789") == "" && l.cell(r, pointField) != "" {
			numbers[r.Number], _ = l.Whole(r, l.at(pointField))
		}
	}
	// A closing point often repeats the number of the first point.
	if n := len(rows); len(numbers) == n && n > 1 {
		if numbers[rows[n-1].Number] == numbers[rows[0].Number] {
			n--
		}
		slices.SortStableFunc(rows[:n], func(a, b table.Row) int { return cmp.Compare(numbers[a.Number], numbers[b.Number]) })
	}
	points := make([]domain.Point, len(rows))
	for i, r := range rows {
		for axis, c := range []column{l.columns[xField], l.columns[yField]} {
			unit := cmp.Or(l.unitOf(r, c), l.columns[xField].unit, l.columns[yField].unit)
			points[i][axis], _ = l.Length(r, c.index, r.Cell(c.index), unit, l.unit)
		}
	}
	return points
}

var rollWords = strings.Fields("roll rolle rouleau rollo rotolo")

// measureSheetOrRoll takes the word "roll" in place of the side along x.
func (l *list) measureSheetOrRoll(r table.Row) (s domain.Stock) {
	if l.drawingOf(r) != "" {
		return l.measureDrawnUnit(r)
	}
	texts, columns := l.sideTexts(r)
	if !slices.Contains(rollWords, table.Fold(texts[0])) {
		return l.measureSheet(r)
	}
	var ok bool
	if s.Height, ok = l.Length(r, columns[1].index, texts[1], l.unitOf(r, columns[1]), l.unit); !ok {
		s.Height = domain.One
	}
	return s
}
