package nesting

import (
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// leastHoles returns, for each piece, the area below which its holes are taken as filled. A piece in a hole comes
// off first, which could contradict a stack. So all of a piece's holes are filled if later pieces of its stack
// wait for it, and one of the holes could hold a piece that waits in some stack.
func leastHoles(j *sheets.Job) []float64 {
	least, leastWaiting := j.Parts[0].Area, -1.0
	for _, p := range j.Parts {
		if least = min(least, p.Area); p.Level > 0 && (leastWaiting < 0 || p.Area < leastWaiting) {
			leastWaiting = p.Area
		}
	}
	areas := slices.Repeat([]float64{least * (1 - 1e-6)}, len(j.Parts))
	for i, p := range j.Parts {
		if len(j.Pieces[i].Holes) == 0 || p.Stack < 0 || p.Level == len(j.Stacks[p.Stack])-1 {
			continue
		}
		if shape := contour.Of(*j.Pieces[i].Item); slices.ContainsFunc(shape[1:], func(hole geometry.Ring) bool { return hole.Area() >= leastWaiting*(1-1e-6) }) {
			areas[i] = shape[0].Area()
		}
	}
	return areas
}

// innerFirst moves each piece that lies in a hole ahead of the piece around it, which would otherwise be cut loose
// with the inner piece still in it. The pieces ahead of the inner piece in its stack move too.
func (j *instance) innerFirst(placements []job.Placement, pieces []int32) []job.Placement {
	inside := map[int][]int{}
	var middles []geometry.Point // a point well within each piece
	for i, outer := range pieces {
		if !j.forms[outer].holed {
			continue
		}
		for k := len(middles); k < len(pieces); k++ {
			middle, _ := contour.Of(*j.Pieces[pieces[k]].Item).Posed(contour.Pose(placements[k])).Middle()
			middles = append(middles, middle)
		}
		ring := j.forms[outer].outline.Posed(nil, contour.Pose(placements[i]))
		bounds := ring.Bounds()
		for k, p := range middles {
			if k != i && bounds.Overlaps(geometry.Box{Lo: p, Hi: p}) && ring.Contains(p) {
				inside[i] = append(inside[i], k)
			}
		}
	}
	if len(inside) == 0 {
		return placements
	}
	ordered, seen := make([]job.Placement, 0, len(placements)), make([]bool, len(placements))
	var visit func(i int)
	visit = func(i int) {
		if seen[i] {
			return
		}
		seen[i] = true
		for k, own := 0, j.Parts[pieces[i]]; own.Level > 0 && k < len(pieces); k++ {
			if other := j.Parts[pieces[k]]; other.Stack == own.Stack && other.Level < own.Level {
				visit(k)
			}
		}
		for _, k := range inside[i] {
			visit(k)
		}
		ordered = append(ordered, placements[i])
	}
	for i := range placements {
		visit(i)
	}
	return ordered
}
