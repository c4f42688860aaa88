package paper

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/boombuler/barcode"
	"github.com/boombuler/barcode/code128"
	"github.com/boombuler/barcode/qr"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/drawing"
)

// labelSheet is a page of labels, measured in millimetres.
type labelSheet struct {
	pageWidth, pageHeight float64
	columns, rows         int
	width, height         float64
	gap                   float64 // between columns; the labels are centred on the page
}

var labelSheets = map[string]labelSheet{
	"l7160":  {210, 297, 3, 7, 63.5, 38.1, 2.54},
	"l7163":  {210, 297, 2, 7, 99.1, 38.1, 2.54},
	"3474":   {210, 297, 3, 8, 70, 37, 0},
	"5160":   {215.9, 279.4, 3, 10, 66.675, 25.4, 3.175},
	"5163":   {215.9, 279.4, 2, 5, 101.6, 50.8, 4.7625},
	"100x50": {100, 50, 1, 1, 100, 50, 0},
}

const (
	labelPadding = 3.0
	// minBar is the narrowest bar that an office printer makes and a hand scanner reads.
	minBar, maxBar = 0.254, 0.5
	quietBars      = 10 // the empty space that a scanner needs at each end
)

// Labels says which labels to print, and on what. The zero value prints all, on the usual sheet.
type Labels struct {
	sheet string
	only  map[domain.PieceID]bool // nil: all
}

// LabelSheets returns the names of the sheets that labels can be laid out for.
func LabelSheets() []string { return slices.Sorted(maps.Keys(labelSheets)) }

// On returns the labels laid out for one of [LabelSheets].
func (run Labels) On(sheet string) *Labels { return &Labels{sheet, run.only} }

// Of returns the labels of just some pieces.
func (run Labels) Of(pieces []domain.PieceID) *Labels {
	run.only = map[domain.PieceID]bool{}
	for _, id := range pieces {
		run.only[id] = true
	}
	return &run
}

// Write prints a label for each piece that is yet to come off, in that order. A label
// leaves out its layout's place in the plan, which changes whenever a unit is put in.
func (run Labels) Write(w io.Writer, job domain.Job, plan domain.Plan) error {
	s := labelSheets[cmp.Or(run.sheet, "l7160")]
	p := newDocument("Labels", s.pageWidth, s.pageHeight)
	left := (s.pageWidth - float64(s.columns)*(s.width+s.gap) + s.gap) / 2
	top := (s.pageHeight - float64(s.rows)*s.height) / 2
	n := 0
	for _, d := range drawing.Of(job, plan.Layouts) {
		if d.Layout.State == domain.StatusCut {
			continue
		}
		for _, piece := range d.Pieces {
			if run.only != nil && !run.only[piece.Piece] {
				continue
			}
			place := n % (s.columns * s.rows)
			if n++; place == 0 {
				p.AddPage()
			}
			x, y := left+float64(place%s.columns)*(s.width+s.gap), top+float64(place/s.columns)*s.height
			if err := s.label(p, x, y, piece, fmt.Sprintf("%s, no. %d", d.Unit.ID, piece.Number)); err != nil {
				return fmt.Errorf("the barcode of %s: %w", piece.Piece, err)
			}
		}
	}
	return p.Output(w)
}

func (s labelSheet) label(p document, x, y float64, piece drawing.Piece, origin string) error {
	width, height := s.width-2*labelPadding, s.height-2*labelPadding
	x, y = x+labelPadding, y+labelPadding
	textHeight, content := 0.66*height, scannable(piece.Piece)

	code, err := code128.Encode(content)
	if err == nil && s.width/float64(code.Bounds().Dx()+2*quietBars) >= minBar {
		bar := min(s.width/float64(code.Bounds().Dx()+2*quietBars), maxBar)
		p.bars(code, x+(width-bar*float64(code.Bounds().Dx()))/2, y+textHeight+1, bar, height-textHeight-1)
	} else { // too long for bars
		square, err := qr.Encode(content, qr.M, qr.Auto)
		if err != nil {
			return err
		}
		side := min(height, 0.4*width)
		dot := side / float64(square.Bounds().Dx())
		p.bars(square, x+width-side, y+(height-side)/2, dot, dot)
		width -= side + 3
	}

	size, details := piece.Ordered, append([]string{string(piece.Piece)}, piece.Details...)
	if piece.Mirrored.Value {
		details = append(details, "mirrored")
	}
	if kind := strings.TrimSpace(piece.Item.Material + " " + piece.Item.Treatment); kind != "" {
		size += ", " + kind
	}
	if piece.Item.Stack != "" {
		details = append(details, "rack "+piece.Item.Stack)
	}
	if piece.Remake {
		details = append(details, "remake")
	}
	if piece.HasGrain {
		details = append(details, "grain along "+piece.Item.Width.String())
	}
	lines, shares := []string{piece.Name(), size, strings.Join(details, ", "), origin}, []float64{0.3, 0.28, 0.21, 0.21}
	if edges := piece.EdgeWords(); edges != "" {
		if piece.Finished() != "" {
			edges = "cut " + drawing.Size(piece.Item.CutSize()) + "; " + edges
		}
		lines, shares = slices.Insert(lines, 2, edges), []float64{0.25, 0.23, 0.18, 0.17, 0.17}
	}
	for i, line := range lines {
		y += shares[i] * textHeight
		p.write(x, y-0.2*shares[i]*textHeight, style{size: 0.72 * shares[i] * textHeight * pointsPerMM, bold: i == 0, width: width}, line)
	}
	return nil
}

// scannable percent-encodes what is not ASCII, which a scanner that acts as a keyboard cannot type.
// The terminal undoes it.
func scannable(id domain.PieceID) string {
	var text strings.Builder
	for _, b := range []byte(id) {
		if b > '~' {
			fmt.Fprintf(&text, "%%%02X", b)
		} else {
			text.WriteByte(b)
		}
	}
	return text.String()
}

// bars draws a code as shapes, which stay sharp at any resolution. Each run of dark cells is one, so that no seams show.
func (p document) bars(code barcode.Barcode, x, y, cellWidth, cellHeight float64) {
	isDark := func(column, row int) bool {
		return column < code.Bounds().Dx() && color.GrayModel.Convert(code.At(column, row)).(color.Gray).Y == 0
	}
	p.SetFillColor(0, 0, 0)
	for row := range code.Bounds().Dy() {
		for column := 0; column < code.Bounds().Dx(); column++ {
			from := column
			for isDark(column, row) {
				column++
			}
			if column > from {
				p.Rect(x+float64(from)*cellWidth, y+float64(row)*cellHeight, float64(column-from)*cellWidth, cellHeight, "F")
			}
		}
	}
}
