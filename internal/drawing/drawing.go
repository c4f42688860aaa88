// Package drawing describes a layout once, as outlines, lines and captions, so
// that SVG, PDF, DXF and the pages all show the same thing for every process.
package drawing

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/cutplan/cutplan/domain"
)

// Drawing is a layout on a canvas, with y running up.
type Drawing struct {
	Layout domain.Layout
	Unit   domain.Stock
	// Title names the unit, and says what an operator needs to find it.
	Title string
	// Width and Height are those of the canvas. Unless it is Stretched, it is the unit itself, to scale.
	Width, Height float64
	Stretched     bool

	Sheet    Shape
	Pieces   []Piece // in the order in which they come off
	Remnants []Shape
	Defects  []Shape
	Cuts     []Cut // in the order in which they are made
	// A vehicle has its Sheet and its Piles seen from above, and below them its Side and its Pieces.
	Side  *Shape
	Piles []Piece
	Notes []Caption

	// Steps are what the operator does, one setting of the machine each.
	Steps []Step
	Words
}

// Step is one setting of the machine.
type Step struct {
	Number int // from 1
	Kind   string
	Set    domain.Length
	How    [2]string // two short lines
	Cells  []string  // its row in a table
	// Part is what lies on the machine, and the drawing's cuts from First up to End are made in it.
	Part       Shape
	First, End int
	// Pieces is the first that the step is about, and the one after the last.
	Pieces [2]int
}

// view takes a place on a unit to the canvas.
type view func(x, y domain.Length) Point

func toScale(x, y domain.Length) Point { return Point{x.Float(), y.Float()} }

func (v view) box(r domain.Rect) Shape {
	return Shape{Outline: []Point{v(r.X, r.Y), v(r.Right(), r.Y), v(r.Right(), r.Top()), v(r.X, r.Top())}}
}

// The canvas of a stretched drawing.
const stretchedWidth, stretchedHeight = 1000, 520

// Point is a place on the sheet.
type Point struct{ X, Y float64 }

// Shape is a closed outline, with the caption that fits inside it.
type Shape struct {
	Outline []Point
	Caption Caption
}

// Piece is a placement, with what the operator needs to know of it.
type Piece struct {
	Shape
	domain.Placement
	Item   domain.Item
	Tint   Colour
	Number int    // on its layout, from 1
	Holder string // its rack, or its pile
	Marked bool   // to be drawn so that it stands out
}

// Cut is one pass of the tool, as an instruction.
type Cut struct {
	domain.Cut
	Number    int // from 1
	Direction domain.Direction
	// Distance is what to set on the machine: from the left or bottom edge of Of,
	// the part that lies on the table.
	Distance domain.Length
	Of       domain.Rect
	Ends     [2]Point // on the canvas
}

// Of returns the drawings of layouts that are valid for the job, for people to read.
func Of(job domain.Job, layouts []domain.Layout) []Drawing {
	return drawAll(job, layouts, processes[job.Process].stretch)
}

// ToScale returns drawings for machines to read, none of them stretched.
func ToScale(job domain.Job, layouts []domain.Layout) []Drawing { return drawAll(job, layouts, false) }

func drawAll(job domain.Job, layouts []domain.Layout, stretch bool) []Drawing {
	index, drawings := job.Index(), make([]Drawing, len(layouts))
	for i, l := range layouts {
		unit, _ := index.Unit(l.Stock)
		face, at := unit.Face(), view(toScale)
		if stretch {
			at = func(x, y domain.Length) Point {
				return Point{stretchedWidth * y.Float() / face.Height.Float(), stretchedHeight * x.Float() / face.Width.Float()}
			}
		}
		d := Drawing{Layout: l, Unit: unit, Stretched: stretch, Sheet: at.box(face), Words: processes[job.Process].Words}
		corner := at(face.Width, face.Height)
		d.Width, d.Height = corner.X, corner.Y
		if d.Title = fmt.Sprintf("%s, %s", unit.ID, d.Size()); unit.Material != "" {
			d.Title += ", " + unit.Material
		}
		d.addShapes(index, at)
		d.addCuts(*cmp.Or(unit.Rules, &job.Rules), at)
		processes[job.Process].describe(&d, at)
		drawings[i] = d
	}
	return drawings
}

func (d *Drawing) addShapes(index domain.Index, at view) {
	largest, tints := d.Scale()*captionShare, tinter{}
	for k, p := range d.Layout.Placements {
		item, _ := index.Piece(p.Piece)
		piece := Piece{Shape: at.box(p.Rect), Placement: p, Item: item, Number: k + 1, Holder: item.Stack}
		piece.Caption = fit(piece.Shape, largest, strconv.Itoa(piece.Number), piece.Name(), piece.Size())
		piece.Tint = tints.tint(piece)
		d.Pieces = append(d.Pieces, piece)
	}
	for _, r := range d.Layout.Remnants {
		remnant := at.box(r)
		remnant.Caption = fit(remnant, largest, "remnant", Size(r.Width, r.Height))
		d.Remnants = append(d.Remnants, remnant)
	}
	for _, r := range d.Unit.Defects {
		d.Defects = append(d.Defects, at.box(r))
	}
}

// Scale returns a length against which to size strokes and text, so that they look alike on every sheet.
func (d Drawing) Scale() float64 { return max(d.Width, 1.6*d.Height) }

// Size returns the size of the unit.
func (d Drawing) Size() string { return UnitSize(d.Unit) }

// UnitSize returns the sides of a unit: two, or for a vehicle three.
func UnitSize(s domain.Stock) string {
	if face := s.Face(); s.Length == 0 || s.Height == 0 {
		return Size(face.Width, face.Height)
	}
	return Size(s.Length, s.Width) + " × " + s.Height.String()
}

// Name returns the piece's label, or else its id.
func (p Piece) Name() string {
	if p.Item.Label != "" {
		return p.Item.Label
	}
	return string(p.Piece)
}

// Size returns the piece's size as it lies on the sheet, or the three sides of one on a vehicle.
func (p Piece) Size() string {
	if it := p.Item; it.Length > 0 {
		return Size(it.Length, it.Width) + " × " + it.Height.String()
	}
	return Size(p.Width, p.Height)
}

// Size writes two sides as people do.
func Size(width, height domain.Length) string { return width.String() + " × " + height.String() }

// Bounds returns the corners of the least upright rectangle that holds the shape.
func (s Shape) Bounds() (low, high Point) {
	low, high = s.Outline[0], s.Outline[0]
	for _, p := range s.Outline {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}

// Ring returns a circle that draws the eye to a defect, if that is too small to see.
func (d Drawing) Ring(defect Shape) (centre Point, radius float64, needed bool) {
	low, high := defect.Bounds()
	radius = d.Scale() / 130
	return Point{(low.X + high.X) / 2, (low.Y + high.Y) / 2}, radius, min(high.X-low.X, high.Y-low.Y) < radius
}
