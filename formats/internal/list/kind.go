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

// kindOf takes a table for a cut list unless something says otherwise.
func kindOf(t *table.Table, columns []column) listKind {
	has := holding(slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.guessed && !isSide(c.field) }))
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

// isPricedStock tells a supplier's list from a quote, which has prices too, by the sizes.
func (l *list) isPricedStock(columns []column) bool {
	if has := holding(columns); !has(costField) || has(itemMarks...) || l.points != nil || !slices.Contains(l.dialect.fields[stockList], thicknessField) {
		return false
	}
	sheets, isInches := 0, true
	sizes := make([][2]float64, len(l.Rows))
	for i, r := range l.Rows {
		size := l.size(r)
		a, b := size[0], size[1]
		sizes[i], isInches = [2]float64{min(a, b), max(a, b)}, isInches && max(a, b) <= 2*72
	}
	for _, size := range sizes {
		if size[0] >= 1000 && size[1] >= 1500 || isInches && size[0] >= 48 && size[1] >= 60 {
			sheets++
		}
	}
	if 3*sheets < len(sizes) {
		l.Warnf("it has prices, but is taken for an order; if it is stock, give --as stock")
	}
	return 3*sheets >= len(sizes) && sheets > 0
}
