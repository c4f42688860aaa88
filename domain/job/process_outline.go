package job

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/fault"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

const (
	maxCorners = 2000 // of an outline
	// maxHoleCorners can be far higher, since a search leaves out the holes that it cannot use.
	maxHoleCorners = 100_000
	maxAngles      = 360
	// maxDent is how far from convex a shaped piece may be, as a share of its size, for the rounding of its points.
	maxDent = 1e-6
)

// Point is x and y.
type Point [2]Length

// UnmarshalJSON reads a list of exactly two lengths.
func (p *Point) UnmarshalJSON(data []byte) error {
	// A drawing has very many, so two plain numbers are read directly.
	x, y, _ := strings.Cut(strings.TrimSuffix(strings.TrimPrefix(string(data), "["), "]"), ",")
	if x, ok := parsePlain(strings.TrimSpace(x)); ok {
		if y, ok := parsePlain(strings.TrimSpace(y)); ok {
			*p = Point{x, y}
			return nil
		}
	}
	var xy []Length
	if err := json.Unmarshal(data, &xy); err != nil || len(xy) != 2 {
		return errors.New("must be a point, such as [120, 45.5]")
	}
	*p = Point(xy)
	return nil
}

func (it Item) shape() geometry.Shape {
	return geometry.ShapeOf(it.Width, it.Height, it.Outline, it.Holes)
}

// sharesShape reports whether two items hold the very same lists for their shapes, and not just equal ones.
func (it Item) sharesShape(other Item) bool {
	return it.Outline != nil && isSame(it.Outline, other.Outline) && isSame(it.Holes, other.Holes) && isSame(it.Curves, other.Curves)
}

func isSame[T Point | []Point | Curve](a, b []T) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0])
}

// Turns returns the angles at which an outline may lie, or none for any.
func (it Item) Turns() []float64 {
	if len(it.Angles) == 0 && !it.MayTurn() {
		return []float64{0, 180}
	}
	return it.Angles
}

// Extent returns the item's width and height, or those of its outline.
func (it Item) Extent() (width, height Length) {
	if len(it.Outline) == 0 {
		return it.Width, it.Height
	}
	size := geometry.RingOf(it.Outline).Bounds().Size()
	return LengthOf(size.X), LengthOf(size.Y)
}

func validateNestingRules(f *fault.Faults, at string, r Rules) {
	fault.OneOf(f, at+"objective", r.Objective, "waste", Fill)
	validateEdges(f, at, r)
	notNegative(f, at+"gap", r.Gap)
}

func validateSheetOrRoll(f *fault.Faults, at string, s Stock) {
	if s.IsOdd() {
		validateOddStock(f, at, s)
		return
	}
	notNegative(f, at+"width", s.Width)
	positive(f, at+"height", s.Height)
}

func validateOutline(f *fault.Faults, at string, it Item) {
	if len(it.Angles) > maxAngles || slices.ContainsFunc(it.Angles, func(a float64) bool { return !(math.Abs(a) <= 360) }) {
		f.Addf(at+"angles", "must be at most %d angles from -360 to 360", maxAngles)
	}
	switch holeCorners := len(slices.Concat(it.Holes...)); {
	case it.Outline != nil && (it.Width != 0 || it.Height != 0):
		f.Addf(at+"outline", "cannot be given with a width or a height")
	case it.Outline == nil && it.Width == 0 && it.Height == 0:
		f.Addf(at+"outline", "is required, or else a width and a height")
	case it.Outline == nil && min(it.Width, it.Height) <= 0:
		validateRectangle(f, at, it)
	case len(it.Outline) > maxCorners:
		f.Addf(at+"outline", "%.40q has %d points, over the limit of %d", it.ID, len(it.Outline), maxCorners)
	case holeCorners > maxHoleCorners:
		f.Addf(at+"holes", "%.40q has %d points in its holes, over the limit of %d", it.ID, holeCorners, maxHoleCorners)
	default:
		shape := it.shape()
		if field, fault := faultOf(shape); fault != "" {
			f.Addf(at+field, "%.40q %s", it.ID, fault)
		} else {
			validateCurves(f, at, it, shape[0].Bounds())
		}
	}
}

// faultOf says what is wrong with a shape, and in which field.
func faultOf(shape geometry.Shape) (field, fault string) {
	for i, ring := range shape {
		if field = "outline"; i > 0 {
			field = fmt.Sprintf("holes[%d]", i-1)
		}
		if len(ring) < 3 {
			return field, "encloses nothing: it needs three points that are not in line"
		}
		if b := ring.Bounds(); max(-b.Lo.X, -b.Lo.Y, b.Hi.X, b.Hi.Y) > MaxLength.Float() {
			return field, "reaches past the limit of " + MaxLength.String()
		}
	}
	if at, crosses := shape.Crossing(geometry.Grain); crosses {
		return "outline", "crosses or touches itself, or a hole, at " + at.Place()
	}
	if i, astray := shape.StrayHole(); astray {
		return fmt.Sprintf("holes[%d]", i-1), "has a hole at " + shape[i][0].Place() + " that is outside it, or in another hole"
	}
	return "", ""
}

func validateConvex(f *fault.Faults, at string, it Item) {
	var own fault.Faults
	if validateOutline(&own, at, it); own.Err() != nil {
		validateOutline(f, at, it)
		return
	}
	outline := it.shape()[0]
	if dent, depth := outline.Dent(); depth > maxDent*outline.Bounds().Size().Len() {
		f.Addf(at+"outline", "%.40q is concave at %s, so no straight cuts can free it", it.ID, dent.Place())
	}
}

func measureOutlines(_ Rules, c Catalogue, layouts []Layout, t *Totals) {
	var rolled, onRolls float64 // areas
	t.Cost = 0                  // the price of a roll is for each unit of length
	for _, l := range layouts {
		if unit, _ := c.Unit(l.Stock); !unit.IsRoll() {
			t.Cost += unit.Price()
		}
	}
	for _, l := range layouts {
		unit, _ := c.Unit(l.Stock)
		var reach geometry.Point
		area := 0.0
		for _, p := range l.Placements {
			if item, ok := c.Piece(p.Piece); ok {
				shape := item.shape()
				corner := shape[0].Posed(nil, geometry.PoseOf(p.X, p.Y, p.Angle.Value, p.Mirrored.Value)).Bounds().Hi
				area, reach = area+shape.Area(), geometry.Point{X: max(reach.X, corner.X), Y: max(reach.Y, corner.Y)}
			}
		}
		if t.Area += area; unit.IsRoll() {
			t.Length, t.Cost, t.Sheets = t.Length+reach.X, t.Cost+reach.X*unit.Price(), math.Ceil(t.Sheets)
			rolled, onRolls = rolled+reach.X*unit.Height.Float(), onRolls+area
		} else {
			t.Sheets = math.Ceil(t.Sheets) + min(reach.X/unit.Width.Float(), reach.Y/unit.Height.Float(), 1)
		}
	}
	if t.Waste = max(t.Waste+rolled-t.Area, 0); rolled > 0 {
		t.Density = 100 * onRolls / rolled
	}
}

func validateShapedRules(f *fault.Faults, at string, r Rules) {
	validateEdges(f, at, r)
	notNegative(f, at+"min_waste", r.MinWaste)
}
