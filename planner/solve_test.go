package planner

import (
	"context"
	"fmt"
	"reflect"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

var quick = Options{Work: shoptest.Work, Threads: 1}

func sheet(id domain.StockID, width, height int) domain.Stock {
	return domain.Stock{ID: id, Width: shoptest.MM(width), Height: shoptest.MM(height)}
}

func inStack(stack string, items ...domain.Item) []domain.Item {
	for i := range items {
		items[i].Stack = stack
	}
	return items
}

func solve(t *testing.T, job domain.Job) domain.Plan {
	t.Helper()
	job.Process = domain.Guillotine
	plan, err := Solve(t.Context(), job, quick)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func reasons(plan domain.Plan) map[domain.PieceID]domain.Reason {
	all := map[domain.PieceID]domain.Reason{}
	for _, u := range plan.Unplaced {
		all[u.Piece] = u.Reason
	}
	return all
}

func TestUnplacedPiecesHaveTheirReasons(t *testing.T) {
	item := shoptest.Item
	flawed, late, grey := sheet("S", 100, 100), sheet("S", 100, 100), item("grey", 10, 10)
	flawed.Defects, late.Available, grey.Material = []domain.Rect{shoptest.Rect(50, 50, 1, 1)}, "2027-03-05", "grey"
	soon, rush := item("soon", 60, 60), item("rush", 55, 55)
	soon.Due, rush.Rush = "2027-03-05", new(true)
	type want = map[domain.PieceID]domain.Reason
	for name, c := range map[string]struct {
		stock domain.Stock
		items []domain.Item
		want  want
	}{
		"too large, and those behind it": {
			sheet("S", 100, 100), append(inStack("s", item("a", 10, 10), item("b", 101, 10), item("c", 10, 10)), item("d", 10, 10)),
			want{"b": domain.ReasonTooLarge, "c": domain.ReasonBlocked},
		},
		"no such material":    {sheet("S", 100, 100), []domain.Item{grey, item("a", 10, 10)}, want{"grey": domain.ReasonOutOfStock}},
		"stock not yet there": {late, []domain.Item{item("a", 10, 10)}, want{"a": domain.ReasonOutOfStock}},
		"a defect in the way": {flawed, []domain.Item{item("a", 90, 90)}, want{"a": domain.ReasonInfeasible}},
		"the most area first": {sheet("S", 100, 100), []domain.Item{item("a", 60, 60), item("b", 90, 90)}, want{"a": domain.ReasonOutOfStock}},
		"but due dates first": {sheet("S", 100, 100), []domain.Item{soon, item("b", 90, 90)}, want{"b": domain.ReasonOutOfStock}},
		"and rush before all": {sheet("S", 100, 100), []domain.Item{soon, rush}, want{"soon": domain.ReasonOutOfStock}},
	} {
		plan := solve(t, domain.Job{Today: "2027-03-04", Stock: []domain.Stock{c.stock}, Items: c.items})
		if got := reasons(plan); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestFillTakesAPrefixOfEachStack(t *testing.T) {
	item := shoptest.Item
	plan := solve(t, domain.Job{
		Rules: domain.Rules{Objective: domain.Fill}, Stock: []domain.Stock{sheet("S", 100, 100)},
		Items: append(inStack("s", item("a", 10, 100), item("b", 100, 100)), item("c", 80, 100)),
	})
	if plan.Totals.Area != 9000 || len(plan.Unplaced) != 1 || plan.Unplaced[0].Piece != "b" {
		t.Errorf("got %+v", plan)
	}
}

func TestTheSameWorkGivesTheSamePlan(t *testing.T) {
	if job := shoptest.Glass(1, 80); !reflect.DeepEqual(solve(t, job), solve(t, job)) {
		t.Error("two plans differ")
	}
}

func TestAnInterruptedSolveStillGivesACompletePlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var shown int
	plan, err := Solve(ctx, shoptest.Glass(1, 80), Options{Progress: func(totals domain.Totals) { shown = totals.Placed }})
	if err != nil || plan.Totals.Placed != 80 || shown != 80 {
		t.Errorf("placed %d, and showed %d: %v", plan.Totals.Placed, shown, err)
	}
}

func TestTheSetOfSheetsIsChosenAsAWhole(t *testing.T) {
	t.Parallel()
	// The tiles just fill one sheet of 700 and two of 400. Any other set that holds them is larger.
	job := domain.Job{Process: domain.Guillotine}
	for i, width := range []int{900, 700, 400} {
		job.Stock = append(job.Stock, domain.Stock{ID: domain.StockID(fmt.Sprint("S", i)), Width: shoptest.MM(width), Height: shoptest.MM(600), Quantity: 3})
	}
	for i := range 60 {
		job.Items = append(job.Items, shoptest.Item(domain.PieceID(fmt.Sprint(i)), 100-i%3, 150-i%7))
	}
	if got := solveWith(t, job, 1_000_000).Totals; got.Cost != 1500*600 {
		t.Errorf("got %+v", got)
	}
}

func TestRemnantsThatHoldNoPieceTakeNothingFromTheSearch(t *testing.T) {
	job := domain.Job{Stock: []domain.Stock{sheet("board", 2800, 2070)}}
	job.Stock[0].Unlimited = true
	for i := range 40 {
		job.Items = append(job.Items, shoptest.Item(domain.PieceID(fmt.Sprint(i)), 600+7*i, 900-3*i))
	}
	want := solve(t, job)
	for i := range 500 {
		strip := sheet(domain.StockID(fmt.Sprint("strip", i)), 100+i, 2070)
		strip.Remnant = true
		job.Stock = append(job.Stock, strip)
	}
	if got := solve(t, job); !reflect.DeepEqual(got.Layouts, want.Layouts) {
		t.Errorf("with the strips, the plan has %+v, and without them %+v", got.Totals, want.Totals)
	}
}
