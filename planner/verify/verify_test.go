package verify

import (
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

const one = domain.One

func rect(x, y, width, height domain.Length) domain.Rect {
	return domain.Rect{X: x * one, Y: y * one, Width: width * one, Height: height * one}
}

func cut(stage int, x1, y1, x2, y2 domain.Length) domain.Cut {
	return domain.Cut{Stage: stage, X1: x1 * one, Y1: y1 * one, X2: x2 * one, Y2: y2 * one}
}

func item(id domain.PieceID, width, height domain.Length, stack string) domain.Item {
	return domain.Item{ID: id, Width: width * one, Height: height * one, Stack: stack}
}

// example is a valid plan on two plates of 100 x 60. The star is a defect.
//
//	+-----------+-----+      +---+-------------+
//	|     C     |     |      |   |             |
//	+-----+--+--+     |      | D |  remnant    |
//	|  A  +--+  |  *  |      |   |             |
//	|     |B |  |     |      |   |             |
//	+-----+--+--+-----+      +---+-------------+
type example struct {
	job  domain.Job
	plan domain.Plan
	// first and second are the plan's layouts.
	first, second *domain.Layout
}

func newExample() *example {
	plate := func(id domain.StockID, defects ...domain.Rect) domain.Stock {
		return domain.Stock{ID: id, Width: 100 * one, Height: 60 * one, Defects: defects}
	}
	e := &example{job: domain.Job{
		Process: domain.Guillotine,
		Rules: domain.Rules{
			Stages: 3, TrimCut: true, FirstCut: domain.Vertical, StockOrder: domain.Fixed,
			MinStage1: 20 * one, MaxStage1: 70 * one, MinStage2: 20 * one, MinWaste: 10 * one,
		},
		Stock: []domain.Stock{plate("P1", rect(70, 10, 2, 2)), plate("P2"), plate("P3")},
		Items: []domain.Item{item("A", 30, 40, "s"), item("B", 20, 25, "s"), item("C", 20, 70, ""), item("D", 20, 60, "s")},
	}}
	e.plan.Layouts = []domain.Layout{{
		Stock:      "P1",
		Placements: []domain.Placement{{Piece: "A", Rect: rect(0, 0, 30, 40)}, {Piece: "B", Rect: rect(30, 0, 20, 25)}, {Piece: "C", Rect: rect(0, 40, 70, 20)}},
		Cuts:       []domain.Cut{cut(1, 70, 0, 70, 60), cut(2, 0, 40, 70, 40), cut(3, 30, 0, 30, 40), cut(3, 50, 0, 50, 40), cut(4, 30, 25, 50, 25)},
	}, {
		Stock:      "P2",
		Placements: []domain.Placement{{Piece: "D", Rect: rect(0, 0, 20, 60)}},
		Cuts:       []domain.Cut{cut(1, 20, 0, 20, 60)},
		Remnants:   []domain.Rect{rect(20, 0, 80, 60)},
	}}
	e.first, e.second = &e.plan.Layouts[0], &e.plan.Layouts[1]
	return e
}

// check gives the plan its true totals, so that only the rule under test is broken.
func (e *example) check() error {
	e.plan.Totals = e.job.Index().Totals(e.plan.Layouts, len(e.plan.Unplaced))
	return Check(e.job, e.plan)
}

func (e *example) unplace(id domain.PieceID, reason domain.Reason) {
	e.plan.Unplaced = append(e.plan.Unplaced, domain.Unplaced{Piece: id, Reason: reason})
}

func TestEachBrokenRuleIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*example){
		"is placed as 30 x 40":         func(e *example) { e.job.Items[0].Width++ },
		"against its grain":            func(e *example) { e.job.Items[2].Rotate = new(false) },
		"A covers the defect":          func(e *example) { e.job.Stock[0].Defects[0] = rect(29, 39, 1, 1) },
		"cut 1 crosses the defect":     func(e *example) { e.job.Stock[0].Defects[0] = rect(69, 10, 2, 2) },
		"stage 1 must be horizontal":   func(e *example) { e.job.Rules.FirstCut = domain.Horizontal },
		"cut 5 is of stage 4":          func(e *example) { e.job.Rules.TrimCut = false },
		"second trimming cut":          func(e *example) { e.first.Cuts = append(e.first.Cuts, cut(4, 30, 35, 50, 35)) },
		"under min_stage1":             func(e *example) { e.job.Rules.MinStage1++ },
		"over max_stage1":              func(e *example) { e.job.Rules.MaxStage1-- },
		"under min_stage2":             func(e *example) { e.job.Rules.MinStage2++ },
		"under min_waste":              func(e *example) { e.job.Rules.MinWaste = 16 * one },
		"cut 2, from 0, 40 to 60, 40":  func(e *example) { e.first.Cuts[1].X2 = 60 * one },
		"cut 4, from 30, 0 to 30, 40":  func(e *example) { e.first.Cuts = slices.Insert(e.first.Cuts, 2, cut(1, 85, 0, 85, 60)) }, // not depth first
		"runs the wrong way":           func(e *example) { e.first.Cuts[2].Stage = 2 },
		"the cuts do not free B":       func(e *example) { e.first.Cuts = e.first.Cuts[:4] },
		"the cuts do not free A":       func(e *example) { e.first.Placements[0].X += one }, // it overlaps B
		"the cuts do not free D":       func(e *example) { e.second.Placements[0].X = 90 * one },
		"order in which it comes off":  func(e *example) { slices.Reverse(e.first.Placements) },
		"when its turn comes":          func(e *example) { e.job.Rules.Kerf = one },
		"does not run from edge":       func(e *example) { e.job.Rules.Trim.Top = one },
		"is a trim, yet runs inside":   func(e *example) { e.second.Cuts = append(e.second.Cuts, cut(0, 50, 0, 50, 60)) },
		"only the last strip":          func(e *example) { e.first.Remnants = []domain.Rect{rect(70, 0, 30, 60)} },
		"is not a free part":           func(e *example) { e.second.Remnants[0].Width -= one },
		"under min_remnant":            func(e *example) { e.job.Rules.MinRemnant = domain.Size{61 * one, 70 * one} },
		"P3 is used when P2 is next":   func(e *example) { e.second.Stock = "P3" },
		"P9 is not in the job's stock": func(e *example) { e.second.Stock = "P9" },
		"P1 is used twice":             func(e *example) { e.second.Stock = "P1" },
		"P2 is not available before":   func(e *example) { e.job.Today, e.job.Stock[1].Available = "2027-01-01", "2027-01-02" },
		"D is of material":             func(e *example) { e.job.Items[3].Material = "grey" },
		"B must come before A":         func(e *example) { e.job.Items[1].Sequence = new(0) },
		"E must come before D": func(e *example) {
			e.job.Items = slices.Insert(e.job.Items, 3, item("E", 1, 1, "s"))
			e.unplace("E", "not_found")
		},
		"E is neither placed nor":      func(e *example) { e.job.Items = append(e.job.Items, item("E", 1, 1, "")) },
		"D is not a piece of the job":  func(e *example) { e.job.Items = e.job.Items[:3] },
		"D appears twice":              func(e *example) { e.unplace("D", "not_found") },
		"which is not a reason":        func(e *example) { e.unplace("D", "bad luck") },
		"has no started or cut origin": func(e *example) { e.second.Placements[0].Remake = true },
		"follows a planned layout":     func(e *example) { e.second.State = domain.StatusCut },
		"the plan is for slitting":     func(e *example) { e.plan.Process = "slitting" },
		"1 breakages, but 0 remakes":   func(e *example) { e.job.Line, e.job.Items[0].Broken = "L", 1 },
	} {
		e := newExample()
		spoil(e)
		if err := e.check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWhatTheRulesAllowIsAccepted(t *testing.T) {
	for name, change := range map[string]func(*example){
		"the example":             func(*example) {},
		"touching a defect":       func(e *example) { e.job.Stock[0].Defects[0] = rect(30, 25, 20, 15) },
		"cutting through":         func(e *example) { e.job.Stock[0].Defects[0], e.job.Rules.CutThroughDefects = rect(69, 10, 2, 2), true },
		"stock in any order":      func(e *example) { e.second.Stock, e.job.Rules.StockOrder = "P3", "" },
		"equal sequences":         func(e *example) { e.job.Items[0].Sequence = new(2) },
		"a defect found too late": func(e *example) { e.job.Stock[0].Defects[0], e.first.State = rect(5, 5, 1, 1), domain.StatusStarted },
		"rules changed since a start": func(e *example) {
			e.job.Stock[0].Rules, e.first.State = new(e.job.Rules), domain.StatusCut
			e.job.Rules.Stages = 1
		},
	} {
		e := newExample()
		change(e)
		if err := e.check(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestFalseTotalsAreRefused(t *testing.T) {
	e := newExample()
	if err := e.check(); err != nil || e.plan.Totals.Waste != 6000-1200-500-1400 {
		t.Fatalf("the waste is %v: %v", e.plan.Totals.Waste, err)
	}
	e.plan.Totals.Waste--
	if err := Check(e.job, e.plan); err == nil || !strings.Contains(err.Error(), "totals.waste") {
		t.Errorf("got %v", err)
	}
}
