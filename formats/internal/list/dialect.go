package list

import (
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// dialect is what sets the lists of one process apart from the others.
type dialect struct {
	// marks are the fields that show a list to be of this process.
	marks []field
	// sides are the usual columns of a size.
	sides []field
	// fields holds the fields that each kind of list may have, beside its sides.
	fields map[listKind][]field
	// settleSides checks that a list has the columns of its sizes, and leaves the two sides as its width and height.
	settleSides func(*list) error
	// measure sets an item's size from its row.
	measure func(*list, table.Row, *domain.Item)
	// measureUnit returns stock with the size of its row.
	measureUnit func(*list, table.Row) domain.Stock
	// unit, if set, is the default unit of the lists.
	unit string
	// outlines says that the process takes drawings, and tables of points.
	outlines bool
}

var (
	dialects map[domain.Process]dialect
	// bars is the dialect of guillotine lists that have lengths alone.
	bars dialect
)

func init() { // a plain initialiser would refer to itself, through the methods
	item := []field{idField, labelField, materialField, unitField, dueField, rushField, orderField, customerField, enabledField, skipField, kindField, ownField}
	stock := []field{stockField, idField, labelField, quantityField, materialField, unitField, availableField, locationField, unlimitedField, enabledField, skipField}
	sheets := dialect{
		sides: []field{lengthField, widthField},
		fields: map[listKind][]field{
			itemList:   slices.Concat(item, []field{thicknessField, quantityField, rotateField, fixedField, grainField, depthField, stackField, sequenceField, setField}),
			stockList:  slices.Concat(stock, []field{thicknessField, grainField, depthField, costField, remnantField, reserveField}),
			defectList: {stockField, idField, xField, yField, unitField},
		},
		settleSides: (*list).settleSides, measure: (*list).measureRectangle, measureUnit: (*list).measureSheet,
	}
	bars = dialect{
		sides: []field{lengthField},
		fields: map[listKind][]field{
			itemList:  slices.Concat(item, []field{thicknessField, quantityField, depthField, mitreField, stackField, sequenceField, setField}),
			stockList: slices.Concat(stock, []field{thicknessField, depthField, costField, remnantField, reserveField}),
		},
		settleSides: (*list).settleLength, measure: (*list).measureLength, measureUnit: (*list).measureBar,
	}
	shaped := sheets
	shaped.fields = maps.Clone(sheets.fields)
	shaped.fields[itemList] = slices.Concat(sheets.fields[itemList], []field{polygonField, pointField, holeField, xField, yField, anglesField, mirrorField, drawingField})
	sheets.fields[itemList] = slices.Concat(sheets.fields[itemList], edgeFields, []field{matchField})
	shaped.outlines, shaped.settleSides, shaped.measure = true, (*list).settleOutlines, (*list).measureOutline
	nesting := shaped
	nesting.fields, nesting.measureUnit = maps.Clone(shaped.fields), (*list).measureSheetOrRoll
	nesting.fields[stockList] = slices.Concat(shaped.fields[stockList], []field{drawingField})
	dialects = map[domain.Process]dialect{
		domain.Guillotine: sheets,
		domain.Rectangles: sheets,
		domain.Nesting:    nesting,
		domain.Shaped:     shaped,
		domain.Slitting: {
			marks: []field{minLengthField, maxLengthField, coilField}, sides: []field{widthField, lengthField},
			fields: map[listKind][]field{
				itemList:  slices.Concat(item, []field{minLengthField, maxLengthField, minAreaField, maxAreaField, areaField, toleranceField, treatmentField}),
				stockList: slices.Concat(stock, []field{costField}),
			},
			settleSides: (*list).settleCoilSides, measure: (*list).measureStrip, measureUnit: (*list).measureCoil,
		},
		domain.Loading: {
			marks: []field{pileCodeField, nestingField, maxPileField, maxWeightField, maxPileWeightField, vehicleField}, sides: []field{lengthField, widthField, heightField},
			fields: map[listKind][]field{
				itemList:  slices.Concat(item, []field{quantityField, weightField, pileCodeField, nestingField, maxPileField, orientationField}),
				stockList: slices.Concat(stock, []field{costField, maxWeightField, maxPileWeightField, maxDensityField}),
			},
			settleSides: (*list).settleThreeSides, measure: (*list).measureLoad, measureUnit: (*list).measureVehicle, unit: "mm",
		},
	}
}

// processOf returns the reader's process, or else the process that the columns show, or else "".
func (r Reader) processOf(tables []*table.Table) domain.Process {
	if r.Process != "" {
		return r.Process
	}
	for _, t := range tables {
		columns := r.readHeaders(t.Header)
		has := surelyHolding(columns)
		for _, process := range slices.Sorted(maps.Keys(dialects)) {
			if has(dialects[process].marks...) {
				return process
			}
		}
		if r.As != string(defectList) && hasPoints(has) || r.drawingColumn(t, columns, len(tables) == 1) >= 0 {
			return domain.Nesting
		}
	}
	return ""
}
