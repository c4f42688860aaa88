package shaped

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
)

// form is a convex outline, and the ways that it can lie.
type form struct {
	outline       geometry.Ring
	area, breadth float64
	stances       []stance
}

// stance is one way to turn an outline: so that one of its edges lies along x with the rest above it, or by a given angle.
type stance struct {
	ring    geometry.Ring
	normals []geometry.Point // outward, of the edge that ends at each corner
	turn    outline.Turn
	height  float64
	// isFixed says that the ring is as it will lie on the sheet. Otherwise it is turned on to each edge of a part.
	isFixed bool
}

// fits reports whether the stance fits an upright room, as it is or, unless it is fixed, turned by a right angle.
func (s stance) fits(room geometry.Point) bool {
	size := s.ring.Bounds().Size()
	within := func(x, y float64) bool { return x <= room.X && y <= room.Y }
	return within(size.X, size.Y) || !s.isFixed && within(size.Y, size.X)
}

func newForm(item job.Item, usable []geometry.Box) *form {
	f := &form{outline: contour.Of(item)[0].Hull()}
	f.area, f.breadth = f.outline.Area(), breadthOf(f.outline)
	listed := outline.Listed(item)
	for _, turn := range listed {
		f.add(turn, true)
	}
	if listed != nil {
		return f
	}
	for _, mirrored := range outline.Sides(item) {
		edges := f.outline.Posed(nil, outline.Turn{Mirrored: mirrored}.Pose(geometry.Point{})).LongestFirst()
		for _, edge := range edges[:min(len(edges), maxBases)] {
			f.add(outline.Turn{Degrees: -edge.Degrees(), Mirrored: mirrored}, false)
		}
	}
	// A long piece may fit a sheet only askew.
	for _, u := range usable {
		if slices.ContainsFunc(f.stances, func(s stance) bool { return s.fits(u.Size()) }) {
			continue
		}
		if turn, ok := outline.Within(item, u); ok {
			f.add(turn, true)
		}
	}
	return f
}

// add gives the form a stance, unless it has an equal one.
func (f *form) add(turn outline.Turn, isFixed bool) {
	s := stance{ring: f.outline.Posed(nil, turn.Pose(geometry.Point{})), turn: turn, isFixed: isFixed}
	bounds := s.ring.Bounds()
	isLike := func(other stance) bool {
		shift := other.ring.Bounds().Lo.Sub(bounds.Lo)
		return other.isFixed == isFixed && !slices.ContainsFunc(s.ring, func(p geometry.Point) bool { return other.ring.Distance(p.Add(shift)) > 1e-9*f.breadth })
	}
	if slices.ContainsFunc(f.stances, isLike) {
		return
	}
	for a, b := range s.ring.Edges {
		s.normals = append(s.normals, geometry.Through(a, b).Normal)
	}
	s.height = bounds.Size().Y
	f.stances = append(f.stances, s)
}

// breadthOf is a quicker [geometry.Ring.Breadth], for a ring that runs counter-clockwise.
func breadthOf(r geometry.Ring) float64 {
	least, a := math.Inf(1), r[len(r)-1]
	for _, b := range r {
		if edge := b.Sub(a); edge != (geometry.Point{}) {
			inward := edge.Left()
			least = min(least, (r.Reach(inward)-a.Dot(inward))/edge.Len())
		}
		a = b
	}
	return least
}
