// Package verify judges a plan against its job, whoever made it. It trusts nothing
// that the plan says of itself, and uses no solver's code. Outlines are the exception: the solvers also take
// their polygons from package geometry, so a test compares that package's verdicts with an exact method that shares no code with it.
package verify

import (
	"fmt"
	"math"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/judge"
)

var processes = map[domain.Process]struct {
	// checkDemand holds that each item is made as it was ordered, or is unplaced.
	checkDemand func(domain.Job, domain.Index, domain.Plan) error
	// followsEdges says that the tool goes round each piece, and that layouts list no cuts.
	followsEdges bool
}{
	domain.Guillotine: {checkPieces, false}, domain.Slitting: {checkAreas, false}, domain.Rectangles: {checkPieces, true},
	domain.Nesting: {checkPieces, true}, domain.Shaped: {checkPieces, false}, domain.Loading: {checkPieces, false},
}

// Check returns the first rule that the plan breaks, or nil if it is valid.
// The job must be one that [domain.Job.Validate] accepts.
func Check(job domain.Job, plan domain.Plan) error {
	if plan.Process != "" && plan.Process != job.Process {
		return fmt.Errorf("the plan is for %s, but the job for %s", plan.Process, job.Process)
	}
	if processes[job.Process].checkDemand == nil {
		return fmt.Errorf("%q is not a process", job.Process)
	}
	index := job.Index()
	for i, l := range plan.Layouts {
		if i > 0 && l.Frozen() && !plan.Layouts[i-1].Frozen() {
			return fmt.Errorf("%s is %s, yet follows a planned layout", l.Stock, l.State)
		}
		if err := judge.Layout(job, index, l, i == len(plan.Layouts)-1); err != nil {
			return err
		}
	}
	if err := checkStock(job, index, plan.Layouts); err != nil {
		return err
	}
	if err := checkUnplaced(index, plan.Unplaced); err != nil {
		return err
	}
	if err := processes[job.Process].checkDemand(job, index, plan); err != nil {
		return err
	}
	if err := checkAnswer(job, plan); err != nil {
		return err
	}
	if err := checkFlow(job, index, plan); err != nil {
		return err
	}
	return checkTotals(plan.Totals, index.Totals(plan.Layouts, len(plan.Unplaced)))
}

// Layout judges one layout by itself, as if it were the last of its plan.
// The job must be valid, and the index its own.
func Layout(job domain.Job, index domain.Index, l domain.Layout) error {
	return judge.Layout(job, index, l, true)
}

// claim is a figure of a plan's totals, beside what its layouts give.
type claim struct {
	name            string
	claimed, actual float64
}

func counts(name string, claimed, actual int) claim {
	return claim{name, float64(claimed), float64(actual)}
}

// slack allows for other programs, which add up in floating point and round what they print.
func slack(x float64) float64 { return 1e-3 + 1e-9*math.Abs(x) }

func checkClaims(claims []claim) error {
	for _, f := range claims {
		if math.Abs(f.claimed-f.actual) > slack(f.actual) {
			return fmt.Errorf("totals.%s is %.15g, but the layouts give %.15g", f.name, f.claimed, f.actual)
		}
	}
	return nil
}

func checkTotals(claimed, actual domain.Totals) error {
	claims := []claim{
		counts("stock_used", claimed.StockUsed, actual.StockUsed),
		counts("placed", claimed.Placed, actual.Placed),
		counts("unplaced", claimed.Unplaced, actual.Unplaced),
		{"waste", claimed.Waste, actual.Waste},
		{"area", claimed.Area, actual.Area},
		{"length", claimed.Length, actual.Length},
		{"density", claimed.Density, actual.Density},
		{"sheets", claimed.Sheets, actual.Sheets},
		{"weight", claimed.Weight, actual.Weight},
		{"cost", claimed.Cost, actual.Cost},
	}
	if c, a := claimed.Costs, actual.Costs; c != nil && a != nil {
		claims = append(claims, claim{"stock_cost", c.StockCost, a.StockCost}, claim{"area_value", c.AreaValue, a.AreaValue},
			claim{"inventory_cost", c.InventoryCost, a.InventoryCost}, claim{"tardiness_cost", c.TardinessCost, a.TardinessCost})
	}
	// A plan may leave these figures out.
	for _, f := range []claim{
		{"yield", claimed.Yield, actual.Yield}, counts("patterns", claimed.Patterns, actual.Patterns),
		counts("cycles", claimed.Cycles, actual.Cycles), counts("cuts", claimed.Cuts, actual.Cuts),
		{"cut_length", claimed.CutLength, actual.CutLength}, {"saw_cost", claimed.SawCost, actual.SawCost},
	} {
		if f.claimed != 0 {
			claims = append(claims, f)
		}
	}
	if err := checkClaims(claims); err != nil {
		return err
	}
	if actual.Unplaced == 0 && claimed.LowerBound != 0 && claimed.LowerBound > actual.Cost+slack(actual.Cost) {
		return fmt.Errorf("totals.lower_bound is %.15g, above the plan's own cost", claimed.LowerBound)
	}
	return nil
}
