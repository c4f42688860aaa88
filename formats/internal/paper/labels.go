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
	"github.com/cutplan/cutplan/internal/view/drawing"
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

// LabelSheets returns the names of the sheets that labels can be laid out for.
func LabelSheets() []string { return slices.Sorted(maps.Keys(labelSheets)) }

// label is lines of text, and a code to scan if there is one.
type label struct {
	code  string
	lines []labelLine
	// sketch holds the edges that are worked, as in [drawing.Piece.Sketch].
	sketch [][2]drawing.Point
}

type labelLine struct {
	text   string
	weight float64 // its share of the height
	style
}

// WriteLabels prints a label for each piece that is yet to come off, in that order, and for each remnant. A label
// leaves out its layout's place in the plan, which changes whenever a unit is put in.
func (o Options) WriteLabels(w io.Writer, job domain.Job, plan domain.Plan) error {
	s := labelSheets[cmp.Or(o.LabelSheet, "l7160")]
	p := o.newDocument(o.Say("Labels"), s.pageWidth, s.pageHeight)
	left := (s.pageWidth - float64(s.columns)*(s.width+s.gap) + s.gap) / 2
	top := (s.pageHeight - float64(s.rows)*s.height) / 2
	n, last := 0, map[domain.PieceID]domain.StockID{}
	for _, l := range plan.Layouts {
		for _, placement := range l.Placements {
			last[placement.Piece] = l.Stock
		}
	}
	for _, d := range drawing.Each(job, plan.Layouts, o.Language) {
		for _, l := range o.labelsOf(d, last) {
			if err := o.Cancel.Err(); err != nil {
				return err
			}
			place := n % (s.columns * s.rows)
			if n++; place == 0 {
				p.AddPage()
			}
			x, y := left+float64(place%s.columns)*(s.width+s.gap), top+float64(place/s.columns)*s.height
			if err := s.print(p, x, y, l); err != nil {
				return fmt.Errorf("the barcode of %s: %w", l.code, err)
			}
		}
	}
	return p.Output(w)
}

// labelsOf is given the last unit on which each piece is made. The label of a piece that broke is never wanted again.
func (o Options) labelsOf(d drawing.Drawing, last map[domain.PieceID]domain.StockID) (labels []label) {
	if d.Layout.State == domain.StatusCut {
		return nil
	}
	for _, piece := range d.Pieces {
		if o.Only == nil || o.Only[piece.Piece] && last[piece.Piece] == d.Unit.ID && piece.Remake == (piece.Item.Broken > 0) {
			labels = append(labels, o.pieceLabel(d, piece))
		}
	}
	for i, r := range d.Layout.Remnants {
		if r.Width > 0 && (o.Only == nil || len(labels) > 0) { // the rest of a roll stays on its core
			labels = append(labels, o.remnantLabel(d, i))
		}
	}
	return labels
}

func (o Options) pieceLabel(d drawing.Drawing, piece drawing.Piece) label {
	details := slices.Clone(piece.Details)
	if piece.Remake {
		details = append(details, o.Say("remake"))
	}
	if piece.Mirrored.Value {
		details = append(details, o.Say("mirrored"))
	}
	if piece.Item.Stack != "" {
		details = append(details, o.Say("stack %s", piece.Item.Stack))
	}
	if piece.HasGrain {
		details = append(details, o.Say("grain along %s", d.Length(piece.Item.Width)))
	}
	edges := piece.Edges
	if piece.Finished != "" {
		edges = o.Say("cut %s", d.Sides(piece.Item.CutSize())) + "; " + edges
	}
	spot := ""
	if piece.Place > 0 {
		spot = o.Say("Trolley %d, slot %d", piece.Place, piece.Slot)
	} else if piece.Slot > 0 {
		spot = o.Say("By hand, slot %d", piece.Slot)
	}
	// The id is printed once: as the name, if the piece has no other.
	id := string(piece.Piece)
	if piece.Item.Label == "" {
		id = ""
	}
	return label{scannable(string(piece.Piece)), []labelLine{
		{piece.Name(), 1.25, style{bold: true, whole: id == ""}},
		{piece.Ordered, 1.25, style{whole: true}},
		{spot, 1.25, style{bold: true, whole: true}},
		{strings.TrimSpace(d.MaterialName() + " " + piece.Item.Treatment), 1, style{whole: true}},
		{edges, 0.85, style{whole: true}},
		{strings.Join(details, ", "), 0.85, style{whole: true}},
		{id, 0.85, style{whole: true}},
		{fmt.Sprintf("%s, %s", o.Say("no. %d", piece.Number), d.Unit.ID), 0.85, style{}},
	}, piece.Sketch()}
}

