package guillotine_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner"
)

// planOf plans a job, given as the fields of a job file. The planner verifies the plan.
func planOf(t *testing.T, fields string) domain.Plan {
	t.Helper()
	job := domain.Job{Process: domain.Guillotine}
	if err := json.Unmarshal([]byte("{"+fields+"}"), &job); err != nil {
		t.Fatal(err)
	}
	plan, err := planner.Solve(t.Context(), job, planner.Options{Work: 200_000, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// Each job stands for a kind of fault that cutting programs are known for.
func TestShopJobsTakeTheRightStock(t *testing.T) {
	for _, c := range []struct{ name, job, stock, unplaced string }{{
		name: "no kerf is lost at an edge",
		job: `"rules": {"kerf": 5}, "stock": [{"id": "s", "width": 3050, "height": 1300, "unlimited": true}],
			"items": [{"id": "a", "width": 1000, "height": 1300, "quantity": 2}, {"id": "b", "width": 1040, "height": 1300}]`,
		stock: "s~1",
	}, {
		name: "a kerf is lost between pieces",
		job: `"rules": {"kerf": 5}, "stock": [{"id": "s", "width": 3050, "height": 1300, "unlimited": true}],
			"items": [{"id": "a", "width": 1000, "height": 1300, "quantity": 2}, {"id": "b", "width": 1041, "height": 1300}]`,
		stock: "s~1 s~2",
	}, {
		name: "a sliver thinner than the blade is sawn away",
		job: `"rules": {"kerf": 5, "min_waste": 30}, "stock": [{"id": "s", "width": 3050, "height": 1300}],
			"items": [{"id": "a", "width": 3047, "height": 1296}]`,
		stock: "s",
	}, {
		name: "a piece may be the whole sheet, turned",
		job: `"rules": {"kerf": 5}, "stock": [{"id": "s", "width": 3050, "height": 1300}],
			"items": [{"id": "a", "width": 1300, "height": 3050}]`,
		stock: "s",
	}, {
		name: "sixty-fourths of an inch add up",
		job: `"rules": {"kerf": 0.1171875}, "stock": [{"id": "s", "width": 60, "height": 60, "unlimited": true}],
			"items": [{"id": "a", "width": 19.921875, "height": 60, "quantity": 3}]`,
		stock: "s~1",
	}, {
		name: "tenths add up",
		job: `"stock": [{"id": "s", "width": 0.6, "height": 1, "unlimited": true}],
			"items": [{"id": "a", "width": 0.1, "height": 1}, {"id": "b", "width": 0.2, "height": 1}, {"id": "c", "width": 0.3, "height": 1}]`,
		stock: "s~1",
	}, {
		name: "a pinwheel cannot be cut from edge to edge",
		job: `"stock": [{"id": "s", "width": 1100, "height": 1100, "unlimited": true}],
			"items": [{"id": "arm", "width": 700, "height": 400, "quantity": 4}, {"id": "hub", "width": 300, "height": 300}]`,
		stock: "s~1 s~2",
	}, {
		name: "a remnant goes before a new sheet, and a useless one does no harm",
		job: `"rules": {"kerf": 4, "min_remnant": [250, 500]}, "stock": [{"id": "s", "width": 3050, "height": 1300, "unlimited": true},
				{"id": "scrap", "width": 150, "height": 90, "remnant": true}, {"id": "offcut", "width": 1100, "height": 480, "remnant": true}],
			"items": [{"id": "a", "width": 450, "height": 350, "quantity": 3}]`,
		stock: "offcut",
	}, {
		name: "a piece that is too large is named, and the rest is planned",
		job: `"stock": [{"id": "s", "width": 3050, "height": 1300, "unlimited": true}],
			"items": [{"id": "top", "width": 1400, "height": 1400}, {"id": "a", "width": 500, "height": 300, "quantity": 5}]`,
		stock: "s~1", unplaced: "top:too_large",
	}, {
		name: "pieces keep their grain inside trimmed edges", // 5 x 3 to a sheet; turned or untrimmed, more would fit
		job: `"rules": {"kerf": 4, "stages": 3, "trim": 15}, "stock": [{"id": "s", "width": 3050, "height": 1300, "unlimited": true}],
			"items": [{"id": "a", "width": 502, "height": 320, "quantity": 31, "rotate": false}]`,
		stock: "s~1 s~2 s~3",
	}, {
		name: "each piece comes from its own material",
		job: `"stock": [{"id": "oak", "width": 2000, "height": 1000, "material": "oak"}, {"id": "ash", "width": 2000, "height": 1000, "material": "ash"}],
			"items": [{"id": "a", "width": 900, "height": 800, "material": "oak"}, {"id": "b", "width": 300, "height": 200, "material": "ash"}]`,
		stock: "oak ash",
	}, {
		name: "three small sheets cost less than one large",
		job: `"stock": [{"id": "large", "width": 3600, "height": 1800, "unlimited": true, "cost": 100},
				{"id": "small", "width": 1200, "height": 1200, "unlimited": true, "cost": 30}],
			"items": [{"id": "a", "width": 1100, "height": 1000, "quantity": 3}]`,
		stock: "small~1 small~2 small~3",
	}, {
		name: "the glass on both sides of a scratch is used",
		job: `"rules": {"kerf": 2, "cut_through_defects": true, "stock_order": "fixed"},
			"stock": [{"id": "s", "width": 2402, "height": 1600, "defects": [{"x": 0, "y": 600, "width": 2402, "height": 40}]},
				{"id": "spare", "width": 2402, "height": 1600}],
			"items": [{"id": "a", "width": 1200, "height": 600, "quantity": 2, "rotate": false}, {"id": "b", "width": 1200, "height": 960, "quantity": 2, "rotate": false}]`,
		stock: "s",
	}, {
		name: "short of stock, the most area is placed and no stack skips a piece",
		job: `"rules": {"objective": "fill"}, "stock": [{"id": "s", "width": 1800, "height": 900}],
			"items": [{"id": "a1", "width": 250, "height": 200, "stack": "a"}, {"id": "a2", "width": 1800, "height": 900, "stack": "a"},
				{"id": "b1", "width": 1000, "height": 900, "stack": "b"}, {"id": "b2", "width": 750, "height": 900, "stack": "b"}]`,
		stock: "s", unplaced: "a1:out_of_stock a2:blocked",
	}, {
		name: "a plate in the rack that nothing fits is passed over",
		job: `"rules": {"stock_order": "fixed"}, "stock": [{"id": "first", "width": 500, "height": 500}, {"id": "second", "width": 2000, "height": 1000}],
			"items": [{"id": "a", "width": 900, "height": 800}]`,
		stock: "first second",
	}} {
		t.Run(c.name, func(t *testing.T) {
			plan := planOf(t, c.job)
			var stock, unplaced []string
			for _, l := range plan.Layouts {
				stock = append(stock, string(l.Stock))
			}
			for _, u := range plan.Unplaced {
				unplaced = append(unplaced, string(u.Piece)+":"+string(u.Reason))
			}
			if got := strings.Join(stock, " "); got != c.stock {
				t.Errorf("the stock is %q, want %q", got, c.stock)
			}
			if got := strings.Join(unplaced, " "); got != c.unplaced {
				t.Errorf("the unplaced are %q, want %q", got, c.unplaced)
			}
		})
	}
}

func TestOfEqualWasteTheFewestCutsWin(t *testing.T) {
	// The six wide pieces settle the waste, and the others may lie anywhere above them.
	// With each size in a row of its own, a sheet needs just one cut for each piece.
	plan := planOf(t, `"stock": [{"id": "s", "width": 2000, "height": 1000, "unlimited": true}], "items": [
		{"id": "wide", "width": 2000, "height": 600, "quantity": 6}, {"id": "a", "width": 500, "height": 300, "quantity": 4},
		{"id": "b", "width": 400, "height": 250, "quantity": 5}, {"id": "c", "width": 1000, "height": 330, "quantity": 2}]`)
	cuts := 0
	for _, l := range plan.Layouts {
		cuts += len(l.Cuts)
	}
	if plan.Totals.Waste != 2_240_000 || cuts != 17 {
		t.Errorf("got a waste of %.0f with %d cuts, want 2240000 with 17", plan.Totals.Waste, cuts)
	}
}

func TestACutIsMadeAtTheEarliestStage(t *testing.T) {
	plan := planOf(t, `"stock": [{"id": "s", "width": 2000, "height": 1000}], "items": [{"id": "a", "width": 1000, "height": 1000, "quantity": 2}]`)
	if cuts := plan.Layouts[0].Cuts; len(cuts) != 1 || cuts[0].Stage != 1 {
		t.Errorf("the cuts are %v, want one of stage 1", cuts)
	}
}

func TestOfEqualWasteOneLargeRemnantWins(t *testing.T) {
	plan := planOf(t, `"rules": {"min_remnant": [100, 100]}, "stock": [{"id": "s", "width": 2000, "height": 1000}],
		"items": [{"id": "a", "width": 500, "height": 300, "quantity": 4}]`)
	remnants := plan.Layouts[0].Remnants
	if len(remnants) != 1 || remnants[0].Area() != shoptest.Rect(0, 0, 1400, 1000).Area() {
		t.Errorf("the remnants are %v, want all that is left in one", remnants)
	}
}
