package paper

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cutplan/cutplan/internal/drawing"
)

// listing is a table on paper.
type listing struct {
	header []string
	widths []float64
	rows   [][]string
}

func (l listing) width() (sum float64) {
	for _, w := range l.widths {
		sum += w
	}
	return sum
}

// print sets as many rows as fit from top down, in as many columns as fit from left to right, and returns the rest.
func (r report) print(l listing, left, right, top, pitch float64) listing {
	line := func(x, y float64, bold bool, cells []string) {
		for i, cell := range cells {
			r.write(x, y, style{size: 2 * pitch, bold: bold, width: l.widths[i] - 1}, cell)
			x += l.widths[i]
		}
	}
	r.stroke(drawing.Ink)
	r.SetLineWidth(0.15)
	for x := left; x+l.width() <= right && len(l.rows) > 0; x += l.width() + gutter {
		line(x, top, true, l.header)
		r.Line(x, top+1, x+l.width()-1, top+1)
		for y := top + pitch + 0.5; y <= bodyBottom && len(l.rows) > 0; y += pitch {
			line(x, y, false, l.rows[0])
			l.rows = l.rows[1:]
		}
	}
	return l
}

// fitted returns the listing with its columns as wide as their text. Where that
// is more than most, the last one goes on in the rows below: no figure may be cut short.
func (l listing) fitted(most float64) listing {
	const letter, padding = 1.7, 1.5 // at the largest row height
	l.widths = make([]float64, len(l.header))
	for _, row := range slices.Concat([][]string{l.header}, l.rows) {
		for i, cell := range row {
			l.widths[i] = max(l.widths[i], letter*float64(utf8.RuneCountInString(cell))+padding)
		}
	}
	last, rows := len(l.widths)-1, l.rows
	l.widths[last] -= max(l.width()-most+padding, 0)
	l.rows = nil
	for _, row := range rows {
		row = slices.Clone(row)
		words := strings.Fields(row[last])
		row[last] = ""
		for _, word := range words {
			if row[last] != "" && letter*float64(utf8.RuneCountInString(row[last]+word))+padding > l.widths[last] {
				l.rows, row = append(l.rows, row), make([]string, len(row))
			}
			row[last] = strings.TrimSpace(row[last] + " " + word)
		}
		l.rows = append(l.rows, row)
	}
	return l
}