func (o Options) remnantLabel(d drawing.Drawing, i int) label {
	r, id := d.Layout.Remnant(i), d.Unit.RemnantID(d.Layout, i)
	return label{scannable(string(id)), []labelLine{
		{o.Say("Remnant"), 1.25, style{bold: true}},
		{d.UnitSize(r), 1.25, style{whole: true}},
		{d.MaterialName(), 1, style{whole: true}},
		{string(cmp.Or(id, d.Unit.ID)), 0.85, style{whole: true}},
	}, nil}
}

func (s labelSheet) print(p document, x, y float64, l label) error {
	const barsShare, largest = 0.27, 12.0 // of the height; in points
	width, height := s.width-2*labelPadding, s.height-2*labelPadding
	x, y = x+labelPadding, y+labelPadding
	switch code, err := code128.Encode(l.code); {
	case l.code == "":
	case err == nil && s.width/float64(code.Bounds().Dx()+2*quietBars) >= minBar:
		bar := min(s.width/float64(code.Bounds().Dx()+2*quietBars), maxBar)
		p.bars(code, x+(width-bar*float64(code.Bounds().Dx()))/2, y+(1-barsShare)*height, bar, barsShare*height)
		height = (1-barsShare)*height - 0.5
	default: // too long for bars
		square, err := qr.Encode(l.code, qr.M, qr.Auto)
		if err != nil {
			return err
		}
		side := min(height, 0.3*width)
		dot := side / float64(square.Bounds().Dx())
		p.bars(square, x+width-side, y+(height-side)/2, dot, dot)
		width -= side + 3
	}
	lines, weight := p.fold(l.lines, width), 0.0
	for _, line := range lines {
		weight += line.weight
	}
	const sketchWidth = 9.0
	if l.sketch != nil {
		p.sketch(l.sketch, x+width-sketchWidth, y+0.3, sketchWidth, min(0.9*height*(lines[0].weight+lines[1].weight)/weight-0.8, 5.5))
	}
	for i, line := range lines {
		pitch := height * line.weight / weight
		if line.size, line.width = min(0.8*pitch*pointsPerMM, largest*line.weight), width; l.sketch != nil && i < 2 {
			line.width -= sketchWidth + 1.5
		}
		p.write(x, y+0.78*pitch, line.style, line.text)
		y += pitch
	}
	return nil
}

// sketch draws a piece with its front at the bottom, and its worked edges heavy.
func (d document) sketch(edges [][2]drawing.Point, x, y, width, height float64) {
	d.SetLineWidth(0.12)
	d.Rect(x, y, width, height, "D")
	d.SetLineWidth(0.7)
	for _, e := range edges {
		d.Line(x+width*e[0].X, y+height*(1-e[0].Y), x+width*e[1].X, y+height*(1-e[1].Y))
	}
}

// fold drops the empty lines, and breaks in two those that must stay whole and would be too small to read.
func (d document) fold(lines []labelLine, width float64) (folded []labelLine) {
	const smallest = 5.5 // points
	for _, line := range lines {
		if letters := []rune(line.text); line.whole && d.widthOf(style{size: smallest, bold: line.bold}, line.text) > width {
			middle := len(letters) / 2
			if space := slices.Index(letters[middle:], ' '); 0 <= space && space < middle/2 {
				middle += space
			}
			line.weight *= 0.7
			first := line
			first.text, line.text = string(letters[:middle]), strings.TrimSpace(string(letters[middle:]))
			folded = append(folded, first)
		}
		if line.text != "" {
			folded = append(folded, line)
		}
	}
	return folded
}

// scannable percent-encodes what is not ASCII, which a scanner that acts as a keyboard cannot type.
// The terminal undoes it.
func scannable(id string) string {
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

// bars draws a code as shapes, which stay sharp at any resolution. Each run of dark cells is one, and rows overlap, so that no seams show.
// They are measured in cells, which takes a third of the bytes that the library's rectangles do.
func (d document) bars(code barcode.Barcode, x, y, cellWidth, cellHeight float64) {
	const overlap = 0.05
	isDark := func(column, row int) bool {
		return column < code.Bounds().Dx() && color.GrayModel.Convert(code.At(column, row)).(color.Gray).Y == 0
	}
	_, pageHeight := d.GetPageSize()
	path := fmt.Appendf(nil, "q 0 g %.5f 0 0 %.5f %.2f %.2f cm\n", cellWidth*pointsPerMM, -cellHeight*pointsPerMM, x*pointsPerMM, (pageHeight-y)*pointsPerMM)
	height := fmt.Sprintf("%.2f", 1+overlap/cellHeight)
	for row := range code.Bounds().Dy() {
		for column := 0; column < code.Bounds().Dx(); column++ {
			from := column
			for isDark(column, row) {
				column++
			}
			if column > from {
				path = fmt.Appendf(path, "%d %d %d %s re\n", from, row, column-from, height)
			}
		}
	}
	d.RawWriteStr(string(path) + "f Q")
}
