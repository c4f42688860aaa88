package planner

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/verify"
)

func TestEachLimitOfAVehicleHolds(t *testing.T) {
	t.Parallel()
	mm := shoptest.MM
	for name, c := range map[string]struct {
		change func(*domain.Stock, *domain.Item)
		vans   int // for twelve crates of 1000 x 600 x 550 and 50 kg, on floors that take one
	}{
		"the roof":       {func(*domain.Stock, *domain.Item) {}, 4},
		"nesting":        {func(_ *domain.Stock, it *domain.Item) { it.NestingHeight = mm(100) }, 3},
		"max_pile":       {func(_ *domain.Stock, it *domain.Item) { it.MaxPile = 2 }, 6},
		"no pile code":   {func(_ *domain.Stock, it *domain.Item) { it.PileCode = "" }, 12},
		"the payload":    {func(s *domain.Stock, _ *domain.Item) { s.MaxWeight = mm(149) }, 6},
		"a pile's load":  {func(s *domain.Stock, _ *domain.Item) { s.MaxPileWeight = mm(100) }, 6},
		"density, just":  {func(s *domain.Stock, _ *domain.Item) { s.MaxDensity = mm(250) }, 4},
		"density, under": {func(s *domain.Stock, _ *domain.Item) { s.MaxDensity = mm(250) - 1 }, 6},
		"turning":        {func(s *domain.Stock, _ *domain.Item) { s.Length = mm(1200) }, 2},
		"orientation":    {func(s *domain.Stock, it *domain.Item) { s.Length, it.Orientation = mm(1200), domain.Lengthwise }, 4},
	} {
		van, crates := shoptest.Vehicle("van", 1000, 1000, 1900, 70), times(12, shoptest.Crate("c", 1000, 600, 550, 50))
		c.change(&van, &crates)
		plan := solveWith(t, domain.Job{Process: domain.Loading, Stock: []domain.Stock{van}, Items: []domain.Item{crates}}, 1_000_000)
		if got := plan.Totals; got.StockUsed != c.vans || got.Unplaced > 0 || !plan.Optimal || got.LowerBound != got.Cost || got.Weight != 600 {
			t.Errorf("%s: want %d vans, proved; got %+v, optimal: %t", name, c.vans, got, plan.Optimal)
		}
	}
}

func TestAnItemThatNoVehicleCarriesNamesTheLimit(t *testing.T) {
	t.Parallel()
	truck := shoptest.Vehicle("truck", 6000, 2400, 2500, 500)
	truck.MaxWeight, truck.MaxPileWeight, truck.MaxDensity = shoptest.MM(3000), shoptest.MM(2000), shoptest.MM(900)
	across := shoptest.Crate("orientation is widthwise", 3000, 800, 500, 10)
	across.Orientation = domain.Widthwise
	items := []domain.Item{
		shoptest.Crate("fits", 1200, 800, 500, 10), across, shoptest.Crate("larger than the floor", 2500, 2500, 500, 10),
		shoptest.Crate("over the roof of 2500", 1200, 800, 2501, 10), shoptest.Crate("max_weight of 3000", 5000, 2000, 500, 3001),
		shoptest.Crate("max_pile_weight of 2000", 5000, 2000, 500, 2001), shoptest.Crate("max_density of 900", 1000, 1000, 500, 901),
	}
	plan := solveWith(t, domain.Job{Process: domain.Loading, Stock: []domain.Stock{shoptest.Vehicle("van", 900, 900, 400, 70), truck}, Items: items}, 1000)
	for _, u := range plan.Unplaced {
		if u.Reason != domain.ReasonTooLarge || !strings.Contains(u.Detail, string(u.Piece)) || !strings.Contains(u.Detail, "truck") {
			t.Errorf("got %+v", u)
		}
	}
	if plan.Totals.Placed != 1 {
		t.Errorf("got %+v", plan.Totals)
	}
}

