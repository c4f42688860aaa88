package nesting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// entry is a piece in a bin, or a defect. All defects have the number after the last piece.
type entry struct {
	box   geometry.Box // what it covers, and the gap
	at    geometry.Point
	pose  *pose
	piece int32
	// begins is 1 in the first column that the entry is in, and 0 in the others.
	begins int32
}

// columns finds what is near a place in a bin. An entry is in each column that it reaches into.
type columns [][]entry

// columnsOf returns the first and the last column that a box reaches into.
func (w *worker) columnsOf(b *geometry.Box, bin int32) (first, last int) {
	return max(int(b.Lo.X*w.perColumn), 0), min(max(int(b.Hi.X*w.perColumn), 0), len(w.columns[bin])-1)
}

// load makes a copy of a layout the one that the worker changes.
func (w *worker) load(l *layout) {
	w.now.copyFrom(l)
	w.changes++
	w.now.bins, w.columns = w.now.bins[:0], w.columns[:0]
	for _, b := range l.bins {
		w.open(b)
	}
	for i, s := range w.now.spots {
		if w.binNumbers[i] = 0; s.bin != unplaced {
			w.put(int32(i), s)
		}
	}
}

// open adds a bin behind the others.
func (w *worker) open(b bin) {
	n := len(w.now.bins)
	w.now.bins, w.columns = append(w.now.bins, b), slices.Grow(w.columns, 1)[:n+1]
	for i := range w.columns[n] {
		w.columns[n][i] = w.columns[n][i][:0]
	}
	for _, e := range w.defects[b.supply] {
		w.enter(int32(n), e)
	}
}

func (w *worker) enter(bin int32, e entry) {
	for len(w.columns[bin]) <= int(e.box.Hi.X*w.perColumn) {
		w.columns[bin] = append(w.columns[bin], nil)
	}
	e.begins = 1
	for c, last := w.columnsOf(&e.box, bin); c <= last; c++ {
		w.columns[bin][c], e.begins = append(w.columns[bin][c], e), 0
	}
	w.effort += 20
}

// put gives a place to a piece that has none, or has been lifted.
func (w *worker) put(piece int32, s spot) {
	w.now.spots[piece], w.binNumbers[piece] = s, int64(s.bin)+1
	w.changes++
	w.enter(s.bin, entry{box: s.cover().Grow(w.gap), at: s.at, pose: s.pose, piece: piece})
}

// lift takes a piece out of the columns, so that near no longer finds it. Its spot stays.
func (w *worker) lift(piece int32) {
	s := w.now.spots[piece]
	box := s.cover().Grow(w.gap)
	for c, last := w.columnsOf(&box, s.bin); c <= last; c++ {
		column := w.columns[s.bin][c]
		for i := range column {
			if column[i].piece == piece {
				column[i] = column[len(column)-1]
				w.columns[s.bin][c] = column[:len(column)-1]
				break
			}
		}
	}
	w.effort += 20
}

// near returns each entry that a box overlaps. The list lasts until the next call.
func (w *worker) near(bin int32, box geometry.Box) []*entry {
	found, n := w.found[:cap(w.found)], 0
	first, last := w.columnsOf(&box, bin)
	// An entry counts in the first column that it shares with the box.
	for c, repeats := first, int32(1); c <= last; c, repeats = c+1, 0 {
		column := w.columns[bin][c]
		if n+len(column) > len(found) {
			found = append(found, make([]*entry, len(column))...)
		}
		for i := range column {
			e := &column[i]
			found[n] = e
			n += int(allBelowZero(e.box.Lo.X-box.Hi.X, box.Lo.X-e.box.Hi.X, e.box.Lo.Y-box.Hi.Y, box.Lo.Y-e.box.Hi.Y) & (e.begins | repeats))
		}
		w.effort += len(column)
	}
	w.found = found[:n]
	return w.found
}

// allBelowZero returns 1 or 0. It has no branches, which the processor could not predict for boxes.
func allBelowZero(a, b, c, d float64) int32 {
	return int32(math.Float64bits(a) & math.Float64bits(b) & math.Float64bits(c) & math.Float64bits(d) >> 63)
}
