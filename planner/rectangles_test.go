package planner

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// solveWith solves a job with a fixed amount of work. Solve returns only plans that the verifier accepts.
func solveWith(t *testing.T, job domain.Job, work int64) domain.Plan {
	t.Helper()
	plan, err := Solve(t.Context(), job, Options{Work: work, Threads: 2})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func oneOf[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

func times(n domain.Count, item domain.Item) domain.Item {
	item.Quantity = n
	return item
}

func sheetOf(id domain.StockID, width, height int, defects ...domain.Rect) domain.Stock {
	return domain.Stock{ID: id, Width: shoptest.MM(width), Height: shoptest.MM(height), Defects: defects}
}

func TestFitAnswers(t *testing.T) {
	t.Parallel()
	item, tenth := shoptest.Item, domain.One/10
	pinwheel := []domain.Item{times(4, item("arm", 30, 20)), item("hub", 10, 10)}
	for name, c := range map[string]struct {
		sheet domain.Stock
		gap   int
		items []domain.Item
		proof string // empty for a yes
	}{
		"a pinwheel":                 {sheetOf("S", 50, 50), 0, pinwheel, ""},
		"a pinwheel with gaps":       {sheetOf("S", 50, 50), 1, pinwheel, "more area than the sheet within its trim"},
		"a defect in the hub":        {sheetOf("S", 50, 50, shoptest.Rect(24, 24, 1, 1)), 0, pinwheel[:1], ""},
		"a defect beside the hub":    {sheetOf("S", 50, 50, shoptest.Rect(5, 5, 1, 1)), 0, pinwheel[:1], "every layout was tried"},
		"a defect within a gap":      {sheetOf("S", 45, 20, shoptest.Rect(20, 0, 5, 20)), 5, []domain.Item{times(2, item("a", 20, 20))}, ""},
		"no gap at the edges":        {sheetOf("S", 43, 20), 3, []domain.Item{times(2, item("a", 20, 20))}, ""},
		"area that no row can use":   {sheetOf("S", 29, 29), 0, []domain.Item{times(5, item("a", 10, 10))}, "longest row"},
		"two that are over half":     {sheetOf("S", 20, 20), 0, []domain.Item{times(2, item("a", 11, 11)), item("b", 9, 9)}, "dual feasible"},
		"one that is too long":       {sheetOf("S", 20, 20), 0, []domain.Item{item("a", 5, 5), item("b", 21, 1)}, "b does not go"},
		"decimals that add up truly": {domain.Stock{ID: "S", Width: 6 * tenth, Height: tenth, Unlimited: true}, 0, []domain.Item{{ID: "a", Width: tenth, Height: 2 * tenth, Quantity: 3}}, ""},
	} {
		rules := domain.Rules{Objective: domain.Fit, Gap: shoptest.MM(c.gap)}
		plan := solveWith(t, domain.Job{Process: domain.Rectangles, Rules: rules, Stock: []domain.Stock{c.sheet}, Items: c.items}, 2_000_000)
		if want := map[bool]domain.Answer{true: "yes", false: "no"}[c.proof == ""]; plan.Answer != want || !strings.Contains(plan.Proof, c.proof) || len(plan.Layouts) != 1 {
			t.Errorf("%s: the answer is %q, by %q, with %d layouts", name, plan.Answer, plan.Proof, len(plan.Layouts))
		}
	}
}

func TestFitRefusesWhatItCannotAnswer(t *testing.T) {
	t.Parallel()
	job := domain.Job{
		Process: domain.Rectangles, Rules: domain.Rules{Objective: domain.Fit},
		Stock: []domain.Stock{sheetOf("A", 50, 50), sheetOf("B", 50, 50)}, Items: []domain.Item{times(201, shoptest.Item("a", 1, 1))},
	}
	_, err := Solve(t.Context(), job, Options{Work: 1})
	if text := fmt.Sprint(err); !strings.Contains(text, "one sheet") || !strings.Contains(text, "at most 200 pieces") {
		t.Errorf("got %v", err)
	}
}

func TestFreeRectanglesTakeTheCheapestSheets(t *testing.T) {
	t.Parallel()
	large, small := sheetOf("large", 100, 100), sheetOf("small", 50, 50)
	large.Unlimited, large.Cost, small.Unlimited, small.Cost = true, new(100.0), true, new(30.0)
	job := domain.Job{Process: domain.Rectangles, Stock: []domain.Stock{large, small}}
	// Five pinwheels: four fill a large sheet, and the fifth a small one.
	job.Items = []domain.Item{times(20, shoptest.Item("arm", 30, 20)), times(5, shoptest.Item("hub", 10, 10))}
	if plan := solveWith(t, job, 3_000_000); plan.Totals.Cost != 130 || plan.Totals.Waste != 0 {
		t.Errorf("got %+v", plan.Totals)
	}
}

func TestFreeRectanglesUnderAnyMixOfRules(t *testing.T) {
	t.Parallel()
	mm := shoptest.MM
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		job := domain.Job{Process: domain.Rectangles, Rules: domain.Rules{
			Gap: oneOf(random, 0, mm(4), mm(1)/8), Trim: oneOf(random, domain.Trim{}, domain.Trim{Left: mm(3), Top: mm(5) / 2}),
			MinRemnant: oneOf(random, domain.Size{}, domain.Size{mm(30), mm(20)}), Objective: oneOf(random, "", domain.Fill),
		}}
		plenty := seed%2 == 0
		for i := range 2 + random.IntN(4) {
			s := sheetOf(domain.StockID(fmt.Sprint("S", i)), 90+random.IntN(60), 90+random.IntN(30))
			s.Material, s.Cost, s.Quantity = []string{"", "grey"}[i%2], oneOf(random, nil, new(9000.0), new(0.0)), domain.Count(1+random.IntN(3))
			if plenty && i < 2 {
				s.Unlimited, s.Quantity = true, 0
			} else if random.IntN(2) == 0 {
				s.Defects = []domain.Rect{shoptest.Rect(random.IntN(90), random.IntN(90), 1+random.IntN(9), 1), shoptest.Rect(random.IntN(90), 0, 2, 30)}
			}
			job.Stock = append(job.Stock, s)
		}
		for i := range 1 + random.IntN(25) {
			item := times(domain.Count(1+random.IntN(3)), shoptest.Item(domain.PieceID(fmt.Sprint(i)), 5+random.IntN(70), 5+random.IntN(50)))
			item.Stack, item.Material, item.Rotate = oneOf(random, "", "", "a", "b"), oneOf(random, "", "", "grey"), oneOf(random, nil, new(false))
			item.Due, item.Rush = oneOf(random, "", shoptest.March(1), shoptest.March(9)), new(random.IntN(30) == 0)
			job.Items = append(job.Items, item)
		}
		plan := solveWith(t, job, 8000)
		if plenty && len(plan.Unplaced) > 0 {
			t.Fatalf("seed %d: with stock to spare, %+v", seed, plan.Unplaced[0])
		}
		if seed%10 == 0 && !reflect.DeepEqual(plan, solveWith(t, job, 8000)) {
			t.Fatalf("seed %d: the same work gave another plan", seed)
		}
	}
}
