package paper

import (
	"math"
	"slices"
	"strconv"

	"codeberg.org/go-pdf/fpdf"

	"github.com/cutplan/cutplan/internal/view/drawing"
)

// draw sets a drawing at the left margin, with its top at a height.
func (r report) draw(d drawing.Drawing, top, scale float64) {
	at := func(p drawing.Point) fpdf.PointType {
		return fpdf.PointType{X: margin + scale*p.X, Y: top + scale*(d.Height-p.Y)}
	}
	polygon := func(s drawing.Shape, c drawing.Colour) {
		r.fill(c)
		r.polygon(s, at)
		r.caption(s.Caption, scale, at)
	}
	r.stroke(drawing.Ink)
	r.SetLineWidth(0.15)
	for _, f := range d.Figures() {
		polygon(f.Shape, f.Fill)
	}
	for _, note := range d.Notes {
		r.caption(note, scale, at)
	}
	r.lines(d.Bands(), drawing.Band, 0.6, at)
	r.lines(d.Blocks, drawing.Block, 0.9, at)
	r.lines(d.Marks(), drawing.Mark, 0.15, at)
	r.stroke(drawing.Ink)
	ends := make([][2]fpdf.PointType, len(d.Cuts))
	for i, c := range d.Cuts {
		ends[i] = [2]fpdf.PointType{at(c.Ends[0]), at(c.Ends[1])}
		r.Line(ends[i][0].X, ends[i][0].Y, ends[i][1].X, ends[i][1].Y)
	}
	if len(d.Steps) == len(d.Cuts) && !d.Linear {
		r.numberCuts(ends)
	}
	r.stroke(drawing.Defect)
	r.SetLineWidth(0.4)
	for _, defect := range d.Defects {
		polygon(defect, drawing.Defect)
		if centre, radius, needed := d.Ring(defect); needed {
			r.Circle(at(centre).X, at(centre).Y, scale*radius, "D")
		}
	}
}

func (r report) lines(lines [][]drawing.Point, colour drawing.Colour, width float64, at func(drawing.Point) fpdf.PointType) {
	r.stroke(colour)
	r.SetLineWidth(width)
	for _, line := range lines {
		r.MoveTo(at(line[0]).XY())
		for _, p := range line[1:] {
			r.LineTo(at(p).XY())
		}
		r.DrawPath("D")
	}
}

func (r report) polygon(s drawing.Shape, at func(drawing.Point) fpdf.PointType) {
	for _, ring := range s.Rings() {
		r.MoveTo(at(ring[0]).XY())
		for _, p := range ring[1:] {
			r.LineTo(at(p).XY())
		}
		r.ClosePath()
	}
	r.DrawPath("FD*") // by the even-odd rule, which leaves holes open
}

func (r report) caption(c drawing.Caption, scale float64, at func(drawing.Point) fpdf.PointType) {
	size := c.Size * scale
	for i, line := range c.Lines {
		centre := at(c.Line(i))
		r.TransformBegin()
		if c.Turned {
			r.TransformRotate(90, centre.X, centre.Y)
		}
		r.write(centre.X, centre.Y+0.35*size, style{size: size * pointsPerMM, bold: i == 0, align: 0.5}, line)
		r.TransformEnd()
	}
}

// numberCuts puts each cut's number on it, at the first spot that no other number covers.
func (r report) numberCuts(ends [][2]fpdf.PointType) {
	const radius, maxNumbered = 1.5, 150 // more would hide the drawing, and the table has them all
	if len(ends) > maxNumbered {
		return
	}
	var taken []fpdf.PointType
	for i, e := range ends {
		var spot fpdf.PointType
		for _, along := range []float64{0.15, 0.85, 0.3, 0.7, 0.5} { // captions are in the middle
			spot = fpdf.PointType{X: e[0].X + along*(e[1].X-e[0].X), Y: e[0].Y + along*(e[1].Y-e[0].Y)}
			if !slices.ContainsFunc(taken, func(p fpdf.PointType) bool { return math.Hypot(p.X-spot.X, p.Y-spot.Y) < 2*radius }) {
				break
			}
		}
		taken = append(taken, spot)
		r.SetFillColor(255, 255, 255)
		r.Circle(spot.X, spot.Y, radius, "FD")
		r.write(spot.X, spot.Y+0.65, style{size: 5, align: 0.5}, strconv.Itoa(i+1))
	}
}
