package flow

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain/job"
)

func TestWorkPausesBetweenShifts(t *testing.T) {
	shifts := []string{"14:30-22:00", "06:00-14:00"}
	calendar := &job.Calendar{Zone: "Europe/Warsaw", Week: &job.Week{Fri: shifts, Mon: shifts}}
	c := newClock(time.Date(2027, 3, 26, 12, 0, 0, 0, time.UTC), calendar) // 13:00 on the Friday before the clocks go forward
	for hours, want := range map[float64]string{
		0: "Fri 13:00 +01, Fri 13:00 +01", 1: "Fri 14:00 +01, Fri 14:30 +01", 8.5: "Fri 22:00 +01, Mon 06:00 +02", 9: "Mon 06:30 +02, Mon 06:30 +02",
	} {
		const form = "Mon 15:04 -07"
		if got := c.End(3600*hours).Format(form) + ", " + c.Begin(3600*hours).Format(form); got != want {
			t.Errorf("after %g hours: got %s, want %s", hours, got, want)
		}
	}
}

func TestThePartsOfEachUnitStandTogether(t *testing.T) {
	items, got := []job.Item{{ID: "a", Set: "1", Quantity: 2}, {ID: "b", Quantity: 2}, {ID: "c", Set: "1", Quantity: 3}, {ID: "d"}}, ""
	for i, n := range BySlot(items) {
		got += fmt.Sprint(items[i].ID, n, " ")
	}
	if got != "a1 c1 a2 c2 c3 b1 b2 d1 " {
		t.Error(got)
	}
}

// orderedSteps returns steps that each hold some of the latest few orders.
func orderedSteps(s *Shop, r *rand.Rand, n int) (steps []*Step) {
	for i := range n {
		step := &Step{Due: Undated}
		for range 1 + r.IntN(3) {
			step.Add(s.Piece(job.Item{Order: job.OrderID(fmt.Sprint(i/2 + r.IntN(5)))}, false))
		}
		steps = append(steps, step)
	}
	return steps
}

func TestOrdersHaveTrolleysToThemselvesAndKeepThem(t *testing.T) {
	for seed := range uint64(200) {
		r, s := rand.New(rand.NewPCG(seed, 1)), New(job.Job{}, nil)
		steps := orderedSteps(s, r, 60)
		s.Limits.Orders = s.Room(steps, nil).Peak.Orders
		first := s.Places(steps, func(job.OrderID) int { return 0 })
		for _, step := range steps[:10] {
			step.Exempt, step.frozen = true, true
		}
		steps[30].Add(s.Piece(job.Item{Order: "new"}, false))
		room := s.Room(steps, nil)
		s.Limits.Orders = room.Peak.Orders
		places, moved := s.Places(steps, func(id job.OrderID) int { return first[id] }), 0
		for g, span := range room.Spans {
			id := s.Order(Group(g))
			if places[id] != first[id] {
				moved++
			}
			if id != "" && (places[id] < 1 || places[id] > s.Limits.Orders || span.First < 30 && span.Last < 30 && places[id] != first[id]) {
				t.Fatalf("seed %d: order %s had %d, and has %d of %d", seed, id, first[id], places[id], s.Limits.Orders)
			}
			for k, other := range room.Spans[:g] {
				if k > 0 && places[s.Order(Group(k))] == places[id] && other.First <= span.Last && span.First <= other.Last {
					t.Fatalf("seed %d: orders %s and %s share a place", seed, id, s.Order(Group(k)))
				}
			}
		}
		if moved > 8 {
			t.Errorf("seed %d: one new order moved %d", seed, moved)
		}
	}
}

// A day has some sixty layouts, with a spread of 15%. One in twelve is left over lunch, a night or a weekend.
func TestLearnedTimesForetellADaysWork(t *testing.T) {
	worst := 0.0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 2))
		truth := terms{60 + 200*r.Float64(), 12 * r.Float64(), 10 * r.Float64(), 2 * r.Float64(), 400 * r.Float64()}
		draw := func() Sample {
			pieces := float64(2 + r.IntN(25))
			s := Sample{counts: terms{1, math.Round(pieces * (1.2 + r.Float64())), pieces, 10 + pieces*r.Float64()*2, float64(r.IntN(5) / 4)}}
			s.Seconds = truth.dot(s.counts)
			return s
		}
		samples := make([]Sample, 200)
		for i := range samples {
			samples[i] = draw()
			if samples[i].Seconds *= 1 + 0.15*r.NormFloat64(); r.IntN(12) == 0 {
				samples[i].Seconds += []float64{1800, 57_600, 230_400}[r.IntN(3)]
			}
		}
		rules, used, medianError := Fit(samples)
		learned := terms{rules.LayoutTime, rules.CutTime, rules.PieceTime, rules.MetreTime, rules.SetupTime}
		var foretold, took float64
		for range 60 {
			s := draw()
			foretold, took = foretold+learned.dot(s.counts), took+s.Seconds
		}
		if worst = max(worst, math.Abs(foretold/took-1)); worst > 0.05 || used < 160 || medianError > 14 {
			t.Fatalf("seed %d: %.0f s are foretold for %.0f, from %d layouts with an error of %g%%: %v for %v", seed, foretold, took, used, medianError, learned, truth)
		}
	}
	t.Logf("the worst day is off by %.1f%%", 100*worst)
}
