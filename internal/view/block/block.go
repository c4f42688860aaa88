// Package block finds the matched pieces of a layout, for the judge, the planner and the drawings.
package block

import "github.com/cutplan/cutplan/domain/job"

// Block is the pieces on a layout that should be cut as one.
type Block struct {
	// Rect is the box round them.
	job.Rect
	Pieces []job.Item
	Places map[job.PieceID]job.Rect
}

// On returns the blocks of a layout, whole or not. A piece that is to be made again alone is still part of a frozen one.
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

// IsWhole reports whether none of its pieces is elsewhere.
func (b *Block) IsWhole() bool { return len(b.Pieces) >= b.Pieces[0].Match.Of }

// Holds reports whether a cut runs inside the block.
func (b *Block) Holds(c job.Cut) bool {
	x, y := min(c.X1, c.X2), min(c.Y1, c.Y2)
	right, top := max(c.X1, c.X2), max(c.Y1, c.Y2)
	return b.X <= x && b.Y <= y && right <= b.Right() && top <= b.Top() && x < b.Right() && y < b.Top() && b.X < right && b.Y < top
}

// Transposed returns r with x and y exchanged.
func Transposed(r job.Rect) job.Rect {
	return job.Rect{X: r.Y, Y: r.X, Width: r.Height, Height: r.Width}
}
