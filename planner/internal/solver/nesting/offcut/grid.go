package offcut

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// grid lays square cells over a sheet and a margin round it. A set of cells is a list of flags, column by column.
type grid struct {
	cell          float64
	reach         int // half the least width of an arm, in cells
	margin        int
	columns, rows int
}

// newGrid takes a round number for the cell, so that the corners of a remnant can be measured.
func newGrid(sheet geometry.Point, arm float64) grid {
	finest := max(math.Sqrt(sheet.X*sheet.Y/mostCells), 20*max(sheet.X, sheet.Y)/mostCells)
	decade, steps := math.Pow(10, math.Floor(math.Log10(finest))), []float64{1, 2, 2.5, 4, 5, 10}
	g := grid{cell: decade * steps[slices.IndexFunc(steps, func(n float64) bool { return n*decade >= finest*(1-1e-9) })]}
	g.reach = int(max(min(arm, sheet.X, sheet.Y)/g.cell/2, 1))
	g.margin = 2*g.reach + 2
	g.columns, g.rows = int(sheet.X/g.cell)+1+2*g.margin, int(sheet.Y/g.cell)+1+2*g.margin
	return g
}

func (g grid) corner(column, row int) geometry.Point {
	return geometry.Point{X: float64(column - g.margin), Y: float64(row - g.margin)}.Times(g.cell)
}

// span returns the first and the last cell that a range reaches into, out of a number of cells.
func (g grid) span(from, to float64, cells int) (first, last int) {
	return max(int(math.Floor(from/g.cell))+g.margin, 0), min(int(math.Floor(to/g.cell))+g.margin, cells-1)
}

// paint adds the cells that come within a distance of a shape. Touching does not count.
func (g grid) paint(cells []bool, s geometry.Shape, distance float64) {
	crossings := map[int][]float64{} // where the edges cross the middle of each column
	for _, ring := range s {
		for a, b := range ring.Edges {
			near := geometry.Ring{a, b}.Bounds().Grow(distance)
			for column, last := g.span(near.Lo.X, near.Hi.X, g.columns); column <= last; column++ {
				x, low, high := g.corner(column, 0).X+g.cell/2, near.Lo.Y, near.Hi.Y
				if a.X != b.X {
					slope := (b.Y - a.Y) / (b.X - a.X)
					y, spread := a.Y+(x-a.X)*slope, math.Abs(slope)*(g.cell+distance)+distance
					if low, high = max(low, y-spread), min(high, y+spread); a.X > x != (b.X > x) {
						crossings[column] = append(crossings[column], y)
					}
				}
				for row, top := g.span(low, high, g.rows); row <= top; row++ {
					if at := &cells[column*g.rows+row]; !*at {
						*at = geometry.Box{Lo: g.corner(column, row), Hi: g.corner(column+1, row+1)}.Grow(distance-1e-9*g.cell).Crosses(a, b)
					}
				}
			}
		}
	}
	for column, heights := range crossings {
		slices.Sort(heights)
		for pair := range slices.Chunk(heights, 2) {
			for row, top := g.span(pair[0]+g.cell/2, pair[1]-g.cell/2, g.rows); row <= top; row++ {
				cells[column*g.rows+row] = true
			}
		}
	}
}

// spread returns a copy of a set in which the cells with one value have grown by a number of cells, all round.
func (g grid) spread(cells []bool, value bool, by int) []bool {
	cells = slices.Clone(cells)
	along := func(first, stride, count int) {
		for i, left := first, 0; count > 0; i, count = i+stride, count-1 {
			if cells[i] == value {
				left = by
			} else if left > 0 {
				cells[i], left = value, left-1
			}
		}
	}
	for column := range g.columns {
		along(column*g.rows, 1, g.rows)
		along((column+1)*g.rows-1, -1, g.rows)
	}
	for row := range g.rows {
		along(row, g.rows, g.columns)
		along((g.columns-1)*g.rows+row, -g.rows, g.columns)
	}
	return cells
}

// spent returns the cells that are used up: the pieces, and what is narrower than an arm between two pieces, or between a piece
// and the sheet's edge. It returns nil if no free square of the given side is left, as on most sheets.
func (g grid) spent(sheet geometry.Shape, pieces []geometry.Shape, gap, side float64) []bool {
	spent, material, lacking := make([]bool, g.columns*g.rows), make([]bool, g.columns*g.rows), make([]bool, g.columns*g.rows)
	g.paint(material, sheet, 0)
	for _, piece := range pieces {
		g.paint(spent, piece, gap)
	}
	for i := range material {
		lacking[i] = spent[i] || !material[i]
	}
	if !slices.Contains(g.spread(lacking, true, max(int(side/g.cell)-1, 0)/2), false) {
		return nil
	}
	for i, isNear := range g.spread(spent, true, 2*g.reach+1) {
		spent[i] = spent[i] || isNear && !material[i]
	}
	return g.spread(g.spread(spent, true, g.reach), false, g.reach)
}

// trace returns the region of the cells that are not spent, moved by a small offset. It may mark more cells as spent.
func (g grid) trace(spent []bool, by geometry.Point) []geometry.Ring {
	// Two free cells that meet only at a corner would make a ring touch itself.
	for again := true; again; {
		again = false
		for i := range len(spent) - g.rows - 1 {
			if k := i + g.rows; spent[i] == spent[k+1] && spent[i+1] == spent[k] && spent[i] != spent[k] {
				spent[i], spent[k], again = true, true, true
			}
		}
	}
	var starts []geometry.Point
	next := map[geometry.Point]geometry.Point{}
	isFree := func(column, row int) bool {
		return min(column, row) >= 0 && column < g.columns && row < g.rows && !spent[column*g.rows+row]
	}
	side := func(isOnRight bool, from, to geometry.Point) {
		if isOnRight {
			from, to = to, from
		}
		next[from.Add(by)], starts = to.Add(by), append(starts, from.Add(by))
	}
	for column := range g.columns + 1 {
		for row := range g.rows + 1 {
			here := isFree(column, row)
			if below := isFree(column, row-1); here != below {
				side(below, g.corner(column, row), g.corner(column+1, row))
			}
			if before := isFree(column-1, row); here != before {
				side(here, g.corner(column, row), g.corner(column, row+1))
			}
		}
	}
	return geometry.Chain(starts, next)
}
