// Package block finds the matched pieces of a layout, for the judge, the planner and the drawings.
package block

import "github.com/cutplan/cutplan/domain/job"

// Block is the pieces on a layout that should be cut as one.
type Block struct {
	// Rect is the box round the pieces.
	job.Rect
	Pieces []job.Item
	Places map[job.PieceID]job.Rect
}

// On returns the blocks of a layout, whole or not. A piece that is to be made again alone
// belongs to no block, except on a frozen layout, where it was cut with its group.
func On(c job.Catalogue, l job.Layout) (blocks []*Block) {
	byKey := map[string]*Block{}
	for _, p := range l.Placements {
		item, _ := c.Piece(p.Piece)
		if item.Match == nil || item.Match.Alone && !l.Frozen() {
			continue
		}
		b := byKey[item.Block()]
		if b == nil {
			b = &Block{Rect: p.Rect, Places: map[job.PieceID]job.Rect{}}
			byKey[item.Block()], blocks = b, append(blocks, b)
		}
		x, y := min(b.X, p.X), min(b.Y, p.Y)
		b.Rect = job.Rect{X: x, Y: y, Width: max(b.Right(), p.Right()) - x, Height: max(b.Top(), p.Top()) - y}
		b.Pieces, b.Places[p.Piece] = append(b.Pieces, item), p.Rect
	}
	return blocks
}

// Group returns the name of the block's group.
func (b *Block) Group() string { return b.Pieces[0].Match.Group }

// IsWhole reports whether the block has all the pieces of its group.
func (b *Block) IsWhole() bool { return len(b.Pieces) >= b.Pieces[0].Match.Of }

// Holds reports whether a cut runs inside the block, and not along its edge.
func (b *Block) Holds(c job.Cut) bool {
	return runsInside(c.X1, c.X2, b.X, b.Right()) && runsInside(c.Y1, c.Y2, b.Y, b.Top())
}

// runsInside reports whether, on one axis, a cut's ends lie from low to high, and not both at the same bound.
func runsInside(a, b, low, high job.Length) bool {
	from, to := min(a, b), max(a, b)
	return low <= from && to <= high && from < high && low < to
}

// Transposed returns r with x and y exchanged.
func Transposed(r job.Rect) job.Rect {
	return job.Rect{X: r.Y, Y: r.X, Width: r.Height, Height: r.Width}
}
