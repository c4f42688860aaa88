package list

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// settleThreeSides leaves the length beside the width and the height.
func (l *list) settleThreeSides() error {
	delete(l.columns, sizeField)
	switch {
	case l.kind == defectList:
		return domain.Errorf(domain.Invalid, "%s lists defects, which loading does not take", l.Title())
	case !l.has(lengthField, widthField, heightField):
		return fmt.Errorf("%s: %w", l.Title(), errNoSides)
	case !l.has(lengthField) || !l.has(widthField) || !l.has(heightField):
		return domain.Errorf(domain.Invalid, "%s: a list for loading needs the columns Length, Width and Height; name others with --column 'HEADER=length' and the like", l.Title())
	case l.kind == stockList && !l.has(quantityField, unlimitedField):
		l.Notef("with no column of quantities, there are as many of each vehicle as are needed")
	}
	return nil
}

// lengthOr reads a length beside the two sides, and gives a bad cell a harmless value, so that its fault is not reported twice.
func (l *list) lengthOr(r table.Row, f field, harmless domain.Length) domain.Length {
	c := l.columns[f]
	if length, ok := l.Length(r, c.index, r.Cell(c.index), l.unitOf(r, c), l.unit); ok {
		return length
	}
	return harmless
}

// weight reads a weight, or gives 0 for an empty cell.
func (l *list) weight(r table.Row, f field) domain.Weight {
	if r.Cell(l.at(f)) == "" {
		return 0
	}
	return l.Weight(r, l.at(f))
}

func (l *list) measureVehicle(r table.Row) domain.Stock {
	s := l.measureSheet(r)
	s.Length, s.Unlimited = l.lengthOr(r, lengthField, domain.One), !l.has(quantityField, unlimitedField)
	limit := func(f field) domain.Weight {
		w, cell := l.weight(r, f), r.Cell(l.at(f))
		if cell != "" && strings.Trim(cell, "0., ") == "" {
			l.Faultf(r, l.at(f), "a limit must be above 0; leave the cell empty for none")
		}
		return w
	}
	s.MaxWeight, s.MaxPileWeight, s.MaxDensity = limit(maxWeightField), limit(maxPileWeightField), limit(maxDensityField)
	return s
}

var anyWay = strings.Fields("n any none no free either egal beliebig libre libero")

func (l *list) measureLoad(r table.Row, item *domain.Item) {
	var ok bool
	if item.Width, item.Height, ok = l.sides(r); !ok {
		item.Width, item.Height = domain.MaxLength, domain.MaxLength // so that the fault is not reported twice
	}
	item.Length, item.PileCode = l.lengthOr(r, lengthField, domain.One), r.Cell(l.at(pileCodeField))
	if l.has(weightField) { // an empty cell is a fault: it could overload a vehicle
		item.Weight = domain.Given(l.Weight(r, l.at(weightField)))
	}
	if r.Cell(l.at(nestingField)) != "" {
		item.NestingHeight = l.lengthOr(r, nestingField, 0)
	}
	if r.Cell(l.at(maxPileField)) != "" {
		if item.MaxPile, ok = l.Whole(r, l.at(maxPileField)); ok && item.MaxPile == 0 {
			l.Faultf(r, l.at(maxPileField), "must be at least 1, for an item that stands alone; leave the cell empty for no limit")
		}
	}
	switch way := cmp.Or(table.Fold(r.Cell(l.at(orientationField))), "any"); {
	case slices.Contains(grainAlong, way):
		item.Orientation = domain.Lengthwise
	case slices.Contains(grainAcross, way):
		item.Orientation = domain.Widthwise
	case !slices.Contains(anyWay, way):
		l.Faultf(r, l.at(orientationField), "%.40q is not lengthwise, widthwise or any; nor l, w or n", r.Cell(l.at(orientationField)))
	}
}
