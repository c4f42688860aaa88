package exact

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// impossible stands for the area of remnants when a box cannot be cut as asked.
var impossible = math.Inf(-1)

// cutter finds the best way to cut sets of pieces from one frame, under all the rules.
type cutter struct {
	*relaxation
	on   *model.Frame
	last bool // the sheet ends the plan
	memo map[task]way
}

// task is to free a set of pieces from a box, with the cuts from a stage on.
type task struct {
	box    model.Box
	pieces set
	stage  uint8
}

// way is the first part that a task cuts off.
type way struct {
	kept   float64 // the area of the remnants that the whole task leaves
	pieces set
	lo, hi int64
}

// bound returns an upper bound on the area of remnants that a task can leave.
func (c *cutter) bound(t task) float64 {
	size := t.box.Size()
	switch least := c.least(t.pieces, int(t.stage), 0, size[1]); {
	case least > size[0]:
		return impossible
	case c.job.Remnant[0] > 0:
		if free := model.Area(size) - c.area[t.pieces]; free >= model.Area(c.job.Remnant)*(1-1e-9) {
			return free
		}
	case t.stage == 1:
		return c.keep(t.box.Slice(0, t.box.Lo[0]+least, t.box.Hi[0]), 1)
	}
	return 0
}

// keep returns the area of a free box if it is a remnant, and otherwise 0.
func (c *cutter) keep(b model.Box, stage int) float64 {
	if c.job.IsRemnant(c.on, stage, b, c.last) {
		return c.job.NetArea(b.Size())
	}
	return 0
}

// waste returns the area of remnants in a box that is cut off with no piece in it.
func (c *cutter) waste(b model.Box, stage int) float64 {
	if !c.job.MayWaste(b, model.Axis(stage)) {
		return impossible
	}
	return c.keep(b, stage)
}

// solve returns the best way to do a task.
func (c *cutter) solve(t task) way {
	if t.pieces == 0 {
		return way{kept: c.waste(t.box, int(t.stage))}
	}
	if best, ok := c.memo[t]; ok {
		return best
	}
	best, bound := way{kept: impossible}, c.bound(t)
	for first := range c.leading(t.pieces) {
		if best.kept >= bound || c.spent() {
			break
		}
		c.tryFirst(t, first, bound, &best)
	}
	c.memo[t] = best
	return best
}

// tryFirst tries the places for a first part that holds the given pieces.
func (c *cutter) tryFirst(t task, first set, bound float64, best *way) {
	stage, b, rest := int(t.stage), t.box, t.pieces&^first
	axis := model.Axis(stage)
	breadth := b.Size()[1-axis]
	if c.work++; stage > c.stages && first.size() > 1 {
		return
	}
	need, limit := c.least(first, stage+1, axis, breadth), b.Hi[axis]-c.least(rest, stage, axis, breadth)
	if b.Lo[axis]+need > limit {
		return
	}
	for _, lo := range c.starts(t, first, limit-need) {
		lead := 0.0
		if lo > b.Lo[axis] {
			if lead = c.waste(b.Slice(axis, b.Lo[axis], lo), stage); lead == impossible || c.on.Barred(b, axis, lo) {
				continue
			}
		}
		for _, hi := range c.ends(t, first, lo, lo+need, limit) {
			if kept := lead + c.split(t, way{best.kept - lead, first, lo, hi}); kept > best.kept {
				*best = way{kept, first, lo, hi}
			}
			if best.kept >= bound || c.spent() {
				return
			}
		}
	}
}

// split returns the area of remnants that a task leaves with w as its first part. It may return impossible if that area cannot exceed w.kept.
func (c *cutter) split(t task, w way) float64 {
	stage := int(t.stage)
	axis := model.Axis(stage)
	part, rest := t.box.Slice(axis, w.lo, w.hi), task{t.box.Slice(axis, w.hi, t.box.Hi[axis]), t.pieces &^ w.pieces, t.stage}
	c.work++
	if !c.job.Holds(part, stage) || w.hi < t.box.Hi[axis] && c.on.Barred(t.box, axis, w.hi) {
		return impossible
	}
	inner := task{part, w.pieces, t.stage + 1}
	if c.bound(inner)+c.bound(rest) <= w.kept {
		return impossible
	}
	var kept float64
	switch {
	case stage > c.stages && !c.trims(t, w, rest):
		return impossible
	case c.fills(w.pieces, part):
		if c.on.Covered(part) || !c.job.Holds(part, stage+1) {
			return impossible
		}
	case stage > c.stages || stage == c.stages && !c.job.TrimCut:
		return impossible
	default:
		if kept = c.solve(inner).kept; kept == impossible {
			return impossible
		}
	}
	return kept + c.solve(rest).kept
}

