package drawing

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
)

// oddRemnant draws the layout's ith remnant with its outline.
func (d *Drawing) oddRemnant(i int) Shape {
	own := contour.OfRemnant(d.Layout, i)
	middle, radius := own.Middle()
	remnant := shapeOf(own)
	remnant.Caption = fit(roomAt(middle, radius), d.Scale()*captionShare, d.Say("remnant"), d.UnitSize(d.Layout.Remnant(i)))
	return remnant
}

// roomAt returns the room for a caption within a circle.
func roomAt(centre Point, radius float64) Shape {
	half := Point{X: 0.95, Y: 0.6}.Times(radius)
	return Shape{Outline: geometry.Box{Lo: half.Times(-1), Hi: half}.Add(centre).Ring()}
}

// stops returns the edges by which to align an odd unit on the machine: the longest vertical and the longest horizontal edge on its bounding box.
func (d Drawing) stops() (stops [][]Point) {
	length := func(edge []Point) float64 { return edge[1].Sub(edge[0]).Len() }
	for _, across := range []Point{{X: 1}, {Y: 1}} {
		longest, far := []Point{{}, {X: d.Scale() / 20}}, across.Dot(Point{X: d.Width, Y: d.Height})
		isFound := false
		for a, b := range d.Sheet.Outline.Edges {
			if at := a.Dot(across); at == b.Dot(across) && (at == 0 || at == far) && b.Sub(a).Len() > length(longest) {
				longest, isFound = []Point{a, b}, true
			}
		}
		if isFound {
			stops = append(stops, longest)
		}
	}
	slices.SortStableFunc(stops, func(a, b []Point) int { return cmp.Compare(length(b), length(a)) })
	return stops
}

// Laying says which way round an odd unit goes on the machine. It is empty for a rectangular unit.
func (d Drawing) Laying() string {
	if !d.Unit.IsOdd() {
		return ""
	}
	text := []string{d.Say("Lay it as drawn, with this side up.")}
	if d.Unit.RemnantStem(domain.Rect{}) != string(d.Unit.ID) { // the unit is a remnant that a line has cut
		text = append(text, d.Say("Its zero is the same as when it was last cut."))
	}
	for _, edge := range d.stops() {
		along, line := edge[1].Sub(edge[0]), "x = "+d.Length(d.Rounded(edge[0].X))
		if math.Abs(along.X) > 0 {
			line = "y = " + d.Length(d.Rounded(edge[0].Y))
		}
		text = append(text, d.Say("The edge of %s lies along %s.", d.Long(d.Rounded(along.Len())), line))
	}
	return strings.Join(text, " ")
}

// laying draws the box of an odd unit, the machine's zero, and the edges by which to lay it.
func (c *canvas) laying(d Drawing, stroke float64) {
	if !d.Unit.IsOdd() {
		return
	}
	c.printf(`<rect width="%s" height="%s" fill="none" stroke-dasharray="%s"/>`+"\n", number(d.Width), number(d.Height), number(6*stroke))
	for _, edge := range d.stops() {
		c.printf(`<polyline class="stop" stroke="%s" stroke-width="%s" points="%s"/>`+"\n", Band, number(7*stroke), c.points(edge))
	}
	c.printf(`<circle class="zero" cy="%s" r="%s" fill="#fff" stroke-width="%s"/>`+"\n", number(d.Height), number(12*stroke), number(2*stroke))
	c.caption(Caption{Lines: []string{"0"}, Size: 16 * stroke})
}
