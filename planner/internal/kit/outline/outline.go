// Package outline is what the solvers for nesting and for shaped glass share: where an outline can lie on a unit, and how that is written down.
package outline

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
)

// Usable returns a unit less its trim. A roll has the greatest length there is.
func Usable(rules job.Rules, s job.Stock) geometry.Box {
	t := rules.Trim
	if s.IsRoll() {
		s.Width, t.Right = job.MaxLength, 0
	}
	return BoxOf(job.Rect{X: t.Left, Y: t.Bottom, Width: max(s.Width-t.Left-t.Right, 0), Height: max(s.Height-t.Bottom-t.Top, 0)})
}

// Area returns the area of an item, less its holes.
func Area(item job.Item) float64 {
	if item.Outline == nil && item.Holes == nil {
		return item.Width.Float() * item.Height.Float()
	}
	return contour.Of(item).Area()
}

// Room returns the area of a sheet, or of the longest roll.
func Room(s job.Stock) float64 {
	if s.IsRoll() {
		return job.MaxLength.Float() * s.Height.Float()
	}
	return s.Area()
}

// BoxOf returns a rectangle as a box.
func BoxOf(r job.Rect) geometry.Box {
	return geometry.Box{Lo: geometry.Point{X: r.X.Float(), Y: r.Y.Float()}, Hi: geometry.Point{X: r.Right().Float(), Y: r.Top().Float()}}
}

// Slack returns by how much a piece may pass the edge of a usable area, so that an exact fit survives rounding.
// It is a hundredth of what the verifier allows.
func Slack(usable geometry.Box) float64 { return 1e-8 * usable.Size().Y }

// Turn is a way for an outline to lie.
type Turn struct {
	Degrees  float64
	Mirrored bool
}

// Pose returns the turn as a pose at a place.
func (t Turn) Pose(at geometry.Point) geometry.Pose {
	return geometry.Pose{At: at, Turn: geometry.Direction(t.Degrees), Mirrored: t.Mirrored}
}

// Placement returns the placement of a piece with this turn at a place.
func (t Turn) Placement(piece job.PieceID, at geometry.Point) job.Placement {
	return job.Placement{
		Piece: piece, Rect: job.Rect{X: job.LengthOf(at.X), Y: job.LengthOf(at.Y)},
		Angle: job.Given(t.Degrees), Mirrored: job.Given(t.Mirrored),
	}
}

// Of undoes [Turn.Placement].
func Of(p job.Placement) (Turn, geometry.Point) {
	return Turn{p.Angle.Value, p.Mirrored.Value}, geometry.Point{X: p.X.Float(), Y: p.Y.Float()}
}

// Sides returns the values of Mirrored that an item allows.
func Sides(item job.Item) []bool {
	if item.Mirror {
		return []bool{false, true}
	}
	return []bool{false}
}

// Listed returns the turns of an item whose angles are listed, and otherwise none.
func Listed(item job.Item) (turns []Turn) {
	for _, mirrored := range Sides(item) {
		for _, degrees := range item.Turns() {
			turns = append(turns, Turn{degrees, mirrored})
		}
	}
	return turns
}

// Within returns a turn with which an item fits a usable area, if there is one.
func Within(item job.Item, usable geometry.Box) (Turn, bool) {
	outline, room, slack := contour.Outline(item), usable.Size(), Slack(usable)/2
	turns := Listed(item)
	if turns == nil {
		degrees, ok := outline.TurnWithin(room, slack)
		return Turn{Degrees: degrees}, ok
	}
	i := slices.IndexFunc(turns, func(t Turn) bool {
		size := outline.Posed(nil, t.Pose(geometry.Point{})).Bounds().Size()
		return size.X <= room.X+slack && size.Y <= room.Y+slack
	})
	return turns[max(i, 0)], i >= 0
}

// Fits reports whether the piece could be cut from such a unit, defects and material aside.
func Fits(rules job.Rules, s job.Stock, item job.Item) bool {
	_, ok := Within(item, Usable(rules, s))
	return ok && (!s.IsOdd() || Area(item) <= s.Area()*(1+1e-6))
}

// Misfit returns the message for an item that fits none of the stock. The largest unit must be first.
func Misfit(item job.Item, stock []job.Stock) string {
	width, height := item.Extent()
	largest := fmt.Sprintf("%s x %s", stock[0].Width, stock[0].Height)
	if stock[0].IsRoll() {
		largest = fmt.Sprintf("a roll of %s", stock[0].Height)
	}
	return fmt.Sprintf("an outline of %s x %s fits no stock within its trim, at any angle that it may have; the largest is %s", width, height, largest)
}

// Rest returns the part of a unit beyond a length along an axis, within its trim, as a remnant.
// The length is rounded up, to a thousandth of the unit's height or finer, so that it can be measured.
func Rest(rules job.Rules, s job.Stock, axis int, length float64) job.Rect {
	step := job.Length(math.Pow(10, min(max(math.Floor(math.Log10(float64(s.Height)/1000)), 0), 9)))
	t, from := rules.Trim, (job.LengthOf(length-1e-8*s.Height.Float())+step-1)/step*step
	switch {
	case s.IsRoll():
		return job.Rect{X: from, Height: s.Height}
	case axis == 0:
		return job.Rect{X: from, Y: t.Bottom, Width: s.Width - t.Right - from, Height: s.Height - t.Bottom - t.Top}
	}
	return job.Rect{X: t.Left, Y: from, Width: s.Width - t.Left - t.Right, Height: s.Height - t.Top - from}
}

// IsOn reports whether a rectangle within a unit's bounding box lies wholly on the unit, which may have any outline.
func IsOn(r job.Rect, s job.Stock) bool {
	return !s.IsOdd() || contour.OfStock(s).Shared(geometry.Shape{BoxOf(r).Ring()}) >= r.Area()*(1-1e-9)
}

// Key is equal for items that have one shape, and may lie in the same ways.
func Key(item job.Item) string {
	key := fmt.Append(nil, item.Width, item.Height, item.Turns(), item.Mirror)
	for _, ring := range append([][]job.Point{item.Outline}, item.Holes...) {
		key = binary.AppendVarint(key, int64(len(ring)))
		for _, p := range ring { // as bytes, since a plate may have thousands of holes
			key = binary.AppendVarint(binary.AppendVarint(key, int64(p[0])), int64(p[1]))
		}
	}
	return string(key)
}
