package model

import (
	"cmp"
	"slices"
)

// Arrange puts patterns of one material, whose pieces have no order, in the
// order of work: remnants first, then as in the rack, and last the one that
// leaves the largest residual. It drops the empty ones that it can.
func (j *Job) Arrange(patterns []Pattern) []Pattern {
	patterns = slices.DeleteFunc(slices.Clone(patterns), func(p Pattern) bool { return len(p.Parts) == 0 && !j.Fixed(p.Frame.Sheet) })
	slices.SortStableFunc(patterns, func(a, b Pattern) int {
		if x, y := a.Frame.Sheet, b.Frame.Sheet; x.Remnant == y.Remnant {
			return cmp.Compare(x.Index, y.Index)
		} else if x.Remnant {
			return -1
		}
		return 1
	})
	for len(patterns) > 0 {
		last := len(patterns) - 1
		j.swap(patterns, j.shortest(patterns), last)
		if len(patterns[last].Parts) > 0 {
			break
		}
		patterns = patterns[:last]
	}
	return patterns
}

// shortest returns the index of the pattern with the largest residual, of those that could come last.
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
		patterns[a].Frame, patterns[b].Frame = x.frame(patterns[a].Frame.Turned), y.frame(patterns[b].Frame.Turned)
	}
}
