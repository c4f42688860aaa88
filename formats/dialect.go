package formats

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// dialect is what sets the lists of one process apart from the others.
type dialect struct {
	// marks are the fields that show a list to be of this process.
	marks []field
	// fields holds those that each kind of list has, beside its sides.
	fields map[listKind][]field
	// settleSides checks that a list has the columns of its sizes, and leaves the two sides as its width and height.
	settleSides func(*list) error
	// measure sets an item's size from its row.
	measure func(*list, table.Row, *domain.Item)
	// unit returns stock of two sides.
	unit func(first, second domain.Length) domain.Stock
}

var dialects map[domain.Process]dialect

func init() { // a plain initialiser would refer to itself, through the methods
	item := []field{idField, labelField, materialField, unitField, dueField, rushField, orderField, customerField}
	stock := []field{stockField, idField, labelField, quantityField, materialField, unitField, availableField, unlimitedField}
	dialects = map[domain.Process]dialect{
		domain.Guillotine: {
			fields: map[listKind][]field{
				itemList:   slices.Concat(item, []field{thicknessField, quantityField, rotateField, grainField, stackField, sequenceField}),
				stockList:  slices.Concat(stock, []field{thicknessField, costField, remnantField}),
				defectList: {stockField, idField, xField, yField, unitField},
			},
			settleSides: (*list).settleSides, measure: (*list).measureRectangle,
			unit: func(width, height domain.Length) domain.Stock { return domain.Stock{Width: width, Height: height} },
		},
		domain.Slitting: {
			marks: []field{minLengthField, maxLengthField, coilField},
			fields: map[listKind][]field{
				itemList:  slices.Concat(item, []field{minLengthField, maxLengthField, minAreaField, maxAreaField, areaField, toleranceField, treatmentField}),
				stockList: stock,
			},
			settleSides: (*list).settleCoilSides, measure: (*list).measureStrip,
			unit: func(width, length domain.Length) domain.Stock { return domain.Stock{Width: width, Length: length} },
		},
	}
}

// processOf returns the process that the reader is set to, or that a column shows, if either.
func (r Reader) processOf(tables []*table.Table) domain.Process {
	for _, t := range tables {
		for _, header := range t.Header {
			for process, d := range dialects {
				if r.Process == "" && slices.Contains(d.marks, r.understand(header).field) {
					return process
				}
			}
		}
	}
	return r.Process
}
