package nesting

import (
	"math"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/solver/nesting/field"
)

// shift is a small move of a piece. Its turn is given as the distance that a point moves at the radius of its model.
type shift struct {
	geometry.Point
	turn float64
}

func (s shift) dot(o shift) float64 { return s.X*o.X + s.Y*o.Y + s.turn*o.turn }
func (s shift) length() float64     { return math.Sqrt(s.dot(s)) }

// spring is a contact, taken as a plane: a shift lessens its depth by the shift's part along the normal.
type spring struct {
	normal shift
	depth  float64
}

// model predicts the cost of small shifts of one piece.
type model struct {
	centre  geometry.Point
	radius  float64
	springs []spring
	pairs   []group // the springs of each neighbour
	walls   []spring
}

type group struct {
	end    int
	weight float64
}

func (m *model) begin(s spot) {
	m.centre, m.radius, m.springs, m.pairs = s.centre(), s.pose.size.Len()/3, m.springs[:0], m.pairs[:0]
}

func (m *model) springOf(c field.Contact) spring {
	return spring{shift{c.Normal, c.At.Sub(m.centre).Cross(c.Normal) / m.radius}, c.Depth}
}

func (m *model) add(contacts []field.Contact, weight float64) {
	for _, c := range contacts {
		m.springs = append(m.springs, m.springOf(c))
	}
	if len(contacts) > 0 {
		m.pairs = append(m.pairs, group{len(m.springs), weight})
	}
}

var inwards = [4]geometry.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}

// addWalls gives the model the edges of the bin that are near a spot.
func (w *fieldFitter) addWalls(s spot) {
	w.gauge.Contacts, w.model.walls = w.gauge.Contacts[:0], w.model.walls[:0]
	w.touchWalls(s, w.now.bins[s.bin], 0, stepLimit*s.pose.form.size)
	for _, c := range w.gauge.Contacts {
		w.model.walls = append(w.model.walls, w.model.springOf(c))
	}
}

// touchWalls adds to the gauge the contacts of a spot with each edge of a bin that is within a horizon of the spot.
func (w *fieldFitter) touchWalls(s spot, b bin, skin, horizon float64) {
	u := &w.usable[b.supply]
	for side, room := range [4]float64{s.at.X - u.Lo.X, s.at.Y - u.Lo.Y, b.end - s.at.X - s.pose.size.X, u.Hi.Y - s.at.Y - s.pose.size.Y} {
		switch normal := inwards[side]; {
		case room > skin+horizon:
		case !s.pose.form.isFree:
			w.gauge.Contacts = append(w.gauge.Contacts, field.Contact{At: s.centre(), Normal: normal, Depth: skin - room})
		default:
			a := w.placed(s.pose, s.at)
			wall := s.centre().Dot(normal) - math.Abs(s.pose.size.Dot(normal))/2 - room + skin
			for _, p := range a.Hull {
				if p = a.Apply(p); wall-p.Dot(normal) > -horizon/4-max(room-skin, 0) {
					w.gauge.Contacts = append(w.gauge.Contacts, field.Contact{At: p, Normal: normal, Depth: wall - p.Dot(normal)})
				}
			}
			w.effort += len(a.Hull)
		}
	}
}

// equations are those of a least-squares problem for a shift. The matrix is symmetric.
type equations struct {
	xx, xy, xt, yy, yt, tt float64
	force                  shift
}

func (q *equations) add(n shift, depth, stiffness float64) {
	x, y, t := stiffness*n.X, stiffness*n.Y, stiffness*n.turn
	q.xx, q.xy, q.xt, q.yy, q.yt, q.tt = q.xx+x*n.X, q.xy+x*n.Y, q.xt+x*n.turn, q.yy+y*n.Y, q.yt+y*n.turn, q.tt+t*n.turn
	q.force.X, q.force.Y, q.force.turn = q.force.X+x*depth, q.force.Y+y*depth, q.force.turn+t*depth
}

// solve returns the shift. Damping holds the shift back, since with one contact alone there would be no single solution.
func (q *equations) solve(damping float64, mayTurn bool) (s shift) {
	damping += 1e-9 * (q.xx + q.yy + q.tt) // or rounding could leave a determinant of 0
	xx, xy, yy, f := q.xx+damping, q.xy, q.yy+damping, q.force
	tt := q.tt + damping
	if mayTurn {
		xx, xy, yy = xx-q.xt*q.xt/tt, xy-q.xt*q.yt/tt, yy-q.yt*q.yt/tt
		f.X, f.Y = f.X-q.xt*f.turn/tt, f.Y-q.yt*f.turn/tt
	}
	det := xx*yy - xy*xy
	if s.X, s.Y = (f.X*yy-f.Y*xy)/det, (f.Y*xx-f.X*xy)/det; mayTurn {
		s.turn = (f.turn - q.xt*s.X - q.yt*s.Y) / tt
	}
	return s
}

// solve returns the best shift that it finds within a limit, and the share of the cost that the model says it saves.
func (w *fieldFitter) solve(limit float64, mayTurn bool) (best shift, gain float64) {
	var by shift
	var first, least float64
	for round := 0; ; round++ {
		var q equations
		cost, pull := w.addNeighbours(&q, by)
		isWithin := true
		for _, s := range w.model.walls {
			if d := s.depth - s.normal.dot(by); d > -w.fuzz {
				q.add(s.normal, d, 2*pull/w.skin+1/w.skin)
				isWithin = isWithin && d < w.skin
			}
		}
		if round == 0 {
			first, least = cost, cost
		} else if cost < least && isWithin {
			best, least = by, cost
		}
		if round == modelRounds || pull == 0 && isWithin {
			return best, 1 - least/first
		}
		step := q.solve(damping*(pull+1e-9)/limit, mayTurn)
		by = shift{by.Add(step.Point), by.turn + step.turn}
		if length := by.length(); length > limit {
			by = shift{by.Times(limit / length), by.turn * limit / length}
		}
	}
}

// addNeighbours adds the springs that are still pressed after a shift, and returns their cost and their total force.
// The cost grows as the depths and not as their squares, so a shallow contact gets a stiffer spring.
func (w *fieldFitter) addNeighbours(q *equations, by shift) (cost, pull float64) {
	m, from := &w.model, 0
	w.effort += 30 + 3*len(m.springs)
	for _, pair := range m.pairs {
		springs, square := m.springs[from:pair.end], 0.0
		from = pair.end
		for i := range springs {
			if d := springs[i].depth - springs[i].normal.dot(by); d > 0 {
				square += d * d
			}
		}
		if square == 0 {
			continue
		}
		depth := math.Sqrt(square)
		cost += pair.weight * w.costOf(depth)
		stiffness := pair.weight / max(depth, w.skin)
		if depth <= w.skin {
			stiffness *= skinStiffness
		} else {
			stiffness *= 1 + fieldTouch*w.meanSize/(depth+touchDepth*w.meanSize)
		}
		pull += stiffness * depth
		for i := range springs {
			if d := springs[i].depth - springs[i].normal.dot(by); d > 0 {
				q.add(springs[i].normal, d, stiffness)
			}
		}
	}
	return cost, pull
}
