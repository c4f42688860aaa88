package shaped

import (
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// A piece may lie over a cut by maxCrossing times the slack. A cut must take off at least minWidth times the slack.
const maxCrossing, minWidth = 4, 8

// recut makes a subtree anew around some spots. Where no cut along an edge of a spot separates the spots, it
// uses one of t.oldCuts. Failing that, it takes a piece off and appends the piece to off.
func (t *sheet) recut(d *sheets.Dice, at int32, spots, off []int32) []int32 {
	t.built = t.built[:0]
	off = t.cut(d, t.partOf(at), spots, off)
	t.graft(at)
	return off
}

// cut builds the nodes of a part that holds some spots, whose order it changes.
func (t *sheet) cut(d *sheets.Dice, part geometry.Ring, spots, off []int32) []int32 {
	if len(spots) == 0 {
		t.built = append(t.built, t.freePart(part))
		d.Effort += 20
		return off
	}
	line, found := t.bestCut(d, part, spots)
	switch {
	case !found && len(spots) == 1 && (!t.limitsCuts() || t.isFree(part, t.ringOf(spots[0]))):
		t.built = append(t.built, node{size: 1, spot: spots[0]})
		return off
	case !found:
		return t.cut(d, part, spots[1:], t.takeOff(spots[0], off))
	}
	inside := 0
	for i, s := range spots {
		if t.reach(s, line) <= maxCrossing*t.slack {
			spots[inside], spots[i] = s, spots[inside]
			inside++
		}
	}
	at, height := len(t.built), len(t.stack)
	t.built = append(t.built, node{spot: -1, line: line})
	off = t.cut(d, t.clip(part, line), spots[:inside], off)
	t.stack = t.stack[:height]
	off = t.cut(d, t.clip(part, line.Flip()), spots[inside:], off)
	t.built[at].size = int32(len(t.built) - at)
	return off
}

func (t *sheet) takeOff(spot int32, off []int32) []int32 {
	piece := t.spots[spot].piece
	t.filled -= t.forms[piece].area
	return append(off, piece)
}

// reach returns how far a spot goes out of a half plane.
func (t *sheet) reach(spot int32, l geometry.Line) float64 {
	return t.ringOf(spot).Reach(l.Normal) - l.Offset
}

func (t *sheet) ringOf(spot int32) geometry.Ring {
	return t.corners(t.spots[spot].from, t.spots[spot].to)
}

// bestCut returns the cut that frees the largest part or, if no cut frees a useful part, any cut that separates the spots.
func (t *sheet) bestCut(d *sheets.Dice, part geometry.Ring, spots []int32) (best geometry.Line, found bool) {
	most := 0.0
	try := func(line geometry.Line) {
		if d.Effort += 4; !t.divides(part, line) {
			return
		}
		beyond, ok := t.separates(line, spots)
		if d.Effort += 2 * len(spots); !ok {
			return
		}
		merit := t.leastArea / 2
		if beyond == 0 {
			t.scratch = part.Clip(t.scratch[:0], line.Flip())
			merit = t.scratch.Area()
			d.Effort += 8
		}
		if d.Rand != nil {
			merit *= 1 + cutNoise*d.Float64()
		}
		if (!found || merit > most) && t.allows(d, part, line, spots, beyond) {
			best, most, found = line, merit, true
		}
	}
	for _, s := range spots {
		for a, b := range t.ringOf(s).Edges {
			try(geometry.Through(a, b))
		}
	}
	for i := 0; i < len(t.oldCuts) && len(spots) > 1 && !found; i++ {
		if beyond, ok := t.separates(t.oldCuts[i], spots); ok && beyond > 0 && beyond < len(spots) && !t.crossesDefect(part, t.oldCuts[i]) {
			best, found = t.oldCuts[i], true
		}
	}
	return best, found
}

// separates reports whether a line crosses none of the spots, and leaves them an order that
// their stacks allow. It also returns how many spots are beyond the line.
func (t *sheet) separates(line geometry.Line, spots []int32) (beyond int, ok bool) {
	for _, s := range spots {
		if t.reach(s, line) <= maxCrossing*t.slack {
			continue
		}
		if beyond++; t.reach(s, line.Flip()) > maxCrossing*t.slack {
			return 0, false
		}
	}
	if beyond == 0 || len(t.Stacks) == 0 {
		return beyond, true
	}
	var o order
	for _, a := range spots {
		for _, b := range spots {
			if t.reach(a, line) <= maxCrossing*t.slack && t.reach(b, line) > maxCrossing*t.slack {
				o |= t.orderOf(t.spots[a].piece, t.spots[b].piece)
			}
		}
	}
	return beyond, o != impossible
}
