package rectangles

import (
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

const (
	// maxRemoved bounds the pieces that one ruin takes off.
	maxRemoved = 6
	// edgeWeight is how much the smaller margin beside a piece counts in the loss of a place, beside the area of the room.
	edgeWeight = 1.2
	// mirrorChance is how often a sheet is turned over before it is slid, so that its room gathers elsewhere.
	mirrorChance = 0.3
)

// sheet is a [sheets.Sheet].
type sheet struct {
	*instance
	supply int
	floor  packing.Size // the supply's, unless it is shortened
	spots  []spot
	space  packing.Space
	filled float64
	widest packing.Size // the longest short side and the longest long side of a room
	chosen packing.Box
}

type spot struct {
	piece int32
	box   packing.Box
}

func (t *sheet) Reset(d *sheets.Dice, supply int) {
	t.supply, t.spots = supply, t.spots[:0]
	t.useWholeFloor(d)
}

func (t *sheet) Restore(d *sheets.Dice, l job.Layout, pieces []int32) {
	for i, p := range l.Placements {
		t.spots = append(t.spots, spot{pieces[i], t.boxOf(p.Rect)})
	}
	t.findRooms(d)
}

func (t *sheet) CopyFrom(from sheets.Sheet) {
	other := from.(*sheet)
	spots, space := t.spots, t.space
	space.CopyFrom(&other.space)
	*t = *other
	spots = append(spots[:0], other.spots...)
	t.spots, t.space = spots, space
}

func (t *sheet) Pieces(list []int32) []int32 {
	for i := range t.spots {
		list = append(list, t.spots[i].piece)
	}
	return list
}

// findRooms works out the empty rooms from the pieces and the defects.
func (t *sheet) findRooms(d *sheets.Dice) {
	t.space.Reset(t.floor, t.least)
	t.filled = 0
	for _, defect := range t.defects[t.supply] {
		t.space.Take(defect)
		d.Effort += 4 * len(t.space.Rooms)
	}
	for i := range t.spots {
		t.space.Take(t.spots[i].box)
		t.filled += t.Parts[t.spots[i].piece].Area
		d.Effort += 12 + 4*len(t.space.Rooms)
	}
	t.findWidest()
}

func (t *sheet) findWidest() {
	t.widest = packing.Size{}
	for i := range t.space.Rooms {
		size := t.space.Rooms[i].Size()
		t.widest = packing.Size{max(t.widest[0], min(size[0], size[1])), max(t.widest[1], size[0], size[1])}
	}
}

func (t *sheet) Weigh(d *sheets.Dice, piece int32, limit float64) float64 {
	p := &t.shapes[piece]
	if min(p.Size[0], p.Size[1]) > t.widest[0] || max(p.Size[0], p.Size[1]) > t.widest[1] {
		return limit
	}
	for i := range t.space.Rooms {
		room := t.space.Rooms[i].Size()
		ways, n := p.Ways(room)
		for _, size := range ways[:n] {
			margin := min(packing.Size{room[0] - size[0], size[1]}.Area(), packing.Size{size[0], room[1] - size[1]}.Area())
			if loss := room.Area() + edgeWeight*margin; d.Beats(loss, limit) {
				limit, t.chosen = loss, packing.At(t.space.Rooms[i].Lo[0], t.space.Rooms[i].Lo[1], size)
			}
		}
	}
	d.Effort += 2 * len(t.space.Rooms)
	return limit
}

func (t *sheet) Place(d *sheets.Dice, piece int32) {
	t.spots, t.filled = append(t.spots, spot{piece, t.chosen}), t.filled+t.Parts[piece].Area
	t.space.Take(t.chosen)
	t.findWidest()
	d.Effort += 20 + 5*len(t.space.Rooms)
}

// Ruin takes off the pieces that are nearest to a room or to a piece, and slides the others into a corner.
func (t *sheet) Ruin(d *sheets.Dice, off []int32) []int32 {
	around := t.spots[d.IntN(len(t.spots))].box
	if rooms := t.space.Rooms; len(rooms) > 0 && d.IntN(2) == 0 {
		around = rooms[d.IntN(len(rooms))]
	}
	x, y := around.Lo[0]+d.Int64N(around.Size()[0]), around.Lo[1]+d.Int64N(around.Size()[1])
	distance := func(i int) int64 {
		b := &t.spots[i].box
		return max(b.Lo[0]-x, x-b.Hi[0], 0) + max(b.Lo[1]-y, y-b.Hi[1], 0)
	}
	for range min(1+d.IntN(maxRemoved), len(t.spots)) {
		nearest := 0
		for i := range t.spots {
			if distance(i) < distance(nearest) {
				nearest = i
			}
		}
		off = append(off, t.spots[nearest].piece)
		t.spots = slices.Delete(t.spots, nearest, nearest+1)
	}
	first, defects := d.IntN(2), t.defects[t.supply]
	for _, axis := range [2]int{first, 1 - first} {
		if len(defects) == 0 && d.Float64() < mirrorChance {
			t.mirror(axis)
		}
		t.slide(axis)
	}
	d.Effort += len(t.spots) * (maxRemoved + len(t.spots) + len(defects))
	t.findRooms(d)
	return off
}

// mirror turns the pieces over along an axis.
func (t *sheet) mirror(axis int) {
	slices.Reverse(t.spots)
	for i := range t.spots {
		b := &t.spots[i].box
		b.Lo[axis], b.Hi[axis] = t.floor[axis]-b.Hi[axis], t.floor[axis]-b.Lo[axis]
	}
}

// slide moves each piece toward 0 along an axis, as far as the others and the defects let it.
func (t *sheet) slide(axis int) {
	for i := 1; i < len(t.spots); i++ { // an insertion sort, which is the quickest for so few
		s, k := t.spots[i], i
		for ; k > 0 && t.spots[k-1].box.Lo[axis] > s.box.Lo[axis]; k-- {
			t.spots[k] = t.spots[k-1]
		}
		t.spots[k] = s
	}
	for i := range t.spots {
		b, stop := &t.spots[i].box, int64(0)
		for k := range i {
			if other := &t.spots[k].box; other.Hi[axis] > stop && other.Meets(*b, 1-axis) {
				stop = other.Hi[axis]
			}
		}
		for _, d := range t.defects[t.supply] {
			if d.Hi[axis] <= b.Lo[axis] && d.Meets(*b, 1-axis) {
				stop = max(stop, d.Hi[axis])
			}
		}
		b.Lo[axis], b.Hi[axis] = stop, stop+b.Hi[axis]-b.Lo[axis]
	}
}

func (t *sheet) Room() (free, largest float64) {
	for i := range t.space.Rooms {
		largest = max(largest, t.space.Rooms[i].Size().Area())
	}
	return t.floor.Area() - t.filled, largest
}
