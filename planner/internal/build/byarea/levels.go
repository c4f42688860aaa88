package byarea

import (
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/solver/slitting"
)

// levelsOf reads a coil's layout back, without the pieces of orders that are not in the problem.
func levelsOf(l domain.Layout, orderOf map[domain.PieceID]int) (levels []slitting.Level) {
	y := domain.Length(-1)
	for _, p := range l.Placements {
		order, wanted := orderOf[domain.ItemOf(p.Piece)]
		if !wanted {
			continue
		}
		if p.Y != y {
			y, levels = p.Y, append(levels, slitting.Level{Length: p.Height})
		}
		last := &levels[len(levels)-1]
		last.Orders = append(last.Orders, order)
	}
	return levels
}

func sameLevel(a, b slitting.Level) bool {
	return a.Length == b.Length && slices.Equal(a.Orders, b.Orders)
}

// holdsAll reports whether levels have as many partitions as a layout.
func holdsAll(levels []slitting.Level, l domain.Layout) bool {
	n := 0
	for _, level := range levels {
		n += len(level.Orders)
	}
	return n == len(l.Placements)
}

// layOut sets levels on a coil from its start, and their partitions from its edge. Each piece has its item's id, as yet with no number.
func layOut(coil domain.Stock, levels []slitting.Level, orders []slitting.Order) domain.Layout {
	l := domain.Layout{Stock: coil.ID}
	var y domain.Length
	for _, level := range levels {
		r := domain.Rect{Y: y, Height: level.Length}
		if y = r.Top(); y < coil.Length {
			l.Cuts = append(l.Cuts, domain.Cut{Stage: 1, Y1: y, X2: coil.Width, Y2: y})
		}
		for _, o := range level.Orders {
			r.X, r.Width = r.Right(), orders[o].Width
			if l.Placements = append(l.Placements, domain.Placement{Piece: orders[o].ID, Rect: r}); r.Right() < coil.Width {
				l.Cuts = append(l.Cuts, domain.Cut{Stage: 2, X1: r.Right(), Y1: r.Y, X2: r.Right(), Y2: y})
			}
		}
	}
	return l
}

// numberPieces numbers the pieces that have no number, past all the numbers given before: a
// label that is already printed must not come to mean another piece.
func numberPieces(layouts []domain.Layout, given map[domain.PieceID]int) {
	last := map[domain.PieceID]int{}
	maps.Copy(last, given)
	for _, l := range layouts {
		for i, p := range l.Placements {
			if p.Piece.Number() == 0 {
				last[p.Piece]++
				l.Placements[i].Piece = p.Piece.Numbered(last[p.Piece])
			}
		}
	}
}
