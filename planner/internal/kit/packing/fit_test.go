package packing

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

func ask(t *testing.T, q Question, work int64, threads int) Answer {
	t.Helper()
	a := Fit(search.NewBudget(t.Context(), work), q, 1, threads)
	for i, b := range a.Boxes {
		p := q.Pieces[i]
		if size := b.Size(); size != p.Size && (!p.Turns || size != p.Size.Turned()) || !(Box{Hi: q.Floor}).contains(b) ||
			slices.ContainsFunc(slices.Concat(a.Boxes[:i], q.Defects), b.Overlaps) {
			t.Fatalf("%+v: piece %d is misplaced in %v", q, i, a.Boxes)
		}
	}
	if (a.Verdict == Yes) != (len(a.Boxes) == len(q.Pieces)) {
		t.Fatalf("%+v: verdict %d comes with %d boxes", q, a.Verdict, len(a.Boxes))
	}
	return a
}

// bruteForce tries every cell for every piece.
func bruteForce(floor Size, taken []Box, pieces []Piece) bool {
	if len(pieces) == 0 {
		return true
	}
	ways, n := pieces[0].Ways(floor)
	for _, size := range ways[:n] {
		for x := range floor[0] - size[0] + 1 {
			for y := range floor[1] - size[1] + 1 {
				if b := At(x, y, size); !slices.ContainsFunc(taken, b.Overlaps) && bruteForce(floor, append(taken, b), pieces[1:]) {
					return true
				}
			}
		}
	}
	return false
}

// tiny returns a question whose pieces have nearly, or just, the area of the floor.
func tiny(random *rand.Rand) (q Question) {
	q.Floor = Size{3 + random.Int64N(6), 3 + random.Int64N(6)}
	room := q.Floor.Area()
	if random.IntN(4) == 0 {
		q.Defects, room = []Box{At(random.Int64N(q.Floor[0]), random.Int64N(q.Floor[1]), Size{1, 1})}, room-1
	}
	for range 12 {
		p := Piece{Size{1 + random.Int64N(5), 1 + random.Int64N(5)}, random.IntN(4) > 0}
		if len(q.Pieces) > 0 && random.IntN(4) == 0 {
			p = q.Pieces[0]
		}
		if p.Size.Area() <= room && len(q.Pieces) < 7 && (p.Fits(q.Floor) || random.IntN(20) == 0) {
			q.Pieces, room = append(q.Pieces, p), room-p.Size.Area()
		}
	}
	slices.SortStableFunc(q.Pieces, func(a, b Piece) int { return int(b.Size.Area() - a.Size.Area()) })
	return q
}

// blurred returns a question with the same answer, in large numbers that share no factor.
// Each piece loses a little, and no row of them loses enough to let in another.
func blurred(q Question, random *rand.Rand) Question {
	const scale = 1_000_003
	grow := func(s Size) Size { return Size{s[0] * scale, s[1] * scale} }
	b := Question{Floor: grow(q.Floor)}
	for _, d := range q.Defects {
		b.Defects = append(b.Defects, Box{grow(d.Lo), grow(d.Hi)})
	}
	for _, p := range q.Pieces {
		size := grow(p.Size)
		b.Pieces = append(b.Pieces, Piece{Size{size[0] - random.Int64N(1000), size[1] - random.Int64N(1000)}, p.Turns})
	}
	return b
}

func TestTinyQuestionsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	random, verdicts := rand.New(rand.NewPCG(1, 0)), map[Verdict]int{}
	for i := range 4000 {
		q := tiny(random)
		want := bruteForce(q.Floor, slices.Clone(q.Defects), q.Pieces)
		if i%4 == 0 {
			q = blurred(q, random)
		}
		got := ask(t, q, 10_000_000, 1+i%2).Verdict
		if verdicts[got]++; got == Unknown || want != (got == Yes) {
			t.Fatalf("%+v: verdict %d, but brute force says %t", q, got, want)
		}
	}
	for _, v := range []Verdict{Yes, NoRoomForOne, NoUsableArea, NoRoundedArea, NoLayout} {
		if verdicts[v] < 20 {
			t.Errorf("only %d questions had verdict %d", verdicts[v], v)
		}
	}
}

