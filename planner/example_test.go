package planner_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner"
	"github.com/cutplan/cutplan/planner/verify"
)

func Example() {
	const mm = domain.One
	job := domain.Job{
		Process: domain.Guillotine,
		Rules:   domain.Rules{Kerf: 4 * mm},
		Stock:   []domain.Stock{{ID: "board", Width: 2804 * mm, Height: 1204 * mm, Unlimited: true}},
		Items:   []domain.Item{{ID: "door", Width: 1400 * mm, Height: 600 * mm, Quantity: 8}},
	}
	plan, err := planner.Solve(context.Background(), job, planner.Options{Time: time.Second})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d doors on %d boards\n", plan.Totals.Placed, plan.Totals.StockUsed)

	// Solve returns only verified plans. Check is for those that were changed, or made elsewhere.
	fmt.Println("as solved:", verify.Check(job, plan))
	plan.Layouts[0].Placements[0].X += mm
	fmt.Println("valid once a door is moved:", verify.Check(job, plan) == nil)
	// Output:
	// 8 doors on 2 boards
	// as solved: <nil>
	// valid once a door is moved: false
}
