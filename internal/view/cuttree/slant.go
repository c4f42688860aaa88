package cuttree

import (
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Slack returns by how much a slanted cut on a unit may miss an edge.
func Slack(unit job.Stock) float64 { return 1e-5 * unit.Height.Float() }

// Slant makes cuts at any angle, which are listed depth first, with the part on a cut's left
// finished before the part on its right. It returns the part that each cut divides, which is nil for
// a trim, and the final parts in the order in which they come off.
func Slant(unit job.Stock, rules job.Rules, cuts []job.Cut) (divided, final []geometry.Ring, err error) {
	type part struct {
		ring  geometry.Ring
		stage int // of the cut that may divide it
	}
	point := func(x, y job.Length) geometry.Point { return geometry.Point{X: x.Float(), Y: y.Float()} }
	t, slack := rules.Trim, Slack(unit)
	sheet := geometry.Box{Lo: point(t.Left, t.Bottom), Hi: point(unit.Width-t.Right, unit.Height-t.Top)}
	waiting := []part{{sheet.Ring(), 1}} // the next to be worked on is last
	divided = make([]geometry.Ring, len(cuts))
	for i, c := range cuts {
		a, b := point(c.X1, c.Y1), point(c.X2, c.Y2)
		if c.Stage == 0 && !(geometry.Ring{a, b}).Bounds().Overlaps(sheet) {
			continue
		}
		line := geometry.Through(a, b)
		isDivided := func(p part) bool {
			return p.stage == c.Stage && max(p.ring.Distance(a), p.ring.Distance(b)) <= slack &&
				min(p.ring.Reach(line.Normal)-line.Offset, p.ring.Reach(line.Flip().Normal)+line.Offset) > slack/100
		}
		for ; len(waiting) > 0 && !isDivided(waiting[len(waiting)-1]); waiting = waiting[:len(waiting)-1] {
			final = append(final, waiting[len(waiting)-1].ring)
		}
		if len(waiting) == 0 {
			return divided, nil, fmt.Errorf("cut %d does not run from edge to edge of a part of its stage, when its turn comes", i+1)
		}
		p := waiting[len(waiting)-1]
		divided[i] = p.ring
		waiting = append(waiting[:len(waiting)-1], part{p.ring.Clip(nil, line.Flip()), p.stage + 1}, part{p.ring.Clip(nil, line), p.stage + 1})
	}
	for _, p := range slices.Backward(waiting) {
		final = append(final, p.ring)
	}
	return divided, final, nil
}
