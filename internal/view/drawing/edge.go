package drawing

import (
	"cmp"
	"iter"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// side is one edge of an item, with its finished length.
type side struct {
	domain.Edge
	length domain.Length
}

// sideNames go counter-clockwise from the bottom, which is the front of a piece that lies unturned.
var sideNames = [4]string{"front", "right", "back", "left"}

// sidesOf returns the sides of an item that are banded or ground, by their places in sideNames.
func sidesOf(it domain.Item) iter.Seq2[int, side] {
	return func(yield func(int, side) bool) {
		e := it.Edges
		for i, s := range []side{{e.Bottom, it.Width}, {e.Right, it.Height}, {e.Top, it.Width}, {e.Left, it.Height}} {
			if s.Edge != (domain.Edge{}) && !yield(i, s) {
				return
			}
		}
	}
}

// IsTurned reports whether a rectangle lies turned, which is by a right angle counter-clockwise.
func (p Piece) IsTurned() bool {
	width, _ := p.Item.CutSize()
	return p.Width != width
}

func (p Piece) finishedSize(n notation.Notation) string {
	switch width, height := p.Item.CutSize(); {
	case width == p.Item.Width && height == p.Item.Height:
		return ""
	case p.IsTurned():
		return n.Sides(p.Item.Height, p.Item.Width)
	}
	return n.Sides(p.Item.Width, p.Item.Height)
}

// Sketch returns the worked edges of the piece as lines round a box with sides of 1, whose bottom is the front.
func (p Piece) Sketch() (lines [][2]Point) {
	corners := geometry.Box{Hi: Point{X: 1, Y: 1}}.Ring()
	for i := range sidesOf(p.Item) {
		lines = append(lines, [2]Point{corners[i], corners[(i+1)%4]})
	}
	return lines
}

func edgeWords(it domain.Item, lang words.Language) string {
	var names []string
	sides := map[string][]string{}
	for i, s := range sidesOf(it) {
		name := cmp.Or(s.Name, lang.Say("edge"))
		if sides[name] = append(sides[name], lang.Say(sideNames[i])); len(sides[name]) == 1 {
			names = append(names, name)
		}
	}
	for i, name := range names {
		names[i] = strings.Join(sides[name], ", ") + ": " + name
	}
	return strings.Join(names, "; ")
}

// Bands returns a line just inside each edge that is worked.
func (d Drawing) Bands() (lines [][]Point) {
	for _, p := range d.Pieces {
		for i := range sidesOf(p.Item) {
			low, high := p.Bounds()
			corners := geometry.Box{Lo: low, Hi: high}.Grow(-min(d.Scale()/350, (high.X-low.X)/5, (high.Y-low.Y)/5)).Ring()
			if p.IsTurned() {
				i++
			}
			lines = append(lines, []Point{corners[i%4], corners[(i+1)%4]})
		}
	}
	return lines
}

// grainArrow returns a double arrow along x, in the bottom left corner of a piece.
func (d Drawing) grainArrow(p Piece) []Point {
	low, high := p.Bounds()
	unit := min(d.Scale()/200, (high.X-low.X)/12, (high.Y-low.Y)/6)
	var points []Point
	for _, at := range []Point{{X: 3, Y: 2.6}, {X: 2, Y: 2}, {X: 3, Y: 1.4}, {X: 2, Y: 2}, {X: 8, Y: 2}, {X: 7, Y: 2.6}, {X: 8, Y: 2}, {X: 7, Y: 1.4}} {
		points = append(points, low.Add(at.Times(unit)))
	}
	return points
}
