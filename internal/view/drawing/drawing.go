// Package drawing describes a layout once, as outlines, lines and captions, so
// that SVG, PDF, DXF and the pages all show the same thing for every process.
package drawing

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/contour"
	"github.com/cutplan/cutplan/internal/view/notation"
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
	// Linear says that the unit is a bar.
	Linear bool

	Sheet    Shape
	Pieces   []Piece // in the order in which they come off
	Remnants []Shape
	Defects  []Shape
	Cuts     []Cut // in the order in which they are made
	// Blocks holds a line round each block of matched pieces.
	Blocks [][]Point
	// Strokes are what a tool follows, if its path is shown, and Travel how it gets to each.
	Strokes, Travel [][]Point
	// A vehicle has its Sheet and its Piles seen from above, and below them its Side and its Pieces.
	Side  *Shape
	Piles []Piece
	Notes []Caption

	// Steps are what the operator does, one setting of the machine each.
	Steps []Step
	Words
	notation.Notation

	rules domain.Rules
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
	// Pieces is the range of the drawing's pieces that the step is about: the index of the first, and that after the last.
	Pieces [2]int
}

// view takes a place on a unit to the canvas.
type view func(x, y domain.Length) Point

func toScale(x, y domain.Length) Point { return Point{X: x.Float(), Y: y.Float()} }

func (v view) box(r domain.Rect) Shape {
	return Shape{Outline: []Point{v(r.X, r.Y), v(r.Right(), r.Y), v(r.Right(), r.Top()), v(r.X, r.Top())}}
}

// The canvas of a stretched drawing.
const stretchedWidth, coilHeight, barHeight = 1000, 520, 75

func alongCoil(face domain.Rect) view {
	return func(x, y domain.Length) Point {
		return Point{X: stretchedWidth * y.Float() / face.Height.Float(), Y: coilHeight * x.Float() / face.Width.Float()}
	}
}

func alongBar(face domain.Rect) view {
	return func(x, y domain.Length) Point {
		return Point{X: stretchedWidth * x.Float() / face.Width.Float(), Y: barHeight * y.Float() / face.Height.Float()}
	}
}

// Point is a place on the sheet.
type Point = geometry.Point

// Shape is a closed outline, with the caption that fits inside it.
type Shape struct {
	Outline geometry.Ring
	Holes   []geometry.Ring
	Caption Caption
}

