package planner

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

var thorough = Options{Work: 2_000_000, Threads: 1}

func slit(t *testing.T, job domain.Job) domain.Plan {
	t.Helper()
	job.Process = domain.Slitting
	plan, err := Solve(t.Context(), job, Options{Work: 200_000, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestAnOrderThatCannotBeMetSaysWhy(t *testing.T) {
	strip := shoptest.Strip
	soon, later := strip("soon", 10, 50, 100, 3000, 3000), strip("later", 10, 50, 100, 3000, 3000)
	soon.Due, later.Due, later.Treatment = shoptest.March(2), shoptest.March(9), "other"
	plan := slit(t, domain.Job{Stock: []domain.Stock{shoptest.Coil("C", 40, 100, 1)}, Items: []domain.Item{
		strip("wide", 41, 50, 100, 3000, 4000), strip("long", 10, 101, 200, 3000, 4000), strip("odd", 10, 90, 100, 1100, 1700),
		strip("much", 10, 50, 100, 5000, 6000), later, soon,
	}})
	var got []string
	for _, u := range plan.Unplaced {
		got = append(got, string(u.Piece)+" "+string(u.Reason)+": "+u.Detail)
	}
	if !slices.EqualFunc(got, []string{
		"wide too_large: its width of 41", "long too_large: its min_length of 101", "odd infeasible: no whole number of pieces",
		"much out_of_stock: the coils that are left hold an area of 4000", "later out_of_stock: no coil that it fits is left",
	}, strings.HasPrefix) || plan.Totals.Area != 3000 {
		t.Errorf("got %q, and an area of %v", got, plan.Totals.Area)
	}
}

func TestTheCostIsSplitAndBounded(t *testing.T) {
	early, late := shoptest.Strip("early", 20, 100, 100, 0, 0), shoptest.Strip("late", 20, 100, 100, 2000, 2000)
	early.Area, early.Tolerance, early.Due, late.Due = 2100, 5, shoptest.March(15), shoptest.March(3)
	plan := slit(t, domain.Job{Stock: []domain.Stock{shoptest.Coil("C", 40, 100, 5)}, Items: []domain.Item{early, late}})
	c := plan.Totals.Costs
	if off := math.Abs(c.StockCost-1200) + math.Abs(c.AreaValue-2800) + math.Abs(c.InventoryCost-12) + math.Abs(c.TardinessCost-2880) + math.Abs(plan.Totals.Cost-1292); off > 1e-9 || !plan.Optimal {
		t.Errorf("got %+v, %+v, optimal: %t", plan.Totals, c, plan.Optimal)
	}
}

func TestAnExactAreaIsMetWithFineLengths(t *testing.T) {
	endless := shoptest.Coil("C", 9, 100, 1)
	endless.Unlimited = true
	plan := slit(t, domain.Job{Stock: []domain.Stock{endless}, Items: []domain.Item{shoptest.Strip("A", 3, 20, 90, 1000, 1000)}})
	if math.Abs(plan.Totals.Area-1000) > 1e-6 || plan.Layouts[1].Stock != "C~2" {
		t.Errorf("got %+v", plan)
	}
}

func TestTheFirstSlittingPlanIsComplete(t *testing.T) {
	for seed := range uint64(10) {
		if plan, err := Solve(t.Context(), shoptest.Slitting(seed, 100), Options{Work: 1, Threads: 1}); err != nil || len(plan.Unplaced) > 0 {
			t.Errorf("seed %d: %v are unplaced: %v", seed, plan.Unplaced, err)
		}
	}
}

func TestSlittingRepairsDisturbFewCoils(t *testing.T) {
	for name, disturb := range map[string]func(line, domain.Plan) shoptest.Decision{
		"a scrapped coil": func(_ line, p domain.Plan) shoptest.Decision {
			return func(s *domain.State) ([]domain.Event, error) { return s.Scrap(p.Layouts[3].Stock) }
		},
		"a late coil": func(_ line, p domain.Plan) shoptest.Decision {
			return func(s *domain.State) ([]domain.Event, error) {
				return s.RescheduleStock(p.Layouts[3].Stock, "2099-06-01")
			}
		},
		"a rejected partition": func(_ line, p domain.Plan) shoptest.Decision {
			return func(s *domain.State) ([]domain.Event, error) {
				return s.ReportBreakage(p.Layouts[0].Placements[0].Piece)
			}
		},
		"a new order": func(line, domain.Plan) shoptest.Decision {
			return func(s *domain.State) ([]domain.Event, error) {
				return s.PlaceOrder(domain.Order{ID: "B", Items: shoptest.Slitting(9, 1).Items})
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			l, _ := newLine(t, shoptest.Slitting(1, 24))
			before := l.run(domain.Full, thorough)
			l.Cut(before.Layouts[0].Stock)
			l.Do(disturb(l, before))
			after := l.run(domain.Repair, thorough)
			if got := changed(before, after); len(got) > 3 || len(after.Unplaced) > 0 || after.Totals.TardinessCost > before.Totals.TardinessCost {
				t.Errorf("%v of %d changed, with %+v and %v unplaced", got, len(before.Layouts), after.Totals.Costs, after.Unplaced)
			}
			l.Do(func(s *domain.State) ([]domain.Event, error) {
				return s.ReceiveStock([]domain.Stock{shoptest.Coil("new", 50, 500, 1)})
			})
			if again := l.run(domain.Repair, thorough); again.Version != after.Version {
				t.Errorf("new stock changed %v", changed(after, again))
			}
		})
	}
}

func TestAnOrderThatBecomesUrgentMovesToAnEarlierCoil(t *testing.T) {
	item := shoptest.Strip("1", 20, 100, 100, 4000, 4000)
	l, _ := newLine(t, domain.Job{Process: domain.Slitting, Stock: []domain.Stock{shoptest.Coil("first", 40, 100, 1), shoptest.Coil("last", 40, 100, 20)}})
	l.Order(domain.Order{ID: "B", Due: shoptest.March(20), Items: []domain.Item{item}})
	before := l.repair()
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.ChangeOrder("B", nil, new(true)) })
	if after := l.repair(); before.Layouts[0].Stock != "last" || after.Layouts[0].Stock != "first" {
		t.Errorf("it went from %s to %s", before.Layouts[0].Stock, after.Layouts[0].Stock)
	}
}

func TestRushGoesFirstAndANewCoilSavesLateness(t *testing.T) {
	item, pair := shoptest.Strip("1", 20, 100, 100, 4000, 4000), shoptest.Coil("K", 40, 100, 20)
	item.Due, pair.Quantity = shoptest.March(5), 2
	l, _ := newLine(t, domain.Job{Process: domain.Slitting, Stock: []domain.Stock{pair}, Items: []domain.Item{item}})
	l.Order(domain.Order{ID: "B", Rush: true, Items: []domain.Item{item}})
	if plan := l.repair(); placeOf(plan, "B:1~1") != 0 {
		t.Errorf("the rush order is on layout %d", placeOf(plan, "B:1~1"))
	}
	pair.ID, pair.Available = "early", shoptest.March(1)
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.ReceiveStock([]domain.Stock{pair}) })
	if plan := l.repair(); plan.Totals.TardinessCost > 0 {
		t.Errorf("the plan still has %+v", plan.Totals.Costs)
	}
}

