package beam

import "github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"

// front is the edge of what is settled on a sheet. The open strip and the open
// row may still grow, but the front is always valid if closed as it stands.
type front struct {
	x0, x1 int64 // the open strip
	y0, y1 int64 // its open row
	x      int64 // where the row's last column ends
	// The strip and the row cannot grow past these: a cut would reach a defect,
	// or a piece that must fill its part would no longer do so.
	xMax, yMax int64
	// The left and the top of the last column, on which deeper stages may pile more.
	columnX, columnY int64

	frame int32 // as numbered by [space.frame]
	// A line is tight if a piece ends on it. A tight line that moves must move far enough to leave
	// waste of a valid size. For x1, only the pieces of closed rows count.
	xTight, yTight bool
}

// shape is the outline of a column.
type shape struct {
	w, h int64
	full bool // it must be as high as its row
}

// geometry moves fronts under the rules. A job of fewer than three stages is
// given one strip that takes the whole sheet, and with one stage, one row too.
type geometry struct {
	model.Rules
	whole int // how many levels of cuts take the whole sheet
	// The sizes allowed for a strip, a row and a column.
	least, greatest [3]int64

	trims   bool // a column may be cut across once
	piles   bool // or any number of times
	narrows bool // and its pieces may be narrower than it is
}

func newGeometry(r model.Rules) geometry {
	depth := r.Stages
	if r.TrimCut {
		depth++
	}
	g := geometry{Rules: r, whole: max(3-r.Stages, 0), piles: r.Stages > 3}
	g.trims, g.narrows = r.TrimCut || g.piles, g.piles && depth > 4
	for level := range g.least {
		g.least[level], g.greatest[level] = r.Bounds(max(level+1-g.whole, 0))
	}
	g.least[0], g.least[1] = max(g.least[0], r.Gap), max(g.least[1], r.Gap)
	return g
}

// openStrip starts a strip at x0, unless the cut there is barred.
func (g *geometry) openStrip(f *front, on *model.Frame, x0 int64) bool {
	if x0 > f.x1 && on.Barred(on.Box(), 0, x0) {
		return false
	}
	*f = front{x0: x0, x1: x0, x: x0, xMax: min(on.Size[0], x0+g.greatest[0]), frame: f.frame}
	if g.whole > 0 {
		f.x1 = on.Size[0]
	}
	return true
}

// openRow closes the open row and starts one at y0. If a defect bars the cut
// between them, xMax is lowered so that the strip ends before the defect.
func (g *geometry) openRow(f *front, on *model.Frame, y0 int64) {
	if f.x > f.x0 && f.x1-f.x < g.Gap {
		f.xTight = true
	}
	for i := range on.Defects {
		if d := &on.Defects[i]; d.Hi[0] > f.x0 && (barsRowCut(d, y0) || barsRowCut(d, f.y1)) {
			f.xMax = min(f.xMax, d.Lo[0])
		}
	}
	f.y0, f.y1, f.x, f.yTight = y0, y0, f.x0, false
	f.yMax = min(on.Size[1], y0+g.greatest[1])
	if g.whole > 1 {
		f.y1 = on.Size[1]
	}
}

// barsRowCut reports whether a row's edge at y would cut through a defect. The edge of the sheet needs no cut.
func barsRowCut(d *model.Defect, y int64) bool { return d.Bars(1, y) && y > 0 }

// hop returns the next place along an axis at which to start a strip or a row, so as
// to pass a defect that lies in the box reach. It returns 0 if there is no such defect.
func (g *geometry) hop(on *model.Frame, axis int, reach model.Box) int64 {
	next := int64(0)
	for i := range on.Defects {
		d := &on.Defects[i]
		inTheWay := d.Lo[axis] < reach.Hi[axis] && reach.Lo[axis] < d.Past[axis] && d.Meets(1-axis, reach.Lo[1-axis], reach.Hi[1-axis])
		if inTheWay && (next == 0 || d.Past[axis] < next) {
			next = d.Past[axis]
		}
	}
	if next == 0 {
		return 0
	}
	return max(next, reach.Lo[axis]+g.Lead)
}

// hopRight is hop for a strip at x0 that begins with s.
func (g *geometry) hopRight(on *model.Frame, x0 int64, s shape) int64 {
	if g.whole > 0 {
		return 0
	}
	return g.hop(on, 0, on.Box().Slice(0, x0, x0+s.w))
}

// hopUp is hop for a row at y0 that begins with s.
func (g *geometry) hopUp(f *front, on *model.Frame, y0 int64, s shape) int64 {
	if g.whole > 1 {
		return 0
	}
	return g.hop(on, 1, model.Box{Lo: [2]int64{f.x0, y0}, Hi: [2]int64{max(f.x1, f.x0+s.w), y0 + s.h}})
}

// line is the far side of the open strip or row, while it is being moved.
type line struct {
	at    int64
	tight bool
}

// push moves the line to at least to.
func (l *line) push(to, gap int64) {
	if l.tight {
		to = max(to, l.at+gap)
	}
	l.at, l.tight = to, false
}

// clear moves the line until a piece that ends at end lies behind it, with no waste or valid waste between them.
func (g *geometry) clear(l *line, end int64) {
	if end > l.at {
		l.push(end, g.Gap)
	}
	if !g.Leaves(l.at - end) {
		l.push(end+g.Gap, g.Gap)
	}
}

// settle moves the line past end, and on until its cut is clear of defects and leaves waste of a valid size at the edge of the sheet.
func (g *geometry) settle(l *line, on *model.Frame, axis int, end int64, span [2]int64) {
	edge := on.Size[axis]
	for moved := true; moved; {
		g.clear(l, end)
		if l.at >= edge {
			return
		}
		if moved = !g.Leaves(edge - l.at); moved {
			l.push(edge, g.Gap)
			continue
		}
		for i := range on.Defects {
			if d := &on.Defects[i]; d.Bars(axis, l.at) && d.Meets(1-axis, span[0], span[1]) {
				l.push(min(d.Past[axis], edge), g.Gap)
				moved = true
				break
			}
		}
	}
}

