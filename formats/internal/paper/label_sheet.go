package paper

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/view/drawing"
)

// LabelSheet is a page of labels, measured in millimetres.
type LabelSheet struct {
	pageWidth, pageHeight float64
	columns, rows         int
	width, height         float64
	gap                   float64 // between columns; the labels are centred on the page
}

var labelSheets = map[string]LabelSheet{
	"l7160": {210, 297, 3, 7, 63.5, 38.1, 2.54},
	"l7163": {210, 297, 2, 7, 99.1, 38.1, 2.54},
	"3474":  {210, 297, 3, 8, 70, 37, 0},
	"5160":  {215.9, 279.4, 3, 10, 66.675, 25.4, 3.175},
	"5163":  {215.9, 279.4, 2, 5, 101.6, 50.8, 4.7625},
}

const (
	labelPadding = 3.0
	// minBar is the narrowest bar that an office printer makes and a hand scanner reads.
	minBar, maxBar = 0.254, 0.5
	quietBars      = 10 // the empty space that a scanner needs at each end
)

// rollOf returns the page of a roll, which is one label.
func rollOf(width, height float64) LabelSheet {
	return LabelSheet{width, height, 1, 1, width, height, 0}
}

// ParseLabelSheet takes the name of a sheet, or the size of the labels on a roll, such as 100x50.
func ParseLabelSheet(name string) (LabelSheet, error) {
	const least, most = 20, 300
	var width, height float64
	if _, err := fmt.Sscanf(strings.Replace(name, "x", " ", 1)+";", "%g %g;", &width, &height); err == nil && min(width, height) >= least && max(width, height) <= most {
		return rollOf(width, height), nil
	} else if s, known := labelSheets[name]; known {
		return s, nil
	}
	return LabelSheet{}, fmt.Errorf("%.40q is not one of %s, nor a size in mm such as 100x50", name, strings.Join(slices.Sorted(maps.Keys(labelSheets)), ", "))
}

// surface is what a label is printed on, in millimetres from its top left corner.
type surface interface {
	widthOf(s style, text string) float64
	write(x, baseline float64, s style, text string)
	sketch(edges [][2]drawing.Point, x, y, width, height float64)
	// barcode draws a code as Code 128, centred in a box with room to spare at its ends, unless its bars would be too thin.
	barcode(code string, x, y, width, height float64) (drawn bool)
	qrCode(code string, x, y, side float64) error
}

func (s LabelSheet) print(p surface, x, y float64, l labelContent) error {
	const barsShare, largest = 0.27, 12.0 // of the height; in points
	width, height := s.width-2*labelPadding, s.height-2*labelPadding
	x, y = x+labelPadding, y+labelPadding
	switch {
	case l.code == "":
	case p.barcode(l.code, x-labelPadding, y+(1-barsShare)*height, s.width, barsShare*height):
		height = (1-barsShare)*height - 0.5
	default:
		side := min(height, 0.3*width)
		if err := p.qrCode(l.code, x+width-side, y+(height-side)/2, side); err != nil {
			return fmt.Errorf("the barcode of %s: %w", l.code, err)
		}
		width -= side + 3
	}
	lines, weight := wrapLines(p, l.lines, width), 0.0
	for _, line := range lines {
		weight += line.weight
	}
	const sketchWidth, sketchHeight = 9.0, 5.5
	sketchEnd := y
	if l.sketch != nil {
		p.sketch(l.sketch, x+width-sketchWidth, y+0.3, sketchWidth, min(sketchHeight, 0.3*height))
		sketchEnd += min(sketchHeight, 0.3*height)
	}
	for _, line := range lines {
		pitch := height * line.weight / weight
		if line.size, line.width = min(0.8*pitch*pointsPerMM, largest*line.weight), width; y < sketchEnd {
			line.width -= sketchWidth + 1.5
		}
		p.write(x, y+0.78*pitch, line.style, line.text)
		y += pitch
	}
	return nil
}

// wrapLines drops the empty lines. It breaks a line in two if the line may not be cut short, and would be too small to read.
func wrapLines(p surface, lines []labelLine, width float64) (wrapped []labelLine) {
	const smallest = 5.5 // points
	for _, line := range lines {
		if letters := []rune(line.text); line.whole && p.widthOf(style{size: smallest, bold: line.bold}, line.text) > width {
			middle := len(letters) / 2
			if space := slices.Index(letters[middle:], ' '); 0 <= space && space < middle/2 {
				middle += space
			}
			line.weight *= 0.7
			first := line
			first.text, line.text = string(letters[:middle]), strings.TrimSpace(string(letters[middle:]))
			wrapped = append(wrapped, first)
		}
		if line.text != "" {
			wrapped = append(wrapped, line)
		}
	}
	return wrapped
}
