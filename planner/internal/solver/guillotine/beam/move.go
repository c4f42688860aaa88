package beam

import (
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// level says where a move puts its column.
type level uint8

const (
	onColumn level = iota
	inRow
	newRow
	newStrip
	newSheet
)

// pick is the next piece of a chain: twice the chain's index, plus one if the
// piece's height lies along axis 0.
type pick uint16

const noPick = ^pick(0)

func (p pick) chain() int { return int(p >> 1) }
func (p pick) side() int  { return int(p & 1) }

// move is one step of the search. It adds a column of one piece, or of two.
type move struct {
	lower, upper pick
	// A new sheet comes from this supply, after so many sheets that no piece fits have been passed over.
	supply, passed uint16
	level          level
	turned         bool  // the new sheet's frame
	right, up      uint8 // the hops past defects that its strip and its row make
	lift           bool  // the piece lies at the top of its row, over a defect
}

// node is a partial answer. Its positions are stored beside it.
type node struct {
	front
	// credit is the node's score without the guide's estimate for the open sheet.
	credit float64
	// loss is the area of the closed sheets, less that of the pieces placed.
	loss     float64
	cost     float64
	placed   float64 // the area of the pieces
	gain     float64 // the same area, weighted by priority; in a rework, minus the area that the sheet must still take
	hash     uint64  // of the positions
	progress int64   // its layer, times unitStride
	step     stepID
}

// noSheet is the frame of the root.
const noSheet = -1

// linksOf returns the pieces that a move takes. The upper one may be nil.
func (s *space) linksOf(m move, at []int32) (lower, upper *link) {
	i := at[m.lower.chain()]
	switch {
	case m.upper == noPick:
		return &s.links[i], nil
	case m.upper.chain() == m.lower.chain():
		return &s.links[i], &s.links[i+1]
	}
	return &s.links[i], &s.links[at[m.upper.chain()]]
}

// shapeOf returns the outline of a column that is w wide and h high.
func (s *space) shapeOf(w, h int64, pair bool) shape {
	return shape{w, h, !s.trims || w < s.Gap || pair && !s.piles}
}

// leave closes n's sheet.
func (s *space) leave(n *node) {
	if n.frame != noSheet {
		area := model.Area(s.frame(n.frame).Size)
		n.credit, n.loss = n.credit+area, n.loss+area
	}
}

// skip passes over a sheet of a supply. A sheet that must be taken in turn is paid for all the same.
func (s *space) skip(n *node, supply int, sheet *model.Sheet) {
	n.hash += search.Mix(uint64(supply) + 1)
	if s.supplies[supply].Fixed {
		area := model.Area(sheet.Frames[0].Size)
		n.credit, n.loss, n.cost = n.credit+area+s.premium(sheet), n.loss+area, n.cost+sheet.Cost
	}
}

// open starts a sheet of a supply, in one of its frames.
func (s *space) open(n *node, supply int, sheet *model.Sheet, turned bool) {
	n.hash += search.Mix(uint64(supply) + 1)
	n.credit, n.cost = n.credit+s.premium(sheet), n.cost+sheet.Cost
	if !s.job.Uniform && sheet.Cost > 0 {
		// A sheet is paid for whole, so a sheet much larger than the remaining pieces is a poor choice.
		n.credit += idleWeight * max(model.Area(sheet.Frames[0].Size)-(s.area-n.placed), 0)
	}
	n.front = front{frame: int32(2 * sheet.Index)}
	if turned {
		n.frame++
	}
}

// premium returns what a sheet costs beyond the best rate, as an area.
func (s *space) premium(sheet *model.Sheet) float64 {
	if s.job.Uniform || s.rate == 0 {
		return 0
	}
	return max(sheet.Cost/s.rate-model.Area(sheet.Frames[0].Size), 0)
}

// apply makes a move that is known to be valid, changing n and its positions.
func (s *space) apply(n *node, at []int32, m move) {
	if m.level == newSheet {
		supply, next := int(m.supply), &at[len(s.siblings)+int(m.supply)]
		s.leave(n)
		for range m.passed {
			s.skip(n, supply, s.supplies[supply].At(int(*next)))
			*next++
		}
		s.open(n, supply, s.supplies[supply].At(int(*next)), m.turned)
		*next++
	}
	lower, upper := s.linksOf(m, at)
	w, h := lower.size[m.lower.side()], lower.size[1-m.lower.side()]
	n.take(lower)
	at[m.lower.chain()]++
	if upper != nil {
		h += upper.size[1-m.upper.side()]
		n.take(upper)
		at[m.upper.chain()]++
	}
	f, on, column := &n.front, s.frame(n.frame), s.shapeOf(w, h, upper != nil)
	if m.level == onColumn {
		s.pile(f, on, column)
		return
	}
	if m.level >= newStrip {
		x0 := f.x1
		for range m.right {
			x0 = s.hopRight(on, x0, column)
		}
		s.openStrip(f, on, x0)
	}
	if m.level >= newRow {
		y0 := f.y1
		for range m.up {
			y0 = s.hopUp(f, on, y0, column)
		}
		s.openRow(f, on, y0)
	}
	s.add(f, on, column, m.lift)
}

func (n *node) take(l *link) {
	n.credit -= l.value
	n.loss -= l.area
	n.placed += l.area
	n.gain += l.gain
	n.hash += l.key
	n.progress += l.stride
}
