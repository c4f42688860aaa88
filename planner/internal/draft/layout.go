package draft

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// Planned returns the layouts that are not frozen.
func Planned(layouts []domain.Layout) []domain.Layout {
	return slices.DeleteFunc(slices.Clone(layouts), domain.Layout.Frozen)
}

// SameWork reports whether two layouts differ at most in what they keep as remnants.
func SameWork(a, b domain.Layout) bool {
	return a.Stock == b.Stock && slices.Equal(a.Cuts, b.Cuts) &&
		slices.EqualFunc(a.Placements, b.Placements, func(p, q domain.Placement) bool {
			p.Remake = q.Remake
			return p == q
		})
}

// LayoutOn returns the layout of a unit, or an empty one.
func LayoutOn(layouts []domain.Layout, id domain.StockID) domain.Layout {
	if i := slices.IndexFunc(layouts, func(l domain.Layout) bool { return l.Stock == id }); i >= 0 {
		return layouts[i]
	}
	return domain.Layout{}
}

// ByStock indexes layouts by their units.
func ByStock(layouts []domain.Layout) map[domain.StockID]domain.Layout {
	index := make(map[domain.StockID]domain.Layout, len(layouts))
	for _, l := range layouts {
		index[l.Stock] = l
	}
	return index
}
