package list

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/cad"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/folder"
)

// Drawings finds and reads the drawings that a list names.
type Drawings struct {
	*folder.Folder
	// Read reads a drawing as items or as stock. If unit is empty, the drawing's own unit is used.
	Read func(file folder.File, unit string, asStock bool) (cad.Contents, error)
}

// isNamed reports whether a cell of a list names a drawing, by its ending or by matching a file.
func (d Drawings) isNamed(list, cell string) bool {
	return cell != "" && (folder.IsDrawing(cell) || d.Has(list, cell))
}

// drawingColumn returns the index of the column that names each row's drawing, or -1. Many lists with sizes have a column of drawing
// numbers. So such a column counts only if it names files, and either a row has no size or the process cuts outlines.
func (r Reader) drawingColumn(t *table.Table, columns []column, isAlone bool) int {
	sides := slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return !isSide(c.field) && c.field != xField })
	columns = slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.field != drawingField })
	for _, c := range columns {
		isNeeded := func(row table.Row) bool {
			isSized := slices.ContainsFunc(sides, func(side column) bool { return row.Cell(side.index) != "" })
			return (!isSized || dialects[r.Process].outlines) && r.Drawings.isNamed(t.Name, row.Cell(c.index))
		}
		if c.mapped || slices.ContainsFunc(t.Rows[:min(len(t.Rows), sampled)], isNeeded) {
			return c.index
		}
	}
	if len(columns) > 0 && len(sides) == 0 && isAlone {
		return columns[0].index
	}
	return -1
}

// settleDrawing leaves at most one column of drawings.
func (r Reader) settleDrawing(l *list, columns []column, isAlone bool) (_ []column, err error) {
	at := r.drawingColumn(l.Table, columns, isAlone)
	if at >= 0 && !slices.ContainsFunc(columns, func(c column) bool { return isSide(c.field) }) {
		_, err = r.OutlineProcess(l.Title())
	}
	for _, c := range columns {
		if at < 0 && r.Process == "" && c.field == drawingField && slices.ContainsFunc(l.cells(c.index), folder.IsDrawing) {
			l.Warnf("its rows are cut as rectangles, since they have sizes; to cut their drawings, give --process nesting")
		}
	}
	return slices.DeleteFunc(columns, func(c column) bool { return c.field == drawingField && c.index != at }), err
}

// drawingOf returns the name of a row's drawing, if it has one.
func (l *list) drawingOf(r table.Row) string {
	if name := l.cell(r, drawingField); !isTotal(name) && !strings.HasPrefix(name, "# ") || folder.IsDrawing(name) {
		return name
	}
	return ""
}

// nameColumn returns the column that names the rows: that of the labels, or else of the drawings.
func (l *list) nameColumn() int {
	if l.has(labelField) {
		return l.at(labelField)
	}
	return l.at(drawingField)
}

// drawn is a drawing as it was read.
type drawn struct {
	cad.Contents
	err error
}

// readDrawing reads each drawing once, and gives its notes to the list.
func (l *list) readDrawing(r table.Row) (cad.Contents, error) {
	file, err := l.drawings.Find(l.Name, l.drawingOf(r))
	if err != nil {
		return cad.Contents{}, err
	}
	d, known := l.drawn[file.Name]
	if !known {
		d.Contents, d.err = l.drawings.Read(file, l.unit, l.kind == stockList)
		l.drawn[file.Name], l.Notes = d, append(l.Notes, d.Notes...)
	}
	return d.Contents, d.err
}

// drawnUnit returns the unit of the list's first drawing, if the list has no columns of sizes.
func (l *list) drawnUnit() string {
	if i := slices.IndexFunc(l.Rows, func(r table.Row) bool { return l.drawingOf(r) != "" }); i >= 0 && !l.has(widthField, sizeField) {
		if c, err := l.readDrawing(l.Rows[i]); err == nil {
			return c.Job.Unit
		}
	}
	return ""
}

// hasDrawnUnit reports whether a drawing that was read says what it is drawn in.
func (l *list) hasDrawnUnit() bool {
	for _, d := range l.drawn {
		if !d.Unitless {
			return true
		}
	}
	return false
}

// withDrawings gives each item the outline of its row's drawing, and returns the row of each item too. A drawing with several pieces
// gives several items.
func (l *list) withDrawings(items []domain.Item, rows []table.Row) (drawn []domain.Item, from []table.Row) {
	if !l.has(drawingField) {
		return items, rows
	}
	for i, r := range rows {
		parts := []domain.Item{items[i]}
		if l.drawingOf(r) != "" && !l.Cancelled() {
			parts = l.partsOf(r, items[i])
		}
		if len(drawn)+len(parts) > domain.MaxPieces {
			l.Faultf(r, l.at(drawingField), "this makes more than the limit of %d %s", domain.MaxPieces, "pieces")
			break
		}
		drawn, from = append(drawn, parts...), append(from, slices.Repeat([]table.Row{r}, len(parts))...)
	}
	return drawn, from
}

func (l *list) partsOf(r table.Row, listed domain.Item) (parts []domain.Item) {
	c, err := l.readDrawing(r)
	if err != nil {
		l.Faultf(r, l.at(drawingField), "%v", err)
		return []domain.Item{listed}
	}
	if n := c.Job.Size(); n > 1 {
		l.Warnf("the drawing %.80q of row %d has %d pieces, and the row's quantity counts for each", l.drawingOf(r), r.Number, n)
	}
	if l.grain(r) == across && listed.Angles == nil {
		listed.Angles = []float64{90, 270}
	}
	for _, own := range c.Job.Items {
		part := listed
		part.Width, part.Height, part.Outline, part.Holes, part.Curves = 0, 0, own.Outline, own.Holes, own.Curves
		if part.Label = cmp.Or(listed.Label, own.Label); len(c.Job.Items) > 1 {
			part.ID += "-" + own.ID
		}
		if own.Quantity > 1 {
			part.Quantity = max(listed.Quantity, 1) * own.Quantity
		}
		if part.Angles == nil { // a garment's pieces have angles of their own
			part.Angles = own.Angles
		}
		parts = append(parts, part)
	}
	return parts
}

// measureDrawnUnit returns stock with the shape of its row's drawing.
func (l *list) measureDrawnUnit(r table.Row) domain.Stock {
	switch c, err := l.readDrawing(r); {
	case err != nil:
		l.Faultf(r, l.at(drawingField), "%v", err)
	case len(c.Job.Stock) > 1:
		l.Faultf(r, l.at(drawingField), "the drawing has %d outlines; give each unit a drawing of its own", len(c.Job.Stock))
	default:
		own := c.Job.Stock[0]
		return domain.Stock{Width: own.Width, Height: own.Height, Outline: own.Outline, Holes: own.Holes}
	}
	return domain.Stock{Width: domain.One, Height: domain.One}
}
