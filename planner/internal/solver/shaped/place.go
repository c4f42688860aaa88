package shaped

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// stops is how many places between the ends of its range a piece is also tried at, on a sheet with defects.
const stops = 12

// choice is a place for a piece.
type choice struct {
	node int32
	turn outline.Turn
	at   geometry.Point
}

// side is an edge of the free part that is being tried.
type side struct {
	geometry.Line
	depth float64 // how far the part reaches from this side
}

// trial is one piece being tried in one free part.
type trial struct {
	*sheet
	dice  *sheets.Dice
	form  *form
	node  int32
	part  geometry.Ring
	base  float64 // what any place in the part loses
	limit float64
}

func (t *sheet) Weigh(d *sheets.Dice, piece int32, limit float64) float64 {
	x := trial{sheet: t, dice: d, form: t.forms[piece], limit: limit}
	d.Effort += len(t.nodes) / 2
	for i := range t.nodes {
		n := &t.nodes[i]
		if n.area < x.form.area*(1-1e-6) || n.breadth < x.form.breadth-t.slack {
			continue
		}
		if x.node, x.base = int32(i), partWeight*(n.area-x.form.area); x.base < x.limit && t.keepsStacks(x.node, piece) {
			x.part = t.corners(n.from, n.to)
			x.tryPart()
		}
	}
	return x.limit
}

func (x *trial) tryPart() {
	x.sides = x.sides[:0]
	for a, b := range x.part.Edges {
		line := geometry.Through(a, b)
		x.sides = append(x.sides, side{line, x.part.Reach(line.Flip().Normal) + line.Offset})
	}
	x.dice.Effort += 4 * len(x.sides)
	x.trySides()
	// A piece that leaves a sliver against every side may still be freed some way in from them.
	if in := 2 * x.Rules.MinWaste.Float(); in > 0 && x.limit == math.MaxFloat64 && len(x.nodes) == 1 {
		for k := range x.sides {
			x.sides[k].Offset -= in
		}
		x.trySides()
	}
}

func (x *trial) trySides() {
	for k := range x.sides {
		for i := range x.form.stances {
			if s := &x.form.stances[i]; s.isFixed || s.height <= x.sides[k].depth+x.slack {
				x.slide(s, k)
			}
		}
	}
}

// slide sets a stance against the kth side, and tries it at both ends of the range in which it is inside.
func (x *trial) slide(s *stance, k int) {
	along, turn := x.sides[k].Normal.Left(), geometry.Point{X: 1}
	if !s.isFixed {
		turn = along
	}
	back := geometry.Point{X: turn.X, Y: -turn.Y}
	// The outline's origin may lie anywhere in the part, with each side moved in by how far the stance reaches toward it.
	origin := x.sides[k].Normal.Times(x.sides[k].Offset - s.ring.Reach(x.sides[k].Normal.Turn(back)))
	from, to := math.Inf(-1), math.Inf(1)
	for i := range x.sides {
		if i == k {
			continue
		}
		x.dice.Effort += 2
		normal := x.sides[i].Normal
		room, rate := x.sides[i].Offset-s.ring.Reach(normal.Turn(back))-normal.Dot(origin), normal.Dot(along)
		switch {
		case math.Abs(rate) < 1e-9:
			if room < -x.slack {
				return
			}
		case rate > 0:
			to = min(to, room/rate)
		default:
			from = max(from, room/rate)
		}
		if from > to+x.slack {
			return
		}
	}
	steps := 1
	if len(x.unit().Defects) > 0 {
		steps += stops
	}
	for i := range steps + 1 {
		x.weigh(s, turn, origin.Add(along.Times(from+(to-from)*float64(i)/float64(steps))))
	}
	// At an end, a slanted edge may leave a sliver that a little room makes wide enough to break off.
	for room := x.Rules.MinWaste.Float(); room > 0 && room <= 2*x.Rules.MinWaste.Float() && room < to-from; room *= 2 {
		x.weigh(s, turn, origin.Add(along.Times(from+room)))
		x.weigh(s, turn, origin.Add(along.Times(to-room)))
	}
}

// weigh takes a place as the choice, if it is the best so far. The loss of a place is the waste
// that the best single cut along the piece leaves on the piece's side.
func (x *trial) weigh(s *stance, turn, at geometry.Point) {
	beside := math.Inf(1)
	for i, normal := range s.normals {
		normal = normal.Turn(turn)
		beside = min(beside, areaWithin(x.part, geometry.Line{Normal: normal, Offset: normal.Dot(s.ring[i].Turn(turn).Add(at))}))
	}
	x.dice.Effort += 5 * len(s.normals)
	loss := x.base + max(beside-x.form.area, 0)
	if loss < x.limit && x.dice.Rand != nil {
		loss *= 1 + lossNoise*x.dice.Float64()
	}
	pose := geometry.Pose{At: at, Turn: turn}
	if x.dice.Beats(loss, x.limit) && x.isClear(s, pose) && (!x.limitsCuts() || x.canFree(x.dice, x.part, s.ring.Posed(nil, pose))) {
		x.limit, x.chosen = loss, choice{x.node, s.turn, at}
		if !s.isFixed {
			x.chosen.turn.Degrees = math.Mod(s.turn.Degrees+turn.Degrees()+360, 360)
		}
	}
}

// areaWithin returns the area of a convex ring that is in a half plane.
func areaWithin(r geometry.Ring, l geometry.Line) (area float64) {
	// Measured from a point on the line, the edge along the line adds no area.
	origin := l.Normal.Times(l.Offset)
	a := r[len(r)-1].Sub(origin)
	da := l.Normal.Dot(a)
	for _, b := range r {
		b = b.Sub(origin)
		db := l.Normal.Dot(b)
		switch {
		case da <= 0 && db <= 0:
			area += a.Cross(b)
		case da < 0:
			area += a.Cross(b) * da / (da - db)
		case db < 0:
			area += a.Cross(b) * db / (db - da)
		}
		a, da = b, db
	}
	return area / 2
}

// isClear reports whether a stance in a pose covers no defect.
func (x *trial) isClear(s *stance, pose geometry.Pose) bool {
	defects := x.unit().Defects
	if len(defects) == 0 {
		return true
	}
	x.scratch = s.ring.Posed(x.scratch[:0], pose)
	bounds := x.scratch.Bounds().Grow(-x.slack)
	for _, defect := range defects {
		if box := outline.BoxOf(defect); box.Overlaps(bounds) && !slices.ContainsFunc(s.normals, func(normal geometry.Point) bool {
			normal = normal.Turn(pose.Turn)
			nearest := min(normal.X*box.Lo.X, normal.X*box.Hi.X) + min(normal.Y*box.Lo.Y, normal.Y*box.Hi.Y)
			return nearest >= x.scratch.Reach(normal)-x.slack
		}) {
			return false
		}
	}
	x.dice.Effort += 4 * len(defects)
	return true
}

func (t *sheet) Place(d *sheets.Dice, piece int32) {
	c := t.chosen
	t.members = append(t.members[:0], t.addSpot(piece, c.turn, c.at))
	t.recut(d, c.node, t.members, nil)
	d.Effort += 30 + len(t.nodes)
}
