package list

import (
	"path/filepath"
	"regexp"
	"slices"

	"github.com/cutplan/cutplan/formats/internal/table"
)

var stockWord = regexp.MustCompile(`\b(stock|stocks|inventory|plates|sheets|coils|vehicles|trucks|fleet|fahrzeuge|camions|camiones|bobines|bobinas|bobine|remnants|offcuts|lager|bestand|platten|reste|existencias|inventario|magazzino|giacenze)\b`)

// holding returns a test of whether columns have any of some fields.
func holding(columns []column) func(...field) bool {
	return func(fields ...field) bool {
		return slices.ContainsFunc(columns, func(c column) bool { return slices.Contains(fields, c.field) })
	}
}

// surelyHolding is like holding, but does not count guessed columns, except for sides.
func surelyHolding(columns []column) func(...field) bool {
	return holding(slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.guessed && !isSide(c.field) }))
}

// kindOf takes a table for a cut list unless something says otherwise.
func kindOf(t *table.Table, columns []column) listKind {
	has := surelyHolding(columns)
	switch {
	case hasPoints(has):
		return itemList
	case has(xField) && has(yField) && !has(labelField, quantityField):
		return defectList
	case has(itemMarks...):
		return itemList
	case has(remnantField, reserveField, availableField, unlimitedField, maxWeightField), has(stockField) && !has(idField, labelField),
		stockWord.MatchString(table.Fold(t.Sheet)), stockWord.MatchString(table.Fold(filepath.Base(t.Name))):
		return stockList
	}
	return itemList
}

// itemMarks are the fields that only a list of items has.
var itemMarks = []field{stackField, sequenceField, dueField, rushField, orderField, customerField, rotateField, minLengthField, maxLengthField, pileCodeField}

// isPricedStock reports whether a list with prices is a supplier's list of stock, and not a quote: a third of its rows must be whole sheets.
func (l *list) isPricedStock(columns []column) bool {
	if has := holding(columns); !has(costField) || has(itemMarks...) || l.points != nil || !slices.Contains(l.dialect.fields[stockList], thicknessField) {
		return false
	}
	// The least sides of a whole sheet are in inches if no side is longer than 12 feet, and otherwise in millimetres.
	sheets, leastShort, leastLong := 0, 48.0, 60.0
	sizes := make([][2]float64, len(l.Rows))
	for i, r := range l.Rows {
		if sizes[i] = l.size(r); slices.Max(sizes[i][:]) > 144 {
			leastShort, leastLong = 1000, 1500
		}
	}
	for _, size := range sizes {
		if slices.Min(size[:]) >= leastShort && slices.Max(size[:]) >= leastLong {
			sheets++
		}
	}
	if 3*sheets < len(sizes) {
		l.Warnf("it has prices, but is taken for an order; if it is stock, give --as stock")
		return false
	}
	return sheets > 0
}
