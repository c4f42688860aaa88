package curve

import (
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

func (c Curve) checkSpline() error {
	n := len(c.Points)
	switch {
	case c.Degree < 1 || c.Degree > maxDegree || n <= c.Degree:
		return fmt.Errorf("needs a degree from 1 to %d, and more points than that", maxDegree)
	case len(c.Knots) != n+c.Degree+1 || !slices.IsSorted(c.Knots) || c.Knots[c.Degree] == c.Knots[n]:
		return fmt.Errorf("needs %d knots that rise", n+c.Degree+1)
	case len(c.Weights) != 0 && (len(c.Weights) != n || slices.Min(c.Weights) < 1e-9):
		return errors.New("needs a weight above 0 for each point, or for none")
	}
	return nil
}

// weighted is a point with its weight.
type weighted struct {
	geometry.Point
	weight float64
}

// spanOf returns the index of the knot that begins the span with a value.
func (c Curve) spanOf(t float64) int {
	last := c.Knots[len(c.Points)]
	return c.Degree + sort.Search(len(c.Points)-c.Degree, func(i int) bool { k := c.Knots[c.Degree+i+1]; return k > t || k == last })
}

// blossom runs de Boor's algorithm with the value a at its first levels, and b at the rest.
func (c Curve) blossom(span int, a float64, times int, b float64) weighted {
	var d [maxDegree + 1]weighted
	first := span - c.Degree
	for i := range c.Degree + 1 {
		if d[i] = (weighted{c.Points[first+i], 1}); len(c.Weights) > 0 {
			d[i] = weighted{d[i].Times(c.Weights[first+i]), c.Weights[first+i]}
		}
	}
	for level := 1; level <= c.Degree; level++ {
		t := a
		if level > times {
			t = b
		}
		for i := c.Degree; i >= level; i-- {
			from, to := c.Knots[first+i], c.Knots[span+1+i-level]
			share := (t - from) / (to - from)
			d[i] = weighted{d[i-1].Times(1 - share).Add(d[i].Times(share)), d[i-1].weight*(1-share) + d[i].weight*share}
		}
	}
	return weighted{d[c.Degree].Times(1 / d[c.Degree].weight), d[c.Degree].weight}
}

func (c Curve) splineAt(t float64) geometry.Point { return c.blossom(c.spanOf(t), t, 0, t).Point }

// spans yields the index of each knot that begins a span of some length.
func (c Curve) spans(yield func(int) bool) {
	for k := c.Degree; k < len(c.Points); k++ {
		if c.Knots[k] < c.Knots[k+1] && !yield(k) {
			return
		}
	}
}

// bezierPoints returns the control points of each span of a spline, if its weights are all equal and its degree is 3 at most.
func (c Curve) bezierPoints() (spans [][]geometry.Point, ok bool) {
	if c.Degree > 3 || len(c.Weights) > 0 && slices.Min(c.Weights) != slices.Max(c.Weights) {
		return nil, false
	}
	for k := range c.spans {
		spans = append(spans, c.bezier(k).Points)
	}
	return spans, true
}

func (c Curve) bezier(span int) Curve {
	b := Bezier(make([]geometry.Point, c.Degree+1)...)
	for i := range b.Points {
		p := c.blossom(span, c.Knots[span], c.Degree-i, c.Knots[span+1])
		if b.Points[i] = p.Point; len(c.Weights) > 0 {
			b.Weights = append(b.Weights, p.weight)
		}
	}
	return b
}

// Clamped returns a spline as one that begins and ends at its outer control points, the only kind that all programs read alike.
func (c Curve) Clamped() Curve {
	if c.Knots[0] == c.Knots[c.Degree] && c.Knots[len(c.Points)] == c.Knots[len(c.Knots)-1] {
		return c
	}
	var beziers []Curve
	for k := range c.spans {
		beziers = append(beziers, c.bezier(k))
	}
	return Joined(beziers)
}

// Joined returns Bézier curves of one degree, each of which begins where the one before ends, as one spline.
func Joined(beziers []Curve) Curve {
	c := Curve{Kind: Spline, Degree: beziers[0].Degree, Points: []geometry.Point{beziers[0].Points[0]}}
	c.Knots = make([]float64, c.Degree+1)
	for i, b := range beziers {
		c.Weights = append(c.Weights, b.Weights[min(i, 1, len(b.Weights)):]...)
		c.Points, c.Knots = append(c.Points, b.Points[1:]...), append(c.Knots, slices.Repeat([]float64{float64(i + 1)}, c.Degree)...)
	}
	c.Knots = append(c.Knots, float64(len(beziers)))
	return c
}

// Through returns the smoothest cubic spline through two points or more, of which no neighbours are equal.
// It leaves its ends in the given directions, where those are not zero. A closed one returns to its first point.
func Through(points []geometry.Point, closed bool, start, end geometry.Point) Curve {
	n, spans := len(points), len(points)-1
	if closed {
		spans = n
	}
	chord := func(i int) geometry.Point { return points[(i+n+1)%n].Sub(points[(i+n)%n]) }
	// Each slope depends on its neighbours' by half at most, so every sweep halves the error.
	slopes := make([]geometry.Point, n)
	for range 50 {
		for i := range slopes {
			in, out := chord(i-1), chord(i)
			switch before, after := slopes[(i+n-1)%n], slopes[(i+1)%n]; {
			case closed || 0 < i && i < n-1:
				sum := in.Unit().Times(3).Sub(before).Times(out.Len()).Add(out.Unit().Times(3).Sub(after).Times(in.Len()))
				slopes[i] = sum.Times(0.5 / (in.Len() + out.Len()))
			case i == 0 && start.Len() > 0:
				slopes[i] = start.Unit()
			case i == 0:
				slopes[i] = out.Unit().Times(3).Sub(after).Times(0.5)
			case end.Len() > 0:
				slopes[i] = end.Unit()
			default:
				slopes[i] = in.Unit().Times(3).Sub(before).Times(0.5)
			}
		}
	}
	beziers := make([]Curve, spans)
	for i := range beziers {
		next, third := (i+1)%n, chord(i).Len()/3
		beziers[i] = Bezier(points[i], points[i].Add(slopes[i].Times(third)), points[next].Sub(slopes[next].Times(third)), points[next])
	}
	return Joined(beziers)
}