// trims reports whether a split past the last stage makes just one cut.
func (c *cutter) trims(t task, w way, rest task) bool {
	axis := model.Axis(int(t.stage))
	if w.lo > t.box.Lo[axis] {
		return w.hi == t.box.Hi[axis]
	}
	return rest.pieces == 0 || c.fills(rest.pieces, rest.box)
}

// fills reports whether a set is one piece that fills a box.
func (c *cutter) fills(s set, b model.Box) bool {
	shapes, n := c.job.Pieces[s.first()].Shapes(c.on)
	return s.size() == 1 && slices.Contains(shapes[:n], b.Size())
}

// starts returns the places, up to limit, where a first part is worth starting.
// Only a defect is a reason to leave waste before it.
func (c *cutter) starts(t task, first set, limit int64) []int64 {
	axis := model.Axis(int(t.stage))
	edge := t.box.Lo[axis]
	var places []int64
	for _, anchor := range c.anchors(t) {
		for _, length := range c.lengths(first, axis) {
			places = append(places, max(anchor-length, edge+c.job.Lead), t.box.Hi[axis]-length)
		}
	}
	return append([]int64{edge}, c.within(places, edge+c.job.Lead, limit)...)
}

// ends returns the places, from least to limit, where a first part that starts at lo is worth ending.
func (c *cutter) ends(t task, first set, lo, least, limit int64) []int64 {
	axis, rules := model.Axis(int(t.stage)), &c.job.Rules
	shortest, _ := rules.Bounds(int(t.stage))
	places := []int64{least, limit, lo + shortest}
	spares, anchors := []int64{0}, c.anchors(t)
	if rules.Gap > 0 {
		spares = append(spares, rules.Gap, 2*rules.Gap, rules.Kerf, 2*rules.Kerf)
	}
	if len(anchors) > 0 {
		spares = append(spares, rules.Lead)
	}
	if rules.Remnant[0] > 0 {
		spares = append(spares, rules.Remnant[:]...)
	}
	for _, spare := range spares {
		for _, anchor := range append(anchors, lo) {
			for _, length := range c.lengths(first, axis) {
				places = append(places, anchor+length+spare)
			}
		}
		if len(spares) > 1 {
			for _, length := range c.lengths(t.pieces&^first, axis) {
				places = append(places, t.box.Hi[axis]-length-spare)
			}
		}
	}
	return c.within(places, least, limit)
}

// anchors returns the places just past the defects that bear on a task.
func (c *cutter) anchors(t task) []int64 {
	var places []int64
	for i := range c.on.Defects {
		d, b := &c.on.Defects[i], t.box
		if min(d.From[0], d.Lo[0]) < b.Hi[0] && b.Lo[0] < d.Past[0] && min(d.From[1], d.Lo[1]) < b.Hi[1] && b.Lo[1] < d.Past[1] {
			places = append(places, d.Past[model.Axis(int(t.stage))])
		}
	}
	return places
}

// within sorts the places that lie from least to limit.
func (c *cutter) within(places []int64, least, limit int64) []int64 {
	c.work += int64(len(places)) / 8
	places = slices.DeleteFunc(places, func(at int64) bool { return at < least || at > limit })
	slices.Sort(places)
	return slices.Compact(places)
}

// parts appends the tree of a task that has been solved.
func (c *cutter) parts(parts []model.Part, t task) []model.Part {
	for axis := model.Axis(int(t.stage)); t.pieces != 0; {
		w := c.memo[t]
		part, box := model.Part{Lo: w.lo, Hi: w.hi, Stage: int32(t.stage), Piece: model.Branch}, t.box.Slice(axis, w.lo, w.hi)
		if c.fills(w.pieces, box) {
			part.Piece = int32(w.pieces.first())
			parts = append(parts, part)
		} else {
			parts = c.parts(append(parts, part), task{box, w.pieces, t.stage + 1})
		}
		t.box.Lo[axis], t.pieces = w.hi, t.pieces&^w.pieces
	}
	return parts
}
