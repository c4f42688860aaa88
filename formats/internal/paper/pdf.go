package paper

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"codeberg.org/go-pdf/fpdf"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/drawing"
)

// The measures of a page, in millimetres: A4.
const (
	pageWidth, pageHeight = 210.0, 297.0
	margin                = 12.0
	bodyTop               = 27.0
	bodyBottom            = pageHeight - 13
	bodyWidth             = pageWidth - 2*margin
	drawingHeight         = 137.0
	gutter                = 4.0
	// Rows shrink from the one height to the other, to keep a layout on one page.
	rowHeight, minRowHeight = 4.2, 2.6
)

var (
	titleStyle = style{size: 15, bold: true, width: bodyWidth}
	textStyle  = style{size: 9, width: bodyWidth}
)

// report is the papers for the machine: a summary, and then a page for each layout.
type report struct {
	document
	job    domain.Job
	words  drawing.Words
	footer string
}

// WritePDF writes a summary, and a page for each layout.
func WritePDF(w io.Writer, job domain.Job, plan domain.Plan) error {
	words := drawing.WordsOf(job)
	r := report{newDocument(words.Doing+" plan", pageWidth, pageHeight), job, words, headline(job, plan)}
	groups := groupsOf(job, drawing.Of(job, plan.Layouts))
	r.summary(plan, groups)
	for _, g := range groups {
		r.layout(g)
	}
	return r.Output(w)
}

func (r report) page(title, subtitle string) {
	r.AddPage()
	r.write(margin, 16, titleStyle, title)
	r.write(margin, 22, textStyle, subtitle)
	r.write(margin, pageHeight-7, style{size: 7, width: bodyWidth - 20}, r.footer)
	r.write(pageWidth-margin, pageHeight-7, style{size: 7, align: 1}, fmt.Sprintf("Page %d", r.PageNo()))
}

func (r report) summary(plan domain.Plan, groups []group) {
	layouts := listing{[]string{"Layouts", "Count", "Stock", "Size", "Material", "Pieces", capital(r.words.Waste), "State"}, []float64{22, 12, 45, 35, 26, 13, 18, 15}, nil}
	index := r.job.Index()
	for _, g := range groups {
		waste := index.Totals([]domain.Layout{g.Layout}, 0).WastePercent()
		layouts.rows = append(layouts.rows, []string{
			g.spans(), strconv.Itoa(len(g.numbers)), g.stock(), g.Size(),
			g.Unit.Material, strconv.Itoa(len(g.Pieces)), fmt.Sprintf("%.1f%%", waste), string(g.Layout.State),
		})
	}
	if plan.Version == 0 {
		layouts.header[len(layouts.header)-1] = ""
	}
	for first := true; first || len(layouts.rows) > 0; first = false {
		r.page(r.words.Doing+" plan", r.footer)
		layouts = r.print(layouts, margin, pageWidth, bodyTop+6, rowHeight)
	}
	edges := listing{[]string{"Edge, and its length"}, []float64{bodyWidth}, nil}
	for _, line := range drawing.EdgeTotals(r.job, plan) {
		edges.rows = append(edges.rows, []string{line})
	}
	for len(edges.rows) > 0 {
		r.page("Edges", "Lengths are finished ones, with no overhang. The drawings show these edges as thick brown lines.")
		edges = r.print(edges, margin, pageWidth, bodyTop+6, rowHeight)
	}
	unplaced := listing{[]string{"Piece", "Reason", "Detail"}, []float64{40, 22, 124}, nil}
	for _, u := range plan.Unplaced {
		unplaced.rows = append(unplaced.rows, []string{string(u.Piece), string(u.Reason), u.Detail})
	}
	for len(unplaced.rows) > 0 {
		r.page("Unplaced pieces", "This plan does not make them.")
		unplaced = r.print(unplaced, margin, pageWidth, bodyTop+6, rowHeight)
	}
}

func (r report) layout(g group) {
	title := g.name() + ": " + g.Title
	facts := []string{g.Guide}
	if len(g.numbers) > 1 {
		title = fmt.Sprintf("%s: %s %d× %s", g.name(), g.Verb, len(g.numbers), strings.TrimPrefix(g.Title, string(g.Unit.ID)+", "))
		facts = append(facts, "Stock: "+g.stock()+".")
	}
	if g.Layout.Frozen() {
		title += " (" + string(g.Layout.State) + ")"
	}
	if len(g.Defects) > 0 {
		facts = append(facts, fmt.Sprintf("Defects, in red: %d.", len(g.Defects)))
	}
	r.page(title, strings.Join(facts, " "))
	top := bodyTop + r.draw(g) + 7

	pieces := listing{[]string{"No.", "Piece", "Label", "Size", g.Holder}, []float64{7, 30, 30, 22, 13}, nil}
	if g.Side != nil { // three sides, and a short number
		pieces.widths[3], pieces.widths[4] = 31, 8
	}
	for _, p := range g.Pieces {
		id := string(p.Piece)
		if len(g.numbers) > 1 {
			id = string(domain.ItemOf(p.Piece))
		}
		if p.Remake {
			id += ", remake"
		}
		pieces.rows = append(pieces.rows, []string{strconv.Itoa(p.Number), id, p.Item.Label, p.Size, p.Holder})
	}
	cuts := listing{header: g.Columns}
	for _, step := range g.Steps {
		cuts.rows = append(cuts.rows, step.Cells)
	}
	beside := bodyWidth - pieces.width() - gutter
	cuts = cuts.fitted(beside)
	columns := int((beside + gutter) / (cuts.width() + gutter))
	rows := max(len(pieces.rows), (len(cuts.rows)+columns-1)/columns)
	pitch := max(min((bodyBottom-top-1)/float64(rows), rowHeight), minRowHeight)
	for middle := margin + pieces.width() + gutter; ; top = bodyTop + 6 {
		pieces, cuts = r.print(pieces, margin, middle, top, pitch), r.print(cuts, middle, pageWidth-margin, top, pitch)
		if len(pieces.rows)+len(cuts.rows) == 0 {
			return
		}
		r.page(title, "Continued.")
	}
}

