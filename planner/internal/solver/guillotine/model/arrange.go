package model

import (
	"cmp"
	"slices"
)

// Arrange puts the patterns of a job with [Job.AnyOrder] in the order of work: remnants first, then as the
// stock is listed, with equal patterns together, and last the pattern that leaves the largest residual.
// It drops empty patterns, unless a rack forces their sheets to be taken.
func (j *Job) Arrange(patterns []Pattern) []Pattern {
	patterns = slices.DeleteFunc(slices.Clone(patterns), func(p Pattern) bool { return len(p.Parts) == 0 && !j.Fixed(p.Frame.Sheet) })
	slices.SortStableFunc(patterns, inSupplyOrder)
	for len(patterns) > 0 {
		last := len(patterns) - 1
		j.swap(patterns, j.shortest(patterns), last)
		if len(patterns[last].Parts) > 0 {
			break
		}
		patterns = patterns[:last]
	}
	j.gather(patterns)
	return patterns
}

func inSupplyOrder(a, b Pattern) int {
	return cmp.Or(remnantsFirst(a, b), a.Frame.Sheet.Index-b.Frame.Sheet.Index)
}

func remnantsFirst(a, b Pattern) int {
	switch x, y := a.Frame.Sheet.Remnant, b.Frame.Sheet.Remnant; {
	case x == y:
		return 0
	case x:
		return -1
	}
	return 1
}

// gather makes runs of equal patterns, the longest first. The last pattern stays last, with its equals.
func (j *Job) gather(patterns []Pattern) {
	type run struct{ first, length int }
	type member struct {
		Pattern
		*run
	}
	runs, members := map[uint64]*run{}, make([]member, len(patterns))
	for i, p := range patterns {
		h := p.hash()
		if runs[h] == nil {
			runs[h] = &run{first: i}
		}
		runs[h].length++
		members[i] = member{p, runs[h]}
	}
	if len(runs) == len(patterns) {
		return
	}
	members[len(members)-1].length = 0
	slices.SortStableFunc(members, func(a, b member) int {
		return cmp.Or(remnantsFirst(a.Pattern, b.Pattern), b.length-a.length, a.first-b.first)
	})
	// Like sheets are dealt out again, so that they are still taken in their order.
	slices.SortStableFunc(patterns, inSupplyOrder)
	like := map[Likeness][]*Sheet{}
	for _, p := range patterns {
		key := p.Frame.Sheet.Likeness()
		like[key] = append(like[key], p.Frame.Sheet)
	}
	for i, m := range members {
		key := m.Frame.Sheet.Likeness()
		patterns[i], like[key] = m.On(like[key][0]), like[key][1:]
	}
	if slices.ContainsFunc(patterns, func(p Pattern) bool { return j.Fixed(p.Frame.Sheet) }) {
		slices.SortStableFunc(patterns, inSupplyOrder)
	}
}

// shortest returns the index of the pattern with the largest residual, among the patterns that could come last.
func (j *Job) shortest(patterns []Pattern) int {
	residual := func(p Pattern) float64 { return j.NetArea([2]int64{p.Frame.Size[0] - p.Reach(), p.Frame.Size[1]}) }
	best := len(patterns) - 1
	last := patterns[best].Frame.Sheet
	for i, p := range patterns {
		s := p.Frame.Sheet
		if s.Remnant == last.Remnant && (!j.Fixed(s) || s.Alike(last)) && residual(p) > residual(patterns[best]) {
			best = i
		}
	}
	return best
}

// swap exchanges two patterns. Sheets that must be taken in turn stay where they are.
func (j *Job) swap(patterns []Pattern, a, b int) {
	x, y := patterns[a].Frame.Sheet, patterns[b].Frame.Sheet
	patterns[a], patterns[b] = patterns[b], patterns[a]
	if j.Fixed(x) {
		patterns[a], patterns[b] = patterns[a].On(x), patterns[b].On(y)
	}
}
