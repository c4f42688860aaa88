package drawing

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/internal/base/curve"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
	"github.com/cutplan/cutplan/internal/view/cuttree"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// Slanted is the direction of a cut that is neither vertical nor horizontal.
const Slanted domain.Direction = "slanted"

// outliner draws outlines. It remembers the circle that holds each item's caption, since that is slow to find.
type outliner map[domain.PieceID]circle

type circle struct {
	centre geometry.Point
	radius float64
}

// draw returns a piece's shape, and the room for its caption.
func (o outliner) draw(item domain.Item, p domain.Placement) (shape, room Shape) {
	own, pose := contour.Of(item), contour.Pose(p)
	inside, ok := o[domain.ItemOf(p.Piece)]
	if !ok {
		inside.centre, inside.radius = withoutPinholes(own).Middle()
		o[domain.ItemOf(p.Piece)] = inside
	}
	posed := own.Posed(pose)
	shape = shapeOf(posed)
	if size := posed[0].Bounds().Size(); posed.Area() > 0.999*size.X*size.Y {
		return shape, shape
	}
	return shape, roomAt(pose.Apply(inside.centre), inside.radius)
}

// withoutPinholes leaves out the holes that a caption may run over.
func withoutPinholes(s geometry.Shape) geometry.Shape {
	least := s[0].Area() / 1000
	return slices.DeleteFunc(slices.Clone(s), func(r geometry.Ring) bool { return r.Area() < least })
}

func shapeOf(s geometry.Shape) Shape { return Shape{Outline: s[0], Holes: s[1:]} }

// Lines returns the piece's true curves, where it lies.
func (p Piece) Lines() []contour.Line {
	return contour.Lines(p.Item, curve.Posing(contour.Pose(p.Placement)))
}

// Marks returns the lines that are drawn on the pieces, finely enough for the eye: marks to engrave, and arrows for the grain.
func (d Drawing) Marks() (marks [][]Point) {
	flattener := curve.Flattener{Tolerance: d.Scale() / 4000, Left: math.MaxInt}
	for _, p := range d.Pieces {
		if p.HasGrain {
			marks = append(marks, d.grainArrow(p))
		}
		if !slices.ContainsFunc(p.Item.Curves, func(c domain.Curve) bool { return c.Mark }) {
			continue
		}
		for _, line := range p.Lines() {
			if line.Mark && line.Kind != curve.Text {
				marks = append(marks, flattener.Along(line.Curve))
			}
		}
	}
	return marks
}

// rollEnd is how much of a roll is drawn past its pieces, as a share of its height.
const rollEnd = 0.25

// rollWindow shows a roll as far as it is used, and a little more.
func rollWindow(index domain.Index, unit domain.Stock, l domain.Layout) (domain.Rect, domain.Length) {
	if !unit.IsRoll() {
		return unit.Face(), 0
	}
	used := domain.LengthOf(index.Totals([]domain.Layout{l}, 0).Length)
	return domain.Rect{Width: used + domain.LengthOf(rollEnd*unit.Height.Float()), Height: unit.Height}, used
}

// outlineSizes returns an item's width and height, or those of its outline.
func outlineSizes(n notation.Notation, it domain.Item, _ domain.Placement) (lying, ordered string) {
	width, height := it.Extent()
	if it.Outline != nil {
		width, height = cmp.Or(n.Rounded(width.Float()), width), cmp.Or(n.Rounded(height.Float()), height)
	}
	return n.Sides(width, height), n.Sides(width, height)
}

func (d *Drawing) degrees(angle float64) string { return d.Number(math.Round(angle*10)/10) + "°" }

func (d *Drawing) point(p Point) string {
	return d.Length(d.Rounded(p.X)) + "; " + d.Length(d.Rounded(p.Y))
}

// describeOutlines makes each piece a step.
func describeOutlines(d *Drawing, _ view) {
	for i, p := range d.Pieces {
		low, _ := p.Bounds()
		x, y, way := d.Rounded(low.X), d.Rounded(low.Y), d.degrees(math.Mod(math.Round(10*p.Angle.Value)/10, 360))
		if p.Mirrored.Value {
			way += ", " + d.Say("mirrored")
		}
		d.Steps = append(d.Steps, Step{
			Number: p.Number, Kind: d.Say("turned %s", way), Set: x, How: d.fromCorner(y),
			Cells: []string{strconv.Itoa(p.Number), d.Length(x), d.Length(y), way}, Part: p.Shape, Pieces: [2]int{i, i + 1},
		})
	}
}

// describeSlants makes each cut a step, given by its ends.
func describeSlants(d *Drawing, _ view) {
	divided, _, _ := cuttree.Slant(d.Unit, d.rules, d.Layout.Cuts) // a layout spoiled by new rules has only some parts
	for i, c := range d.Cuts {
		stage, kind := d.stageWords(c)
		part := d.Sheet
		if divided[i] != nil {
			part = Shape{Outline: divided[i]}
		}
		along := c.Ends[1].Sub(c.Ends[0])
		from, to := d.point(toScale(c.X1, c.Y1)), d.point(toScale(c.X2, c.Y2))
		d.Steps = append(d.Steps, Step{
			Number: c.Number, Kind: fmt.Sprintf("%s, %s, %s", kind, d.degrees(math.Mod(along.Degrees(), 180)), d.Say("length")), Set: d.Rounded(along.Len()),
			How: [2]string{d.Say("from %s", from), d.Say("to %s", to)}, Cells: []string{strconv.Itoa(c.Number), stage, from, to}, Part: part, First: i, End: i + 1,
		})
	}
}