// enclose grows the strip and the row to hold what ends at x and y.
func (g *geometry) enclose(f *front, on *model.Frame, x, y int64) (strip, row line, ok bool) {
	strip, row = line{f.x1, f.xTight}, line{f.y1, f.yTight}
	if least := f.x0 + g.least[0]; max(x, f.x1) < least {
		strip.push(least, g.Gap)
	}
	if least := f.y0 + g.least[1]; max(y, f.y1) < least {
		row.push(least, g.Gap)
	}
	g.settle(&strip, on, 0, x, [2]int64{0, on.Size[1]})
	g.settle(&row, on, 1, y, [2]int64{f.x0, strip.at})
	return strip, row, strip.at <= f.xMax && row.at <= f.yMax
}

// add puts a column in the open row, as far left as the defects allow. With
// lift, its piece lies at the top of the row, over a defect.
func (g *geometry) add(f *front, on *model.Frame, s shape, lift bool) bool {
	top := f.y0 + s.h
	if lift {
		under := g.under(f, on, s)
		if under == 0 {
			return false
		}
		top = under + s.h
	}
	for left := f.x; left+s.w <= f.xMax && top <= f.yMax; {
		strip, row, ok := g.enclose(f, on, left+s.w, top)
		if !ok || s.full && row.at != top {
			return false
		}
		body := model.Box{Lo: [2]int64{left, f.y0}, Hi: [2]int64{left + s.w, top}}
		if lift {
			body = body.Slice(1, row.at-s.h, row.at)
		}
		next, yMax := g.obstacles(f, on, body, row.at, lift)
		if next > left {
			left = max(next, f.x+g.Lead)
			continue
		}
		f.x1, f.xTight, f.x, f.columnX, f.columnY = strip.at, strip.tight, left+s.w, left, body.Hi[1]
		f.y1, f.yTight, f.yMax = row.at, row.tight || !lift && row.at-top < g.Gap, yMax
		if s.full {
			f.yMax = top
		}
		if lift {
			f.columnY = model.Unbounded // the piece rises with the row, so nothing can be piled on it
		}
		return true
	}
	return false
}

// under returns the least height at which s would clear the defects at the end
// of the open row. It returns 0 if there are none there, or if s cannot be lifted.
func (g *geometry) under(f *front, on *model.Frame, s shape) int64 {
	if s.full || !g.trims {
		return 0
	}
	y := f.y0
	for {
		next := g.hop(on, 1, model.Box{Lo: [2]int64{f.x, y}, Hi: [2]int64{f.x + s.w, y + s.h}})
		if next == 0 {
			break
		}
		y = next
	}
	if y == f.y0 {
		return 0
	}
	return y
}

// obstacles returns how far right the box of a column's pieces must move, so that
// neither they nor the column's cuts meet a defect, and how high the row could then grow.
func (g *geometry) obstacles(f *front, on *model.Frame, body model.Box, y1 int64, lift bool) (left, yMax int64) {
	left, yMax = body.Lo[0], f.yMax
	w := body.Hi[0] - body.Lo[0]
	for i := range on.Defects {
		d := &on.Defects[i]
		if d.Past[1] <= f.y0 || d.Past[0] <= body.Lo[0] || d.From[0] >= body.Hi[0] && d.Lo[0] >= body.Hi[0] {
			continue
		}
		across := d.Meets(0, body.Lo[0], body.Hi[0])
		barsLeft := body.Lo[0] > f.x && d.Bars(0, body.Lo[0])
		barsRight := body.Hi[0] < on.Size[0] && d.Bars(0, body.Hi[0])
		inRow := d.Meets(1, f.y0, y1)
		switch {
		case across && (d.Meets(1, body.Lo[1], body.Hi[1]) || g.barsTrim(d, on, body, lift)), barsLeft && inRow:
			left = max(left, d.Past[0])
		case barsRight && inRow:
			left = max(left, d.Past[0]-w)
		case (barsLeft || barsRight || lift && across) && d.Lo[1] >= y1: // the row must not grow up to the defect
			yMax = min(yMax, d.Lo[1])
		}
	}
	return left, yMax
}

// barsTrim reports whether a defect bars the cut that frees a body from the waste in its column.
func (g *geometry) barsTrim(d *model.Defect, on *model.Frame, body model.Box, lift bool) bool {
	if lift {
		return d.Bars(1, body.Lo[1])
	}
	return body.Hi[1] < on.Size[1] && d.Bars(1, body.Hi[1])
}

// pile puts a piece on top of the last column, where no defect is near.
func (g *geometry) pile(f *front, on *model.Frame, s shape) bool {
	right, top := f.columnX+s.w, f.columnY+s.h
	if f.x == f.x0 || top > f.yMax || min(s.w, s.h, f.x-f.columnX) < g.Gap {
		return false
	}
	if right != f.x && (!g.narrows || g.Gap > 0 && f.x-right < g.Gap) {
		return false
	}
	right = max(right, f.x)
	for i := range on.Defects {
		if d := &on.Defects[i]; d.Past[1] > f.y0 && d.Past[0] > f.columnX && min(d.From[0], d.Lo[0]) < right {
			return false
		}
	}
	strip, row, ok := g.enclose(f, on, right, top)
	if ok {
		f.x1, f.xTight, f.x, f.columnY = strip.at, strip.tight, right, top
		f.y1, f.yTight = row.at, row.tight || row.at-top < g.Gap
	}
	return ok
}
