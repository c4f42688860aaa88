package nesting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/solver/nesting/field"
)

// fieldFitter moves pieces with any number of corners, and turns them by any angle. It pushes pieces apart until
// they are the gap plus a thin margin, the skin, from one another, and counts them as clear once they are the
// gap apart. Without the skin, the search would only approach a valid layout.
type fieldFitter struct {
	*worker
	grade        grade
	skin         float64
	gauge        field.Gauge
	model, spare model
	raster       raster
}

func newFieldFitter(w *worker) fitter {
	return &fieldFitter{worker: w, skin: roughSkin * w.meanSize}
}

func (w *fieldFitter) placed(p *pose, at geometry.Point) field.Placed {
	f := p.frame
	f.Origin = f.Origin.Add(at)
	return field.Placed{Body: p.form.bodies[w.grade](), Frame: f}
}

// gapTo returns the distance to keep from an entry.
func (w *fieldFitter) gapTo(e *entry) float64 {
	if e.pose.form.defect {
		return e.pose.form.margin
	}
	return w.gap
}

// around returns the entries that may be within the skin of a spot.
func (w *fieldFitter) around(s spot) []*entry {
	w.effort, w.gauge.Looks = w.effort+effortPerLook*w.gauge.Looks, 0
	return w.near(s.bin, s.cover().Grow(w.skin))
}

// costOf returns the cost of a depth. The cost is smooth within the skin and then jumps, so that a few deep overlaps are preferred to many.
func (w *fieldFitter) costOf(depth float64) float64 {
	if depth <= w.skin {
		return depth * depth / (2 * w.skin)
	}
	return depth - w.skin/2 + fieldTouch*w.meanSize*depth/(depth+touchDepth*w.meanSize)
}

func (w *fieldFitter) overlapOf(s spot, e *entry) float64 {
	a, b := w.placed(s.pose, s.at), w.placed(e.pose, e.at)
	w.gauge.Contacts = w.gauge.Contacts[:0]
	if square := w.gauge.Touch(&a, &b, w.gapTo(e)+w.skin); square > w.skin*w.skin {
		return w.costOf(math.Sqrt(square))
	}
	return 0
}

func (w *fieldFitter) isApart(s spot, piece int32) bool {
	a := w.placed(s.pose, s.at)
	return !slices.ContainsFunc(w.around(s), func(e *entry) bool {
		b := w.placed(e.pose, e.at)
		return e.piece != piece && !w.gauge.Apart(&a, &b, w.gapTo(e))
	})
}

// tilted returns a spot turned about its middle, by an angle in radians.
func (w *fieldFitter) tilted(s spot, by float64) spot {
	was, f := s, s.pose.form
	hull := f.bodies[w.grade]().Hull
	s.pose = f.turned(outline.Turn{Degrees: math.Mod(was.pose.turn.Degrees+by*180/math.Pi+720, 360), Mirrored: was.pose.turn.Mirrored}, hull)
	origin := was.at.Add(was.pose.frame.Origin).Sub(was.centre())
	s.at = was.centre().Add(origin.Turn(geometry.Direction(by * 180 / math.Pi))).Sub(s.pose.frame.Origin)
	w.effort += 40 + len(hull)
	return s
}
