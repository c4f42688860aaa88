package list

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// settleThreeSides checks that a list for loading has a length, a width and a height.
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

// weight reads a weight, or gives 0 for an empty cell.
func (l *list) weight(r table.Row, f field) domain.Weight {
	if l.cell(r, f) == "" {
		return 0
	}
	return l.Weight(r, l.at(f))
}

func (l *list) measureVehicle(r table.Row) domain.Stock {
	s := l.measureSheet(r)
	s.Length, s.Unlimited = l.lengthOr(r, lengthField, domain.One), !l.has(quantityField, unlimitedField)
	limit := func(f field) domain.Weight {
		w, cell := l.weight(r, f), l.cell(r, f)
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
	item.Width, item.Height = l.sidesOr(r, domain.MaxLength)
	item.Length, item.PileCode = l.lengthOr(r, lengthField, domain.One), l.cell(r, pileCodeField)
	if l.has(weightField) { // an empty cell is a fault: it could overload a vehicle
		item.Weight = domain.Given(l.Weight(r, l.at(weightField)))
	}
	if l.cell(r, nestingField) != "" {
		item.NestingHeight = l.lengthOr(r, nestingField, 0)
	}
	if l.cell(r, maxPileField) != "" {
		var ok bool
		if item.MaxPile, ok = l.Whole(r, l.at(maxPileField)); ok && item.MaxPile == 0 {
			l.Faultf(r, l.at(maxPileField), "must be at least 1, for an item that stands alone; leave the cell empty for no limit")
		}
	}
	switch way := cmp.Or(table.Fold(l.cell(r, orientationField)), "any"); {
	case slices.Contains(grainAlong, way):
		item.Orientation = domain.Lengthwise
	case slices.Contains(grainAcross, way):
		item.Orientation = domain.Widthwise
	case !slices.Contains(anyWay, way):
		l.Faultf(r, l.at(orientationField), "%.40q is not lengthwise, widthwise or any; nor l, w or n", l.cell(r, orientationField))
	}
}
