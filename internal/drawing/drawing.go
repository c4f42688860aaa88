// Package drawing describes a layout once, as outlines, lines and captions, so
// that SVG, PDF, DXF and the pages all show the same thing for every process.
package drawing

import (
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/cuttree"
)

// Drawing is a layout in the job's unit, with y running up.
type Drawing struct {
	Layout   domain.Layout
	Unit     domain.Stock
	Sheet    Shape
	Pieces   []Piece // in the order in which they come off
	Remnants []Shape
	Defects  []Shape
	Cuts     []Cut // in the order in which they are made
}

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
	Number int  // on its layout, from 1
	Marked bool // to be drawn so that it stands out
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
}

// Of returns the drawings of layouts that are valid for the job.
func Of(job domain.Job, layouts []domain.Layout) []Drawing {
	index, drawings := job.Index(), make([]Drawing, len(layouts))
	for i, l := range layouts {
		unit, _ := index.Unit(l.Stock)
		d := Drawing{Layout: l, Unit: unit, Sheet: box(domain.Rect{Width: unit.Width, Height: unit.Height})}
		largest := d.Scale() * captionShare
		for k, p := range l.Placements {
			item, _ := index.Piece(p.Piece)
			piece := Piece{Shape: box(p.Rect), Placement: p, Item: item, Number: k + 1}
			piece.Caption = fit(p.Rect, largest, strconv.Itoa(piece.Number), piece.Name(), piece.Size())
			d.Pieces = append(d.Pieces, piece)
		}
		for _, r := range l.Remnants {
			remnant := box(r)
			remnant.Caption = fit(r, largest, "remnant", Size(r.Width, r.Height))
			d.Remnants = append(d.Remnants, remnant)
		}
		for _, r := range unit.Defects {
			d.Defects = append(d.Defects, box(r))
		}
		rules := job.Rules
		if unit.Rules != nil {
			rules = *unit.Rules
		}
		d.Cuts = instructions(unit, rules, l.Cuts)
		drawings[i] = d
	}
	return drawings
}

// Scale returns a length against which to size strokes and text, so that they look alike on every sheet.
func (d Drawing) Scale() float64 { return max(d.Unit.Width.Float(), 1.6*d.Unit.Height.Float()) }

// Title names the unit, its material and its size.
func (d Drawing) Title() string {
	title := fmt.Sprintf("%s, %s", d.Unit.ID, Size(d.Unit.Width, d.Unit.Height))
	if d.Unit.Material != "" {
		title += ", " + d.Unit.Material
	}
	return title
}

// Name returns the piece's label, or else its id.
func (p Piece) Name() string {
	if p.Item.Label != "" {
		return p.Item.Label
	}
	return string(p.Piece)
}

// Size returns the piece's size as it lies on the sheet.
func (p Piece) Size() string { return Size(p.Width, p.Height) }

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

func box(r domain.Rect) Shape {
	x, y, right, top := r.X.Float(), r.Y.Float(), r.Right().Float(), r.Top().Float()
	return Shape{Outline: []Point{{x, y}, {right, y}, {right, top}, {x, top}}}
}

func instructions(unit domain.Stock, rules domain.Rules, cuts []domain.Cut) []Cut {
	list := make([]Cut, len(cuts))
	for i, c := range cuts {
		list[i] = Cut{Cut: c, Number: i + 1, Direction: domain.Horizontal, Distance: c.Y1, Of: domain.Rect{Width: unit.Width, Height: unit.Height}}
		if c.X1 == c.X2 {
			list[i].Direction, list[i].Distance = domain.Vertical, c.X1
		}
	}
	// A layout spoiled by new rules has no tree; its cuts stay measured from the sheet's corner.
	tree, _ := cuttree.Build(unit, rules, cuts)
	for _, step := range tree.Steps {
		list[step.Index].Distance, list[step.Index].Of = step.Distance, step.Of
	}
	return list
}

// Caption is lines of text, centred on a point.
type Caption struct {
	At     Point
	Lines  []string
	Size   float64 // the height of a line's letters
	Turned bool    // to read from the bottom up
}

const (
	captionShare = 1.0 / 55 // of the scale, for the largest letters
	letterWidth  = 0.6      // of their height, on average
	// LineSpacing is the distance between a caption's lines, in heights of its letters.
	LineSpacing = 1.25
	maxLetters  = 24
)

// fit drops lines from the end until what is left can be read, and turns the text where that helps.
func fit(r domain.Rect, largest float64, lines ...string) Caption {
	width, height := 0.92*r.Width.Float(), 0.92*r.Height.Float()
	c := Caption{At: Point{r.X.Float() + r.Width.Float()/2, r.Y.Float() + r.Height.Float()/2}}
	for i, line := range lines {
		if letters := []rune(line); len(letters) > maxLetters {
			lines[i] = string(letters[:maxLetters-1]) + "…"
		}
	}
	for c.Lines = lines; ; c.Lines = c.Lines[:len(c.Lines)-1] {
		longest := 0
		for _, line := range c.Lines {
			longest = max(longest, utf8.RuneCountInString(line))
		}
		along, across := letterWidth*float64(longest), LineSpacing*float64(len(c.Lines))
		upright, turned := min(width/along, height/across, largest), min(height/along, width/across, largest)
		c.Size, c.Turned = upright, turned > 1.25*upright
		if c.Turned {
			c.Size = turned
		}
		if c.Size >= largest/2 || len(c.Lines) == 1 {
			return c
		}
	}
}

// Line returns the centre of the caption's ith line.
func (c Caption) Line(i int) Point {
	offset := (float64(i) - float64(len(c.Lines)-1)/2) * LineSpacing * c.Size
	if c.Turned {
		return Point{c.At.X + offset, c.At.Y}
	}
	return Point{c.At.X, c.At.Y - offset}
}
