package paper

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/label"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// labelContent is what one label shows: lines of text, and a code to scan if there is one.
type labelContent struct {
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

// WriteLabels prints the labels as a PDF.
func (o Options) WriteLabels(w io.Writer, job domain.Job, plan domain.Plan) error {
	s := cmp.Or(o.LabelSheet, labelSheets["l7160"])
	p := o.newDocument(o.Say("Labels"), s.pageWidth, s.pageHeight)
	p.SetCompression(s.columns*s.rows > 1) // the library takes a megabyte to compress each page, however small
	left := (s.pageWidth - float64(s.columns)*(s.width+s.gap) + s.gap) / 2
	top := (s.pageHeight - float64(s.rows)*s.height) / 2
	n := 0
	for l := range o.labels(job, plan) {
		place := n % (s.columns * s.rows)
		if n++; place == 0 {
			p.AddPage()
		}
		x, y := left+float64(place%s.columns)*(s.width+s.gap), top+float64(place/s.columns)*s.height
		if err := cmp.Or(o.Cancel.Err(), s.print(p, x, y, l)); err != nil {
			return err
		}
	}
	return p.Output(w)
}

// labels yields a label for each of o.Units, and then for each piece and remnant that is yet to come off, in that order. A label
// leaves out its layout's place in the plan, which changes whenever a layout is inserted.
func (o Options) labels(job domain.Job, plan domain.Plan) iter.Seq[labelContent] {
	return func(yield func(labelContent) bool) {
		for _, unit := range o.Units {
			if !yield(o.unitLabel(notation.For(job, o.Language), unit, unit.ID)) {
				return
			}
		}
		last := map[domain.PieceID]domain.StockID{}
		for _, l := range plan.Layouts {
			for _, placement := range l.Placements {
				last[placement.Piece] = l.Stock
			}
		}
		for _, d := range drawing.Each(job, plan.Layouts, o.Language) {
			for _, l := range o.labelsOf(d, last) {
				if !yield(l) {
					return
				}
			}
		}
	}
}

// labelsOf returns the labels of one layout. last holds the last unit on which each piece is made: a reprint is only for that copy
// of the piece, and not for a copy that broke.
func (o Options) labelsOf(d drawing.Drawing, last map[domain.PieceID]domain.StockID) (labels []labelContent) {
	if d.Layout.State == domain.StatusCut {
		return nil
	}
	for _, piece := range d.Pieces {
		isLatest := last[piece.Piece] == d.Unit.ID && piece.Remake == (piece.Item.Broken > 0)
		if o.Only == nil || o.Only[piece.Piece] && isLatest {
			labels = append(labels, labelContent{scannable(string(piece.Piece)), o.linesOf(label.Piece{Piece: piece, On: d, Customers: o.Customers}), piece.Sketch()})
		}
	}
	for i, r := range d.Layout.Remnants {
		if r.Width > 0 && (o.Only == nil || len(labels) > 0) { // the rest of a roll stays on its core
			remnant := d.Layout.Remnant(i)
			remnant.ID, remnant.Material, remnant.Thickness = d.Unit.RemnantID(d.Layout, i), d.Unit.Material, d.Unit.Thickness
			labels = append(labels, o.unitLabel(d.Notation, remnant, cmp.Or(remnant.ID, d.Unit.ID)))
		}
	}
	return labels
}

func (o Options) linesOf(p label.Piece) (lines []labelLine) {
	if o.Lines != "" {
		for i, text := range p.Fill(o.Lines) {
			lines = append(lines, labelLine{text, 1.25, style{bold: i == 0, whole: true}})
		}
		return lines
	}
	trolley := ""
	if p.Place > 0 {
		trolley = o.Say("Trolley %d, slot %d", p.Place, p.Slot)
	} else if p.Slot > 0 {
		trolley = o.Say("By hand, slot %d", p.Slot)
	}
	// The id is printed once: as the name, if the piece has no other.
	id := string(p.Piece.Piece)
	if p.Item.Label == "" {
		id = ""
	}
	return []labelLine{
		{p.Name(), 1.25, style{bold: true, whole: id == ""}},
		{p.Ordered, 1.25, style{whole: true}},
		{trolley, 1.25, style{bold: true, whole: true}},
		{strings.TrimSpace(p.On.MaterialName() + " " + p.Item.Treatment), 1, style{whole: true}},
		{p.Item.Fields.String(), 1, style{}},
		{p.EdgeWork(), 0.85, style{whole: true}},
		{p.Notes(), 0.85, style{whole: true}},
		{id, 0.85, style{whole: true}},
		{fmt.Sprintf("%s, %s", o.Say("no. %d", p.Number), p.On.Unit.ID), 0.85, style{}},
	}
}

// unitLabel returns the label of a stock unit. The id to print is given apart, since a remnant's id may not be known yet.
func (o Options) unitLabel(n notation.Notation, unit domain.Stock, id domain.StockID) labelContent {
	kind := ""
	if unit.Remnant {
		kind = o.Say("Remnant")
	}
	return labelContent{scannable(string(unit.ID)), []labelLine{
		{kind, 1.25, style{bold: true}},
		{n.UnitSize(unit), 1.25, style{whole: true}},
		{n.Material(unit.Material, unit.Thickness), 1, style{whole: true}},
		{unit.Location, 1.25, style{bold: true, whole: true}},
		{string(id), 0.85, style{whole: true}},
	}, nil}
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
