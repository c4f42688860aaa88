// Package offcut finds what is left of a nested sheet, as outlines with few corners.
//
// The pieces, with the gap round them, are painted on a grid. What is too narrow between them to be of use is painted
// too (grid.go). The rest is traced, and clipped to the sheet, so that the sheet's own edges stay exact: an operator
// lays the remnant by those. Small corners are then cut away (pare.go). No step adds material.
//
//	+--------------+        +-------+
//	|/\ () [ ]     |         \      |
//	|\/ [   ]      |   ->    /      |
//	|[ ] ()        |        |       |
//	+--------------+        +-------+
//
// The libraries for offsets in pure Go would give every curve of the pieces back, and none simplifies an outline only inward.
package offcut

import (
	"math"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
)

const (
	// A sheet's grid has at most mostCells, and no fewer than a quarter of that.
	mostCells = 250_000
	// An arm is cut off if it is narrower than armShare of the least remnant's shorter side.
	armShare = 0.25
	// An outline keeps at most mostCorners, and 4 more for each hole. It loses any corner
	// that holds less than leastCorner of the least remnant's area.
	mostCorners, leastCorner = 32, 0.01
)

// Keep returns a layout with what its pieces leave of a sheet as its remnants, if any of that holds a rectangle of the least size.
func Keep(l job.Layout, unit job.Stock, pieces []geometry.Shape, gap float64, least geometry.Point) job.Layout {
	sheet, size := contour.OfStock(unit), geometry.Point{X: unit.Width.Float(), Y: unit.Height.Float()}
	g := newGrid(size, armShare*min(least.X, least.Y))
	spent := g.spent(sheet, pieces, gap, min(least.X, least.Y))
	if spent == nil {
		return l
	}
	// Points are rounded to a step. The traced rings are moved by less than that, so that they pass through none of the sheet's corners.
	step := max(math.Pow(10, math.Floor(math.Log10(size.Len()))-8), 1e-8)
	rest := g.trace(spent, geometry.Point{X: step / math.Pi, Y: step / math.E / math.Phi})
	kept := l
	kept.Remnants, kept.Shapes = nil, nil
	for _, part := range geometry.Common(sheet.Region(), rest) {
		if part.Area() < least.X*least.Y*(1-1e-6) {
			continue
		}
		box, own := inLengths(pare(tidy(part, 4*step), leastCorner*least.X*least.Y), job.LengthOf(step), unit)
		shape := contour.OfRemnant(job.Layout{Remnants: []job.Rect{box}, Shapes: []job.Shape{own}}, 0)
		if _, crosses := shape.Crossing(step); crosses || !shape.Holds(least) {
			continue
		}
		if len(own.Holes) == 0 && len(own.Outline) == 4 && shape.Area() >= box.Area()*(1-1e-9) {
			own = job.Shape{}
		}
		kept.Remnants, kept.Shapes = append(kept.Remnants, box), append(kept.Shapes, own)
	}
	if kept.RemnantArea() <= l.RemnantArea() { // the layout's plain strip may be larger, since the grid takes nothing off it
		return l
	}
	return kept
}

func tidy(s geometry.Shape, tolerance float64) geometry.Shape {
	for i, ring := range s {
		s[i] = ring.Tidy(tolerance)
	}
	return s
}

// inLengths returns a shape in lengths that are rounded to a step, and its box.
func inLengths(s geometry.Shape, step job.Length, unit job.Stock) (box job.Rect, shape job.Shape) {
	rings, lo, hi := make([][]job.Point, len(s)), job.Point{unit.Width, unit.Height}, job.Point{}
	for i, ring := range s {
		for _, corner := range ring {
			p := job.Point{unit.Width, unit.Height}
			for axis, x := range []float64{corner.X, corner.Y} {
				p[axis] = min(p[axis], max((job.LengthOf(x)+step/2)/step*step, 0))
				lo[axis], hi[axis] = min(lo[axis], p[axis]), max(hi[axis], p[axis])
			}
			rings[i] = append(rings[i], p)
		}
	}
	if shape.Outline = rings[0]; len(rings) > 1 {
		shape.Holes = rings[1:]
	}
	return job.Rect{X: lo[0], Y: lo[1], Width: hi[0] - lo[0], Height: hi[1] - lo[1]}, shape
}
