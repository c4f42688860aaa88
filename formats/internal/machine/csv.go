// Package machine writes plans for other programs and for machines to read.
package machine

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/spreadsheet"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// placing is how the pieces of one process are placed: its own columns, and what fills them.
type placing struct {
	columns []string
	cells   func(drawing.Piece) []string
}

var (
	rectangles = placing{[]string{"x", "y", "width", "height", "turned", "stack"}, rectangleCells}
	outlines   = placing{[]string{"x", "y", "angle", "mirrored", "width", "height", "stack"}, outlineCells}

	placings = map[domain.Process]placing{
		domain.Guillotine: rectangles,
		domain.Rectangles: rectangles,
		domain.Nesting:    outlines,
		domain.Shaped:     outlines,
		domain.Slitting:   {[]string{"x", "y", "width", "height", "treatment"}, stripCells},
		domain.Loading:    {[]string{"pile", "x", "y", "z", "angle", "length", "width", "height", "weight", "pile_code"}, loadCells},
	}
)

// WritePieces writes a row for each piece, placed or not.
func WritePieces(w io.Writer, job domain.Job, plan domain.Plan) error {
	d := placings[job.Process]
	rows := [][]string{slices.Concat([]string{"layout", "stock", "number", "piece", "label"}, d.columns, []string{"material", "remake", "state", "reason"})}
	if job.Rules.Machines != "" || job.Rules.MaxOpenOrders > 0 {
		rows[0] = append(rows[0], "machine", "place", "slot")
	}
	standard, names := len(rows[0]), job.FieldNames()
	for _, name := range names {
		rows[0] = append(rows[0], spreadsheet.Inert(name))
	}
	number := func(n int32) string { return strings.TrimPrefix(fmt.Sprint(n), "0") }
	row := func(place []string, p drawing.Piece, l domain.Layout, reason domain.Reason) {
		rows = append(rows, slices.Concat(place, []string{spreadsheet.Inert(p.Piece), spreadsheet.Inert(p.Item.Label)}, d.cells(p), []string{
			spreadsheet.Inert(p.Item.Material), yesNo(p.Remake), string(cmp.Or(l.State, domain.StatusPlanned)), string(reason), spreadsheet.Inert(l.Machine), number(p.Place), number(p.Slot),
		})[:standard])
		for _, name := range names {
			rows[len(rows)-1] = append(rows[len(rows)-1], spreadsheet.Inert(p.Item.Fields[name]))
		}
	}
	for i, l := range drawing.Each(job, plan.Layouts, "") {
		for _, p := range l.Pieces {
			row([]string{strconv.Itoa(i + 1), spreadsheet.Inert(l.Unit.ID), strconv.Itoa(p.Number)}, p, l.Layout, "")
		}
	}
	index := job.Index()
	for _, u := range plan.Unplaced {
		item, _ := index.Piece(u.Piece)
		width, height := item.CutSize()
		size := domain.Rect{Width: width, Height: cmp.Or(height, item.MaxLength)}
		row(make([]string, 3), drawing.Piece{Placement: domain.Placement{Piece: u.Piece, Rect: size, Remake: u.Remake}, Item: item}, domain.Layout{State: domain.StatusUnplaced}, u.Reason)
	}
	return spreadsheet.Write(w, rows)
}

// ifPlaced blanks the cells that only a placed piece has.
func ifPlaced(p drawing.Piece, cells ...string) []string {
	if p.Number == 0 {
		clear(cells)
	}
	return cells
}

func rectangleCells(p drawing.Piece) []string {
	return slices.Concat(ifPlaced(p, p.X.String(), p.Y.String()), []string{p.Width.String(), p.Height.String()},
		ifPlaced(p, yesNo(p.IsTurned())), []string{spreadsheet.Inert(p.Item.Stack)})
}

func outlineCells(p drawing.Piece) []string {
	width, height := p.Item.Extent()
	return append(ifPlaced(p, p.X.String(), p.Y.String(), curve.Decimal(p.Angle.Value), yesNo(p.Mirrored.Value)), width.String(), height.String(), spreadsheet.Inert(p.Item.Stack))
}

func stripCells(p drawing.Piece) []string {
	return append(ifPlaced(p, p.X.String(), p.Y.String()), p.Width.String(), p.Height.String(), spreadsheet.Inert(p.Item.Treatment))
}

func loadCells(p drawing.Piece) []string {
	it := p.Item
	return append(ifPlaced(p, p.Holder, p.X.String(), p.Y.String(), p.Z.Value.String(), curve.Decimal(p.Angle.Value)),
		it.Length.String(), it.Width.String(), it.Height.String(), it.Weight.Value.String(), spreadsheet.Inert(it.PileCode))
}

// WriteCuts writes a row for each cut.
func WriteCuts(w io.Writer, job domain.Job, plan domain.Plan) error {
	rows := [][]string{{"layout", "stock", "cut", "stage", "direction", "distance", "x1", "y1", "x2", "y2"}}
	for i, d := range drawing.Each(job, plan.Layouts, "") {
		for _, c := range d.Cuts {
			distance := c.Distance.String()
			if c.Direction == drawing.Slanted {
				distance = ""
			}
			rows = append(rows, []string{
				strconv.Itoa(i + 1), spreadsheet.Inert(d.Unit.ID), strconv.Itoa(c.Number), strconv.Itoa(c.Stage), string(c.Direction),
				distance, c.X1.String(), c.Y1.String(), c.X2.String(), c.Y2.String(),
			})
		}
	}
	return spreadsheet.Write(w, rows)
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}
