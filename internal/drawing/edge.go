package drawing

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/geometry"
)

// side is one edge of an item, with the initial of its name and its finished length.
type side struct {
	domain.Edge
	initial string
	length  domain.Length
}

// sidesOf returns those that are worked, by their places counter-clockwise from the bottom.
func sidesOf(it domain.Item) iter.Seq2[int, side] {
	return func(yield func(int, side) bool) {
		e := it.Edges
		for i, s := range []side{{e.Bottom, "B", it.Width}, {e.Right, "R", it.Height}, {e.Top, "T", it.Width}, {e.Left, "L", it.Height}} {
			if s.Edge == (domain.Edge{}) {
				continue
			}
			if s.Name = cmp.Or(s.Name, "edge"); !yield(i, s) {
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

// EdgeWords names the piece's edges as it lies unturned, as in "B T: ABS 2; L: ground".
func (p Piece) EdgeWords() string {
	var names []string
	initials := map[string][]string{}
	for _, s := range sidesOf(p.Item) {
		if initials[s.Name] = append(initials[s.Name], s.initial); len(initials[s.Name]) == 1 {
			names = append(names, s.Name)
		}
	}
	for i, name := range names {
		names[i] = strings.Join(initials[name], " ") + ": " + name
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

// EdgeTotals returns, for each band or other work, its name and the finished length of the edges placed.
func EdgeTotals(job domain.Job, plan domain.Plan) (lines []string) {
	if !slices.ContainsFunc(job.Items, func(it domain.Item) bool { return it.Edges != domain.Edges{} }) {
		return nil
	}
	index, lengths := job.Index(), map[string]float64{}
	for _, l := range plan.Layouts {
		for _, p := range l.Placements {
			item, _ := index.Piece(p.Piece)
			for _, s := range sidesOf(item) {
				lengths[s.Name] += s.length.Float()
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(lengths)) {
		lines = append(lines, name+": "+Run(lengths[name], job.Unit))
	}
	return lines
}
