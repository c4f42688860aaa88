package beam

import (
	"math"
	"math/bits"

	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
)

// guide foresees the waste that a front has made likely, but has not yet covered.
type guide struct {
	shift uint // from a length to its cell
	// By the length that is left of the row, the strip and the sheet: the share that will be waste.
	row, strip, sheet [guideCells]float32
}

func newGuide(s *space) *guide {
	longest := int64(1)
	for _, r := range s.racks {
		for _, sheet := range r.Sheets {
			longest = max(longest, sheet.Frames[0].Size[0], sheet.Frames[0].Size[1])
		}
	}
	g := &guide{shift: uint(bits.Len64(uint64(longest) / guideCells))}
	var sides [guideCells]float64
	for i := range s.links {
		if l := &s.links[i]; l.material >= 0 {
			sides[min(min(l.size[0], l.size[1])>>g.shift, guideCells-1)] += 1 / float64(s.pieces)
		}
	}
	misfits := 1.0
	for cell, share := range sides {
		misfits = max(misfits-share, 0)
		g.row[cell] = float32(rowWeight * math.Pow(misfits, rowChoices))
		g.strip[cell] = float32(stripWeight * math.Pow(misfits, stripChoices))
		g.sheet[cell] = float32(sheetWeight * math.Pow(misfits, sheetChoices))
	}
	return g
}

// foresee returns the waste to be expected beside and above the front, with so much area left to place.
func (g *guide) foresee(f outline, on *model.Frame, left float64) float64 {
	lost := func(table *[guideCells]float32, rest int64) float64 {
		return float64(rest) * float64(table[rest>>(g.shift&63)&(guideCells-1)])
	}
	height := float64(on.Size[1])
	waste := lost(&g.row, f.x1-f.x)*float64(f.y1-f.y0) + lost(&g.strip, on.Size[1]-f.y1)*float64(f.x1-f.x0)
	if left > float64(on.Size[0]-f.x0)*height-(f.covered(on)-float64(f.x0)*height) {
		waste += lost(&g.sheet, on.Size[0]-f.x1) * height
	}
	return waste
}
