package nesting

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/solver/nesting/field"
)

// form is an outline, and the poses that it is tried in.
type form struct {
	shape         geometry.Shape // with the holes that a piece may fit
	outline, hull geometry.Ring
	parts         []geometry.Ring // convex, for cells
	// bodies are for fields, by grade. Each is made when it is first needed.
	bodies     [2]func() *field.Body
	exact      bool // the parts cover only the shape, and holes that no piece fits
	holed      bool // it has a hole that a piece may fit
	isFree     bool // it may have any angle
	defect     bool
	margin     float64 // the distance to keep from it, if it is a defect
	size       float64 // the root of its hull's area
	importance float64 // how much its overlaps count
	pieces     []int32 // the pieces with this outline
	poses      []*pose
	// levelPoses counts the first poses, which have the longest side level or upright.
	levelPoses int
}

// grade is how closely a body follows its outline.
type grade int

const (
	rough grade = iota // a little larger, with fewer corners
	fine
)

// pose is a form with one turn, moved so that its bounds start at the origin. It is never changed.
type pose struct {
	form   *form
	number uint64 // for cells
	turn   outline.Turn
	frame  field.Frame
	size   geometry.Point
	parts  []part
	cover  geometry.Box // of the parts, or else of the outline
}

type part struct {
	ring    geometry.Ring
	bounds  geometry.Box
	normals []geometry.Point // of its slanted edges
}

// mostCorners bounds the corners of a form with its holes.
const mostCorners = 2000

func newForm(item job.Item, leastHole float64) *form {
	f := formOf(contour.Of(item), leastHole)
	f.isFree, f.levelPoses = len(item.Turns()) == 0, 4*len(outline.Sides(item))
	return f
}

// formOf makes the form of a shape. It fills the holes with less than an area, and the smaller of the rest if they have too many corners.
func formOf(shape geometry.Shape, leastHole float64) *form {
	f := &form{outline: shape[0], hull: shape[0].Hull(), exact: true}
	f.size = math.Sqrt(f.hull.Area())
	shape = append(shape[:1], slices.DeleteFunc(shape[1:], func(hole geometry.Ring) bool { return hole.Area() < leastHole })...)
	for len(shape) > 1 && len(slices.Concat(shape...)) > mostCorners {
		smallest := slices.MinFunc(shape[1:], func(a, b geometry.Ring) int { return cmp.Compare(a.Area(), b.Area()) }).Area()
		shape, f.exact = append(shape[:1], slices.DeleteFunc(shape[1:], func(hole geometry.Ring) bool { return hole.Area() <= 1.2*smallest })...), false
	}
	f.shape, f.holed = shape, len(shape) > 1
	return f
}

func (f *form) corners() (n int) {
	for _, ring := range f.shape {
		n += len(ring)
	}
	return n
}

// prepare readies the form for fields with a grid of so many cells, and for cells too if they are wanted.
func (f *form) prepare(withCells bool, gap float64, grid int) {
	coarse := sync.OnceValue(func() geometry.Shape { return f.shape.Coarsen(coarseness * f.size) })
	f.bodies[fine] = sync.OnceValue(func() *field.Body { return field.New(f.shape.Coarsen(fineness*f.size), grid, gap) })
	if f.bodies[rough] = f.bodies[fine]; f.corners() > fewCorners {
		f.bodies[rough] = sync.OnceValue(func() *field.Body { return field.New(coarse(), grid, gap) })
	}
	switch {
	case withCells && f.corners() > manyCorners:
		f.parts, f.exact = coarse().Convexes(), false
	case withCells:
		f.parts = f.shape.Convexes()
	}
}

// turned returns a pose with no parts, whose bounds are those of a hull.
func (f *form) turned(turn outline.Turn, hull geometry.Ring) *pose {
	to := turn.Pose(geometry.Point{})
	p := &pose{form: f, turn: turn, frame: field.Frame{X: to.Apply(geometry.Point{X: 1}), Y: to.Turn.Left()}}
	x, y := geometry.Point{X: p.frame.X.X, Y: p.frame.Y.X}, geometry.Point{X: p.frame.X.Y, Y: p.frame.Y.Y}
	p.frame.Origin = geometry.Point{X: hull.Reach(x.Times(-1)), Y: hull.Reach(y.Times(-1))}
	p.size = geometry.Point{X: hull.Reach(x), Y: hull.Reach(y)}.Add(p.frame.Origin)
	p.cover.Hi = p.size
	return p
}

func (f *form) pose(turn outline.Turn) *pose {
	p := f.turned(turn, f.hull)
	corners := geometry.Ring{{}, p.size}
	for _, ring := range f.parts {
		pt := part{ring: ring.Posed(nil, turn.Pose(p.frame.Origin))}
		for a, b := range pt.ring.Edges {
			if n := geometry.Through(a, b).Normal; min(math.Abs(n.X), math.Abs(n.Y)) > 1e-13 {
				pt.normals = append(pt.normals, n)
			}
		}
		pt.bounds = pt.ring.Bounds()
		p.parts, corners = append(p.parts, pt), append(corners, pt.bounds.Lo, pt.bounds.Hi)
	}
	p.cover = corners.Bounds()
	return p
}

// looksLike reports whether two turns give the same simple outline.
func (f *form) looksLike(a, b *pose) bool {
	tolerance := 1e-9 * f.size
	if f.holed || len(f.outline) > manyCorners || a.size.Sub(b.size).Len() > tolerance {
		return false
	}
	other := f.outline.Posed(nil, b.turn.Pose(b.frame.Origin))
	return !slices.ContainsFunc(f.outline.Posed(nil, a.turn.Pose(a.frame.Origin)), func(p geometry.Point) bool {
		return !slices.ContainsFunc(other, func(q geometry.Point) bool { return p.Sub(q).Len() <= tolerance })
	})
}

// turnsOf returns the turns that an item may have. For any angle, the likeliest come
// first: as it is drawn, then with each long side of its hull level, and then in steps.
func (f *form) turnsOf(item job.Item) (turns []outline.Turn) {
	if turns = outline.Listed(item); turns != nil {
		return turns
	}
	edges := f.hull.LongestFirst()
	bases := []float64{360 - edges[0].Degrees(), 0}
	for _, edge := range edges[1:min(len(edges), 4)] {
		bases = append(bases, 360-edge.Degrees())
	}
	for _, base := range append(bases, 45, 30, 60, 15, 75) {
		for _, mirrored := range outline.Sides(item) {
			for _, quarter := range []float64{0, 180, 90, 270} {
				if degrees := base + quarter; mirrored {
					turns = append(turns, outline.Turn{Degrees: math.Mod(720-degrees, 360), Mirrored: true})
				} else {
					turns = append(turns, outline.Turn{Degrees: math.Mod(degrees, 360)})
				}
			}
		}
	}
	return turns
}
