package shoptest

import (
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
)

// Points returns those with the given x, y, x, y and so on, in millimetres.
func Points(xy ...int) (points []domain.Point) {
	for pair := range slices.Chunk(xy, 2) {
		points = append(points, domain.Point{MM(pair[0]), MM(pair[1])})
	}
	return points
}

// outlines are in tenths of a rectangle. The first three are convex.
var outlines = [][]int{
	{0, 0, 10, 0, 3, 10}, {0, 0, 0, 10, 10, 6, 10, 0}, {2, 0, 8, 0, 10, 5, 5, 10, 0, 5},
	{0, 0, 10, 0, 10, 4, 4, 4, 4, 10, 0, 10}, {0, 0, 10, 0, 10, 10, 7, 10, 5, 3, 3, 10, 0, 10},
}

// Reshape gives a rectangular item random angles and, most often, an outline within it. Its origin is then inside that.
func Reshape(random *rand.Rand, it *domain.Item, concave bool) {
	scaled := func(tenths ...int) (points []domain.Point) {
		for pair := range slices.Chunk(tenths, 2) {
			points = append(points, domain.Point{it.Width / 10 * domain.Length(pair[0]-3), it.Height / 10 * domain.Length(pair[1]-2)})
		}
		return points
	}
	it.Angles, it.Mirror = [][]float64{nil, nil, {0}, {0, 180}, {0, 30, 90}}[random.IntN(5)], random.IntN(2) == 0
	switch n := random.IntN(len(outlines) + 2); {
	case n == len(outlines) && concave:
		it.Outline, it.Holes = scaled(0, 0, 10, 0, 10, 10, 0, 10), [][]domain.Point{scaled(1, 1, 9, 1, 8, 9, 1, 8)}
	case n >= len(outlines):
		return
	case concave:
		it.Outline = scaled(outlines[n]...)
	default:
		it.Outline = scaled(outlines[n%3]...)
	}
	it.Width, it.Height = 0, 0
}

// OddSheet returns a unit with an item's shape, moved so that no point is below 0.
func OddSheet(id domain.StockID, it domain.Item) domain.Stock {
	var low domain.Point
	for _, p := range it.Outline {
		low = domain.Point{min(low[0], p[0]), min(low[1], p[1])}
	}
	// A remnant is moved to the corner of its box.
	s := domain.Layout{Remnants: []domain.Rect{{X: low[0], Y: low[1], Width: it.Width, Height: it.Height}}, Shapes: []job.Shape{{Outline: it.Outline, Holes: it.Holes}}}.Remnant(0)
	s.ID, s.Remnant = id, false
	return s
}
