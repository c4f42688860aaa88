package toolpath

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/tour"
	"github.com/cutplan/cutplan/internal/view/contour"
)

// maxStarts bounds the starting points that are weighed for one figure.
const maxStarts = 32

// Lines returns the true lines of a layout's pieces, in the order of cutting. No line is split, so a loop begins at one of its corners.
func (r *Router) Lines(l domain.Layout) (lines []contour.Line) {
	var stops []tour.Stop
	var starts [][]func() []contour.Line
	for _, f := range r.ordered(l) {
		var own []contour.Line
		for _, line := range f.lines {
			line.Curve = line.Transformed(curve.Posing(contour.Pose(l.Placements[f.piece])))[0]
			own = append(own, line)
		}
		ways, begun := beginnings(own, isLoop(f.edge))
		stops, starts = append(stops, tour.Stop{Ways: ways}), append(starts, begun)
	}
	chosen, _ := tour.Choose(stops)
	for i, k := range chosen {
		lines = append(lines, starts[i][k]()...)
	}
	return lines
}

// beginnings returns the ways to draw a figure, and for each way a function that gives the lines in that order.
func beginnings(lines []contour.Line, isLoop bool) (ways []tour.Way, begun []func() []contour.Line) {
	head := lines[0]
	switch from, _ := head.Ends(); {
	case head.Kind == curve.Polyline && head.Closed:
		for k := 0; k < len(head.Points); k += 1 + len(head.Points)/maxStarts {
			ways, begun = append(ways, waysAt(head.Points[k])...), append(begun, func() []contour.Line {
				head.Points, head.Bulges = rotated(head.Points, k), rotated(head.Bulges, min(k, len(head.Bulges)))
				return []contour.Line{head}
			})
		}
	case head.IsClosed(): // a drawing cannot say where a circle begins
		return waysAt(head.Points[0]), append(begun, func() []contour.Line { return lines })
	case isLoop || head.Kind == curve.Text:
		for k := 0; k < len(lines); k += 1 + len(lines)/maxStarts {
			from, _ = lines[k].Ends()
			ways, begun = append(ways, waysAt(from)...), append(begun, func() []contour.Line { return rotated(lines, k) })
		}
	default:
		_, to := lines[len(lines)-1].Ends()
		return waysBetween(from, to), append(begun, func() []contour.Line { return lines }, func() []contour.Line {
			for i := range lines {
				lines[i].Curve = lines[i].Reversed()
			}
			slices.Reverse(lines)
			return lines
		})
	}
	return ways, begun
}

func rotated[S ~[]E, E any](list S, by int) S { return slices.Concat(list[by:], list[:by]) }
