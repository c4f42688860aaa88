package paper

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode"

	"github.com/boombuler/barcode/qr"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// zebra is one label in ZPL, the language of Zebra printers.
type zebra struct {
	bytes.Buffer
	dotsPerMM float64
}

// ^ and ~ begin commands anywhere, so users' text never holds them. A barcode has escapes of its own.
var (
	asFieldData = strings.NewReplacer("^", "_5E", "~", "_7E", "_", "_5F", `\`, "_5C")
	asBarData   = strings.NewReplacer("^", "><", ">", ">0", "~", ">=")
)

// WriteZPL prints the labels on a Zebra printer.
func (o Options) WriteZPL(w io.Writer, job domain.Job, plan domain.Plan) error {
	s := cmp.Or(o.LabelSheet, rollOf(100, 50))
	z := &zebra{dotsPerMM: math.Round(float64(cmp.Or(o.DPI, 203)) / 25.4)}
	for l := range o.labels(job, plan) {
		fmt.Fprintf(z, "^XA^CI28^PW%d^LL%d^LH0,0\n", z.dots(s.width), z.dots(s.height))
		err := s.print(z, 0, 0, l)
		if z.WriteString("^XZ\n"); err == nil {
			_, err = z.WriteTo(w)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (z *zebra) dots(mm float64) int { return int(math.Round(mm * z.dotsPerMM)) }

// widthOf is an upper estimate for the printer's own font, which is bold and narrow.
func (*zebra) widthOf(s style, text string) (width float64) {
	for _, r := range text {
		switch {
		case r > unicode.MaxLatin1 && !unicode.In(r, unicode.Latin, unicode.Cyrillic, unicode.Greek), strings.ContainsRune("MWmw@%×+-=<>~^", r):
			width += 0.95
		case strings.ContainsRune(" .,:;'!|/()fijltI", r):
			width += 0.33
		case unicode.IsUpper(r):
			width += 0.63
		default:
			width += 0.52
		}
	}
	return width * s.size / pointsPerMM
}

func (z *zebra) write(x, baseline float64, s style, text string) {
	s, text = fitted(z, s, text)
	size := max(int(s.size/pointsPerMM*z.dotsPerMM), 10) // the least that the font has
	fmt.Fprintf(z, "^FT%d,%d^A0N,%d,%[3]d^FH^FD%s^FS\n", z.dots(x), z.dots(baseline), size, asFieldData.Replace(text))
}

func (z *zebra) sketch(edges [][2]drawing.Point, x, y, width, height float64) {
	const heavy = 0.7
	fmt.Fprintf(z, "^FO%d,%d^GB%d,%d,1^FS\n", z.dots(x), z.dots(y), z.dots(width), z.dots(height))
	for _, e := range edges {
		left, top := x+width*min(e[0].X, e[1].X)-heavy/2, y+height*(1-max(e[0].Y, e[1].Y))-heavy/2
		fmt.Fprintf(z, "^FO%d,%d^GB%d,%d,%d^FS\n", z.dots(left), z.dots(top), z.dots(width*math.Abs(e[0].X-e[1].X)+heavy), z.dots(height*math.Abs(e[0].Y-e[1].Y)+heavy), z.dots(heavy))
	}
}

func (z *zebra) barcode(code string, x, y, width, height float64) bool {
	bars := 11*(len(code)+2) + 13 // with the start, the check and the stop
	bar := min(z.dots(width)/(bars+2*quietBars), z.dots(maxBar))
	if bar < z.dots(minBar) {
		return false
	}
	fmt.Fprintf(z, "^FO%d,%d^BY%d^BCN,%d,N,N,N^FD>:%s^FS\n", z.dots(x)+(z.dots(width)-bar*bars)/2, z.dots(y), bar, z.dots(height), asBarData.Replace(code))
	return true
}

func (z *zebra) qrCode(code string, x, y, side float64) error {
	const largestCell, printersMargin = 10, 10       // in dots; the printer sets the code that much lower than it is told
	square, err := qr.Encode(code, qr.M, qr.Unicode) // for its size, which the printer's does not exceed
	if err == nil {
		cell := min(max(z.dots(side)/square.Bounds().Dx(), 1), largestCell)
		fmt.Fprintf(z, "^FO%d,%d^BY2,3,10^BQN,2,%d^FH^FDMA,%s^FS\n", z.dots(x), max(z.dots(y)-printersMargin, 0), cell, asFieldData.Replace(code))
	}
	return err
}
