package beam

import (
	"math"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// expand offers every child of a node to the layer that it belongs in.
// Most children are turned away on a quick estimate, before their geometry is worked out.
func (w *worker) expand(n *node, at []int32) {
	if n.frame == noSheet || w.expandSheet(n, at) || w.job.Materials > 1 {
		w.expandSupplies(n, at)
	}
}

// expandSheet offers the children that stay on the node's sheet, and reports
// whether a child on a new sheet could score well enough to be kept.
func (w *worker) expandSheet(n *node, at []int32) (leave bool) {
	on := w.frame(n.frame)
	columns := w.list(w.space, at, on)
	w.work += 1 + int64(len(columns))/columnsPerStep
	closed := model.Area(on.Size) - maxSheetRefund*w.side*float64(on.Size[1])
	// A new row or strip wastes the rest of the open one. That waste alone rules out most such moves.
	refund := maxRowRefund * w.side * w.side
	pastRow, pastStrip := float64(n.x0)*float64(on.Size[1])+float64(n.x1-n.x0)*float64(n.y1)-refund, float64(n.x1)*float64(on.Size[1])-refund
	for i := range columns {
		c := &columns[i]
		m, allowed := move{lower: c.lower, upper: c.upper}, w.allowance(n, c)
		// A column is snug if it fits without growing its row or strip. No place further on can then be better.
		snug := false
		if x, y := n.x+c.w, n.y0+c.h; x <= n.xMax && y <= n.yMax && (!c.full || y >= n.y1) {
			if m.level = inRow; w.estimate(on, n.x0, max(x, n.x1), n.y0, max(y, n.y1), x) < allowed {
				snug = w.offerColumn(n, &n.front, on, c, m) && x <= n.x1 && y <= n.y1
			}
		}
		if x, y := n.x0+c.w, n.y1+c.h; !snug && x <= n.xMax && y <= on.Size[1] && pastRow+c.area < allowed {
			if m.level = newRow; w.estimate(on, n.x0, max(x, n.x1), n.y1, y, x) < allowed {
				snug = w.offerRows(n, &n.front, on, c, m) && x <= n.x1
			}
		}
		if x := n.x1 + c.w; !snug && x <= on.Size[0] && pastStrip+c.area < allowed {
			if m.level = newStrip; w.estimate(on, n.x1, x, 0, c.h, x) < allowed {
				w.offerStrips(n, on, c, m)
			}
		}
		if !leave && !snug {
			leave = !w.job.Uniform || closed+c.area < allowed && model.Area(on.Size)+w.estimate(on, 0, c.w, 0, c.h, c.w) < allowed
		}
		if w.piles {
			w.offerPile(n, on, c)
		}
	}
	return leave || len(columns) == 0
}

// expandSupplies offers the children that start a new sheet.
func (w *worker) expandSupplies(n *node, at []int32) {
	w.smallest = w.smallest[:0]
	if w.remnantsFirst {
		found := false
		for r := range w.supplies {
			found = w.supplies[r].Sheets[0].Remnant && w.expandSupply(n, at, r) || found
		}
		if found && w.job.Materials == 1 {
			return
		}
	}
	for r := range w.supplies {
		if !w.remnantsFirst || !w.supplies[r].Sheets[0].Remnant {
			w.expandSupply(n, at, r)
		}
	}
}

// expandSupply starts the first sheet of a supply that some column fits, if there is one.
func (w *worker) expandSupply(n *node, at []int32, r int) (found bool) {
	supply, next, closed := &w.supplies[r], int(at[len(w.siblings)+r]), *n
	w.leave(&closed)
	var failed *model.Sheet
	for passed := 0; passed < math.MaxUint16 && !found; passed++ {
		sheet := supply.At(next + passed)
		if sheet == nil || sheet == failed {
			break
		}
		worthTrying := failed == nil || w.mayHoldNext(sheet, at) && !sheet.Alike(failed)
		for turned := 0; worthTrying && turned < len(sheet.Frames); turned++ {
			if on := &sheet.Frames[turned]; w.cutFrame(on).Allowed {
				m := move{level: newSheet, supply: uint16(r), passed: uint16(passed), turned: on.Turned}
				found = w.expandFrame(closed, at, on, m) || found
			}
		}
		w.skip(&closed, r, sheet)
		w.work, failed = w.work+int64(passed&1), sheet
	}
	return found
}

// mayHoldNext reports whether a sheet is large enough for the next piece of some chain. The first call for a node notes their sizes.
func (w *worker) mayHoldNext(sheet *model.Sheet, at []int32) bool {
	if len(w.smallest) == 0 {
		for _, position := range at[:len(w.siblings)] {
			if piece := &w.links[position]; piece.material >= 0 {
				w.smallest.Add(piece.size)
			}
		}
	}
	return w.smallest.FitIn(sheet.Frames[0].Size)
}

// expandFrame offers the children of a node, whose sheet is closed, that start a frame.
func (w *worker) expandFrame(opened node, at []int32, on *model.Frame, m move) (found bool) {
	w.open(&opened, int(m.supply), on.Sheet, on.Turned)
	columns := w.list(w.space, at, on)
	w.work += 1 + int64(len(columns))/columnsPerStep
	for i := range columns {
		c := &columns[i]
		if found && w.estimate(on, 0, c.w, 0, c.h, c.w) >= w.allowance(&opened, c) || !w.showsFrame(on, c) {
			continue
		}
		m.lower, m.upper = c.lower, c.upper
		found = w.offerStrips(&opened, on, c, m) || found
	}
	return found
}

// showsFrame reports whether a column may start a sheet in this frame. A piece that takes
// the whole sheet has no cuts, and so must lie in the frame whose first cuts are vertical, if that is allowed.
func (s *space) showsFrame(on *model.Frame, c *column) bool {
	cut := s.cutFrame(on)
	return c.upper != noPick || [2]int64{c.w, c.h} != on.Size || !cut.Turned || !cut.Other().Allowed
}

// offerStrips offers a column in a new strip: at once, and behind each defect in its way.
func (w *worker) offerStrips(n *node, on *model.Frame, c *column, m move) (found bool) {
	hopeless := func(x0 int64) bool {
		return found && w.estimate(on, x0, x0+c.w, 0, c.h, x0+c.w) >= w.allowance(n, c)
	}
	for x0 := n.x1; x0+c.w <= on.Size[0] && m.right < math.MaxUint8; m.right++ {
		if f := n.front; w.openStrip(&f, on, x0) {
			found = w.offerRows(n, &f, on, c, m) || found
		}
		if x0 = w.hopRight(on, x0, c.shape); x0 == 0 || hopeless(x0) {
			break
		}
	}
	return found
}

// offerRows offers a column in a new row: at once, and above each defect in its way.
func (w *worker) offerRows(n *node, strip *front, on *model.Frame, c *column, m move) (found bool) {
	for y0 := strip.y1; y0+c.h <= on.Size[1] && m.up < math.MaxUint8; m.up++ {
		f := *strip
		w.openRow(&f, on, y0)
		found = w.offerColumn(n, &f, on, c, m) || found
		y0 = w.hopUp(strip, on, y0, c.shape)
		x := f.x0 + c.w
		if y0 == 0 || found && w.estimate(on, f.x0, max(f.x1, x), y0, y0+c.h, x) >= w.allowance(n, c) {
			break
		}
	}
	return found
}

// offerColumn offers a column at the bottom of a row, and also at the top if a defect is in its way.
func (w *worker) offerColumn(n *node, row *front, on *model.Frame, c *column, m move) (found bool) {
	f := *row
	if found = w.add(&f, on, c.shape, false); found {
		if w.offer(n, &f, on, c, m); f.columnX == row.x {
			return true
		}
	}
	if f = *row; c.upper == noPick && w.add(&f, on, c.shape, true) {
		m.lift = true
		w.offer(n, &f, on, c, m)
		return true
	}
	return found
}

// offerPile offers a single piece on top of the last column.
func (w *worker) offerPile(n *node, on *model.Frame, c *column) {
	if f := n.front; c.upper == noPick && w.pile(&f, on, c.shape) {
		w.offer(n, &f, on, c, move{lower: c.lower, upper: noPick, level: onColumn})
	}
}

// allowance returns the estimate that the child of n with column c must stay under, to enter its layer.
func (w *worker) allowance(n *node, c *column) float64 {
	cutoff := w.cutoffs[uint64(n.progress+c.stride)/unitStride%ringSize]
	if cutoff > w.limit {
		cutoff = w.limit
	}
	return cutoff - n.credit + c.value
}

// offer scores the child of n that has front f, and enters it for its layer.
func (w *worker) offer(n *node, f *front, on *model.Frame, c *column, m move) {
	layer := int((n.progress + c.stride) / unitStride)
	// Near the end, the pieces that are left cannot fill the open strip, and the rest of it is lost too.
	left := w.area - n.placed - c.area
	covered := f.covered(on)
	least := max(covered, w.used(f, on)-left)
	if owed := -n.gain - c.gain; n.loss-c.area+least > w.maxLoss || owed > 0 && owed > maxLoad*(model.Area(on.Size)-covered) {
		return
	}
	score := n.credit - c.value + least - covered + w.estimate(on, f.x0, f.x1, f.y0, f.y1, f.x)
	slot := layer & (ringSize - 1)
	if score >= w.cutoffs[slot] || score >= w.limit {
		return
	}
	hash := n.hash + c.key
	if w.repeats(hash, f) {
		return
	}
	w.enter(slot, candidate{score: float32(score), hash: uint32(hash >> 32), parent: w.parent, move: m})
}

// covered returns the area behind the front.
func (f *front) covered(on *model.Frame) float64 {
	return float64(f.x0)*float64(on.Size[1]) + float64(f.x1-f.x0)*float64(f.y0) + float64(f.x-f.x0)*float64(f.y1-f.y0)
}

// repeats reports whether the same pieces were lately offered with the same front.
func (w *worker) repeats(hash uint64, f *front) bool {
	// Any large odd factors would do.
	hash = search.Mix(hash + uint64(f.frame) + uint64(f.x0)*0x9e3779b97f4a7c15 + uint64(f.x1)*0xc2b2ae3d27d4eb4f +
		uint64(f.y0)*0x165667b19e3779f9 + uint64(f.y1)*0xd6e8feb86659fd93 + uint64(f.x)*0xff51afd7ed558ccd +
		uint64(f.yMax)*0xc4ceb9fe1a85ec53 + uint64(f.xMax)*0x2545f4914f6cdd1d)
	if w.piles {
		hash = search.Mix(hash + uint64(f.columnX)*0x9e3779b97f4a7c15 + uint64(f.columnY))
	}
	seen := &w.seen[int(hash>>40)&(len(w.seen)-1)]
	if *seen == uint32(hash>>8) {
		return true
	}
	*seen = uint32(hash >> 8)
	return false
}
