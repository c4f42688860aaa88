package nesting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

const (
	// precision is the share of the length by which a proved answer may be above the least.
	precision = 1e-5
	// tieBreak is the cost of a piece's place, beside 1 for the length. It keeps the simplex method from stalling.
	tieBreak = 1e-9
	// The nodes at splitDepth are shared out among the threads.
	splitDepth = 6
)

// prover searches every layout of pieces with fixed poses on a roll, by branch and bound.
//
// A node is a linear programme for the least length, which knows only some of the cells. If its
// layout has an overlap, the node is split by the faces of that cell: a child keeps the pair beyond
// one face and within the face before it, so that no two children have a layout in common.
type prover struct {
	*cellFitter
	unit      float64 // of the variables, which are each piece's place, and last the length
	cutoff    float64
	rows      []simplex.Row
	programs  []*simplex.Program // by depth
	forbidden []forbidden

	thread, threads int
	splitNodes      int
	// fixed is the cutoff above splitDepth, where all threads must see the same nodes.
	fixed      float64
	incomplete bool // a node was skipped that might have held a shorter layout
}

// forbidden is a cell in which one piece would overlap another or a defect, in the prover's unit.
type forbidden struct {
	pair
	cell
	sides      []geometry.Line // all round
	importance float64         // how much its overlaps count
}

// canProve reports whether the job is small and on one roll, and the cells say exactly which layouts are allowed.
func (s *solver) canProve() bool {
	isExact := s.gap == 0 && !s.isFree && !slices.ContainsFunc(s.forms, func(f *form) bool { return !f.exact || len(f.poses) > 1 })
	return isExact && len(s.Parts) <= maxExact && s.onOneRoll() && s.Supplies[0].Size() == 1
}

// prove searches one thread's share of the tree, and reports whether it got to the end.
func (w *cellFitter) prove(thread, threads int) bool {
	usable, n := w.usable[0], len(w.Parts)
	x := &prover{cellFitter: w, unit: usable.Size().Y, thread: thread, threads: threads}
	costs, lower := make([]float64, 2*n+1), make([]float64, 2*n+1)
	costs[2*n], lower[2*n] = 1, w.shortest()/x.unit
	for i, f := range w.forms {
		piece, size := int32(i), f.poses[0].size
		_, spread := math.Modf(float64(i) * math.Phi)
		costs[2*i], costs[2*i+1], lower[2*i], lower[2*i+1] = tieBreak*(1+spread), tieBreak*(2-spread*spread), usable.Lo.X/x.unit, usable.Lo.Y/x.unit
		x.rows = append(x.rows, simplex.Row{Vars: [4]int32{int32(2 * n), 2 * piece}, By: [4]float64{1, -1}, Least: size.X / x.unit},
			simplex.Row{Vars: [4]int32{2*piece + 1}, By: [4]float64{-1}, Least: -max(usable.Hi.Y-size.Y, usable.Lo.Y) / x.unit})
		if like := slices.Index(w.forms[i+1:], f); like >= 0 { // like pieces go from left to right
			x.rows = append(x.rows, w.row(piece+1+int32(like), piece, geometry.Point{X: 1}, 0))
		}
		for k := i + 1; k < n; k++ {
			x.addForbidden(pair{piece, int32(k)}, w.forms[k].poses[0], geometry.Point{})
		}
		for _, e := range w.defects[0] {
			x.addForbidden(pair{piece, e.piece}, e.pose, e.at)
		}
	}
	x.setCutoff(w.best.reach)
	x.fixed, x.programs = x.cutoff, []*simplex.Program{simplex.New(costs, lower)}
	x.branch(0)
	return !x.incomplete
}

// shortest returns a lower bound on the length of a roll, from the area of the pieces and from the longest piece with a fixed pose.
func (j *instance) shortest() float64 {
	length := j.Area / j.usable[0].Size().Y
	for _, f := range j.forms {
		if len(f.poses) == 1 && !j.isFree {
			length = max(length, f.poses[0].size.X)
		}
	}
	return j.usable[0].Lo.X + length
}

