// Package contour gives items their shapes. It stands apart from domain so that no type of geometry is in the public API.
package contour

import (
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Of returns an item's outline, or else its rectangle, and then its holes.
func Of(it job.Item) geometry.Shape {
	return geometry.ShapeOf(it.Width, it.Height, it.Outline, it.Holes)
}

// OfStock is like [Of], for a unit that is no roll.
func OfStock(s job.Stock) geometry.Shape {
	return geometry.ShapeOf(s.Width, s.Height, s.Outline, s.Holes)
}

// OfRemnant returns a layout's ith remnant, where it lies. It must not be the rest of a roll.
func OfRemnant(l job.Layout, i int) geometry.Shape {
	return OfStock(l.Remnant(i)).Posed(geometry.PoseOf(l.Remnants[i].X, l.Remnants[i].Y, 0, false))
}

// Pose returns how a placement moves an outline.
func Pose(p job.Placement) geometry.Pose {
	return geometry.PoseOf(p.X, p.Y, p.Angle.Value, p.Mirrored.Value)
}

// Outline returns an item's shape with its holes filled.
func Outline(it job.Item) geometry.Ring {
	return geometry.ShapeOf(it.Width, it.Height, it.Outline, nil)[0]
}

// Line is one of a piece's curves as it was drawn, before it was flattened into an outline.
type Line struct {
	curve.Curve
	Layer string
	Mark  bool
}

// Lines returns an item's curves, moved into a place.
func Lines(it job.Item, to curve.Transform) (lines []Line) {
	for _, c := range it.Curves {
		own := curve.Curve{
			Kind: curve.Kind(c.Kind), Points: geometry.RingOf(c.Points), Bulges: c.Bulges, Closed: c.Closed,
			From: c.From, Sweep: c.Sweep, Degree: c.Degree, Knots: c.Knots, Weights: c.Weights, Text: c.Text,
		}
		for _, moved := range own.Transformed(to) {
			lines = append(lines, Line{moved, c.Layer, c.Mark})
		}
	}
	return lines
}
