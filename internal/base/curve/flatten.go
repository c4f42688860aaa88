package curve

import (
	"math"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Flattener turns curves into straight edges, and gives up after a number of points in all.
type Flattener struct {
	// Tolerance is how far an edge may stray from its curve.
	Tolerance float64
	// Left is how many points it may still make. Once it is below 0, results are cut short.
	Left int
}

// Along returns points on a curve, from one end to the other. The last point of a closed curve is its first again.
func (f *Flattener) Along(c Curve) []geometry.Point { return f.flatten(c, false) }

// Around is like Along, but the edges never stray to the curve's left, so that they cover what lies there.
func (f *Flattener) Around(c Curve) []geometry.Point { return f.flatten(c, true) }

func (f *Flattener) flatten(c Curve, covers bool) []geometry.Point {
	first, _ := c.Ends()
	t := trace{Flattener: f, covers: covers}
	t.add(first)
	for _, edge := range c.Edges() {
		switch t.curve = edge.Unbulged(); t.curve.Kind {
		case Arc:
			t.arc()
		case Spline:
			for k := range c.spans {
				t.span(c.Knots[k], c.Knots[k+1], 0)
			}
		default:
			t.add(edge.Points[1])
		}
		if edge.Kind == Polyline {
			t.points[len(t.points)-1] = edge.Points[1] // with no rounding error
		}
	}
	return t.points
}

// trace is one curve being flattened.
type trace struct {
	*Flattener
	curve  Curve
	covers bool
	points []geometry.Point
}

func (t *trace) add(p geometry.Point) { t.points, t.Left = append(t.points, p), t.Left-1 }

// arc follows an arc by chords, or by tangents where the arc turns left and must be covered.
// An ellipse is a stretched circle, so the same steps serve for both.
func (t *trace) arc() {
	c := t.curve
	u, v := c.radii()
	longest := min(2*math.Acos(1/(1+t.Tolerance/c.Axes().Major.Len())), math.Pi/4)
	steps := math.Ceil(c.Sweep*math.Pi/180/longest - 1e-9)
	if !(steps <= float64(t.Left)) {
		t.Left = -1
		return
	}
	step, first, outward := c.Sweep/steps, 1.0, 1.0
	if t.covers && u.Cross(v) > 0 {
		first, outward = 0.5, 1/math.Cos(step*math.Pi/360)
	}
	for k := first; k < steps; k++ {
		t.add(c.Points[0].Add(c.At(c.From + k*step).Sub(c.Points[0]).Times(outward)))
	}
	t.add(c.At(c.From + c.Sweep))
}

// span follows a part of a spline by chords. Where the spline must be covered, a chord gets a corner that lies beyond it.
func (t *trace) span(from, to float64, depth int) {
	const (
		deepest  = 16
		flattest = 0.15 // how far a chord strays, for its length, so that a tiny curve keeps its shape
		margin   = 1.03 // for what lies between the samples
	)
	a, b := t.curve.At(from), t.curve.At(to)
	chord := b.Sub(a)
	var stray, bend float64
	for _, share := range []float64{0.02, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 0.98} {
		p := t.curve.At(from + share*(to-from))
		stray = max(stray, p.ToSegment(a, b))
		if right := p.Sub(a).Cross(chord.Unit()); t.covers && right > 1e-6*t.Tolerance {
			along := p.Sub(a).Dot(chord) / chord.Dot(chord)
			bend = max(bend, margin*right/max(2*min(along, 1-along), 1e-3))
		}
	}
	if far := max(margin*stray, bend); depth < deepest && t.Left >= 0 && far > min(t.Tolerance, max(flattest*chord.Len(), t.Tolerance/20)) {
		t.span(from, (from+to)/2, depth+1)
		t.span((from+to)/2, to, depth+1)
		return
	}
	if bend > 0 {
		t.add(a.Add(chord.Times(0.5)).Sub(chord.Left().Unit().Times(min(bend, t.Tolerance))))
	}
	t.add(b)
}
