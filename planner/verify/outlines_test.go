package verify

import (
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

// newWedges is a valid plan in which two wedges make up the left 40 of a sheet of 100 x 30. B is turned.
func newWedges(process domain.Process) *example {
	wedge := []domain.Point{{0, 0}, {40 * one, 0}, {0, 30 * one}}
	e := &example{job: domain.Job{
		Process: process, Stock: []domain.Stock{{ID: "S", Width: 100 * one, Height: 30 * one}},
		Items: []domain.Item{{ID: "A", Outline: wedge}, {ID: "B", Outline: wedge, Angles: []float64{0, -180}}},
	}}
	e.plan.Layouts = []domain.Layout{{
		Stock: "S", Remnants: []domain.Rect{rect(40, 0, 60, 30)},
		Placements: []domain.Placement{{Piece: "A"}, {Piece: "B", Rect: rect(40, 30, 0, 0), Angle: domain.Given(180.0)}},
	}}
	if e.first = &e.plan.Layouts[0]; process == domain.Shaped {
		e.first.Cuts = []domain.Cut{cut(1, 40, 0, 40, 30), cut(2, 40, 0, 0, 30)}
	}
	return e
}

func TestEachBrokenRuleOfOutlinesIsRefused(t *testing.T) {
	type spoiler struct {
		want  string
		spoil func(*example)
	}
	both := []spoiler{
		{"overlaps", func(e *example) { e.first.Remnants, e.first.Placements[0].X = nil, one/1000 }},
		{"A reaches past", func(e *example) { e.first.Placements[0].Y -= one / 1000 }},
		{"A reaches past", func(e *example) { e.job.Rules.Trim.Left = one }},
		{"B may not lie at an angle of 180", func(e *example) { e.job.Items[1].Angles = []float64{0, 90} }},
		{"A may not be mirrored", func(e *example) { e.first.Placements[0].Mirrored = domain.Given(true) }},
		{"A covers the defect", func(e *example) { e.job.Stock[0].Defects = []domain.Rect{rect(5, 5, 1, 1)} }},
		{"covers the remnant", func(e *example) { e.first.Remnants[0].X -= one }},
	}
	for process, own := range map[domain.Process][]spoiler{
		domain.Nesting: {
			{"less than the gap apart", func(e *example) { e.job.Rules.Gap = one }},
			{"lists cuts", func(e *example) { e.first.Cuts = []domain.Cut{cut(1, 40, 0, 40, 30)} }},
		},
		domain.Shaped: {
			{"do not free A", func(e *example) { e.first.Cuts = e.first.Cuts[:1] }},
			{"do not free B", func(e *example) { e.first.Cuts[1] = cut(2, 0, 30, 40, 0) }},
			{"do not free A", func(e *example) { e.first.Cuts[1] = cut(2, 39, 0, 0, 30) }},
			{"cut 2 does not run from edge to edge", func(e *example) { e.first.Cuts[1] = cut(2, 40, 0, 20, 15) }},
			{"cut 2 does not run from edge to edge", func(e *example) { e.first.Cuts[1].Stage = 3 }},
		},
	} {
		if err := newWedges(process).check(); err != nil {
			t.Fatal(err)
		}
		for _, c := range append(own, both...) {
			e := newWedges(process)
			c.spoil(e)
			if err := e.check(); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got %v, want %q", process, err, c.want)
			}
		}
	}
}
