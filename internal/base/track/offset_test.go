package track

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// loopOf takes x, y and a bulge for each corner. The tool is inside a loop that runs counter-clockwise.
func loopOf(numbers ...float64) Track {
	c := curve.Curve{Kind: curve.Polyline, Closed: true}
	for n := range slices.Chunk(numbers, 3) {
		c.Points, c.Bulges = append(c.Points, point{X: n[0], Y: n[1]}), append(c.Bulges, n[2])
	}
	loop, _ := Of([]curve.Curve{c}, new(math.MaxInt)).Closed(Fine)
	return loop
}

// stray returns how far an offset is from keeping its distance and its side, as fine polygons have them.
func stray(source, offset Track, radius float64) (worst float64) {
	ring := source.Points(Fine / 4)
	for _, s := range offset {
		for _, p := range []point{s.From, s.At(0.3), s.At(0.8)} {
			if worst = max(worst, math.Abs(ring.Distance(p)-radius)); ring.Contains(p) != (ring.Area() > 0) {
				return math.Inf(1)
			}
		}
	}
	return worst
}

func TestAToolGoesWhereItFits(t *testing.T) {
	const quarter = 0.41421356237
	notched := func(corners ...float64) Track {
		return loopOf(slices.Concat([]float64{0, 0, 0, 0, 30, 0}, corners, []float64{40, 30, 0, 40, 0, 0})...)
	}
	for name, c := range map[string]struct {
		loop   Track
		length float64 // at a radius of 1; 0 if it is refused
	}{
		"round a rectangle":          {notched(), 140 + 2*math.Pi},
		"in a rectangle":             {notched().Reversed(), 132},
		"in a circle":                {loopOf(0, 0, 1, 6, 0, 1), 4 * math.Pi},
		"in a circle like itself":    {loopOf(0, 0, 1, 2, 0, 1), 0.006},
		"in a smaller circle":        {loopOf(0, 0, 1, 1.9, 0, 1), 0},
		"in a small triangle":        {loopOf(0, 0, 0, 3, 0, 0, 0, 3, 0), 0},
		"in a slot like itself":      {loopOf(0, 0, 0, 9, 0, 1, 9, 2, 0, 0, 2, 1), 18},
		"past a fillet like itself":  {loopOf(0, 0, 0, 9, 0, quarter, 10, 1, 0, 10, 10, 0, 0, 10, 0), 32},
		"past a smaller fillet":      {loopOf(0, 0, 0, 9.5, 0, quarter, 10, 0.5, 0, 10, 10, 0, 0, 10, 0), 32},
		"into a sharp corner":        {loopOf(0, 0, 0, 40, 0, 0, 0, 9, 0), 90 * 3 / 4.0},
		"into a notch like itself":   {notched(10, 30, 0, 10, 20, 0, 12, 20, 0, 12, 30, 0), 156 + 3*math.Pi},
		"past a narrow notch":        {notched(10, 30, 0, 10, 20, 0, 11.9, 20, 0, 11.9, 30, 0), 0},
		"past a shallow one":         {notched(10, 30, 0, 10, 29, 0, 11.6, 29, 0, 11.6, 30, 0), 0},
		"past a slit":                {notched(10, 30, 0, 10.2, 20, 0, 10.4, 30, 0), 0},
		"past a keyhole":             {notched(10, 30, 0, 10, 25, 20, 11, 25, 0, 11, 30, 0), 0},
		"round a tiny loop":          {loopOf(0, 0, 0, 0, 30.2, 0, -0.2, 30, 0, 40, 30, 0, 40, 0, 0), 140 + 2*math.Pi},
		"round a line that overruns": {loopOf(0, 0, 0, 0, 30.05, 0, 0, 30, 0, 40, 30, 0, 40, 0, 0), 140 + 2*math.Pi},
		"along lines that overlap":   {notched(20, 30, 0, 19.95, 30, 0), 140 + 2*math.Pi},
	} {
		if offset, at := c.loop.Offset(1); math.Abs(offset.Len()-c.length) > 0.01 || (offset == nil) != (c.length == 0) {
			t.Errorf("%s: the length is %g, want %g; narrow at %v", name, offset.Len(), c.length, at)
		}
	}
}

func TestRandomLoopsAreOffsetTrue(t *testing.T) {
	random, tried, refused := rand.New(rand.NewPCG(1, 2)), 0, 0
	for tried < 400 {
		// Some have a few bulging edges, and some have many short ones that are all but in line.
		corners, roughness, numbers := 3+random.IntN(9), 0.6, []float64{}
		if tried%4 == 0 {
			corners, roughness = 200, math.Pow(10, -2-5*random.Float64())
		}
		for k := range corners {
			p := geometry.Direction(360 * float64(k) / float64(corners)).Times(30 * (1 + roughness*random.Float64()))
			numbers = append(numbers, p.X+1000, p.Y, float64(random.IntN(2))*roughness*(random.Float64()-0.5))
		}
		loop, radius := loopOf(numbers...), math.Pow(10, 1.7*random.Float64()-1.4)
		if _, crosses := (geometry.Shape{loop.Points(Fine).Tidy(1e-9)}).Crossing(1e-9); crosses {
			continue
		} else if tried++; random.IntN(2) == 0 {
			loop = loop.Reversed()
		}
		if offset, _ := loop.Offset(radius); offset == nil {
			refused++
		} else if worst := stray(loop, offset, radius); worst > 2*Fine {
			t.Fatalf("%v at a radius of %g strays by %g", numbers, radius, worst)
		}
	}
	if refused > 0 {
		t.Errorf("%d of %d are refused", refused, tried)
	}
}

func TestAnEllipseBecomesAFewArcs(t *testing.T) {
	ellipse := curve.Ellipse(point{}, point{X: 100}, point{Y: 30}, 0, 360)
	loop, _ := Of([]curve.Curve{ellipse}, new(math.MaxInt)).Closed(Fine)
	for degrees := 0.0; degrees < 360; degrees += 0.7 {
		if _, d := EdgesOf(loop).Nearest(ellipse.At(degrees), 1); d > 2*Fine || len(loop) > 80 {
			t.Fatalf("%d segments stray by %g at %g degrees", len(loop), d, degrees)
		}
	}
}
