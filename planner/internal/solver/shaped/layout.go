package shaped

import (
	"math"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/cuttree"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
)

// extent returns how far the pieces go along each axis, as lengths and as shares of the whole sheet.
func (t *sheet) extent() (reach, shares [2]float64) {
	for _, n := range t.nodes {
		if n.spot >= 0 {
			corner := t.ringOf(n.spot).Bounds().Hi
			reach = [2]float64{max(reach[0], corner.X), max(reach[1], corner.Y)}
		}
	}
	unit := t.unit()
	return reach, [2]float64{reach[0] / unit.Width.Float(), reach[1] / unit.Height.Float()}
}

func (t *sheet) Used() float64 {
	_, shares := t.extent()
	return min(shares[0], shares[1])
}

// Remnants returns the larger of the strips to the right of the pieces and above them.
func (t *sheet) Remnants() []job.Rect {
	reach, shares := t.extent()
	axis, unit := 0, t.unit()
	if shares[1] < shares[0] {
		axis = 1
	}
	// A cut that touches a piece's corner may leave a sliver or meet a defect, so places further out are tried too.
	step := max(t.Rules.MinWaste.Float(), unit.Height.Float()/200)
	for _, steps := range []float64{0, 1, 2, 4, 8, 16} {
		r := outline.Rest(t.Rules, *unit, axis, reach[axis]+steps*step)
		if side := min(r.Width, r.Height); !t.IsRemnant(r) || side.Float() <= 2*cuttree.Slack(*unit) || side < t.Rules.MinWaste {
			break
		}
		line := geometry.Line{Normal: geometry.Point{X: 1}, Offset: r.X.Float()}
		if axis == 1 {
			line = geometry.Line{Normal: geometry.Point{Y: 1}, Offset: r.Y.Float()}
		}
		if whole := t.usable[t.supply].Ring(); !t.limitsCuts() || !t.crossesDefect(whole, line) && t.keepsRules(0, whole.Clip(nil, line)) {
			return []job.Rect{r}
		}
	}
	return nil
}

// writer lists a sheet's cuts and pieces. It leaves the sheet as it is, since answers are shared.
type writer struct {
	*sheet
	layout job.Layout
}

// Layout has the trims first, and then the cut that takes off a remnant.
func (t *sheet) Layout(keep bool) job.Layout {
	unit, trim := t.unit(), t.Rules.Trim
	w := writer{sheet: t}
	right, top := unit.Width-trim.Right, unit.Height-trim.Top
	for _, edge := range []struct {
		trim job.Length
		cut  job.Cut
	}{
		{trim.Left, job.Cut{X1: trim.Left, X2: trim.Left, Y2: unit.Height}}, {trim.Right, job.Cut{X1: right, X2: right, Y2: unit.Height}},
		{trim.Bottom, job.Cut{X1: trim.Left, Y1: trim.Bottom, X2: right, Y2: trim.Bottom}}, {trim.Top, job.Cut{X1: trim.Left, Y1: top, X2: right, Y2: top}},
	} {
		if edge.trim > 0 {
			w.layout.Cuts = append(w.layout.Cuts, edge.cut)
		}
	}
	bounds, stage := t.usable[t.supply], 1
	if rest := t.Remnants(); keep && rest != nil {
		var cut job.Cut
		r := rest[0]
		if r.X > trim.Left {
			cut, bounds.Hi.X = job.Cut{Stage: 1, X1: r.X, Y1: r.Y, X2: r.X, Y2: r.Top()}, r.X.Float()
		} else {
			cut, bounds.Hi.Y = job.Cut{Stage: 1, X1: r.Right(), Y1: r.Y, X2: r.X, Y2: r.Y}, r.Y.Float()
		}
		w.layout.Remnants, w.layout.Cuts, stage = rest, append(w.layout.Cuts, cut), 2
	}
	w.walk(0, bounds.Ring(), stage)
	return w.layout
}

// walk lists the cuts and pieces of a subtree. Waste is cut off first.
func (w *writer) walk(at int32, part geometry.Ring, stage int) {
	n := w.nodes[at]
	if n.size == 1 {
		if n.spot >= 0 {
			s := w.spots[n.spot]
			w.layout.Placements = append(w.layout.Placements, s.turn.Placement(w.Job.Pieces[s.piece].ID, s.at))
		}
		return
	}
	if !w.holds(at) {
		return
	}
	first, second := w.children(at)
	line := n.line
	if !w.holds(second) || len(w.Stacks) > 0 && w.orderAt(at, -1, -1) == outFirst {
		first, second, line = second, first, line.Flip()
	}
	if !w.holds(first) && w.isTooSlight(part, line.Flip()) {
		w.walk(second, part, stage)
		return
	}
	a, b := chord(part, line)
	w.layout.Cuts = append(w.layout.Cuts, job.Cut{Stage: stage, X1: job.LengthOf(a.X), Y1: job.LengthOf(a.Y), X2: job.LengthOf(b.X), Y2: job.LengthOf(b.Y)})
	w.walk(first, part.Clip(nil, line), stage+1)
	w.walk(second, part.Clip(nil, line.Flip()), stage+1)
}

// chord returns where a line enters a convex part and leaves it, with its half plane on the left.
func chord(part geometry.Ring, l geometry.Line) (a, b geometry.Point) {
	along, least, most := l.Normal.Left(), math.Inf(1), math.Inf(-1)
	for p, q := range part.Edges {
		if dp, dq := l.Beyond(p), l.Beyond(q); dp > 0 != (dq > 0) {
			meet := p.Add(q.Sub(p).Times(dp / (dp - dq)))
			if d := meet.Dot(along); d < least {
				a, least = meet, d
			}
			if d := meet.Dot(along); d > most {
				b, most = meet, d
			}
		}
	}
	return a, b
}
