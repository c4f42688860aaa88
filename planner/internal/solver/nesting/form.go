package nesting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/contour"
	"github.com/cutplan/cutplan/internal/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
)

// form is an outline in convex parts, and the poses that it is tried in.
type form struct {
	outline geometry.Ring
	parts   []geometry.Ring
	exact   bool    // the parts cover no more than it does, but for holes that no piece fits
	holed   bool    // it has a hole that a piece may fit
	size    float64 // the root of its hull's area
	heft    float64 // how much its overlaps count
	poses   []int32
}

// pose is a form with one turn, moved so that its bounds start at the origin.
type pose struct {
	turn   outline.Turn
	shift  geometry.Point
	size   geometry.Point
	parts  []part
	cover  geometry.Box // of the parts
	defect bool
}

type part struct {
	ring    geometry.Ring
	bounds  geometry.Box
	normals []geometry.Point // of its slanted edges
}

// mostCorners bounds those of a form with its holes.
const mostCorners = 2000

// newForm leaves out the holes with less than an area, and the smaller of the rest if they are too many.
func newForm(item domain.Item, leastHole float64) *form {
	shape := contour.Of(item)
	f := &form{outline: shape[0], exact: true, size: math.Sqrt(shape[0].Hull().Area())}
	shape = append(shape[:1], slices.DeleteFunc(shape[1:], func(hole geometry.Ring) bool { return hole.Area() < leastHole })...)
	for len(shape) > 1 && len(slices.Concat(shape...)) > mostCorners {
		smallest := slices.MinFunc(shape[1:], func(a, b geometry.Ring) int { return cmp.Compare(a.Area(), b.Area()) }).Area()
		shape, f.exact = append(shape[:1], slices.DeleteFunc(shape[1:], func(hole geometry.Ring) bool { return hole.Area() <= 1.2*smallest })...), false
	}
	if f.holed = len(shape) > 1; len(slices.Concat(shape...)) > manyCorners {
		shape, f.exact = shape.Coarsen(coarseness*f.size), false
	}
	f.parts = shape.Convexes()
	return f
}

func (f *form) pose(turn outline.Turn) pose {
	bounds := f.outline.Posed(nil, turn.Pose(geometry.Point{})).Bounds()
	p := pose{turn: turn, shift: bounds.Lo.Times(-1), size: bounds.Size()}
	var corners geometry.Ring
	for _, ring := range f.parts {
		pt := part{ring: ring.Posed(nil, turn.Pose(p.shift))}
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

// looksLike reports whether two turns give the same outline.
func (f *form) looksLike(a, b *pose) bool {
	tolerance := 1e-9 * f.size
	if f.holed || a.size.Sub(b.size).Len() > tolerance {
		return false
	}
	other := f.outline.Posed(nil, b.turn.Pose(b.shift))
	return !slices.ContainsFunc(f.outline.Posed(nil, a.turn.Pose(a.shift)), func(p geometry.Point) bool {
		return !slices.ContainsFunc(other, func(q geometry.Point) bool { return p.Sub(q).Len() <= tolerance })
	})
}

// turnsOf returns the turns that an item may have. For any angle, the likeliest come
// first: as it is drawn, then with each long side of its hull level, and then in steps.
func (f *form) turnsOf(item domain.Item) (turns []outline.Turn, listed bool) {
	if turns = outline.Listed(item); turns != nil {
		return turns, true
	}
	edges := f.outline.Hull().LongestFirst()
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
	return turns, false
}
