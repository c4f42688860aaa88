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

// SoonestFirst sorts runs of equal layouts by their most pressing pieces, where neither stacks nor a rack forbid it.
func (p *Planning) SoonestFirst(layouts []domain.Layout) []domain.Layout {
	isOther := func(pc *Piece) bool { return pc.Priority != p.Todo[0].Priority }
	if len(p.Stacks) > 0 || p.Job.Rules.StockOrder == domain.Fixed || len(layouts) < 2 || !slices.ContainsFunc(p.Todo, isOther) {
		return layouts
	}
	runs := p.Runs(layouts)
	movable := runs
	if p.Job.Rules.MinRemnant == (domain.Size{}) && len(layouts[len(layouts)-1].Remnants) > 0 {
		movable = runs[:len(runs)-1] // only the last can leave a residual
	}
	priority := map[domain.StockID]int{} // by the first unit of a run
	for _, run := range movable {
		for _, l := range run {
			for _, placement := range l.Placements {
				priority[run[0].Stock] = max(priority[run[0].Stock], p.ByID[placement.Piece].Priority)
			}
		}
	}
	slices.SortStableFunc(movable, func(a, b []domain.Layout) int { return cmp.Compare(priority[b[0].Stock], priority[a[0].Stock]) })
	return slices.Concat(runs...)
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
	if r.HasOrder() || !r.Process.CutsBooks || r.Job.Rules.StockOrder == domain.Fixed || len(d.Layouts) < 3 {
		return d
	}
	from, to := 0, len(d.Layouts)-1
	for i, l := range d.Layouts[:to] {
		if r.IsPinned(l) || slices.ContainsFunc(l.Placements, func(p domain.Placement) bool { return r.ByID[p.Piece].Wave > Unhurried }) {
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
