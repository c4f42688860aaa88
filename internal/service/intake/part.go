package intake

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/grid"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// The columns of a table of parts.
const (
	nameColumn = iota
	sizeColumn
	quantityColumn
	materialColumn
)

// edit shows the items of a file that is no list as a table, or else the stock of a drawing, and takes in what a person has typed there.
func (s *source) edit() {
	if !s.hasItems() && (!s.isDrawing() || len(s.Job.Stock) == 0) {
		return
	}
	edit, number := grid.Advice{Edits: s.Edits}.Edit(""), 0
	fields := []string{nameColumn: "label", sizeColumn: "size", quantityColumn: "quantity", materialColumn: "material"}
	view := grid.View{Kind: "items", Fixed: true, Header: fields, Fields: fields, Faults: []grid.Spot{}}
	line, deleted := domain.Line{Process: cmp.Or(s.Job.Process, domain.Guillotine), Unit: s.Job.Unit, Rules: s.Job.Rules}, map[int]bool{}
	for _, number := range edit.Deleted {
		deleted[number] = true
	}
	var faults domain.Faults
	// row adds the next row, with what was typed in it, and reports whether it is kept.
	row := func(it *domain.Item, id domain.PieceID) bool {
		if number++; deleted[number] {
			return false
		}
		cells := s.cellsOf(line, *it)
		for column, text := range edit.Cells[number] {
			if fault := setCell(it, column, strings.TrimSpace(text)); fault != "" {
				view.Faults = append(view.Faults, grid.Spot{Row: number, Column: column, Message: fault})
				faults.Addf(s.Name+" row "+strconv.Itoa(number), "%s", fault)
			}
			if column >= 0 && column < len(cells) {
				cells[column] = text
			}
		}
		view.Rows = append(view.Rows, grid.Row{Number: number, Cells: cells, Item: id})
		return true
	}
	for i, o := range s.Orders {
		s.Orders[i].Items = nil
		for _, it := range o.Items {
			if row(&it, jobID(o, it, len(s.Orders) > 1)) {
				s.Orders[i].Items = append(s.Orders[i].Items, it)
			}
		}
	}
	if drawn := s.Job.Stock; !s.hasItems() {
		view.Kind, s.Job.Stock = "stock", nil
		for _, unit := range drawn {
			if it := (domain.Item{Label: string(unit.ID), Outline: unit.Outline}); row(&it, "") {
				unit.ID, unit.Quantity, unit.Material = domain.StockID(it.Label), it.Quantity, it.Material
				s.Job.Stock = append(s.Job.Stock, unit)
			}
		}
	}
	if s.Tables, s.err = []grid.View{view}, faults.Err(); s.err != nil {
		s.Contents = formats.Contents{Notes: s.Notes}
	}
	s.Orders = slices.DeleteFunc(s.Orders, func(o domain.Order) bool { return len(o.Items) == 0 })
}

func (s *source) cellsOf(line domain.Line, it domain.Item) []string {
	if s.isDrawing() {
		it.ID = s.partName(it.ID)
	}
	size := drawing.ItemSize(notation.For(s.Job, ""), line, it)
	return []string{nameColumn: cmp.Or(it.Label, string(it.ID)), sizeColumn: size, quantityColumn: strconv.Itoa(max(int(it.Quantity), 1)), materialColumn: it.Material}
}

// setCell returns what is wrong with the text, if anything.
func setCell(it *domain.Item, column int, text string) (fault string) {
	switch n, _ := strconv.Atoi(text); {
	case column == nameColumn:
		it.Label = text
	case column == materialColumn:
		it.Material = text
	case column != quantityColumn:
		return "only the name, the quantity and the material can be changed"
	case n < 1 || n > domain.MaxPieces:
		return "the quantity must be a whole number above 0; delete the row if none is wanted"
	case n == 1:
		it.Quantity = 0
	default:
		it.Quantity = domain.Count(n)
	}
	return ""
}
