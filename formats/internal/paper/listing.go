package paper

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cutplan/cutplan/internal/view/drawing"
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

// frame is a part of a page.
type frame struct{ left, right, top, bottom float64 }

// block is rows of a listing that stand in one place.
type block struct {
	listing
	x, y, pitch float64
}

// flow lays listings out in frames, one after another, each in as many columns as fit. It also returns the rows that did not fit.
func flow(listings []listing, frames []frame, pitch float64) (blocks []block, rest []listing) {
	rest = slices.DeleteFunc(slices.Clone(listings), func(l listing) bool { return len(l.rows) == 0 })
	for _, f := range frames {
		for len(rest) > 0 {
			l, room := &rest[0], int((f.bottom-f.top-0.5)/pitch)-1
			columns := max(int((f.right-f.left+gutter+0.01)/(l.width()+gutter)), 1)
			rows := min((len(l.rows)+columns-1)/columns, room)
			if rows < min(2, len(l.rows)) && rows == room {
				break
			}
			for i := 0; i < columns && len(l.rows) > 0; i++ {
				n := min(rows, len(l.rows))
				blocks = append(blocks, block{listing{l.header, l.widths, l.rows[:n]}, f.left + float64(i)*(l.width()+gutter), f.top, pitch})
				l.rows = l.rows[n:]
			}
			if f.top += pitch*float64(rows+1) + gutter; len(l.rows) == 0 {
				rest = rest[1:]
			}
		}
	}
	return blocks, rest
}

func (b block) bottom() float64 { return b.y + b.pitch*float64(len(b.rows)+1) + 0.5 }

func (d document) print(blocks []block) {
	d.stroke(drawing.Ink)
	d.SetLineWidth(0.15)
	for _, b := range blocks {
		line := func(y float64, bold bool, cells []string) {
			x := b.x
			for i, cell := range cells {
				d.write(x, y, style{size: 2 * b.pitch, bold: bold, width: b.widths[i] - 1}, cell)
				x += b.widths[i]
			}
		}
		y := b.y + 0.75*b.pitch
		line(y, true, b.header)
		d.Line(b.x, y+1, b.x+b.width()-1, y+1)
		for i, row := range b.rows {
			line(y+0.5+b.pitch*float64(i+1), false, row)
		}
	}
}

// letterWidth is the width of a digit, in millimetres, at the smallest size that a table may use.
const letterWidth, cellPadding = 1.45, 2.5

func widthFor(text string) float64 {
	return letterWidth*float64(utf8.RuneCountInString(text)) + cellPadding
}

// measured returns the listing with its columns as wide as their text.
func (l listing) measured() listing {
	l.widths = make([]float64, len(l.header))
	for _, row := range slices.Concat([][]string{l.header}, l.rows) {
		for i, cell := range row {
			l.widths[i] = max(l.widths[i], widthFor(cell))
		}
	}
	return l
}

// stretched fits a listing to a width. The column with the index names takes up the difference, as far as it can.
func (l listing) stretched(names int, width float64) listing {
	const least = 12
	l = l.measured()
	l.widths[names] = max(l.widths[names]+width-l.width(), least)
	for i, share := 0, min(width/l.width(), 1); i < len(l.widths); i++ {
		l.widths[i] *= share
	}
	return l
}

// wrapped returns the listing no wider than most. A list in the last column goes on in the rows below: no figure may be cut short.
func (l listing) wrapped(most float64) listing {
	l = l.measured()
	last, rows := len(l.widths)-1, l.rows
	l.widths[last] -= max(l.width()-most, 0)
	l.rows = nil
	for _, row := range rows {
		row = slices.Clone(row)
		words := strings.SplitAfter(row[last], "; ")
		row[last] = ""
		for _, word := range words {
			if row[last] != "" && widthFor(row[last]+word)-letterWidth > l.widths[last] {
				l.rows, row = append(l.rows, row), make([]string, len(row))
			}
			row[last] += word
		}
		l.rows = append(l.rows, row)
	}
	return l
}
