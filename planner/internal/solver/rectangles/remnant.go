package rectangles

import (
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// reach returns how far the pieces go along each axis, as lengths and as shares of the whole sheet.
func (t *sheet) reach() (reach packing.Size, shares [2]float64) {
	for _, s := range t.spots {
		reach = packing.Size{max(reach[0], s.box.Hi[0]), max(reach[1], s.box.Hi[1])}
	}
	floor := t.floors[t.supply]
	return reach, [2]float64{float64(reach[0]) / float64(floor[0]), float64(reach[1]) / float64(floor[1])}
}

func (t *sheet) Used() float64 {
	_, shares := t.reach()
	return min(shares[0], shares[1])
}

func (t *sheet) Shorten(d *sheets.Dice, off []int32) []int32 {
	_, shares := t.reach()
	axis, used := sheets.EndToGiveUp(d, shares)
	t.floor[axis] = int64(used * float64(t.floor[axis]))
	t.spots = slices.DeleteFunc(t.spots, func(s spot) bool {
		if s.box.Hi[axis] > t.floor[axis] {
			off = append(off, s.piece)
		}
		return s.box.Hi[axis] > t.floor[axis]
	})
	t.findRooms(d)
	return off
}

func (t *sheet) Finish(d *sheets.Dice, shortened bool) bool {
	if shortened {
		t.useWholeFloor(d)
	}
	return true
}

func (t *sheet) useWholeFloor(d *sheets.Dice) {
	t.floor = t.floors[t.supply]
	t.findRooms(d)
}

// Remnants returns the strips to the right of the pieces and above them. The larger runs right across the sheet.
func (t *sheet) Remnants() (kept []job.Rect) {
	reach, shares := t.reach()
	first := 0
	if shares[1] < shares[0] {
		first = 1
	}
	strips := [2]packing.Box{{Lo: [2]int64{reach[0], 0}, Hi: t.floor}, {Lo: [2]int64{0, reach[1]}, Hi: t.floor}}
	for _, axis := range []int{first, 1 - first} {
		if r := t.rectOf(strips[axis]); t.IsRemnant(r) && (t.KeepsRemnants(false) || len(kept) == 0) {
			kept, strips[1-axis].Hi[axis] = append(kept, r), reach[axis]
		}
	}
	return kept
}

// Layout lists the pieces from left to right, as far as their stacks allow.
func (t *sheet) Layout(keep bool) (l job.Layout) {
	spots := slices.Clone(t.spots)
	slices.SortFunc(spots, func(a, b spot) int { return slices.Compare(a.box.Lo[:], b.box.Lo[:]) })
	sheets.InTurn(t.Job, spots, func(s spot) int32 { return s.piece })
	for _, s := range spots {
		l.Placements = append(l.Placements, job.Placement{Piece: t.Job.Pieces[s.piece].ID, Rect: t.rectOf(s.box)})
	}
	if keep {
		l.Remnants = t.Remnants()
	}
	return l
}
