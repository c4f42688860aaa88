package drawing

import (
	"cmp"
	"slices"
)

// Figure is a filled shape.
type Figure struct {
	Shape
	Kind  string // sheet, remnant, pile or piece
	Fill  Colour
	Piece *Piece // nil unless the figure is a piece, or a pile seen by its top piece
}

// Figures returns the shapes in the order of painting, from back to front. Cuts and defects go on top.
func (d Drawing) Figures() []Figure {
	figures := []Figure{{Shape: d.Sheet, Kind: "sheet", Fill: Waste}}
	if d.Side != nil {
		figures = append(figures, Figure{Shape: *d.Side, Kind: "sheet", Fill: Waste})
	}
	for _, r := range d.Remnants {
		figures = append(figures, Figure{Shape: r, Kind: "remnant", Fill: Remnant})
	}
	for i, p := range d.Piles {
		figures = append(figures, Figure{p.Shape, "pile", p.Tint, &d.Piles[i]})
	}
	first := len(figures)
	for i, p := range d.Pieces {
		figures = append(figures, Figure{p.Shape, "piece", p.Tint, &d.Pieces[i]})
	}
	if d.Side != nil {
		slices.SortStableFunc(figures[first:], func(a, b Figure) int { return cmp.Compare(b.Piece.Y, a.Piece.Y) })
	}
	return figures
}
