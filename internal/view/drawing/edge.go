package drawing

import (
	"cmp"
	"iter"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/words"
)

// side is one edge of an item, with its finished length.
type side struct {
	domain.Edge
	length domain.Length
}

// initials are the letters for the sides, counter-clockwise from the bottom.
var initials = [4]string{"B", "R", "T", "L"}

// sidesOf returns the sides of an item that are banded or ground, by their places in initials.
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

// Finished returns the piece's finished size as it lies, or nothing if it is cut at that.
func (p Piece) Finished() string {
	switch width, height := p.Item.CutSize(); {
	case width == p.Item.Width && height == p.Item.Height:
		return ""
	case p.IsTurned():
		return Size(p.Item.Height, p.Item.Width)
	}
	return Size(p.Item.Width, p.Item.Height)
}

func edgeWords(it domain.Item, lang words.Language) string {
	var names []string
	sides := map[string][]string{}
	for i, s := range sidesOf(it) {
		name := cmp.Or(s.Name, lang.Say("edge"))
		if sides[name] = append(sides[name], lang.Say(initials[i])); len(sides[name]) == 1 {
			names = append(names, name)
		}
	}
	for i, name := range names {
		names[i] = strings.Join(sides[name], " ") + ": " + name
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