// draw sets the drawing at the top of the page, and returns its height.
func (r report) draw(g group) float64 {
	d := g.Drawing
	scale := min(bodyWidth/d.Width, drawingHeight/d.Height)
	height := scale * d.Height
	at := func(p drawing.Point) fpdf.PointType {
		return fpdf.PointType{X: margin + scale*p.X, Y: bodyTop + height - scale*p.Y}
	}
	polygon := func(s drawing.Shape, c drawing.Colour) {
		r.fill(c)
		r.polygon(s, at)
		r.caption(s.Caption, scale, at)
	}
	r.stroke(drawing.Ink)
	r.SetLineWidth(0.15)
	for _, f := range d.Figures() {
		if len(g.numbers) > 1 && f.Kind == "piece" && f.Piece.Item.Label == "" && len(f.Caption.Lines) > 1 { // the copy's number differs among the layouts
			f.Caption.Lines[1], _, _ = strings.Cut(f.Caption.Lines[1], "~")
		}
		polygon(f.Shape, f.Fill)
	}
	for _, note := range d.Notes {
		r.caption(note, scale, at)
	}
	r.lines(d.Bands(), drawing.Band, 0.6, at)
	r.lines(d.Marks(), drawing.Mark, 0.15, at)
	r.stroke(drawing.Ink)
	ends := make([][2]fpdf.PointType, len(d.Cuts))
	for i, c := range d.Cuts {
		ends[i] = [2]fpdf.PointType{at(c.Ends[0]), at(c.Ends[1])}
		r.Line(ends[i][0].X, ends[i][0].Y, ends[i][1].X, ends[i][1].Y)
	}
	if len(d.Steps) == len(d.Cuts) {
		r.numberCuts(ends)
	}
	r.stroke(drawing.Defect)
	r.SetLineWidth(0.4)
	for _, defect := range d.Defects {
		polygon(defect, drawing.Defect)
		if centre, radius, needed := d.Ring(defect); needed {
			r.Circle(at(centre).X, at(centre).Y, scale*radius, "D")
		}
	}
	return height
}

func (r report) lines(lines [][]drawing.Point, colour drawing.Colour, width float64, at func(drawing.Point) fpdf.PointType) {
	r.stroke(colour)
	r.SetLineWidth(width)
	for _, line := range lines {
		r.MoveTo(at(line[0]).XY())
		for _, p := range line[1:] {
			r.LineTo(at(p).XY())
		}
		r.DrawPath("D")
	}
}

func (r report) polygon(s drawing.Shape, at func(drawing.Point) fpdf.PointType) {
	for _, ring := range s.Rings() {
		r.MoveTo(at(ring[0]).XY())
		for _, p := range ring[1:] {
			r.LineTo(at(p).XY())
		}
		r.ClosePath()
	}
	r.DrawPath("FD*") // by the even-odd rule, which leaves holes open
}

func (r report) caption(c drawing.Caption, scale float64, at func(drawing.Point) fpdf.PointType) {
	size := c.Size * scale
	for i, line := range c.Lines {
		centre := at(c.Line(i))
		r.TransformBegin()
		if c.Turned {
			r.TransformRotate(90, centre.X, centre.Y)
		}
		r.write(centre.X, centre.Y+0.35*size, style{size: size * pointsPerMM, bold: i == 0, align: 0.5}, line)
		r.TransformEnd()
	}
}

// numberCuts puts each cut's number on it, at the first spot that no other number covers.
func (r report) numberCuts(ends [][2]fpdf.PointType) {
	const radius, maxNumbered = 1.5, 150 // more would hide the drawing, and the table has them all
	if len(ends) > maxNumbered {
		return
	}
	var taken []fpdf.PointType
	for i, e := range ends {
		var spot fpdf.PointType
		for _, along := range []float64{0.15, 0.85, 0.3, 0.7, 0.5} { // captions are in the middle
			spot = fpdf.PointType{X: e[0].X + along*(e[1].X-e[0].X), Y: e[0].Y + along*(e[1].Y-e[0].Y)}
			if !slices.ContainsFunc(taken, func(p fpdf.PointType) bool { return math.Hypot(p.X-spot.X, p.Y-spot.Y) < 2*radius }) {
				break
			}
		}
		taken = append(taken, spot)
		r.SetFillColor(255, 255, 255)
		r.Circle(spot.X, spot.Y, radius, "FD")
		r.write(spot.X, spot.Y+0.65, style{size: 5, align: 0.5}, strconv.Itoa(i+1))
	}
}
