package geometry

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// star returns a simple ring around the origin, between half its radius and all of it.
func star(random *rand.Rand, corners int, radius float64) (r Ring) {
	for i := range corners {
		r = append(r, Direction(360*(float64(i)+0.8*random.Float64())/float64(corners)).Times(radius*(0.5+0.5*random.Float64())))
	}
	return r
}

// comb returns a ring whose corners are all whole numbers, so that many of its edges are in line.
func comb(random *rand.Rand) Ring {
	teeth := 2 + random.IntN(5)
	r := Ring{{0, 0}, {float64(teeth), 0}}
	for x := float64(teeth); x > 0; x-- {
		y := float64(1 + random.IntN(3))
		r = append(r, Point{x, y}, Point{x - 1, y})
	}
	return r.Tidy(0)
}

// shapes yields seeded shapes: stars with and without holes, combs and slivers, near the origin and far from it.
func shapes(yield func(*rand.Rand, Shape) bool) {
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := Shape{star(random, 8+random.IntN(20), 100)}
		switch seed % 4 {
		case 1:
			s = append(s, star(random, 5+random.IntN(5), 25))
		case 2:
			s = Shape{comb(random)}
		case 3:
			for i := range s[0] {
				s[0][i].Y /= 10_000
			}
		}
		if seed%3 == 0 {
			s = s.Posed(Pose{At: Point{9e6, -9e6}, Turn: Direction(float64(seed % 8 * 45)), Mirrored: seed%2 == 0})
		}
		if !yield(random, s) {
			return
		}
	}
}

func near(a, b, scale float64) bool { return math.Abs(a-b) <= 1e-6*scale }

func TestConvexPartsMakeUpTheShape(t *testing.T) {
	for _, s := range shapes {
		parts, sum := s.Convexes(), 0.0
		for i, part := range parts {
			_, dent := part.Dent()
			if sum += part.Area(); dent > 1e-7 || !near(s.Shared(Shape{part}), part.Area(), s.Area()) {
				t.Fatalf("%v: part %v is not convex, or not inside", s, part)
			}
			for _, other := range parts[:i] {
				if !near(Shape{part}.Shared(Shape{other}), 0, s.Area()) {
					t.Fatalf("%v: parts %v and %v overlap", s, part, other)
				}
			}
		}
		if !near(sum, s.Area(), s.Area()) || len(parts) > len(slices.Concat(s...)) {
			t.Fatalf("%v: %d parts have an area of %g, not %g", s, len(parts), sum, s.Area())
		}
	}
}

func TestSharedAreaAgreesWithClipping(t *testing.T) {
	for random, s := range shapes {
		b := s[0].Bounds()
		window, want := star(random, 6, b.Size().Len()/3).Hull().Posed(nil, Pose{At: b.Lo.Add(b.Size().Times(random.Float64())), Turn: Point{1, 0}}), 0.0
		for _, part := range s.Convexes() {
			for p, q := range window.Edges {
				part = part.Clip(nil, Through(p, q))
			}
			want += part.Area()
		}
		if slices.Reverse(window); !near(s.Shared(Shape{window}), want, s.Area()) || !near(s.Shared(s), s.Area(), s.Area()) {
			t.Fatalf("%v and %v share %g, not %g", s, window, s.Shared(Shape{window}), want)
		}
	}
}

