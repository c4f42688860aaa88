package nesting

import (
	"math"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

const (
	// maxSlide is how far a compaction may move a piece along each axis, in mean sizes of a piece.
	maxSlide = 0.08
	// maxCompactions bounds the linear programmes of one compaction.
	maxCompactions = 6
)

// compact solves a few linear programmes, in which no piece slides past another.
func (w *cellFitter) compact() (ok bool) {
	if len(w.Parts) > maxCompacted {
		return false
	}
	length := math.Inf(1)
	for n := 0; n < maxCompactions && !w.over(); n++ {
		shorter, solved := w.slide()
		if !solved {
			break
		}
		// A layout that is far longer than the best will not beat it by compaction.
		if ok = true; shorter > length-w.meanSize/1000 || shorter > w.best.reach+w.meanSize/10 {
			break
		}
		length = shorter
	}
	return ok
}

// slide solves one programme and returns the new length. The variables are each piece's moves along x and y, and last the length.
func (w *cellFitter) slide() (length float64, ok bool) {
	// In this unit, the programme's tolerance is smaller than the job's fuzz.
	unit, n, last := w.fuzz/(4*simplex.Tolerance), len(w.Parts), int32(len(w.now.bins)-1)
	most := maxSlide * w.meanSize
	costs, lower := make([]float64, 2*n+1), make([]float64, 2*n+1)
	var rows []simplex.Row
	for i, s := range w.now.spots {
		x, y := int32(2*i), int32(2*i+1)
		// Small costs on every move break the ties, on which the simplex method would stall.
		if costs[x], costs[y] = 1e-4*(1+w.random.Float64()), 1e-6*(1+w.random.Float64()); s.bin == unplaced {
			continue
		}
		b := w.now.bins[s.bin]
		if s.bin == last {
			b.end = w.usable[b.supply].Hi.X
			rows = append(rows, simplex.Row{Vars: [4]int32{int32(2 * n), x}, By: [4]float64{1, -1}, Least: (s.at.X + s.pose.size.X) / unit})
		}
		scope, _ := w.scope(s.pose, b)
		lower[x], lower[y] = max(scope.Lo.X-s.at.X, -most)/unit, max(scope.Lo.Y-s.at.Y, -most)/unit
		rows = append(rows, simplex.Row{Vars: [4]int32{x}, By: [4]float64{-1}, Least: -min(scope.Hi.X-s.at.X, most) / unit},
			simplex.Row{Vars: [4]int32{y}, By: [4]float64{-1}, Least: -min(scope.Hi.Y-s.at.Y, most) / unit})
		rows = w.keepApart(rows, int32(i), most, unit)
	}
	costs[2*n] = 1
	p := simplex.New(costs, lower)
	outcome := p.Solve(rows, math.Inf(1))
	if w.effort += p.Pivots * (2*len(rows) + n*n/8); outcome != simplex.Solved {
		return 0, false
	}

	var before, after layout
	before.copyFrom(&w.now)
	after.copyFrom(&w.now)
	for i := range after.spots {
		after.spots[i].at = after.spots[i].at.Add(geometry.Point{X: p.X[2*i], Y: p.X[2*i+1]}.Times(unit))
	}
	after.bins[last].end = p.X[2*n] * unit
	w.load(&after)
	if !w.isValid() { // rounding errors have left an overlap
		w.load(&before)
		return 0, false
	}
	return after.bins[last].end, true
}

// keepApart appends a row for each cell that a piece could move into: the piece must stay beyond the face that it is now farthest beyond.
func (w *cellFitter) keepApart(rows []simplex.Row, piece int32, most, unit float64) []simplex.Row {
	s := w.now.spots[piece]
	for _, e := range w.near(s.bin, s.cover().Grow(2*most)) {
		if e.piece <= piece {
			continue
		}
		p := s.at.Sub(e.at)
		for _, c := range w.cells(s.pose, e.pose) {
			face := c.exit(p)
			if beyond := face.Beyond(p); beyond < 2*most*(math.Abs(face.Normal.X)+math.Abs(face.Normal.Y)) {
				rows = append(rows, w.row(piece, e.piece, face.Normal, -beyond/unit))
			}
			w.effort += 10
		}
	}
	return rows
}

// row returns the constraint that a piece's variables, less those of another piece,
// go at least so far in a direction. A defect has no variables.
func (j *instance) row(piece, other int32, direction geometry.Point, least float64) simplex.Row {
	row := simplex.Row{Vars: [4]int32{2 * piece, 2*piece + 1}, By: [4]float64{direction.X, direction.Y}, Least: least}
	if int(other) < len(j.Parts) {
		row.Vars[2], row.Vars[3], row.By[2], row.By[3] = 2*other, 2*other+1, -direction.X, -direction.Y
	}
	return row
}

// exit returns the face or side that a place is farthest beyond, or least far inside.
func (c *cell) exit(p geometry.Point) geometry.Line {
	best := geometry.Line{Normal: geometry.Point{X: 1}, Offset: c.box.Hi.X}
	for _, faces := range [][]geometry.Line{c.faces, {
		{Normal: geometry.Point{X: -1}, Offset: -c.box.Lo.X}, {Normal: geometry.Point{Y: 1}, Offset: c.box.Hi.Y}, {Normal: geometry.Point{Y: -1}, Offset: -c.box.Lo.Y},
	}} {
		for _, face := range faces {
			if face.Beyond(p) > best.Beyond(p) {
				best = face
			}
		}
	}
	return best
}
