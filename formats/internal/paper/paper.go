// Package paper writes plans for people to read: drawings, reports and labels.
package paper

import (
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/text/unicode/norm"

	"github.com/cutplan/cutplan/internal/drawing"
)

const pointsPerMM = 72 / 25.4

// document is a PDF measured in millimetres, in a font that has Latin, Greek and Cyrillic letters.
type document struct{ *fpdf.Fpdf }

func newDocument(title string, width, height float64) document {
	pdf := fpdf.NewCustom(&fpdf.InitType{OrientationStr: "P", UnitStr: "mm", Size: fpdf.SizeType{Wd: width, Ht: height}})
	pdf.AddUTF8FontFromBytes("go", "", goregular.TTF)
	pdf.AddUTF8FontFromBytes("go", "B", gobold.TTF)
	pdf.SetAutoPageBreak(false, 0)
	pdf.SetTitle(printable(title), true)
	pdf.SetCreator("cutplan", true)
	// With no date and a fixed order, the same plan gives the same bytes, and so the same ETag.
	pdf.SetCreationDate(time.Unix(0, 0).UTC())
	pdf.SetModificationDate(time.Unix(0, 0).UTC())
	pdf.SetCatalogSort(true)
	return document{pdf}
}

// style is how a line of text is set.
type style struct {
	size  float64 // in points
	bold  bool
	align float64 // 0 to start at x, 0.5 to centre on it, 1 to end at it
	width float64 // if above 0, longer text is cut short
}

func (p document) write(x, baseline float64, s style, text string) {
	if s.bold {
		p.SetFont("go", "B", s.size)
	} else {
		p.SetFont("go", "", s.size)
	}
	text = printable(text)
	for letters := []rune(text); s.width > 0 && len(letters) > 1 && p.GetStringWidth(text) > s.width; {
		letters = letters[:len(letters)-1]
		text = string(letters) + "…"
	}
	p.Text(x-s.align*p.GetStringWidth(text), baseline, text)
}

func (p document) fill(c drawing.Colour)   { p.SetFillColor(c[0], c[1], c[2]) }
func (p document) stroke(c drawing.Colour) { p.SetDrawColor(c[0], c[1], c[2]) }

var font = sync.OnceValue(func() *sfnt.Font {
	f, _ := sfnt.Parse(goregular.TTF) // it is compiled in
	return f
})

// printable replaces a letter that the font lacks by its base letter, or else by a question mark.
func printable(text string) string {
	has := func(r rune) bool {
		glyph, err := font().GlyphIndex(nil, r)
		return err == nil && glyph != 0
	}
	return strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf || has(r) {
			return r
		}
		if base, _ := utf8.DecodeRuneInString(norm.NFKD.String(string(r))); has(base) {
			return base
		}
		return '?'
	}, norm.NFC.String(text))
}
