package beam

// knots are lengths, in mean short sides of a piece, so that the curves suit jobs of any scale.
var knots = curve{0, 0.2, 0.45, 0.8, 1.3, 2.2, 4, 8}

// curve holds a value for each knot. It runs straight between them, and level after the last.
type curve [8]float64

// outlook is the waste that an outline leads to, in squares of the mean short
// side. It is the sum of these curves; those named By are also multiplied by a
// second length.
//
// They were fitted by logistic regression, over passes on glass jobs: given the
// nodes of a layer, which is the ancestor of the final answer? Each weight is
// divided by that of the waste itself.
var outlook = struct {
	// Of what is left of the row, beside its last column; by its height, and by that of the rows under it.
	row, rowByHeight, rowByBase curve
	// Of what is left of the strip, above the row; by its width, and by the length of the row.
	strip, stripByWidth, stripByRow curve
	// Of what is left of the sheet, beside the strip; by its height, and by the top of the row.
	sheetByHeight, sheetByTop curve
	// Of the row's height, and of the strip's width.
	height, width curve
}{
	row:           curve{-0.192, 0.071, -0.033, 0.171, 0.056, 0.050, -0.014, -0.191},
	rowByHeight:   curve{-0.059, 0.098, 0.080, -0.088, -0.029, -0.006, 0.027, 0.059},
	rowByBase:     curve{-0.031, -0.073, 0.015, 0.005, 0.038, 0.043, 0.082, 0.169},
	strip:         curve{-0.127, -0.155, 0.073, 0.174, 0.077, 0.045, -0.005, -0.081},
	stripByWidth:  curve{-0.096, -0.035, -0.028, -0.058, -0.053, -0.036, -0.018, 0.042},
	stripByRow:    curve{0.078, 0.264, 0.217, 0.091, 0.130, 0.083, 0.026, -0.080},
	sheetByHeight: curve{-0.041, 0.026, 0.057, 0.024, 0.009, 0.001, -0.026, -0.050},
	sheetByTop:    curve{-0.006, 0.089, 0.105, 0.034, 0.050, 0.027, 0.035, -0.006},
	height:        curve{0.000, -0.085, -0.004, 0.000, 0.028, 0.035, 0.056, -0.029},
	width:         curve{0.000, -0.029, 0.041, 0.036, 0.028, -0.022, -0.029, -0.024},
}