func TestShapesThatOnlyTouchShareNothing(t *testing.T) {
	frame := Shape{Box{Hi: Point{10, 10}}.Ring(), Box{Point{2, 2}, Point{8, 8}}.Ring()}
	for _, pose := range []Pose{{Turn: Point{1, 0}}, {Point{9e6, 9e6}, Direction(33.3), true}} {
		for _, c := range []struct {
			other             Ring
			shared, clearance float64
		}{
			{frame[1], 0, 0}, {Ring{{10, 0}, {20, 5}, {10, 10}}, 0, 0}, {Ring{{10, 10}, {12, 10}, {12, 12}}, 0, 0},
			{Box{Point{3, 4}, Point{5, 6}}.Ring(), 0, 1}, {Box{Point{1, 2}, Point{8, 8}}.Ring(), 6, 0},
		} {
			a, b := frame.Posed(pose), Shape{c.other}.Posed(pose)
			if !near(a.Shared(b), c.shared, 1) || !near(a.Clearance(b), c.clearance, 1) {
				t.Errorf("%v in %v: shares %g, and is %g away", c.other, pose, a.Shared(b), a.Clearance(b))
			}
		}
	}
}

func TestACoarseShapeCoversTheFineOne(t *testing.T) {
	var disc Ring
	for i := range 360 {
		disc = append(disc, Direction(float64(i)).Times(100))
	}
	washer := Shape{disc, disc.Posed(nil, Pose{Turn: Point{0.5, 0}})}
	if coarse := washer.Coarsen(1); max(len(coarse[0]), len(coarse[1])) > len(disc)/3 || coarse.Area() > 1.03*washer.Area() {
		t.Errorf("a washer has %d and %d corners, and an area of %g", len(coarse[0]), len(coarse[1]), coarse.Area())
	}
	for _, s := range shapes {
		if coarse := s.Coarsen(s[0].Bounds().Size().Len() / 30); !near(coarse.Shared(s), s.Area(), s.Area()) {
			t.Fatalf("%v is not covered by %v", s, coarse)
		}
	}
}

func TestCrossings(t *testing.T) {
	square := Box{Hi: Point{10, 10}}.Ring()
	for name, s := range map[string]Shape{
		"a bow tie":          {{{0, 0}, {10, 10}, {10, 0}, {0, 12}}},
		"a spike":            {{{0, 0}, {10, 0}, {15, 0}, {10, 0}, {10, 10}}},
		"a corner on a side": {{{0, 0}, {10, 0}, {10, 10}, {5, 0}, {0, 10}}},
		"a hole on the edge": {square, {{0, 2}, {5, 2}, {5, 5}}},
	} {
		s[0] = s[0].Tidy(1e-9)
		if _, crosses := s.Crossing(1e-9); !crosses {
			t.Errorf("%s passes", name)
		}
	}
	for _, s := range shapes {
		if at, crosses := s.Crossing(1e-9); crosses {
			t.Fatalf("%v crosses at %v", s, at)
		}
	}
	messy := Ring{{0, 5}, {0, 10}, {0, 10}, {10, 10}, {10, 0}, {4, 0}, {0, 0}, {0, 5}}.Tidy(0)
	if len(messy) != 4 || messy.Area() != 100 {
		t.Errorf("got %v", messy)
	}
}

func TestTurnWithinFindsAnyAngleThatFits(t *testing.T) {
	for random, s := range shapes {
		// The room is just what the shape needs at some angle.
		room := s.Posed(Pose{Turn: Direction(360 * random.Float64())})[0].Bounds().Size()
		degrees, ok := s[0].TurnWithin(room, 1e-6)
		if size := s.Posed(Pose{Turn: Direction(degrees)})[0].Bounds().Size(); !ok || size.X > room.X+2e-6 || size.Y > room.Y+2e-6 {
			t.Fatalf("%v in %v: %g, %t", s, room, degrees, ok)
		}
		if _, ok := s[0].TurnWithin(Point{1, 1}.Times(0.99*math.Sqrt(s.Area())), 0); ok {
			t.Fatalf("%v fits a room with less area", s)
		}
	}
}

func TestTheMiddleIsInside(t *testing.T) {
	for _, s := range shapes {
		if middle, radius := s.Middle(); radius > 0 && !s.Contains(middle) || radius == 0 && s.Area() > s[0].Perimeter()/10 {
			t.Fatalf("%v: %v, %g", s, middle, radius)
		}
	}
}
