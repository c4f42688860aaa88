package model

import (
	"cmp"
	"slices"
)

// Tidy sorts the parts of each stage by size, the largest first, so that patterns which differ only
// in that order become the same. If the result would be invalid, it returns the pattern unchanged.
func (j *Job) Tidy(p Pattern) Pattern {
	if q := (Pattern{p.Frame, largestFirst(p.Parts)}); j.Valid(q) {
		return q
	}
	return p
}

// largestFirst sorts the parts of one stage, each with its subtree, and lays them side by side from where the first began.
func largestFirst(parts []Part) []Part {
	if len(parts) == 0 {
		return nil
	}
	var trees [][]Part
	for i := 0; i < len(parts); i = End(parts, i) {
		tree := slices.Concat(parts[i:i+1], largestFirst(parts[i+1:End(parts, i)]))
		trees = append(trees, shifted(tree, -parts[i].Lo))
	}
	slices.SortStableFunc(trees, func(a, b []Part) int {
		return slices.CompareFunc(b, a, func(x, y Part) int { return cmp.Or(cmp.Compare(x.Hi, y.Hi), cmp.Compare(x.Stage, y.Stage)) })
	})
	sorted, edge := make([]Part, 0, len(parts)), parts[0].Lo
	for _, tree := range trees {
		sorted = append(sorted, shifted(tree, edge)...)
		edge = tree[0].Hi
	}
	return sorted
}

// shifted moves a part and its subtree along the axis of the part's stage.
func shifted(tree []Part, by int64) []Part {
	for i, part := range tree {
		if (part.Stage-tree[0].Stage)%2 == 0 {
			tree[i].Lo, tree[i].Hi = part.Lo+by, part.Hi+by
		}
	}
	return tree
}
