// Package paper writes plans for people to read: drawings, reports and labels.
package paper

import (
	"io"
	"time"

	"codeberg.org/go-pdf/fpdf"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/cancel"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// Options say how papers are printed. The zero value prints in English, and all labels on the usual sheet.
type Options struct {
	words.Language
	// Font, if set, prints the letters that the papers' own font lacks.
	Font *Font
	// LabelSheet, if set, replaces the default sheet or roll.
	LabelSheet LabelSheet
	// These are as in formats.Labels.
	Lines     domain.LabelLines
	Customers map[domain.OrderID]string
	DPI       int
	Units     []domain.Stock
	// Only, if set, holds the pieces whose labels are printed.
	Only   map[domain.PieceID]bool
	Cancel cancel.Check
}

const pointsPerMM = 72 / 25.4

// document is a PDF measured in millimetres.
type document struct {
	*fpdf.Fpdf
	Options
	// widths caches the width of each letter, in thousandths of the font size. The library measures only in the font that is set, and
	// adds to the page whenever a font is set.
	widths map[letter]int
}

type letter struct {
	rune
	bold, extra bool
}

func (o Options) newDocument(title string, width, height float64) document {
	pdf := fpdf.NewCustom(&fpdf.InitType{OrientationStr: "P", UnitStr: "mm", Size: fpdf.SizeType{Wd: width, Ht: height}})
	d := document{pdf, o, map[letter]int{}}
	d.addFonts()
	pdf.SetAutoPageBreak(false, 0)
	pdf.SetTitle(title, true)
	pdf.SetCreator("cutplan", true)
	// With no date and a fixed order, the same plan gives the same bytes, and so the same ETag.
	pdf.SetCreationDate(time.Unix(0, 0).UTC())
	pdf.SetModificationDate(time.Unix(0, 0).UTC())
	pdf.SetCatalogSort(true)
	return d
}

// style is how a line of text is set.
type style struct {
	size  float64 // in points
	bold  bool
	align float64 // 0 to start at x, 0.5 to centre on it, 1 to end at it
	// If width is above 0, longer text is set smaller. Unless it must stay whole, it is cut short once that is too small.
	width float64
	whole bool
}

// leastShrink is the share of its size down to which text is set smaller, before it is cut short.
const leastShrink = 0.75

// fitted returns a text and its style as they are set within the style's width.
func fitted(p surface, s style, text string) (style, string) {
	width := p.widthOf(s, text)
	if s.width > 0 && width > s.width {
		shrink := s.width / width
		if !s.whole {
			shrink = max(shrink, leastShrink)
		}
		s.size, width = s.size*shrink, width*shrink
	}
	for letters := []rune(text); s.width > 0 && len(letters) > 1 && width > s.width+0.01; width = p.widthOf(s, text) {
		letters = letters[:max(min(len(letters)-1, int(float64(len(letters))*s.width/width)+1), 1)]
		text = string(letters) + "…"
	}
	return s, text
}

func (d document) write(x, baseline float64, s style, text string) {
	if s, text = fitted(d, s, text); s.align > 0 {
		x -= s.align * d.widthOf(s, text)
	}
	for _, r := range d.runsOf(text) {
		d.setFont(s, r)
		d.Text(x, baseline, r.text)
		x += d.GetStringWidth(r.text)
	}
}

func (d document) widthOf(s style, text string) (width float64) {
	for _, r := range d.runsOf(text) {
		units := 0
		for _, c := range r.text {
			l := letter{c, s.bold, r.extra}
			if _, known := d.widths[l]; !known {
				d.setFont(s, r)
				d.widths[l] = d.GetStringSymbolWidth(string(c))
			}
			units += d.widths[l]
		}
		width += float64(units) * (s.size / pointsPerMM) / 1000
	}
	return width
}

// Output writes the document, unless it was cancelled and so may lack pages.
func (d document) Output(w io.Writer) error {
	if err := d.Cancel.Err(); err != nil {
		return err
	}
	return d.Fpdf.Output(w)
}

func (d document) cancelled() bool { return d.Cancel.Err() != nil }

func (d document) fill(c drawing.Colour)   { d.SetFillColor(c[0], c[1], c[2]) }
func (d document) stroke(c drawing.Colour) { d.SetDrawColor(c[0], c[1], c[2]) }
