package domain

func validateGuillotineRules(f *Faults, at string, r Rules) {
	oneOf(f, at+"objective", r.Objective, "waste", Fill)
	oneOf(f, at+"stock_order", r.StockOrder, "any", Fixed)
	oneOf(f, at+"first_cut", r.FirstCut, "either", Vertical, Horizontal)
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
}

func validateEdges(f *Faults, at string, r Rules) {
	notNegative(f, at+"trim", min(r.Trim.Left, r.Trim.Right, r.Trim.Bottom, r.Trim.Top))
	notNegative(f, at+"min_remnant", min(r.MinRemnant[0], r.MinRemnant[1]))
}

func validateSheet(f *Faults, at string, s Stock) {
	positive(f, at+"width", s.Width)
	positive(f, at+"height", s.Height)
}

func validateRectangle(f *Faults, at string, it Item) {
	positive(f, at+"width", it.Width)
	positive(f, at+"height", it.Height)
	validateAllowances(f, at, it)
}