// setCutoff sets the cutoff for beating a length. It allows for the most that tieBreak can add to a cost.
func (x *prover) setCutoff(length float64) {
	x.cutoff = length/x.unit*(1-precision) + 2*tieBreak*float64(len(x.Parts))*(length+x.usable[0].Hi.Y)/x.unit
}

func (x *prover) addForbidden(p pair, still *pose, at geometry.Point) {
	for _, a := range x.forms[p.a].poses[0].parts {
		for _, b := range still.parts {
			var sum geometry.Ring
			for _, from := range a.ring {
				for _, to := range b.ring {
					sum = append(sum, to.Add(at).Sub(from).Times(1/x.unit))
				}
			}
			sum = sum.Hull().Tidy(1e-12)
			c := forbidden{pair: p, cell: cell{box: sum.Bounds()}, importance: a.ring.Area() * max(b.ring.Area(), x.MeanArea/100)}
			for from, to := range sum.Edges {
				c.sides = append(c.sides, geometry.Through(from, to))
			}
			c.faces = c.sides
			x.forbidden = append(x.forbidden, c)
		}
	}
}

// offset returns the place of a cell's first piece, relative to its second.
func (x *prover) offset(c *forbidden, at []float64) geometry.Point {
	p := geometry.Point{X: at[2*c.a], Y: at[2*c.a+1]}
	if int(c.b) < len(x.Parts) {
		p = p.Sub(geometry.Point{X: at[2*c.b], Y: at[2*c.b+1]})
	}
	return p
}

func (x *prover) branch(depth int) {
	if depth == splitDepth {
		if x.splitNodes++; x.splitNodes%x.threads != x.thread {
			return
		}
	}
	p, cutoff := x.programs[depth], x.cutoff
	if depth < splitDepth {
		cutoff = x.fixed
	}
	outcome := p.Solve(x.rows, cutoff)
	x.effort += 60 + len(x.forbidden) + p.Pivots*(2*len(x.rows)+len(p.X)*len(p.X)/4)
	if x.incomplete = x.incomplete || outcome == simplex.Stuck || x.effort > 1000*effortPerWork && x.over(); x.incomplete || outcome != simplex.Solved {
		return
	}
	c := x.worst(p.X)
	if c == nil {
		x.accept(p.X)
		return
	}
	if depth+1 == len(x.programs) {
		x.programs = append(x.programs, new(simplex.Program))
	}
	// The nearest way out is the likeliest to lead to a short layout.
	at, nearest := x.offset(c, p.X), 0
	for k := range c.sides {
		if c.sides[k].Beyond(at) > c.sides[nearest].Beyond(at) {
			nearest = k
		}
	}
	for i, n := 0, len(c.sides); i < n && !x.incomplete; i++ {
		beyond, within := c.sides[(nearest+i)%n], c.sides[(nearest+i+n-1)%n].Flip()
		x.rows = append(x.rows, x.row(c.a, c.b, beyond.Normal, beyond.Offset), x.row(c.a, c.b, within.Normal, within.Offset))
		x.programs[depth+1].CopyFrom(p)
		x.branch(depth + 1)
		x.rows = x.rows[:len(x.rows)-2]
	}
}

// worst returns the cell with the deepest overlap of the largest parts, or nil if nothing overlaps.
func (x *prover) worst(at []float64) (worst *forbidden) {
	most := 0.0
	for i := range x.forbidden {
		c := &x.forbidden[i]
		if depth := c.depth(x.offset(c, at)); depth > 10*simplex.Tolerance && depth*c.importance > most {
			worst, most = c, depth*c.importance
		}
	}
	return worst
}

// accept keeps a layout as an answer, after checking that rounding has left no overlap.
func (x *prover) accept(at []float64) {
	l := layout{bins: []bin{{0, at[len(at)-1] * x.unit}}}
	for i, f := range x.forms {
		l.spots = append(l.spots, spot{at: geometry.Point{X: at[2*i], Y: at[2*i+1]}.Times(x.unit), pose: f.poses[0]})
	}
	x.load(&l)
	if !x.isValid() && !x.compact() {
		x.incomplete = true
		return
	}
	x.offer()
	x.setCutoff(x.best.reach)
}