// randomLoading returns a job whose lengths are all in steps of 100.
func randomLoading(random *rand.Rand, items, floor int) domain.Job {
	job, mm := domain.Job{Process: domain.Loading}, shoptest.MM
	for i := range 1 + random.IntN(3) {
		v := shoptest.Vehicle(domain.StockID(fmt.Sprint("V", i)), 200+100*random.IntN(floor), 200+100*random.IntN(2), 500+100*random.IntN(4), float64(10+random.IntN(30)))
		v.MaxWeight, v.MaxPileWeight, v.MaxDensity = mm(oneOf(random, 0, 60, 40*floor)), mm(oneOf(random, 0, 50)), mm(oneOf(random, 0, 2000))
		if i > 0 && random.IntN(2) == 0 {
			v.Unlimited, v.Quantity = false, domain.Count(1+random.IntN(2))
		}
		job.Stock = append(job.Stock, v)
	}
	for i := range items {
		c := shoptest.Crate(domain.PieceID(fmt.Sprint(i)), 200, oneOf(random, 100, 100, 200), 200+100*random.IntN(3), 10*random.IntN(5))
		c.PileCode, c.NestingHeight = oneOf(random, "", "a", "a", "a", "b"), oneOf(random, 0, 0, c.Height-mm(100))
		c.MaxPile, c.Orientation = oneOf(random, 0, 0, 2), oneOf(random, "", "", domain.Lengthwise, domain.Widthwise)
		job.Items = append(job.Items, c)
	}
	return job
}

// carries tries every order, place and angle for some items, and lets the verifier judge.
func carries(job domain.Job, index domain.Index, l domain.Layout, items []domain.Item) bool {
	unit, _ := index.Unit(l.Stock)
	for i, item := range items {
		from := domain.Rect{}
		if n := len(l.Placements); n > 0 {
			from = l.Placements[n-1].Rect
		}
		for at := from; at.X < unit.Length; {
			var z domain.Length
			for _, p := range l.Placements {
				if below, _ := index.Piece(p.Piece); p.Rect == at {
					z += below.Height - below.NestingHeight
				}
			}
			for _, angle := range []float64{0, 90} {
				with := l
				with.Placements = append(slices.Clip(l.Placements), domain.Placement{Piece: item.ID, Rect: at, Z: domain.Given(z), Angle: domain.Given(angle)})
				if verify.Layout(job, index, with) == nil && carries(job, index, with, slices.Concat(items[:i], items[i+1:])) {
					return true
				}
			}
			if at.Y += shoptest.MM(100); at.Y == unit.Width {
				at = domain.Rect{X: at.X + shoptest.MM(100)}
			}
		}
	}
	return len(items) == 0
}

// setsCarried says of each set of items whether a unit can take it.
func setsCarried(job domain.Job, index domain.Index, unit domain.StockID) []bool {
	n := len(job.Items)
	fits := []bool{true}
	for set := 1; set < 1<<n; set++ {
		var items []domain.Item
		possible := true
		for i := range n {
			if set>>i&1 != 0 {
				items, possible = append(items, job.Items[i]), possible && fits[set&^(1<<i)]
			}
		}
		fits = append(fits, possible && carries(job, index, domain.Layout{Stock: unit}, items))
	}
	return fits
}

// leastCost tries every way to share the items among the vehicles.
func leastCost(job domain.Job) float64 {
	index, n := job.Index(), len(job.Items)
	least := slices.Repeat([]float64{math.Inf(1)}, 1<<n) // by set of items
	least[0] = 0
	for _, entry := range job.Stock {
		unit, copies := entry.ID, int(entry.Quantity)
		if entry.Unlimited || copies > 1 {
			unit = entry.Unit(1).ID
		}
		if entry.Unlimited {
			copies = n
		}
		fits := setsCarried(job, index, unit)
		for range copies {
			for set := 1<<n - 1; set > 0; set-- {
				for part := set; part > 0; part = (part - 1) & set {
					if fits[part] {
						least[set] = min(least[set], least[set&^part]+*entry.Cost)
					}
				}
			}
		}
	}
	return least[1<<n-1]
}