// Piece is a placement, with what the operator needs to know of it.
type Piece struct {
	Shape
	domain.Placement
	Item   domain.Item
	Tint   Colour
	Number int    // on its layout, from 1
	Holder string // its stack, or its pile
	// Size is the piece's size as it lies, and Ordered as its label gives it. Details are further notes for the label.
	Size, Ordered string
	Details       []string
	// HasGrain says that the piece is a rectangle that may not turn, so that its grain runs along x.
	HasGrain bool
	Marked   bool // to be drawn so that it stands out
	Broken   bool
	// Finished is the size after edging, as the piece lies. It is empty if that is the size to cut.
	Finished string
	// Edges names the edges that are banded or ground, as the piece lies unturned: "front, back: ABS 2; left: ground".
	Edges string
	// Matched names its group and its place there, if it has one: "fronts, 2 of 3".
	Matched string
	block   int // the number of its frame in [Drawing.Blocks], from 1; or 0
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
func Of(job domain.Job, layouts []domain.Layout, lang words.Language) []Drawing {
	drawings := make([]Drawing, len(layouts))
	for i, d := range Each(job, layouts, lang) {
		drawings[i] = d
	}
	return drawings
}

// Each is like [Of], but makes each drawing only when it is wanted, since the drawings of a whole plan take much memory.
func Each(job domain.Job, layouts []domain.Layout, lang words.Language) iter.Seq2[int, Drawing] {
	return drawAll(job, layouts, notation.For(job, lang), processOf(job).stretch != nil)
}

// ToScale yields drawings for machines to read, none of them stretched.
func ToScale(job domain.Job, layouts []domain.Layout) iter.Seq2[int, Drawing] {
	return drawAll(job, layouts, notation.Notation{Unit: job.Unit, Bars: job.Rules.Bars, ForMachine: true}, false)
}

func drawAll(job domain.Job, layouts []domain.Layout, n notation.Notation, stretch bool) iter.Seq2[int, Drawing] {
	index, process, outlines, own := job.Index(), processOf(job), outliner{}, WordsOf(job, n.Language)
	draw := func(l domain.Layout) Drawing {
		unit, _ := index.Unit(l.Stock)
		d := Drawing{
			Layout: l, Unit: unit, Stretched: stretch, Linear: process.linear, Words: own, Notation: n,
			rules: *cmp.Or(unit.Rules, &job.Rules),
		}
		d.Unit.Thickness = thicknessOn(index, unit, l)
		d.Title = fmt.Sprintf("%s, %s", unit.ID, d.Size())
		face, at := unit.Face(), view(toScale)
		if process.window != nil {
			var used domain.Length
			if face, used = process.window(index, unit, l); used > 0 {
				d.Title += ", " + d.Say("%s used", n.Length(n.Rounded(used.Float())))
			}
		}
		if material := d.MaterialName(); material != "" {
			d.Title += ", " + material
		}
		if stretch {
			at = process.stretch(face)
		}
		corner := at(face.Width, face.Height)
		d.Sheet, d.Width, d.Height = at.box(face), corner.X, corner.Y
		if unit.IsOdd() {
			d.Sheet = shapeOf(contour.OfStock(unit))
		}
		d.addPieces(index, process, func(item domain.Item, p domain.Placement) (shape, room Shape) {
			if process.outlines {
				return outlines.draw(item, p)
			}
			return at.box(p.Rect), at.box(p.Rect)
		})
		d.addBlocks(index, at)
		d.addRest(face, at)
		d.addCuts(at, !process.outlines)
		process.describe(&d, at)
		return d
	}
	return func(yield func(int, Drawing) bool) {
		for i, l := range layouts {
			if !yield(i, draw(l)) {
				return
			}
		}
	}
}

// thicknessOn returns the thickness of a layout's unit or, if the unit has none, that of its pieces.
func thicknessOn(index domain.Index, unit domain.Stock, l domain.Layout) domain.Length {
	for i := 0; i < len(l.Placements) && unit.Thickness == 0; i++ {
		item, _ := index.Piece(l.Placements[i].Piece)
		unit.Thickness = item.Thickness
	}
	return unit.Thickness
}

// MaterialName returns the unit's material, with its thickness.
func (d Drawing) MaterialName() string { return d.Material(d.Unit.Material, d.Unit.Thickness) }

// addPieces takes a function that gives a piece's shape, and the room for its caption.
func (d *Drawing) addPieces(index domain.Index, process process, draw func(domain.Item, domain.Placement) (shape, room Shape)) {
	tints := tinter{}
	for k, p := range d.Layout.Placements {
		item, _ := index.Piece(p.Piece)
		shape, room := draw(item, p)
		piece := Piece{Shape: shape, Placement: p, Item: item, Number: k + 1, Holder: item.Stack, Edges: edgeWords(item, d.Language)}
		piece.Size, piece.Ordered = process.sizes(d.Notation, item, p)
		piece.HasGrain = !process.outlines && !process.linear && !item.MayTurn()
		lines := []string{strconv.Itoa(piece.Number), piece.Name(), piece.Size}
		if process.linear {
			lines = []string{piece.Size, piece.Name()}
		}
		lines[0] += piece.arrow(true)
		if piece.Matched = matchWords(item, d.Language); piece.Matched != "" {
			lines[0] += " (" + d.Say("%d of %d", item.Match.Number, item.Match.Of) + ")"
		}
		if piece.Finished = piece.finishedSize(d.Notation); piece.Finished != "" {
			lines = append(lines, d.Say("finished %s", piece.Finished))
		}
		piece.Caption = fit(room, d.Scale()*captionShare, lines...)
		piece.Tint = tints.tint(piece)
		d.Pieces = append(d.Pieces, piece)
	}
}

// addRest adds the remnants and the defects that are on the face drawn.
func (d *Drawing) addRest(face domain.Rect, at view) {
	for i, r := range d.Layout.Remnants {
		if d.Layout.Remnant(i).IsOdd() {
			d.Remnants = append(d.Remnants, d.oddRemnant(i))
			continue
		}
		lines := []string{d.Say("remnant"), d.Sides(r.Width, r.Height)}
		if d.Linear {
			lines = []string{d.Length(r.Width), d.Say("remnant")}
		} else if r.Width == 0 { // the rest of a roll has no end
			r.Width, lines = face.Width-r.X, []string{d.Say("rest of the roll")}
		}
		remnant := at.box(r)
		remnant.Caption = fit(remnant, d.Scale()*captionShare, lines...)
		d.Remnants = append(d.Remnants, remnant)
	}
	for _, r := range d.Unit.Defects {
		if r.X < face.Width {
			d.Defects = append(d.Defects, at.box(r))
		}
	}
}

// Wordy reports whether the text of some step is too long to stand beside the length to set.
func (d Drawing) Wordy() bool {
	return d.Stretched && !d.Linear || slices.ContainsFunc(d.Steps, func(s Step) bool { return len(s.Kind)+max(len(s.How[0]), len(s.How[1])) > 36 })
}

// Scale returns a length against which to size strokes and text, so that they look alike on every sheet.
func (d Drawing) Scale() float64 { return max(d.Width, 1.6*d.Height) }

// Size returns the size of the unit.
func (d Drawing) Size() string { return d.UnitSize(d.Unit) }

// Name returns the piece's label, or else its id.
func (p Piece) Name() string { return cmp.Or(p.Item.Label, string(p.Piece)) }

// Spot returns the piece's trolley and its slot there, as "3/12". It is empty if the piece goes to none.
func (p Piece) Spot() string { return strings.TrimPrefix(p.arrow(true), arrow) }

const arrow = " → "

// arrow returns the end of a caption that names the piece's trolley, as " → 3/12", or "" if it goes to none.
func (p Piece) arrow(withSlot bool) string {
	switch {
	case p.Place == 0:
		return ""
	case withSlot:
		return fmt.Sprintf("%s%d/%d", arrow, p.Place, p.Slot)
	}
	return fmt.Sprint(arrow, p.Place)
}

// HasTrolleys reports whether some piece goes to a trolley.
func (d Drawing) HasTrolleys() bool {
	return slices.ContainsFunc(d.Pieces, func(p Piece) bool { return p.Place > 0 })
}

func rectangleSizes(n notation.Notation, item domain.Item, p domain.Placement) (lying, ordered string) {
	return n.Sides(p.Width, p.Height), n.Sides(item.Width, cmp.Or(item.Height, p.Height))
}

func barSizes(n notation.Notation, _ domain.Item, p domain.Placement) (lying, ordered string) {
	return n.Length(p.Width), n.Length(p.Width)
}

// Rings returns the outline, and then the holes.
func (s Shape) Rings() []geometry.Ring { return append([]geometry.Ring{s.Outline}, s.Holes...) }

// Bounds returns the corners of the least upright rectangle that holds the shape.
func (s Shape) Bounds() (low, high Point) {
	b := s.Outline.Bounds()
	return b.Lo, b.Hi
}

// Ring returns a circle to draw round a defect that is too small to see.
func (d Drawing) Ring(defect Shape) (centre Point, radius float64, needed bool) {
	low, high := defect.Bounds()
	radius = d.Scale() / 130
	return Point{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}, radius, min(high.X-low.X, high.Y-low.Y) < radius
}

// ItemSize returns the size of an item of a line, as it was ordered.
func ItemSize(n notation.Notation, line domain.Line, it domain.Item) string {
	_, ordered := processOf(domain.Job{Process: line.Process, Rules: line.Rules}).sizes(n, it, domain.Placement{Rect: domain.Rect{Width: it.Width, Height: it.MaxLength}})
	return ordered
}
