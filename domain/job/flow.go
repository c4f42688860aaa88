package job

import (
	"maps"
	"slices"

	"github.com/cutplan/cutplan/internal/base/fault"
	"github.com/cutplan/cutplan/internal/base/units"
)

// Flow is how much room a plan needs beside the machine, and how often it changes material.
type Flow struct {
	// OpenOrders and OpenStacks are the most that are open at once.
	OpenOrders int `json:"open_orders"`
	OpenStacks int `json:"open_stacks"`
	Setups     int `json:"setups"`
}

// Timing is how long the work that is not yet cut takes, and what will be late.
type Timing struct {
	Seconds    float64 `json:"seconds"`
	LateOrders int     `json:"late_orders"`
	LateDays   int     `json:"late_days"`
}

// The rules of room and time that processes share.
const (
	timeRules  = " layout_time cut_time piece_time metre_time setup_time machines "
	priceRules = " late_cost setup_cost "
	sheetRules = timeRules + priceRules + "max_open_orders max_open_stacks max_open_pieces max_open_area "
)

const (
	maxSeconds  = 1_000_000 // of one step of work
	maxFlowCost = 1e9
	// Dates beyond these years cannot be written with four digits, once a plan's work is added.
	firstYear, lastYear = 1970, 9000
)

// flow checks the rules of room and time, and the calendar.
func (in Input) flow() {
	f, r := in.faults, in.job.Rules
	for i, limit := range []Count{r.MaxOpenOrders, r.MaxOpenStacks, r.MaxOpenPieces} {
		if limit < 0 {
			f.Addf("rules.max_open_"+[]string{"orders", "stacks", "pieces"}[i], "must be at least 1")
		}
	}
	if area := r.MaxOpenArea.or(1); !(0 < area && area <= maxArea) {
		f.Addf("rules.max_open_area", "must be above 0, and at most %g", maxArea)
	}
	for i, seconds := range []float64{r.LayoutTime, r.CutTime, r.PieceTime, r.MetreTime, r.SetupTime} {
		if !(0 <= seconds && seconds <= maxSeconds) {
			f.Addf("rules."+[]string{"layout", "cut", "piece", "metre", "setup"}[i]+"_time", "must be from 0 to %d seconds", maxSeconds)
		}
	}
	r.Machines.validate(f)
	fault.Between(f, "rules.late_cost", r.LateCost.Value, 0, maxFlowCost)
	fault.Between(f, "rules.setup_cost", r.SetupCost, 0, maxFlowCost)
	if r.MetreTime > 0 && units.Metres(in.job.Unit) == 0 {
		f.Addf("rules.metre_time", "needs the unit to be one of %s", fault.List(slices.Sorted(maps.Keys(units.Tenths))))
	}
	if start := in.job.Start; !start.IsZero() && (start.Year() < firstYear || start.Year() > lastYear) {
		f.Addf("start", "must be in a year from %d to %d", firstYear, lastYear)
	}
	if in.job.Calendar != nil {
		in.job.Calendar.validate(f)
	}
}
