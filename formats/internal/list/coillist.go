package list

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

var errNoStrips = &domain.Error{Code: domain.Invalid, Message: "a list of slitting items needs the columns Width; Min length and Max length, or Length; " +
	"and Min area and Max area, or Area and Tolerance. Name others with --column 'HEADER=min_length' and the like"}

// settleCoilSides takes a coil's length, or an item's greatest length, for the second side. A height is dropped: it could only be a thickness.
func (l *list) settleCoilSides() error {
	delete(l.columns, heightField)
	second := lengthField
	if l.kind == itemList && l.has(maxLengthField) {
		second = maxLengthField
	}
	isWhole := l.has(widthField) && l.has(second)
	switch {
	case l.kind == defectList:
		return domain.Errorf(domain.Invalid, "%s lists defects, which slitting does not take", l.Title())
	case l.kind == stockList && !isWhole && l.has(sizeField):
		return nil
	case l.kind == stockList && !isWhole:
		return fmt.Errorf("%s: %w", l.Title(), errNoSides)
	case l.kind == itemList && (!isWhole || l.has(maxLengthField) != l.has(minLengthField) || !l.has(areaField, minAreaField)):
		return fmt.Errorf("%s: %w", l.Title(), errNoStrips)
	}
	if c := l.columns[toleranceField]; c.unit != "" {
		return domain.Errorf(domain.Invalid, "%s: %q is a length, but a tolerance is a percentage of the area; leave it out with --column '%[2]s=ignore'",
			l.Title(), l.Header[c.index])
	}
	side := l.columns[second]
	side.shown = second
	l.columns[heightField] = side
	for _, f := range []field{lengthField, maxLengthField, sizeField} {
		delete(l.columns, f)
	}
	return nil
}

func (l *list) measureCoil(r table.Row) (s domain.Stock) {
	s.Width, s.Length = l.sidesOr(r, domain.One)
	return s
}

func (l *list) measureStrip(r table.Row, item *domain.Item) {
	item.Treatment = l.cell(r, treatmentField)
	item.Width, item.MaxLength = l.sidesOr(r, domain.MaxLength)
	if item.MinLength = item.MaxLength; l.has(minLengthField) {
		c := l.columns[minLengthField]
		if shortest, ok := l.Length(r, c.index, r.Cell(c.index), cmp.Or(l.unitOf(r, c), l.columns[heightField].unit), l.unit); ok {
			item.MinLength = shortest
		}
	}
	area := func(f field) float64 {
		if l.cell(r, f) == "" {
			return 0
		}
		unit := cmp.Or(l.columns[f].unit, l.columns[minAreaField].unit, l.columns[maxAreaField].unit, table.Unit(l.cell(r, unitField)))
		along := l.columns[heightField].unit
		if cell := l.cell(r, f); unit == "" && along != "" && along != l.unit && !strings.ContainsFunc(cell, unicode.IsLetter) {
			l.Faultf(r, l.at(f), "%.40q could be in %s² or %s²; put the unit in the header, as in \"Area (%[2]s²)\"", cell, along, l.unit)
		}
		return l.Area(r, l.at(f), unit, l.unit)
	}
	item.MinArea, item.MaxArea, item.Area = area(minAreaField), area(maxAreaField), area(areaField)
	if l.cell(r, toleranceField) != "" {
		item.Tolerance = l.Percent(r, l.at(toleranceField))
	}
}
