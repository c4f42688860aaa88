package draft

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// Planned returns the layouts that are not frozen.
func Planned(layouts []domain.Layout) []domain.Layout {
	return slices.DeleteFunc(slices.Clone(layouts), domain.Layout.Frozen)
}

// SameWork reports whether two layouts differ at most in what they keep as remnants.
func SameWork(a, b domain.Layout) bool { return a.Stock == b.Stock && a.SameWork(b) }

// ByStock indexes layouts by their units.
func ByStock(layouts []domain.Layout) map[domain.StockID]domain.Layout {
	index := make(map[domain.StockID]domain.Layout, len(layouts))
	for _, l := range layouts {
		index[l.Stock] = l
	}
	return index
}

// SoonestFirst sorts layouts by their most pressing pieces, where neither stacks nor a rack forbid it.
func (p *Planning) SoonestFirst(layouts []domain.Layout) []domain.Layout {
	if len(p.Stacks) > 0 || p.Job.Rules.StockOrder == domain.Fixed || len(layouts) < 2 {
		return layouts
	}
	movable := layouts
	if p.Job.Rules.MinRemnant == (domain.Size{}) && len(layouts[len(layouts)-1].Remnants) > 0 {
		movable = layouts[:len(layouts)-1] // only the last can leave a residual
	}
	priority := map[domain.StockID]int{}
	for _, l := range movable {
		for _, placement := range l.Placements {
			priority[l.Stock] = max(priority[l.Stock], p.ByID[placement.Piece].Priority)
		}
	}
	slices.SortStableFunc(movable, func(a, b domain.Layout) int { return cmp.Compare(priority[b.Stock], priority[a.Stock]) })
	return layouts
}
