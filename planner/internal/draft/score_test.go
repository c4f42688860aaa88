package draft_test

import (
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/plantest"
)

// In each case the worse plan wins on some lower rank, where there is one.
func TestTheRanksOfTheScore(t *testing.T) {
	for _, c := range []struct {
		name          string
		line          plantest.Line
		better, worse string
	}{
		{
			"a pin kept outranks a piece left out",
			plantest.Line{Stock: "S1", Plan: "S1: a600", Pinned: "S1", New: "b300"},
			"S1: a600", "S1: a600 b300",
		}, {
			"a rush piece outranks any bulk of ordinary ones",
			plantest.Line{Stock: "S1", New: "a900 b200", Rush: "b200"},
			"S1: b200", "S1: a900",
		}, {
			"a piece placed outranks the wait of a rush piece",
			plantest.Line{Stock: "S1 S2", New: "a600 b600", Rush: "b600"},
			"S1: a600 | S2: b600", "S1: b600",
		}, {
			"the wait of a rush piece outranks the cost",
			plantest.Line{Stock: "S1 S2 S3", New: "a700 b700 c300 d300", Rush: "c300 d300"},
			"S1: c300 d300 | S2: a700 | S3: b700", "S1: a700 c300 | S2: b700 d300",
		}, {
			"the cost outranks the waste",
			plantest.Line{Stock: "S1 R1 R2", Remnants: "R1 R2", New: "a500 b500"},
			"R1: a500 | R2: b500", "S1: a500 b500",
		}, {
			"a repair saves stock if changes are cheap",
			plantest.Line{Mode: domain.Repair, ChangeCost: 10, Stock: "S1 S2", Plan: "S1: a600 | S2: b400"},
			"S1: a600 b400", "S1: a600 | S2: b400",
		}, {
			"a repair wastes stock if changes are dear",
			plantest.Line{Mode: domain.Repair, ChangeCost: 60, Stock: "S1 S2", Plan: "S1: a600 | S2: b400"},
			"S1: a600 | S2: b400", "S1: a600 b400",
		}, {
			"a full run pays nothing for changes",
			plantest.Line{Mode: domain.Full, ChangeCost: 100, Stock: "S1 S2 S3", Plan: "S1: a600 | S2: b600 | S3: c400 d400"},
			"S1: a600 c400 | S2: b600 d400", "S1: a600 | S2: b600 | S3: c400 d400",
		}, {
			"at equal cost, a full run wastes less",
			plantest.Line{Mode: domain.Full, Stock: "S1 S2", Plan: "S1: a600 | S2: b900"},
			"S1: b900 | S2: a600", "S1: a600 | S2: b900",
		}, {
			"at equal cost, a repair changes less",
			plantest.Line{Mode: domain.Repair, Stock: "S1 S2", Plan: "S1: a600 b400"},
			"S1: a600 b400", "S1: b400 a600",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := c.line.Replanning()
			better, worse := r.ScoreOf(plantest.Layouts(c.better)), r.ScoreOf(plantest.Layouts(c.worse))
			if better.Compare(worse) >= 0 || worse.Compare(better) <= 0 {
				t.Errorf("%+v is not better than %+v", better, worse)
			}
		})
	}
}

func TestOnlyAScheduledRunMustSaveEnough(t *testing.T) {
	// The old plan uses 1800 of the sheets' width. The other uses 1620, which is 10% less.
	const old, other = "S1: a620 | S2: b800", "S1: b800 | S2: a620"
	for _, c := range []struct {
		name string
		line plantest.Line
		plan string
		want bool
	}{
		{"enough is saved", plantest.Line{Mode: domain.Scheduled, MinSaving: 9}, other, true},
		{"too little is saved", plantest.Line{Mode: domain.Scheduled, MinSaving: 11}, other, false},
		{"a rush piece comes sooner", plantest.Line{Mode: domain.Scheduled, MinSaving: 11, Rush: "b800"}, other, true},
		{"a full run takes any saving", plantest.Line{Mode: domain.Full, MinSaving: 11}, other, true},
		{"nothing is better", plantest.Line{Mode: domain.Full}, old, false},
	} {
		c.line.Stock, c.line.Plan = "S1 S2", old
		r := c.line.Replanning()
		if got := r.Task.Replaces(r.ScoreOf(plantest.Layouts(c.plan)), r.ScoreOf(r.Old)); got != c.want {
			t.Errorf("%s: Replaces is %t", c.name, got)
		}
	}
}
