package verify

import (
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

// newFreeExample is a valid answer of yes: B lies just the gap to the right of A, and both touch the trim.
func newFreeExample() *example {
	e := &example{job: domain.Job{
		Process: domain.Rectangles, Rules: domain.Rules{Objective: domain.Fit, Gap: 2 * one, Trim: domain.Trim{Left: one, Top: one}},
		Stock: []domain.Stock{{ID: "S", Width: 100 * one, Height: 31 * one, Defects: []domain.Rect{rect(21, 0, 2, 31)}}},
		Items: []domain.Item{{ID: "A", Width: 20 * one, Height: 30 * one}, {ID: "B", Width: 30 * one, Height: 10 * one}},
	}}
	e.plan.Answer, e.plan.Layouts = domain.AnswerYes, []domain.Layout{{
		Stock: "S", Placements: []domain.Placement{{Piece: "A", Rect: rect(1, 0, 20, 30)}, {Piece: "B", Rect: rect(23, 0, 10, 30)}},
		Remnants: []domain.Rect{rect(35, 0, 65, 30)},
	}}
	e.first = &e.plan.Layouts[0]
	return e
}

func TestEachBrokenRuleOfFreeRectanglesIsRefused(t *testing.T) {
	if err := newFreeExample().check(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*example){
		"less than the gap apart":    func(e *example) { e.job.Rules.Gap++ },
		"A overlaps B":               func(e *example) { e.job.Stock[0].Defects, e.first.Placements[1].X = nil, 20*one },
		"A reaches past":             func(e *example) { e.first.Placements[0].X-- },
		"B reaches past":             func(e *example) { e.first.Placements[1].Y++ },
		"B covers the defect":        func(e *example) { e.job.Stock[0].Defects[0].Width++ },
		"against its grain":          func(e *example) { e.job.Items[1].Rotate = new(false) },
		"B overlaps the remnant":     func(e *example) { e.first.Remnants[0].X = 32 * one },
		"is not a part of the sheet": func(e *example) { e.first.Remnants[0].Width++ },
		"under min_remnant":          func(e *example) { e.job.Rules.MinRemnant = domain.Size{31 * one, 31 * one} },
		"lists cuts":                 func(e *example) { e.first.Cuts = []domain.Cut{cut(1, 35, 0, 35, 31)} },
		"the answer is no, but 0":    func(e *example) { e.plan.Answer = domain.AnswerNo },
		"must be yes, no or unknown": func(e *example) { e.plan.Answer = "" },
		"the job's objective is not": func(e *example) { e.job.Rules.Objective = domain.Fill },
		"the answer is yes, but 1": func(e *example) {
			e.first.Placements = e.first.Placements[:1]
			e.unplace("B", domain.ReasonNotFound)
		},
	} {
		e := newFreeExample()
		spoil(e)
		if err := e.check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
