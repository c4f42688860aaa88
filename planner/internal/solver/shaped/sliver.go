package shaped

import (
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/cuttree"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// maxOrders bounds the cuts that are tried, in search of an order that frees one piece.
const maxOrders = 60

// limitsCuts reports whether min_waste or defects can rule out a cut.
func (t *sheet) limitsCuts() bool {
	return t.Rules.MinWaste > 0 || !t.Rules.CutThroughDefects && len(t.unit().Defects) > 0
}

func (t *sheet) isSliver(waste geometry.Ring) bool {
	return t.Rules.MinWaste > 0 && waste.Breadth() < t.Rules.MinWaste.Float()-maxCrossing*t.slack
}

func (t *sheet) crossesDefect(part geometry.Ring, line geometry.Line) bool {
	defects := t.unit().Defects
	if t.Rules.CutThroughDefects || len(defects) == 0 {
		return false
	}
	a, b := chord(part, line)
	for _, d := range defects {
		if outline.BoxOf(d).Grow(-maxCrossing*t.slack).Crosses(a, b) {
			return true
		}
	}
	return false
}

// divides reports whether a line leaves more of a part outside its half plane than rounding would.
func (t *sheet) divides(part geometry.Ring, line geometry.Line) bool {
	return part.Reach(line.Normal)-line.Offset > minWidth*t.slack
}

// isFree reports whether a piece is all of its part.
func (t *sheet) isFree(part, piece geometry.Ring) bool {
	for a, b := range piece.Edges {
		if t.divides(part, geometry.Through(a, b)) {
			return false
		}
	}
	return true
}

// allows reports whether a part may be cut along a line, beyond which lie some of its spots.
func (t *sheet) allows(d *sheets.Dice, part geometry.Ring, line geometry.Line, spots []int32, beyond int) bool {
	if !t.limitsCuts() {
		return true
	}
	if d.Effort += 20; t.crossesDefect(part, line) || beyond == 0 && t.isSliver(part.Clip(nil, line.Flip())) {
		return false
	}
	return len(spots) > 1 || t.canFree(d, part.Clip(nil, line), t.ringOf(spots[0]))
}

// canFree reports whether cuts along a piece's edges, in some order, free it from a part with no sliver and no cut through a defect.
func (t *sheet) canFree(d *sheets.Dice, part, piece geometry.Ring) bool {
	var lines []geometry.Line
	for a, b := range piece.Edges {
		lines = append(lines, geometry.Through(a, b))
	}
	tries := maxOrders + len(lines)
	var frees func(part geometry.Ring, lines []geometry.Line) bool
	frees = func(part geometry.Ring, lines []geometry.Line) bool {
		lines = slices.DeleteFunc(slices.Clone(lines), func(l geometry.Line) bool { return !t.divides(part, l) })
		// Other cuts can only make the waste beside an edge smaller, so one sliver rules the place out.
		if d.Effort += 20 * len(lines); slices.ContainsFunc(lines, func(l geometry.Line) bool { return t.isSliver(part.Clip(nil, l.Flip())) }) {
			return false
		}
		for _, line := range lines {
			if tries--; tries >= 0 && !t.crossesDefect(part, line) && frees(part.Clip(nil, line), lines) {
				return true
			}
		}
		return len(lines) == 0
	}
	return frees(part, lines)
}

// keepsRules reports whether a subtree's cuts leave no sliver and cross no defect when they are made in a
// part. The part may be smaller or larger than the one that the cuts were chosen for.
func (t *sheet) keepsRules(at int32, part geometry.Ring) bool {
	n := t.nodes[at]
	if !t.holds(at) {
		return !t.isSliver(part)
	}
	if n.size == 1 {
		return true
	}
	in, out := t.children(at)
	if !t.holds(out) && t.isTooSlight(part, n.line) {
		return t.keepsRules(in, part)
	}
	if !t.holds(in) && t.isTooSlight(part, n.line.Flip()) {
		return t.keepsRules(out, part)
	}
	return !t.crossesDefect(part, n.line) && t.keepsRules(in, part.Clip(nil, n.line)) && t.keepsRules(out, part.Clip(nil, n.line.Flip()))
}

// holds reports whether a subtree has a piece.
func (t *sheet) holds(at int32) bool {
	return slices.ContainsFunc(t.nodes[at:at+t.nodes[at].size], func(n node) bool { return n.spot >= 0 })
}

// isTooSlight reports whether a line leaves so little of a part outside its half plane that no cut is listed for it.
func (t *sheet) isTooSlight(part geometry.Ring, line geometry.Line) bool {
	return part.Reach(line.Normal)-line.Offset <= 1.2*cuttree.Slack(*t.unit())
}
