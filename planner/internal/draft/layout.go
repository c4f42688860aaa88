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
func SameWork(a, b domain.Layout) bool { return a.Stock == b.Stock && a.SameWork(b) }

// ByStock indexes layouts by their units.
func ByStock(layouts []domain.Layout) map[domain.StockID]domain.Layout {
	index := make(map[domain.StockID]domain.Layout, len(layouts))
	for _, l := range layouts {
		index[l.Stock] = l
	}
	return index
}

// IsUrgent reports whether a layout holds an urgent piece, or one that such a piece waits for.
func (p *Planning) IsUrgent(l domain.Layout) bool {
	return slices.ContainsFunc(l.Placements, func(placement domain.Placement) bool { return p.ByID[placement.Piece].Wave > Unhurried })
}

// Runs splits layouts into runs of one pattern.
func (p *Planning) Runs(layouts []domain.Layout) (runs [][]domain.Layout) {
	before, from := "", 0
	for i, l := range layouts {
		if pattern := p.Index.Pattern(l); pattern != before || !p.Process.CutsBooks {
			before, from, runs = pattern, i, append(runs, nil)
		}
		runs[len(runs)-1] = layouts[from : i+1 : i+1]
	}
	return runs
}

// Regrouped returns the draft with equal layouts together again, after a repair has changed one among them.
// The layouts up to the last that is pinned or urgent keep their turns, and so does the last, for its residual.
func (r *Replanning) Regrouped(d *Draft) *Draft {
	orderMatters := r.HasOrder() || r.Limited || r.Job.Rules.StockOrder == domain.Fixed
	if orderMatters || !r.Process.CutsBooks || len(d.Layouts) < 3 {
		return d
	}
	from, to := 0, len(d.Layouts)-1
	for i, l := range d.Layouts[:to] {
		if r.IsPinned(l) || r.IsUrgent(l) {
			from = i + 1
		}
	}
	var groups [][]domain.Layout
	at := map[string]int{}
	for _, run := range r.Runs(d.Layouts[from:to]) {
		pattern := r.Index.Pattern(run[0])
		if i, seen := at[pattern]; seen {
			groups[i] = append(groups[i], run...)
		} else {
			at[pattern], groups = len(groups), append(groups, run)
		}
	}
	var equalsOfLast []domain.Layout
	if i, seen := at[r.Index.Pattern(d.Layouts[to])]; seen {
		equalsOfLast, groups[i] = groups[i], nil
	}
	return r.Draft(slices.Concat(d.Layouts[:from], slices.Concat(groups...), equalsOfLast, d.Layouts[to:]))
}
