package shaped

import (
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// Ruin takes a few pieces out of one subtree, and chooses new cuts around the others.
func (t *sheet) Ruin(d *sheets.Dice, off []int32) []int32 {
	at := int32(0)
	for t.members = t.spotsUnder(t.members[:0], at); len(t.members) > maxRecut; t.members = t.spotsUnder(t.members[:0], at) {
		target := t.members[d.IntN(len(t.members))]
		in, out := t.children(at)
		if at = out; slices.ContainsFunc(t.nodes[in:out], func(n node) bool { return n.spot == target }) {
			at = in
		}
	}
	spots := t.members
	for n := 1 + d.IntN(maxRemoved); n > 0 && len(spots) > 0; n-- {
		i := d.IntN(len(spots))
		off = t.takeOff(spots[i], off)
		spots[i] = spots[len(spots)-1]
		spots = spots[:len(spots)-1]
	}
	t.noteCuts(at)
	return t.recut(d, at, spots, off)
}

// noteCuts keeps the cuts of a subtree, which separate its pieces even where the pieces' own edges do not.
func (t *sheet) noteCuts(at int32) {
	t.oldCuts = t.oldCuts[:0]
	for _, n := range t.nodes[at : at+t.nodes[at].size] {
		if n.size > 1 {
			t.oldCuts = append(t.oldCuts, n.line)
		}
	}
}

// refit builds a subtree again with its own cuts, for a part that has changed. It takes off the pieces that stick out of the sheet.
func (t *sheet) refit(d *sheets.Dice, at int32, part geometry.Ring, off []int32) []int32 {
	n, first := t.nodes[at], len(t.built)
	if n.size == 1 {
		t.members = t.spotsUnder(t.members[:0], at)
		right, top := geometry.Line{Normal: geometry.Point{X: 1}, Offset: t.bounds.Hi.X}, geometry.Line{Normal: geometry.Point{Y: 1}, Offset: t.bounds.Hi.Y}
		if n.spot >= 0 && max(t.reach(n.spot, right), t.reach(n.spot, top)) > maxCrossing*t.slack {
			off, t.members = t.takeOff(n.spot, off), t.members[:0]
		}
		return t.cut(d, part, t.members, off)
	}
	in, out := t.children(at)
	t.built = append(t.built, n)
	off = t.refit(d, in, t.clip(part, n.line), off)
	off = t.refit(d, out, t.clip(part, n.line.Flip()), off)
	t.built[first].size = int32(len(t.built) - first)
	return off
}

func (t *sheet) resize(d *sheets.Dice, bounds geometry.Box, off []int32) []int32 {
	t.bounds, t.built = bounds, t.built[:0]
	off = t.refit(d, 0, t.root(), off)
	t.graft(0)
	return off
}

func (t *sheet) Shorten(d *sheets.Dice, off []int32) []int32 {
	bounds, unit := t.bounds, t.unit()
	_, shares := t.extent()
	if axis, keep := sheets.EndToGiveUp(d, shares); axis == 0 {
		bounds.Hi.X = max(keep*unit.Width.Float()-2*maxCrossing*t.slack, bounds.Lo.X)
	} else {
		bounds.Hi.Y = max(keep*unit.Height.Float()-2*maxCrossing*t.slack, bounds.Lo.Y)
	}
	return t.resize(d, bounds, off)
}

func (t *sheet) Finish(d *sheets.Dice, shortened bool) bool {
	if shortened && len(t.resize(d, t.usable[t.supply], nil)) > 0 {
		return false
	}
	return !t.limitsCuts() || t.keepsRules(0, t.usable[t.supply].Ring())
}