func TestAPiecesNumberIsNeverGivenTwice(t *testing.T) {
	l, _ := newLine(t, domain.Job{
		Process: domain.Slitting, Stock: []domain.Stock{shoptest.Coil("K", 40, 100, 1)}, Items: []domain.Item{shoptest.Strip("1", 20, 100, 100, 4000, 4000)},
	})
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.Scrap("K") })
	l.repair()
	l.Do(func(s *domain.State) ([]domain.Event, error) {
		return s.ReceiveStock([]domain.Stock{shoptest.Coil("M", 40, 100, 1)})
	})
	plan := l.repair()
	if got := plan.Layouts[0].Placements[0].Piece; got != "A:1~3" {
		t.Errorf("the first piece is %s", got)
	}
	l.Cut("M")
	for id, want := range map[domain.PieceID]string{"A:1~1": "K, which it was on, was scrapped", "A:1~3": "cut from M"} {
		story := domain.PieceStory(id)
		if err := l.Store.Follow(t.Context(), l.ID, 1, story.Note); err != nil || story.Episodes[len(story.Episodes)-1].Text != want {
			t.Errorf("the story of %s is %+v: %v", id, story.Episodes, err)
		}
	}
}

func TestACoilIsNeverTakenToBeCutBeforeToday(t *testing.T) {
	coil, item := shoptest.Coil("C", 40, 100, 1), shoptest.Strip("1", 20, 100, 100, 4000, 4000)
	coil.Available, item.Due = "2027-01-01", "2027-03-03" // yesterday
	_, plan := newLine(t, domain.Job{Process: domain.Slitting, Stock: []domain.Stock{coil}, Items: []domain.Item{item}})
	if plan.Totals.TardinessCost != 0.72*4000 {
		t.Errorf("got %+v", plan.Totals.Costs)
	}
}

func TestARejectedPartitionIsNotDelivered(t *testing.T) {
	l, first := newLine(t, shoptest.Slitting(1, 4))
	l.Start(first.Layouts[0].Stock)
	before, part := l.Plan().Totals, first.Layouts[0].Placements[0]
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.ReportBreakage(part.Piece) })
	after := l.Plan().Totals
	if draft.Roughly(after.Area, before.Area-part.Area()) != 0 || after.RejectedArea != part.Area() || draft.Roughly(after.AreaValue, 0.7*after.Area) != 0 || after.Cost <= before.Cost {
		t.Errorf("the totals went from %+v to %+v", before, after)
	}
}