func TestTinyLoadsCostWhatAnExhaustiveSearchFinds(t *testing.T) {
	t.Parallel()
	for seed := range uint64(150) {
		job := randomLoading(rand.New(rand.NewPCG(seed, 0)), 3+int(seed%4), 2)
		plan, want := solveWith(t, job, 1_000_000), leastCost(job)
		if got := plan.Totals; got.Cost != want || !plan.Optimal || got.Unplaced > 0 {
			t.Fatalf("seed %d: want a cost of %g, proved; got %+v, optimal: %t", seed, want, got, plan.Optimal)
		}
	}
}

func TestLoadingUnderAnyMixOfLimits(t *testing.T) {
	t.Parallel()
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 1))
		job := randomLoading(random, 5+random.IntN(30), 12)
		for i := range job.Items {
			job.Items[i].Quantity, job.Items[i].Due = domain.Count(1+random.IntN(6)), oneOf(random, "", shoptest.March(1), shoptest.March(9))
		}
		short := seed%3 == 0
		if short {
			job.Stock[0].Unlimited, job.Stock[0].Quantity, job.Stock[0].Cost = false, 2, new(0.0)
		}
		plan := solveWith(t, job, 20_000)
		for _, u := range plan.Unplaced {
			if !short || u.Reason != domain.ReasonOutOfStock {
				t.Fatalf("seed %d: %+v", seed, u)
			}
		}
		if !short && plan.Totals.LowerBound <= 0 {
			t.Fatalf("seed %d: there is no lower bound", seed)
		}
		if seed%10 == 0 && !reflect.DeepEqual(plan, solveWith(t, job, 20_000)) {
			t.Fatalf("seed %d: the same work gave another plan", seed)
		}
	}
}

func TestManyFootprintsGoInBatches(t *testing.T) {
	t.Parallel()
	job := domain.Job{Process: domain.Loading, Stock: []domain.Stock{shoptest.Vehicle("truck", 13600, 2450, 500, 1)}}
	for i := range 700 {
		job.Items = append(job.Items, shoptest.Crate(domain.PieceID(fmt.Sprint(i)), 300+i, 300+i*37%500, 400, 5))
	}
	if got := solveWith(t, job, 1).Totals; got.Unplaced > 0 || got.WastePercent() > 20 {
		t.Errorf("got %+v, with %.1f%% of the floor free", got, got.WastePercent())
	}
}

func TestALoadingLineRepairsAroundWhatIsFrozen(t *testing.T) {
	truck := shoptest.Vehicle("truck", 4800, 2400, 2000, 500)
	l, first := newLine(t, domain.Job{Process: domain.Loading, Stock: []domain.Stock{truck}, Items: []domain.Item{times(100, shoptest.Crate("c", 1200, 800, 900, 50))}})
	l.Start(first.Layouts[0].Stock)
	withdrawn := first.Layouts[1].Stock
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.Scrap(withdrawn) })
	l.Order(domain.Order{ID: "late", Items: []domain.Item{times(3, shoptest.Crate("c", 1200, 800, 700, 80))}})
	second := l.repair()
	if got := second.Totals; got.Placed != 103 || got.StockUsed != 5 || len(changed(first, second)) > 2 || layoutOn(second.Layouts, withdrawn).Stock != "" {
		t.Errorf("got %+v, with %v changed", got, changed(first, second))
	}
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.CancelOrder("late") })
	if third := l.repair(); third.Totals.Placed != 100 || !draft.SameWork(third.Layouts[0], first.Layouts[0]) || !draft.SameWork(third.Layouts[1], second.Layouts[1]) {
		t.Errorf("got %+v, with %v changed", third.Totals, changed(second, third))
	}
}
