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
	// Threads take turns at the nodes of dealDepth.
	dealDepth = 6
)

// prover searches every layout of pieces with fixed poses on a roll, by branch and bound.
//
// A node is a linear programme for the least length, which knows only some of the cells. If its
// layout has an overlap, the node is split by the faces of that cell: a child keeps the pair beyond
// one face and within the face before it, so that no two children have a layout in common.
type prover struct {
	*cellFitter
	unit     float64 // of the variables, which are each piece's place, and last the length
	cutoff   float64
	rows     []simplex.Row
	programs []*simplex.Program // by depth
	hazards  []hazard

	member, members int
	dealt           int
	// fixed is the cutoff above dealDepth, where all threads must see the same nodes.
	fixed float64
	doubt bool
}

// hazard is a cell in which one piece would overlap another or a defect, in the prover's unit.
type hazard struct {
	pair
	cell
	sides []geometry.Line // all round
	heft  float64
}

// canProve reports whether the job is small, and the cells say exactly what is allowed.
func (j *instance) canProve(a *answer) bool {
	return j.hasCells && len(j.Parts) <= maxExact && j.complete(a) && len(j.Supplies) == 1 && j.isRoll(0) && j.Supplies[0].Size() == 1 && j.gap == 0 &&
		!slices.ContainsFunc(j.forms, func(f *form) bool { return !f.exact || len(f.poses) > 1 }) && j.fixedAngles()
}

func (j *instance) fixedAngles() bool {
	for _, pc := range j.Pieces {
		if len(pc.Turns()) == 0 {
			return false
		}
	}
	return true
}

// prove searches this member's share of the tree, and reports whether it got to the end.
func (w *cellFitter) prove(member, members int) bool {
	usable, n := w.usable[0], len(w.Parts)
	x := &prover{cellFitter: w, unit: usable.Size().Y, member: member, members: members}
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
			x.addHazards(pair{piece, int32(k)}, w.forms[k].poses[0], geometry.Point{})
		}
		for _, e := range w.defects[0] {
			x.addHazards(pair{piece, e.piece}, e.pose, e.at)
		}
	}
	x.aimAt(w.best.reach)
	x.fixed, x.programs = x.cutoff, []*simplex.Program{simplex.New(costs, lower)}
	x.branch(0)
	return !x.doubt
}

// shortest returns the length of a roll that has just the area of the pieces, or that the longest of them needs.
func (j *instance) shortest() float64 {
	length, fixed := j.Area/j.usable[0].Size().Y, j.fixedAngles()
	for _, f := range j.forms {
		if len(f.poses) == 1 && fixed {
			length = max(length, f.poses[0].size.X)
		}
	}
	return j.usable[0].Lo.X + length
}

// aimAt sets the cutoff for beating a length. It allows for the most that the ties can add to a cost.
func (x *prover) aimAt(length float64) {
	x.cutoff = length/x.unit*(1-precision) + 2*tieBreak*float64(len(x.Parts))*(length+x.usable[0].Hi.Y)/x.unit
}

func (x *prover) addHazards(p pair, still *pose, at geometry.Point) {
	for _, a := range x.forms[p.a].poses[0].parts {
		for _, b := range still.parts {
			var sum geometry.Ring
			for _, from := range a.ring {
				for _, to := range b.ring {
					sum = append(sum, to.Add(at).Sub(from).Times(1/x.unit))
				}
			}
			sum = sum.Hull().Tidy(1e-12)
			h := hazard{pair: p, cell: cell{box: sum.Bounds()}, heft: a.ring.Area() * max(b.ring.Area(), x.MeanArea/100)}
			for from, to := range sum.Edges {
				h.sides = append(h.sides, geometry.Through(from, to))
			}
			h.faces = h.sides
			x.hazards = append(x.hazards, h)
		}
	}
}

// apart returns the place of a hazard's first piece, as seen from its second.
func (x *prover) apart(h *hazard, at []float64) geometry.Point {
	p := geometry.Point{X: at[2*h.a], Y: at[2*h.a+1]}
	if int(h.b) < len(x.Parts) {
		p = p.Sub(geometry.Point{X: at[2*h.b], Y: at[2*h.b+1]})
	}
	return p
}

func (x *prover) branch(depth int) {
	if depth == dealDepth {
		if x.dealt++; x.dealt%x.members != x.member {
			return
		}
	}
	p, cutoff := x.programs[depth], x.cutoff
	if depth < dealDepth {
		cutoff = x.fixed
	}
	outcome := p.Solve(x.rows, cutoff)
	x.effort += 60 + len(x.hazards) + p.Pivots*(2*len(x.rows)+len(p.X)*len(p.X)/4)
	if x.doubt = x.doubt || outcome == simplex.Stuck || x.effort > 1000*effortPerWork && x.over(); x.doubt || outcome != simplex.Solved {
		return
	}
	h := x.worst(p.X)
	if h == nil {
		x.accept(p.X)
		return
	}
	if depth+1 == len(x.programs) {
		x.programs = append(x.programs, new(simplex.Program))
	}
	// The nearest way out is the likeliest to lead to a short layout.
	at, nearest := x.apart(h, p.X), 0
	for k := range h.sides {
		if h.sides[k].Beyond(at) > h.sides[nearest].Beyond(at) {
			nearest = k
		}
	}
	for i, n := 0, len(h.sides); i < n && !x.doubt; i++ {
		beyond, within := h.sides[(nearest+i)%n], h.sides[(nearest+i+n-1)%n].Flip()
		x.rows = append(x.rows, x.row(h.a, h.b, beyond.Normal, beyond.Offset), x.row(h.a, h.b, within.Normal, within.Offset))
		x.programs[depth+1].CopyFrom(p)
		x.branch(depth + 1)
		x.rows = x.rows[:len(x.rows)-2]
	}
}

// worst returns the hazard with the deepest overlap of the largest parts, or nil if there is none.
func (x *prover) worst(at []float64) (worst *hazard) {
	most := 0.0
	for i := range x.hazards {
		h := &x.hazards[i]
		if depth := h.depth(x.apart(h, at)); depth > 10*simplex.Tolerance && depth*h.heft > most {
			worst, most = h, depth*h.heft
		}
	}
	return worst
}

// accept keeps a layout as an answer, once the walker has checked that rounding has left no overlap.
func (x *prover) accept(at []float64) {
	l := layout{bins: []bin{{0, at[len(at)-1] * x.unit}}}
	for i, f := range x.forms {
		l.spots = append(l.spots, spot{at: geometry.Point{X: at[2*i], Y: at[2*i+1]}.Times(x.unit), pose: f.poses[0]})
	}
	x.load(&l)
	if !x.isSound() && !x.compact() {
		x.doubt = true
		return
	}
	x.offer()
	x.aimAt(x.best.reach)
}
