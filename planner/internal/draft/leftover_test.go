package draft_test

import (
	"maps"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/plantest"
)

func TestALeftoverGetsStockOrAReason(t *testing.T) {
	type reasons = map[domain.PieceID]domain.Reason
	rack := domain.Rules{StockOrder: domain.Fixed}
	for _, c := range []struct {
		name     string
		line     plantest.Line
		plan     string
		unplaced reasons
	}{
		{
			"spare stock is used while it lasts",
			plantest.Line{Stock: "S1 S2", Plan: "S1: a600", New: "b900 c800"},
			"S1: a600 | S2: b900", reasons{"c800": domain.ReasonOutOfStock},
		}, {
			"only a rush piece gets reserve stock",
			plantest.Line{Stock: "S1 R1 R2", Reserve: "R1 R2", Plan: "S1: a600", New: "b900 c800", Rush: "c800"},
			"S1: a600 | R1: c800", reasons{"b900": domain.ReasonOutOfStock},
		}, {
			"a rack that ends in an unlimited entry never runs out",
			plantest.Line{Rules: rack, Stock: "S1 U", Unlimited: "U", Plan: "S1: a600 | U~1: b600", New: "c900 d800", Stack: "c900 d800"},
			"S1: a600 | U~1: b600 | U~2: c900 | U~3: d800", nil,
		}, {
			"stock behind an unlimited entry is never reached",
			plantest.Line{Rules: rack, Stock: "U S1", Unlimited: "U", Wide: "S1", New: "a1200"},
			"", reasons{"a1200": domain.ReasonOutOfStock},
		}, {
			"a piece that is too large blocks its stack",
			plantest.Line{Stock: "S1", New: "a300 b1200 c300", Stack: "a300 b1200 c300"},
			"S1: a300", reasons{"b1200": domain.ReasonTooLarge, "c300": domain.ReasonBlocked},
		}, {
			"a defect leaves no room",
			plantest.Line{Stock: "S1", Flawed: "S1", New: "a990"},
			"", reasons{"a990": domain.ReasonInfeasible},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := c.line.Replanning()
			plan, err := r.Draft(r.Old).Conclude(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			plantest.Want(t, plan.Layouts, c.plan)
			got := reasons{}
			for _, u := range plan.Unplaced {
				got[u.Piece] = u.Reason
			}
			if !maps.Equal(got, c.unplaced) {
				t.Errorf("unplaced: %v, want %v", got, c.unplaced)
			}
		})
	}
}

func TestASolversInvalidLayoutMakesNoPlan(t *testing.T) {
	r := plantest.Line{Stock: "S1", New: "a600 b300"}.Replanning()
	layouts := plantest.Layouts("S1: a600 b300")
	if _, err := r.Draft(layouts).Conclude(t.Context()); err != nil {
		t.Fatal(err)
	}
	layouts[0].Placements[1].X -= domain.One
	if plan, err := r.Draft(layouts).Conclude(t.Context()); err == nil || plan.Layouts != nil {
		t.Errorf("pieces overlap, and the plan is %+v: %v", plan, err)
	}
}
