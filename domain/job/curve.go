package job

import (
	"fmt"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/fault"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// maxCurvePoints bounds the points of all the curves of an item.
const maxCurvePoints = 200_000

// Curve is a line of an item as it was drawn. Plans go by the item's outline, and machine files by its curves.
type Curve struct {
	// Kind is "polyline", "arc", "spline" or "text".
	Kind  string `json:"kind"`
	Layer string `json:"layer,omitzero"`
	// Mark says that it is drawn on the piece, and is not one of its edges.
	Mark bool `json:"mark,omitzero"`
	// Points are a polyline's corners; an arc's centre, and where it is at 0 and at 90 degrees; a spline's
	// control points; or where text starts, and then one letter's height along it and above it.
	Points []Point `json:"points"`

	Bulges []float64 `json:"bulges,omitempty"` // the tangent of a quarter of the arc from each corner
	Closed bool      `json:"closed,omitzero"`

	From  float64 `json:"from,omitzero"` // in degrees, like Sweep
	Sweep float64 `json:"sweep,omitzero"`

	Degree  int       `json:"degree,omitzero"`
	Knots   []float64 `json:"knots,omitempty"`
	Weights []float64 `json:"weights,omitempty"`

	Text string `json:"text,omitzero"`
}

func (c Curve) shape() curve.Curve {
	return curve.Curve{
		Kind: curve.Kind(c.Kind), Points: geometry.RingOf(c.Points), Bulges: c.Bulges, Closed: c.Closed,
		From: c.From, Sweep: c.Sweep, Degree: c.Degree, Knots: c.Knots, Weights: c.Weights, Text: c.Text,
	}
}

// validateCurves also refuses curves that reach past the outline's bounds, since they would be cut into a neighbour.
func validateCurves(f *fault.Faults, at string, it Item, bounds geometry.Box) {
	slack, points := 1e-3*bounds.Size().Len(), 0
	flattener := curve.Flattener{Tolerance: slack, Left: 10 * maxCurvePoints}
	for i, c := range it.Curves {
		field, shape := fmt.Sprintf("%scurves[%d]", at, i), c.shape()
		fault.Text(f, field+".layer", c.Layer)
		fault.Text(f, field+".text", c.Text)
		if err := shape.Check(); err != nil {
			f.Addf(field, "%v", err)
			return
		}
		reach := geometry.Ring(flattener.Along(shape)).Bounds()
		if points += len(c.Points); points > maxCurvePoints || flattener.Left < 0 {
			f.Addf(at+"curves", "have more than the limit of %d points", maxCurvePoints)
			return
		}
		if !c.Mark && !bounds.Grow(slack).Holds(reach) {
			f.Addf(field, "reaches past the outline of %.40q", it.ID)
			return
		}
	}
}
