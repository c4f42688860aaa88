package verify

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

// The solvers and the verifier both use package geometry, so a fault there could fool both. This file judges the
// same layouts without it: in whole numbers, at angles whose sines are fractions, by crossing edges and not by areas.

// scale is the common denominator of those sines.
const scale = 5 * 13

type corner struct{ x, y int64 }

var directions = []corner{{65, 0}, {0, 65}, {-65, 0}, {39, 52}, {52, -39}, {-25, 60}, {-60, -25}, {33, 56}, {63, -16}}

// turn is above 0 if c is to the left of the line from a to b.
func turn(a, b, c corner) int64 { return (b.x-a.x)*(c.y-a.y) - (b.y-a.y)*(c.x-a.x) }

// figure is an outline and its holes, as their edges.
type figure [][2]corner

func (f figure) holds(p corner) (inside bool) {
	for _, e := range f {
		if (e[0].y > p.y) != (e[1].y > p.y) && (turn(e[0], e[1], p) > 0) == (e[1].y > e[0].y) {
			inside = !inside
		}
	}
	return inside
}

func toEdge(p corner, e [2]corner) float64 {
	dx, dy, px, py := e[1].x-e[0].x, e[1].y-e[0].y, p.x-e[0].x, p.y-e[0].y
	switch along := px*dx + py*dy; {
	case along <= 0:
		return math.Hypot(float64(px), float64(py))
	case along >= dx*dx+dy*dy:
		return math.Hypot(float64(px-dx), float64(py-dy))
	}
	return math.Abs(float64(turn(e[0], e[1], p))) / math.Hypot(float64(dx), float64(dy))
}

// relate reports whether two figures overlap, and the least distance from a corner of one to an edge of the other.
func relate(f, g figure) (overlap bool, distance float64) {
	distance = math.Inf(1)
	for _, a := range f {
		for _, b := range g {
			crosses := (turn(a[0], a[1], b[0]) > 0) != (turn(a[0], a[1], b[1]) > 0) && (turn(b[0], b[1], a[0]) > 0) != (turn(b[0], b[1], a[1]) > 0)
			overlap, distance = overlap || crosses, min(distance, toEdge(a[0], b), toEdge(b[0], a))
		}
	}
	return overlap || f.holds(g[0][0]) || g.holds(f[0][0]), distance / scale
}

// drawPiece returns a star, perhaps with a hole, near the middle of the sheet: as a job and a plan give it, and as a figure.
func drawPiece(r *rand.Rand, id domain.PieceID, radius float64) (item domain.Item, at domain.Placement, f figure) {
	to, mirrored := directions[r.IntN(len(directions))], r.IntN(2) == 0
	x, y := 4500+r.Int64N(1000), 4500+r.Int64N(1000)
	star := func(least, most float64) (points []domain.Point) {
		var ring []corner
		for i, n := 0, 8+r.IntN(10); i < n; i++ {
			sin, cos := math.Sincos(2 * math.Pi * (float64(i) + r.Float64()/2) / float64(n))
			length := radius * (least + (most-least)*r.Float64())
			p := corner{int64(length * cos), int64(length * sin)}
			if points = append(points, domain.Point{domain.Length(p.x) * one, domain.Length(p.y) * one}); mirrored {
				p.x = -p.x
			}
			ring = append(ring, corner{p.x*to.x - p.y*to.y + x*scale, p.x*to.y + p.y*to.x + y*scale})
		}
		for i := range ring {
			f = append(f, [2]corner{ring[i], ring[(i+1)%len(ring)]})
		}
		return points
	}
	item = domain.Item{ID: id, Mirror: true, Outline: star(0.3, 1)}
	if r.IntN(2) == 0 {
		f = nil
		item.Outline, item.Holes = star(0.9, 1), [][]domain.Point{star(0.4, 0.7)}
	}
	angle := math.Atan2(float64(to.y), float64(to.x)) * 180 / math.Pi
	return item, domain.Placement{Piece: id, Rect: domain.Rect{X: domain.Length(x) * one, Y: domain.Length(y) * one}, Angle: domain.Given(angle), Mirrored: domain.Given(mirrored)}, f
}

func TestOverlapsAndGapsAgreeWithAnExactMethod(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(5000) {
		r := rand.New(rand.NewPCG(seed, 0))
		large, atLarge, f := drawPiece(r, "large", 700)
		small, atSmall, g := drawPiece(r, "small", 100+200*r.Float64())
		gap := r.Int64N(2) * r.Int64N(80)
		job := domain.Job{
			Process: domain.Nesting, Rules: domain.Rules{Gap: domain.Length(gap) * one},
			Stock: []domain.Stock{{ID: "S", Width: 10_000 * one, Height: 10_000 * one}}, Items: []domain.Item{large, small},
		}
		overlap, distance := relate(f, g)
		if distance < 1 || math.Abs(distance-float64(gap)) < 0.1 {
			continue // the verifier's tolerance may decide
		}
		kind := "apart"
		switch {
		case overlap:
			kind = "overlapping"
		case distance < float64(gap):
			kind = "too close"
		case f[:len(large.Outline)].holds(g[0][0]):
			kind = "in a hole"
		}
		seen[kind]++
		err := Layout(job, job.Index(), domain.Layout{Stock: "S", Placements: []domain.Placement{atSmall, atLarge}})
		if (err == nil) != (kind == "apart" || kind == "in a hole") {
			t.Errorf("seed %d: the pieces are %s, and the verifier says: %v", seed, kind, err)
		}
	}
	for _, kind := range []string{"apart", "overlapping", "too close", "in a hole"} {
		if seen[kind] < 50 {
			t.Errorf("only %d pairs were %s", seen[kind], kind)
		}
	}
}
