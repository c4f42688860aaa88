package job

import "github.com/cutplan/cutplan/internal/base/fault"

const (
	maxBook = 1000
	// maxSawCost, in percent, is a hundred sheets for one cycle or cut.
	maxSawCost = 10_000
)

func validateGuillotineRules(f *fault.Faults, at string, r Rules) {
	fault.OneOf(f, at+"objective", r.Objective, "waste", Fill)
	fault.OneOf(f, at+"stock_order", r.StockOrder, "any", Fixed)
	fault.OneOf(f, at+"first_cut", r.FirstCut, "either", Vertical, Horizontal)
	if r.Stages < 0 {
		f.Addf(at+"stages", "must not be negative")
	}
	validateEdges(f, at, r)
	notNegative(f, at+"kerf", r.Kerf)
	notNegative(f, at+"min_stage1", r.MinStage1)
	notNegative(f, at+"max_stage1", r.MaxStage1)
	notNegative(f, at+"min_stage2", r.MinStage2)
	notNegative(f, at+"min_waste", r.MinWaste)
	if r.MaxStage1 > 0 && r.MaxStage1 < r.MinStage1 {
		f.Addf(at+"max_stage1", "%s is less than min_stage1, %s", r.MaxStage1, r.MinStage1)
	}
	if r.Bars {
		validateBarRules(f, at, r)
	}
	if r.Book < 0 || r.Book > maxBook {
		f.Addf(at+"book", "must be from 1 to %d", maxBook)
	}
	validateSawCost(f, at+"cycle_cost", r.CycleCost)
	validateSawCost(f, at+"cut_cost", r.CutCost)
}

func validateSawCost(f *fault.Faults, field string, percent float64) {
	if !(0 <= percent && percent <= maxSawCost) {
		f.Addf(field, "must be from 0 to %d, in percent of a sheet's cost", maxSawCost)
	}
}

func validateEdges(f *fault.Faults, at string, r Rules) {
	notNegative(f, at+"trim", min(r.Trim.Left, r.Trim.Right, r.Trim.Bottom, r.Trim.Top))
	notNegative(f, at+"min_remnant", min(r.MinRemnant[0], r.MinRemnant[1]))
}

func validateSheet(f *fault.Faults, at string, s Stock) {
	positive(f, at+"width", s.Width)
	positive(f, at+"height", s.Height)
}

func validateRectangle(f *fault.Faults, at string, it Item) {
	positive(f, at+"width", it.Width)
	positive(f, at+"height", it.Height)
	validateAllowances(f, at, it)
}
