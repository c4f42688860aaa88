package beam

import (
	"math/bits"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// guide estimates the waste that the shape of a front will probably cause on the rest of its sheet.
// It holds the curves of [outlook] for one job, sampled at even steps of length.
type guide struct {
	side  float64 // the mean short side of a piece
	shift uint    // from a length to its cell

	row, strip, sheet [guideCells]sample
	foresight         float64 // the weight of the estimate: 1, falling to 0 at the end of the plan
}

// sample is what the curves say of one length.
type sample struct {
	flat, first, second float64 // the waste if this length is left: a fixed part, and a part for each unit of two other lengths
	size                float64 // the waste if the row or the strip has this size
}

func newGuide(s *space) *guide {
	g := new(guide)
	for i := range s.links {
		g.side += float64(min(s.links[i].size[0], s.links[i].size[1])) / float64(s.pieces)
	}
	g.shift = uint(bits.Len64(uint64(knots[len(knots)-1]*g.side) / guideCells))
	o, length, area := outlookFor(choiceOf(s)), g.side, g.side*g.side
	for cell := range guideCells {
		k, t := between(float64(int64(cell)<<g.shift) / g.side)
		read := func(c int, scale float64) float64 { return guideScale * scale * (o[c][k] + t*(o[c][k+1]-o[c][k])) }
		g.row[cell].flat, g.row[cell].first, g.row[cell].second = read(ofRow, area), read(ofRowByHeight, length), read(ofRowByBase, length)
		g.strip[cell].flat, g.strip[cell].first, g.strip[cell].second = read(ofStrip, area), read(ofStripByWidth, length), read(ofStripByRow, length)
		g.sheet[cell].first, g.sheet[cell].second = read(ofSheetByHeight, length), read(ofSheetByTop, length)
		g.row[cell].size, g.strip[cell].size = read(ofHeight, area), read(ofWidth, area)
	}
	return g
}

func (g *guide) cell(length int64) uint64 { return min(uint64(length)>>(g.shift&63), guideCells-1) }

// estimate returns the area behind a front, and the waste to be expected beside
// and above it. It takes the front's lines one by one, which keeps them in registers.
func (g *guide) estimate(on *model.Frame, x0, x1, y0, y1, x int64) float64 {
	row, strip, sheet := &g.row[g.cell(x1-x)], &g.strip[g.cell(on.Size[1]-y1)], &g.sheet[g.cell(on.Size[0]-x1)]
	full, width, height, base, length := float64(on.Size[1]), float64(x1-x0), float64(y1-y0), float64(y0), float64(x-x0)
	ahead := row.flat + row.first*height + row.second*base +
		(strip.flat + strip.first*width + strip.second*length) +
		(sheet.first*full + sheet.second*(base+height)) +
		(g.row[g.cell(y1-y0)].size + g.strip[g.cell(x1-x0)].size)
	return float64(x0)*full + width*base + length*height + g.foresight*ahead
}
