package beam

import "math"

// knots are lengths, in mean short sides of a piece, so that the curves suit jobs of any scale.
var knots = curve{0, 0.2, 0.45, 0.8, 1.3, 2.2, 4, 8}

// curve holds a value for each knot. It runs straight between them, and level after the last.
type curve [8]float64

// outlook is the waste that a front leads to, in squares of the mean short side. It
// is the sum of these curves; those named By are also multiplied by a second length.
type outlook [curves]curve

const (
	// Curves of the width left in the row: alone, times the row's height, and times the height of the rows below.
	ofRow = iota
	ofRowByHeight
	ofRowByBase
	// Curves of the height left in the strip: alone, times the strip's width, and times the row's length.
	ofStrip
	ofStripByWidth
	ofStripByRow
	// Curves of the length left on the sheet: times the sheet's height, and times the height of the row's top.
	ofSheetByHeight
	ofSheetByTop
	// Curves of the row's height, and of the strip's width.
	ofHeight
	ofWidth
	curves
)

//go:generate go test -run TestFitOutlook -fit -timeout 1h

// choiceOf places a search between 0, with few chains, and 1, with many. The more pieces
// there are to choose from, the likelier it is that one fills a gap.
func choiceOf(s *space) float64 {
	const few, many = 4, 100
	return min(max(math.Log(float64(len(s.siblings))/few)/math.Log(many/few), 0), 1)
}

// outlookFor blends the two fitted outlooks.
func outlookFor(choice float64) (o outlook) {
	for c := range o {
		for k := range o[c] {
			o[c][k] = (1-choice)*withFewChains[c][k] + choice*withManyChains[c][k]
		}
	}
	return o
}

// between returns the knot at or before a length, and the share of the way to the next.
func between(length float64) (knot int, share float64) {
	length = min(length, knots[len(knots)-1])
	for knots[knot+1] < length {
		knot++
	}
	return knot, (length - knots[knot]) / (knots[knot+1] - knots[knot])
}
