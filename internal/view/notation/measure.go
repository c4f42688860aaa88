package notation

import (
	"fmt"
	"math"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/material"
)

// finest is the smallest fraction of an inch that a tape shows.
const finest = domain.One / 64

func (n Notation) isFraction(l domain.Length) bool {
	return n.Unit == "in" && !n.ForMachine && l%finest == 0
}

// Length writes a length with no unit. Inches are fractions wherever that is exact.
func (n Notation) Length(l domain.Length) string {
	if l < 0 {
		return "-" + n.Length(-l)
	}
	if l%domain.One == 0 || !n.isFraction(l) {
		if n.Unit == "in" && !n.ForMachine { // a length that was given in millimetres has nine decimals
			l = domain.LengthOf(math.Round(l.Float()*1e4) / 1e4)
		}
		return n.decimal(l.String())
	}
	above, below := l%domain.One/finest, domain.One/finest
	for above%2 == 0 {
		above, below = above/2, below/2
	}
	return strings.TrimPrefix(fmt.Sprintf("%d %d/%d", l/domain.One, above, below), "0 ")
}

// Rounded returns a length that was worked out, and not typed, as people want to read it.
func (n Notation) Rounded(length float64) domain.Length {
	if near := domain.Length(math.Round(length*64)) * finest; n.isFraction(near) && math.Abs(near.Float()-length) < 1e-4 {
		return near
	}
	return domain.LengthOf(math.Round(length*100) / 100)
}

// Sides writes a size, as in "600 × 400".
func (n Notation) Sides(sides ...domain.Length) string {
	texts := make([]string, len(sides))
	for i, side := range sides {
		texts[i] = n.Length(side)
	}
	return strings.Join(texts, " × ")
}

// UnitSize writes the sides of a unit: two for a sheet, three for a vehicle, and one for a roll or a bar.
func (n Notation) UnitSize(s domain.Stock) string {
	switch face := s.Face(); {
	case n.Bars:
		return n.Length(s.Width)
	case s.IsRoll():
		return n.Say("roll") + " × " + n.Length(s.Height)
	case s.IsOdd():
		box := geometry.ShapeOf(s.Width, s.Height, s.Outline, nil)[0].Bounds() // its outline may begin far from zero
		return n.Say("shape") + " " + n.Sides(n.Rounded(box.Hi.X-box.Lo.X), n.Rounded(box.Hi.Y-box.Lo.Y))
	case s.Length == 0 || s.Height == 0:
		return n.Sides(face.Width, face.Height)
	}
	return n.Sides(s.Length, s.Width, s.Height)
}

// Material writes a material with its thickness, if that is known. A board that is no fraction of an inch was sold in millimetres.
func (n Notation) Material(name string, thickness domain.Length) string {
	if thickness == 0 || n.ForMachine {
		return name
	}
	kind, thick := material.Kind{Name: name, Thickness: thickness.Float()}, n.Length(thickness)+" "+n.Unit
	if millimetres := thickness.Float() * 25.4; n.Unit == "in" && !n.isFraction(thickness) && math.Abs(10*millimetres-math.Round(10*millimetres)) < 1e-5 {
		thick = n.Number(math.Round(10*millimetres)/10) + " mm"
	}
	if kind.Name = kind.Bare(); kind.NamesThickness() {
		return kind.Name
	}
	return strings.TrimSpace(kind.Name + " " + thick)
}

// larger holds, for a unit, the one in which people give long lengths and areas, and how many go into it.
var larger = map[string]struct {
	name string
	per  float64
}{"mm": {"m", 1000}, "cm": {"m", 100}, "in": {"ft", 12}}

// Larger returns the unit of long lengths and, squared, of areas; and how many of the line's own make one.
func (n Notation) Larger() (unit string, per float64) {
	if big, ok := larger[n.Unit]; ok {
		return big.name, big.per
	}
	return n.Unit, 1
}

// longLength is the number of metres from which a length is read more easily in metres. It is beyond any sheet.
const longLength = 10.0

// Measure is a figure and its unit.
type Measure struct{ Figure, Unit string }

func (m Measure) String() string { return m.Figure + " " + m.Unit }

// Long writes a length with its unit. From [longLength] metres on, it is written in metres if that loses no digit.
func (n Notation) Long(l domain.Length) Measure {
	if unit, per := n.Larger(); unit == "m" && l.Float() >= longLength*per && l%domain.Length(per) == 0 {
		return Measure{n.Length(l / domain.Length(per)), unit}
	}
	return Measure{n.Length(l), n.Unit}
}

// Run writes a sum of lengths in metres or feet, if its unit is known.
func (n Notation) Run(length float64) string {
	unit, per := n.Larger()
	return n.Amount(length/per) + " " + unit
}

// Area writes an area in square metres or feet, unless it is tiny or its unit is unknown.
func (n Notation) Area(area float64) string {
	unit, per := n.Larger()
	if area != 0 && area < 0.01*per*per {
		unit, per = n.Unit, 1
	}
	return strings.TrimSuffix(n.Amount(area/per/per), n.decimal(".00")) + " " + unit + "²"
}

// Bulk writes how much material an area is: for bars, as a length.
func (n Notation) Bulk(area float64) string {
	if n.Bars {
		return n.Run(area / domain.BarHeight.Float())
	}
	return n.Area(area)
}

// BulkUnit returns the unit in which material is counted, and how much area one of it is.
func (n Notation) BulkUnit() (unit string, area float64) {
	unit, per := n.Larger()
	if n.Bars {
		return unit, per * domain.BarHeight.Float()
	}
	return unit + "²", per * per
}