// The beam and the bounds settle most questions first, so the searches that a no rests on are tried by themselves.
func TestEachExactSearchMissesNothing(t *testing.T) {
	t.Parallel()
	random, tilings := rand.New(rand.NewPCG(2, 0)), 0
	for range 3000 {
		q := tiny(random)
		if len(q.Pieces) == 0 || slices.ContainsFunc(q.Pieces, func(p Piece) bool { return !p.Fits(q.Floor) }) {
			continue
		}
		want, p := bruteForce(q.Floor, slices.Clone(q.Defects), q.Pieces), newPuzzle(q, random.IntN(2) == 0)
		m := &meter{stopped: func() bool { return false }, limit: 1 << 40}
		if got := newStairs(p, m).search() != nil; got != want {
			t.Fatalf("%+v: the staircases say %t", q, got)
		}
		if p.perfect {
			if tilings++; (newTiling(p, m).search() != nil) != want {
				t.Fatalf("%+v: the tilings say %t", q, !want)
			}
		}
	}
	if tilings < 100 {
		t.Errorf("only %d questions had no area to spare", tilings)
	}
}

// jigsaw cuts a floor into so many pieces, by straight cuts and by pinwheels.
func jigsaw(random *rand.Rand, floor Size, n int) Question {
	sizes := []Size{floor}
	part := func(side int64) int64 { return side/5 + random.Int64N(side/4+1) }
	for len(sizes) < n {
		i := random.IntN(len(sizes))
		if k := random.IntN(len(sizes)); sizes[k].Area() > sizes[i].Area() {
			i = k
		}
		s := sizes[i]
		if s[0] < s[1] {
			s = s.Turned()
		}
		switch a, b, c, d := part(s[0]), part(s[0]), part(s[1]), part(s[1]); {
		case s[1] >= 10 && len(sizes)+4 <= n && random.IntN(4) == 0:
			sizes[i] = Size{s[0] - a - b, s[1] - c - d}
			sizes = append(sizes, Size{s[0] - b, c}, Size{b, s[1] - d}, Size{s[0] - a, d}, Size{a, s[1] - c})
		case s[0] >= 5:
			sizes[i] = Size{a, s[1]}
			sizes = append(sizes, Size{s[0] - a, s[1]})
		}
	}
	q := Question{Floor: floor}
	for _, s := range sizes {
		q.Pieces = append(q.Pieces, Piece{s, true})
	}
	return q
}

func TestPerfectPackingsAreFound(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 0))
	for _, c := range []struct {
		floor  Size
		pieces int
	}{{Size{30, 20}, 24}, {Size{300, 200}, 20}, {Size{28_001, 20_700}, 16}, {Size{60, 60}, 60}, {Size{100, 120}, 150}} {
		q := jigsaw(random, c.floor, c.pieces)
		first := ask(t, q, 50_000_000, 2)
		if first.Verdict != Yes {
			t.Errorf("%d pieces on %v: verdict %d", c.pieces, c.floor, first.Verdict)
		}
		if again := ask(t, q, 50_000_000, 2); !reflect.DeepEqual(first, again) {
			t.Errorf("%d pieces on %v: the same work gave another layout", c.pieces, c.floor)
		}
	}
}

func TestRunningOutOfWorkIsNeverANo(t *testing.T) {
	t.Parallel()
	random, unknown := rand.New(rand.NewPCG(4, 0)), 0
	for i := range 40 {
		q := jigsaw(random, Size{5003, 3001}, 20+i/2)
		q.Floor[0] += int64(i % 2 * 7)
		got := ask(t, q, 1, 1).Verdict
		if unknown += search.OneIf(got == Unknown); got > Yes {
			t.Fatalf("%+v: verdict %d, though it was made by cutting the floor up", q, got)
		}
	}
	if unknown == 0 {
		t.Error("no question was too hard, so this shows nothing")
	}
}

// BenchmarkPerfect finds perfect packings of 24 pieces, on floors of ever finer sizes.
func BenchmarkPerfect(b *testing.B) {
	for _, floor := range []Size{{40, 30}, {280, 207}, {2800, 2070}, {280_000, 207_000}} {
		b.Run(fmt.Sprint(floor), func(b *testing.B) {
			random, slowest, missed := rand.New(rand.NewPCG(5, 0)), time.Duration(0), 0
			for b.Loop() {
				ctx, cancel := context.WithTimeout(b.Context(), 5*time.Second)
				started := time.Now()
				missed += search.OneIf(Fit(search.NewBudget(ctx, 0), jigsaw(random, floor, 24), 0, 2).Verdict != Yes)
				slowest = max(slowest, time.Since(started))
				cancel()
			}
			b.ReportMetric(slowest.Seconds(), "s-slowest")
			b.ReportMetric(float64(missed), "missed")
		})
	}
}
