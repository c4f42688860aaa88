package list

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// settleSides leaves the side along x as the width, and the other as the height.
func (l *list) settleSides() error {
	if err := l.settleThirdSide(); err != nil {
		return err
	}
	length, hasLength := l.columns[lengthField]
	width, hasWidth := l.columns[widthField]
	_, hasHeight := l.columns[heightField]
	switch l.isUpright = hasWidth && hasHeight; {
	case !hasLength || l.isUpright:
	case !hasWidth:
		l.columns[widthField] = length
	case width.mapped && !length.mapped:
		l.columns[heightField] = length
	default:
		l.columns[widthField], l.columns[heightField] = length, width
	}
	delete(l.columns, lengthField)
	switch {
	case l.has(widthField) && l.has(heightField):
		delete(l.columns, sizeField)
	case l.has(drawingField) && !l.has(sizeField): // one side alone is no size
		delete(l.columns, widthField)
		delete(l.columns, heightField)
	case !l.has(sizeField):
		return fmt.Errorf("%s: %w", l.Title(), errNoSides)
	}
	if l.kind == defectList && (!l.has(xField) || !l.has(yField) || !l.has(stockField, idField)) {
		return domain.Errorf(domain.Invalid, "%s: a defect list needs the columns Stock, X, Y, Width and Height", l.Title())
	}
	return nil
}

// sidesAmong returns the single sides that a list has, counting a depth.
func sidesAmong(has func(...field) bool) []field {
	return slices.DeleteFunc([]field{lengthField, widthField, heightField, depthField}, func(f field) bool { return !has(f) })
}

// settleThirdSide leaves at most two sides, and renames a depth to the side that is missing. A third side that is far the smallest is the thickness.
func (l *list) settleThirdSide() error {
	sides := sidesAmong(l.has)
	if isSettled := l.columns[widthField].mapped && l.columns[heightField].mapped; len(sides) > 2 && !isSettled && !l.takeThickness(sides) {
		// A column that was only guessed to be a side is dropped if the list has two sides without it.
		spare := len(sides) - 2
		for _, f := range slices.Backward(sides) {
			if l.columns[f].guessed && spare > 0 {
				delete(l.columns, f)
				spare--
			}
		}
		if l.has(lengthField) && l.has(widthField) && l.has(heightField) {
			return domain.Errorf(domain.Invalid, "%s has three sides, %q, %q and %q; say which is the thickness, as in --column '%[4]s=thickness'",
				l.Title(), l.Header[l.at(lengthField)], l.Header[l.at(widthField)], l.Header[l.at(heightField)])
		}
	}
	if depth, ok := l.columns[depthField]; ok && !l.has(sizeField) {
		if !l.has(widthField) && l.has(lengthField) != l.has(heightField) {
			l.columns[widthField] = depth
		} else if l.has(widthField) && !l.has(lengthField, heightField) {
			l.columns[heightField] = depth
		}
	}
	delete(l.columns, depthField)
	return nil
}

// takeThickness makes one of three sides the thickness, if the sizes show which. CAD programs list each part's bounding box as the
// part stands in the model, so the thickness may be in another column in each row.
func (l *list) takeThickness(sides []field) bool {
	const thickest, far, most = 100, 3, 0.8
	if len(sides) != 3 || l.has(thicknessField) || l.kind == defectList {
		return false
	}
	var votes, largest [3]float64
	var rows float64
	thinnest := make([]int, len(l.Rows))
	for i, r := range l.Rows {
		var sizes []float64
		for _, f := range sides {
			sizes = append(sizes, l.peek(r, l.columns[f], l.cell(r, f)))
		}
		sorted := slices.Sorted(slices.Values(sizes))
		if thinnest[i] = -1; sorted[0] <= 0 || slices.ContainsFunc(r.Cells, isTotal) {
			continue
		}
		for k, size := range sizes {
			largest[k] = max(largest[k], size)
		}
		if rows, thinnest[i] = rows+1, slices.Index(sizes, sorted[0]); sorted[0] > thickest {
			return false
		} else if far*sorted[0] <= sorted[1] {
			votes[thinnest[i]]++
		}
	}
	thin := slices.Index(votes[:], slices.Max(votes[:]))
	hasOneUnit := !slices.ContainsFunc(sides, func(f field) bool { return l.columns[f].unit != l.columns[sides[0]].unit })
	switch {
	case rows == 0:
		return false
	case votes[thin] >= most*rows && (votes[thin] == votes[0]+votes[1]+votes[2] || !hasOneUnit) && largest[thin] <= thickest:
	case votes[0]+votes[1]+votes[2] >= most*rows && hasOneUnit:
		for i, k := range thinnest {
			for step := cmp.Compare(thin, k); k >= 0 && k != thin; k += step { // so that the other two keep their order
				l.Rows[i].Swap(l.at(sides[k]), l.at(sides[k+step]))
			}
		}
		l.Warnf("the smallest of each row's three sides is taken for its thickness; if one column has it, say so with --column 'HEADER=thickness'")
	default:
		return false
	}
	l.columns[thicknessField] = l.columns[sides[thin]]
	delete(l.columns, sides[thin])
	return true
}

// isPlaceholderSide reports whether a column stands for a side that the entries lack. The list of stock to buy that
// cutplan writes always has the columns length, width and height, with 0 for such a side, or 1 for the height of a bar.
func (l *list) isPlaceholderSide(c column) bool {
	if countOf(l.Header, func(header string) bool { return isOneSide(field(header)) }) != 3 {
		return false
	}
	areAll := func(value string) bool { return all(l.cells(c.index), func(cell string) bool { return cell == value }) }
	return areAll("0") || c.field == heightField && l.areBars() && areAll("1")
}

// peek returns a side in millimetres, or as it is if it has no unit. It is 0 for a bad cell, and notes no fault.
func (l *list) peek(r table.Row, c column, text string) float64 {
	if length, ok := l.Trial().Length(r, c.index, text, l.unitOf(r, c), "mm"); ok {
		return length.Float()
	}
	return 0
}

// size returns both of a row's sides, as peek does.
func (l *list) size(r table.Row) [2]float64 {
	texts, sides := l.sideTexts(r)
	return [2]float64{l.peek(r, sides[0], texts[0]), l.peek(r, sides[1], texts[1])}
}

// isNear reports whether a column's numbers are those of a side, give or take an allowance.
func (l *list) isNear(c, side column) bool { return l.shareWithin(c, side, 0.2) >= 0.8 }

// shareWithin returns the share of the rows in which a column differs from a side by no more than a part of that side.
func (l *list) shareWithin(c, side column, part float64) float64 {
	var rows, within float64
	for _, r := range l.sample() {
		if b := l.peek(r, side, r.Cell(side.index)); b > 0 {
			if rows++; math.Abs(l.peek(r, c, r.Cell(c.index))-b) <= part*b {
				within++
			}
		}
	}
	return within / max(rows, 1)
}
