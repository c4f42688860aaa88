package judge

import (
	"fmt"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/view/block"
)

// checkBlocks holds that matched pieces lie together, in their grid and a gap apart. It passes over
// a frozen layout, whose groups may have changed since it was started.
func (s sheet) checkBlocks(gap job.Length) error {
	if s.Frozen() {
		return nil
	}
	for _, b := range s.blocks {
		if !b.IsWhole() {
			return fmt.Errorf("group %q is cut as one block, but only %d of its %d pieces are here", b.Group(), len(b.Pieces), b.Pieces[0].Match.Of)
		}
		columns, err := job.Grid(b.Pieces)
		if err != nil {
			return err
		}
		if !liesInGrid(b, columns, gap, false) && !liesInGrid(b, columns, gap, true) {
			return fmt.Errorf("group %q does not lie as one block, in its order", b.Group())
		}
		if d, hit := s.defectIn(b.Rect); hit {
			return fmt.Errorf("group %q covers the defect at %s, %s", b.Group(), d.X, d.Y)
		}
	}
	return nil
}

// liesInGrid lets rows and columns run either way. A row cannot change direction midway, since pieces do not overlap.
func liesInGrid(b *block.Block, columns int, gap job.Length, turned bool) bool {
	at := func(i int) job.Rect {
		if turned {
			return block.Transposed(b.Places[b.Pieces[i].ID])
		}
		return b.Places[b.Pieces[i].ID]
	}
	beside := func(p, q job.Rect) bool { return p.Y == q.Y && (p.Right()+gap == q.X || q.Right()+gap == p.X) }
	for i, item := range b.Pieces {
		width, height := item.CutSize()
		switch r := at(i); {
		case r.Width != width || r.Height != height || turned && !item.MayTurn(),
			i%columns > 0 && !beside(at(i-1), r),
			i >= columns && !beside(block.Transposed(at(i-columns)), block.Transposed(r)):
			return false
		}
	}
	return true
}
