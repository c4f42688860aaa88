package nesting

import (
	"iter"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// raster is a coarse picture of the layout, in which a place is judged twenty times faster than by the cores. It only
// proposes places, so it need not be exact: each cell has one owner, the piece that was painted last.
type raster struct {
	cell   float64
	stride int // the cells in a column
	bins   []bin
	owners [][]int32 // by bin, and then by column and row
	// painted holds where the picture has each piece. changes is the worker's count of changes when the picture was last up to date.
	painted  []spot
	changes  int
	stencils [][]int32 // by pose: some of the cells that it covers, as offsets
}

// sync brings the picture up to date.
func (w *fieldFitter) sync() {
	r := &w.raster
	if r.changes == w.changes {
		return
	}
	r.changes = w.changes
	if !slices.EqualFunc(r.bins, w.now.bins, func(a, b bin) bool { return a.supply == b.supply && a.end >= b.end }) {
		w.blank()
	}
	for i, s := range w.now.spots {
		if s != r.painted[i] {
			w.unpaint(int32(i))
		}
	}
	for i, s := range w.now.spots {
		if s != r.painted[i] && s.bin != unplaced {
			r.painted[i] = s
			w.paint(s, int32(i), w.gap)
		}
	}
}

// blank starts the picture again, with only the defects.
func (w *fieldFitter) blank() {
	r, n := &w.raster, len(w.Parts)
	area, height := 0.0, 0.0
	for _, b := range w.now.bins {
		area, height = area+max(b.end, 0)*w.usable[b.supply].Hi.Y, max(height, w.usable[b.supply].Hi.Y)
	}
	cell := math.Sqrt(max(w.Area, area/4)/float64(n)) / rasterFineness
	if stride := int(height/cell) + 2; cell != r.cell || stride != r.stride {
		r.cell, r.stride, r.stencils = cell, stride, make([][]int32, w.poses)
	}
	r.bins, r.owners, r.painted = slices.Clone(w.now.bins), r.owners[:0], w.emptyLayout().spots
	for i, b := range r.bins {
		r.owners = append(r.owners, slices.Repeat([]int32{w.noOwner()}, (int(max(b.end, 0)/cell)+2)*r.stride))
		for _, e := range w.defects[b.supply] {
			w.paint(spot{e.at, e.pose, int32(i)}, e.piece, cell/2)
		}
	}
}

// noOwner is the owner of an empty cell. Its weight is always 0.
func (j *instance) noOwner() int32 { return int32(len(j.Parts) + 1) }

// span returns the first and the last cell that a range reaches into, out of a number of cells.
func (r *raster) span(from, to float64, cells int) (first, last int) {
	return max(int(from/r.cell), 0), min(int(to/r.cell), cells-1)
}

// columns yields, for each column of cells that a spot reaches into, the middle of the lowest such cell and the owners of those cells.
func (r *raster) columns(s spot, margin float64) iter.Seq2[geometry.Point, []int32] {
	return func(yield func(geometry.Point, []int32) bool) {
		box, owners := s.cover().Grow(margin), r.owners[s.bin]
		bottom, top := r.span(box.Lo.Y, box.Hi.Y, r.stride)
		for x, last := r.span(box.Lo.X, box.Hi.X, len(owners)/r.stride); x <= last && bottom <= top; x++ {
			if !yield(geometry.Point{X: float64(x) + 0.5, Y: float64(bottom) + 0.5}.Times(r.cell), owners[x*r.stride:][bottom:top+1]) {
				return
			}
		}
	}
}

func (w *fieldFitter) paint(s spot, owner int32, margin float64) {
	body := w.placed(s.pose, s.at)
	for p, owners := range w.raster.columns(s, margin) {
		for i := 0; i < len(owners); {
			// All the cells within the distance d are on the same side of the edge as this cell.
			d := body.Distance(geometry.Point{X: p.X, Y: p.Y + float64(i)*w.raster.cell}) - margin
			end := min(i+1+int(math.Abs(d)/w.raster.cell), len(owners))
			for ; d < 0 && i < end; i++ {
				owners[i] = owner
			}
			i, w.effort = end, w.effort+3
		}
	}
}

func (w *fieldFitter) unpaint(piece int32) {
	s := &w.raster.painted[piece]
	if s.bin == unplaced {
		return
	}
	for _, owners := range w.raster.columns(*s, w.gap) {
		for i, owner := range owners {
			if owner == piece {
				owners[i] = w.noOwner()
			}
		}
	}
	*s = spot{bin: unplaced}
}

// lay puts a lifted piece down, and paints it again if the picture would show the difference.
func (w *fieldFitter) lay(piece int32, s spot) {
	r, was := &w.raster, w.raster.painted[piece]
	w.put(piece, s)
	r.changes = w.changes
	if s.distance(was) > r.cell/2 {
		w.unpaint(piece)
		r.painted[piece] = s
		w.paint(s, piece, w.gap)
	}
}

// stencil returns cells that are spread evenly over a pose. Each is far from the cells before it, so that the first few give a fair guess.
func (w *fieldFitter) stencil(p *pose) []int32 {
	r := &w.raster
	if r.stencils[p.number] != nil {
		return r.stencils[p.number]
	}
	body, offsets := w.placed(p, geometry.Point{}), []int32{}
	for i := 0; i < 40*stencilCells && len(offsets) < stencilCells; i++ {
		// Steps by the plastic number spread points evenly in a plane, as steps by the golden ratio do on a line.
		_, x := math.Modf(0.5 + float64(i)*0.7548776662466927)
		_, y := math.Modf(0.5 + float64(i)*0.5698402909980532)
		at := geometry.Point{X: x * p.size.X, Y: y * p.size.Y}
		if w.effort += 4; body.Distance(at) < 0 {
			offsets = append(offsets, int32(int(at.X/r.cell)*r.stride+int(at.Y/r.cell)))
		}
	}
	r.stencils[p.number] = offsets
	return offsets
}

// covered returns the weight of the owners of a stencil's cells, or some of it once that reaches a limit.
func covered(owners, stencil []int32, weights []float32, limit float32) (sum float32) {
	for ; len(stencil) >= 8 && sum < limit; stencil = stencil[8:] {
		sum += (weights[owners[stencil[0]]] + weights[owners[stencil[1]]] + (weights[owners[stencil[2]]] + weights[owners[stencil[3]]])) +
			(weights[owners[stencil[4]]] + weights[owners[stencil[5]]] + (weights[owners[stencil[6]]] + weights[owners[stencil[7]]]))
	}
	return sum
}

// propose moves a spot to a place in a box where the picture shows it to cover little: the best of many, improved by steps.
func (w *fieldFitter) propose(s spot, within, scope geometry.Box, samples int, weights []float32) spot {
	r := &w.raster
	owners, stencil := r.owners[s.bin], w.stencil(s.pose)
	left, right := r.span(scope.Lo.X, scope.Hi.X, len(owners)/r.stride)
	bottom, top := r.span(scope.Lo.Y, scope.Hi.Y, r.stride)
	var bestX, bestY int
	least := float32(math.Inf(1))
	try := func(x, y int) bool {
		x, y = min(max(x, left), right), min(max(y, bottom), top)
		sum := covered(owners[x*r.stride+y:], stencil, weights, least)
		if sum >= least {
			return false
		}
		least, bestX, bestY = sum, x, y
		return true
	}
	from, size := within.Lo.Times(1/r.cell), within.Size().Times(1/r.cell/(1<<32))
	for range samples {
		bits := w.random.Uint64()
		try(int(from.X+size.X*float64(bits>>32)), int(from.Y+size.Y*float64(uint32(bits))))
	}
	for step := int(firstRasterStep*s.pose.form.size/r.cell) + 1; step > 0 && least > 0; {
		if x, y := bestX, bestY; !try(x-step, y) && !try(x+step, y) && !try(x, y-step) && !try(x, y+step) {
			step /= 2
		}
	}
	w.effort += 8 * (samples + 20)
	s.at = clamp(geometry.Point{X: float64(bestX), Y: float64(bestY)}.Times(r.cell), scope)
	return s
}
