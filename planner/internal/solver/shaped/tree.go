package shaped

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// sheet is a [sheets.Sheet].
type sheet struct {
	*instance
	supply int
	bounds geometry.Box // the supply's usable area, unless it is shortened
	slack  float64
	// nodes is the tree: each cut, then the part in its half plane, and then the other.
	nodes  []node
	spots  []spot
	points geometry.Ring // of the free parts and the spots
	filled float64
	chosen choice
	buffers
}

// node is a cut, a piece, or a free part.
type node struct {
	size int32 // of its subtree; 1 unless it is a cut
	spot int32 // the place of a piece in sheet.spots, or -1
	line geometry.Line
	// A free part has its corners in sheet.points, unless it is of no use.
	from, to      int32
	area, breadth float64
}

type spot struct {
	piece    int32
	turn     outline.Turn
	at       geometry.Point
	from, to int32 // of its corners in sheet.points
}

// buffers are a sheet's own, and not copied.
type buffers struct {
	built   []node
	stack   geometry.Ring // the parts that are being cut
	scratch geometry.Ring
	members []int32
	sides   []side
	oldCuts []geometry.Line // the cuts that a subtree had before it was made anew
}

func (t *sheet) unit() *job.Stock { return &t.Supplies[t.supply].Pool[0] }

func (t *sheet) corners(from, to int32) geometry.Ring { return t.points[from:to:to] }

func (t *sheet) Reset(d *sheets.Dice, supply int) {
	t.supply, t.bounds, t.slack, t.filled = supply, t.usable[supply], outline.Slack(t.usable[supply]), 0
	t.spots, t.points = t.spots[:0], t.points[:0]
	t.nodes = append(t.nodes[:0], t.freePart(t.root()))
	d.Effort += 20
}

// root returns the whole sheet, as the only part on the stack.
func (t *sheet) root() geometry.Ring {
	b := t.bounds
	t.stack = append(t.stack[:0], b.Lo, geometry.Point{X: b.Hi.X, Y: b.Lo.Y}, b.Hi, geometry.Point{X: b.Lo.X, Y: b.Hi.Y})
	return t.stack
}

// clip pushes on the stack the part of a ring in a half plane, and returns it.
func (t *sheet) clip(r geometry.Ring, l geometry.Line) geometry.Ring {
	from := len(t.stack)
	t.stack = r.Clip(t.stack, l)
	return t.stack[from:len(t.stack):len(t.stack)]
}

// freePart returns a node for a part that holds nothing. It drops corners that only rounding has made.
func (t *sheet) freePart(part geometry.Ring) node {
	n := node{size: 1, spot: -1, from: int32(len(t.points))}
	if n.to = n.from; part.Area() < t.leastArea*(1-1e-6) {
		return n
	}
	last := part[len(part)-1]
	for _, p := range part {
		if step := p.Sub(last); math.Abs(step.X)+math.Abs(step.Y) > 1000*t.slack {
			t.points = append(t.points, p)
		}
		last = p
	}
	if ring := t.points[n.from:]; len(ring) >= 3 {
		if breadth := breadthOf(ring); breadth >= t.leastBreadth-t.slack {
			n.to, n.area, n.breadth = int32(len(t.points)), ring.Area(), breadth
		}
	}
	t.points = t.points[:n.to]
	return n
}

// CopyFrom does not copy the points that are no longer in use.
func (t *sheet) CopyFrom(from sheets.Sheet) {
	other := from.(*sheet)
	t.supply, t.bounds, t.slack, t.filled, t.chosen = other.supply, other.bounds, other.slack, other.filled, other.chosen
	t.nodes, t.spots, t.points = append(t.nodes[:0], other.nodes...), t.spots[:0], t.points[:0]
	carry := func(from, to int32) (int32, int32) {
		t.points = append(t.points, other.points[from:to]...)
		return int32(len(t.points)) - (to - from), int32(len(t.points))
	}
	for i := range t.nodes {
		if n := &t.nodes[i]; n.spot >= 0 {
			s := other.spots[n.spot]
			s.from, s.to = carry(s.from, s.to)
			n.spot, t.spots = int32(len(t.spots)), append(t.spots, s)
		} else if n.size == 1 {
			n.from, n.to = carry(n.from, n.to)
		}
	}
}

func (t *sheet) Pieces(list []int32) []int32 {
	for i := range t.nodes {
		if s := t.nodes[i].spot; s >= 0 {
			list = append(list, t.spots[s].piece)
		}
	}
	return list
}

// addSpot puts a piece on the sheet, but not yet in the tree.
func (t *sheet) addSpot(piece int32, turn outline.Turn, at geometry.Point) int32 {
	from := int32(len(t.points))
	t.points = t.forms[piece].outline.Posed(t.points, turn.Pose(at))
	t.spots, t.filled = append(t.spots, spot{piece, turn, at, from, int32(len(t.points))}), t.filled+t.forms[piece].area
	return int32(len(t.spots) - 1)
}

// children returns the nodes on either side of the ith, which is a cut.
func (t *sheet) children(i int32) (in, out int32) { return i + 1, i + 1 + t.nodes[i+1].size }

// partOf returns the part that the ith node stands for, on the stack.
func (t *sheet) partOf(target int32) geometry.Ring {
	part := t.root()
	for i := int32(0); i != target; {
		in, out := t.children(i)
		if line := t.nodes[i].line; target < out {
			part, i = t.clip(part, line), in
		} else {
			part, i = t.clip(part, line.Flip()), out
		}
	}
	return part
}

// graft puts the nodes that have been built in place of a subtree.
func (t *sheet) graft(at int32) {
	old := t.nodes[at].size
	for i := range at {
		if n := &t.nodes[i]; i+n.size > at {
			n.size += int32(len(t.built)) - old
		}
	}
	t.nodes = slices.Replace(t.nodes, int(at), int(at+old), t.built...)
}

// spotsUnder appends the spots of a subtree.
func (t *sheet) spotsUnder(list []int32, at int32) []int32 {
	for _, n := range t.nodes[at : at+t.nodes[at].size] {
		if n.spot >= 0 {
			list = append(list, n.spot)
		}
	}
	return list
}

func (t *sheet) Room() (free, largest float64) {
	for i := range t.nodes {
		largest = max(largest, t.nodes[i].area)
	}
	size := t.bounds.Size()
	return size.X*size.Y - t.filled, largest
}

// Restore follows the layout's cuts, and finds again the cuts that were too slight to list.
func (t *sheet) Restore(d *sheets.Dice, l job.Layout, pieces []int32) {
	var spots []int32
	for i, p := range l.Placements {
		turn, at := outline.Of(p)
		spots = append(spots, t.addSpot(pieces[i], turn, at))
	}
	t.oldCuts = t.oldCuts[:0]
	for _, c := range l.Cuts {
		t.oldCuts = append(t.oldCuts, geometry.Through(geometry.Point{X: c.X1.Float(), Y: c.Y1.Float()}, geometry.Point{X: c.X2.Float(), Y: c.Y2.Float()}))
	}
	t.recut(d, 0, spots, nil)
}
