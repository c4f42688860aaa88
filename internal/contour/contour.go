// Package contour gives items their shapes. It stands apart from domain so that no type of geometry is in the public API.
package contour

import (
	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/geometry"
)

// Of returns an item's outline, or else its rectangle, and then its holes.
func Of(it domain.Item) geometry.Shape {
	return geometry.ShapeOf(it.Width, it.Height, it.Outline, it.Holes)
}

// Pose returns how a placement moves an outline.
func Pose(p domain.Placement) geometry.Pose {
	return geometry.PoseOf(p.X, p.Y, p.Angle.Value, p.Mirrored.Value)
}
