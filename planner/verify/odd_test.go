package verify

import (
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
)

func TestEachBrokenRuleOfOddStockIsRefused(t *testing.T) {
	// The sheet of the wedges has lost its top right corner, and what they leave of it is a remnant.
	newOdd := func() *example {
		e := newWedges(domain.Nesting)
		e.job.Rules.OddRemnants, e.job.Rules.MinRemnant = true, domain.Size{10 * one, 40 * one}
		e.job.Stock[0] = domain.Stock{ID: "S", Outline: []domain.Point{{0, 0}, {100 * one, 0}, {40 * one, 30 * one}, {0, 30 * one}}}
		e.first.Shapes = []job.Shape{{Outline: []domain.Point{{40 * one, 0}, {100 * one, 0}, {40 * one, 30 * one}}}}
		return e
	}
	if err := newOdd().check(); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		want  string
		spoil func(*example)
	}{
		{"B reaches past", func(e *example) { e.job.Stock[0].Outline[3][1] -= one / 100 }},
		{"A reaches past", func(e *example) {
			e.job.Stock[0].Holes = [][]domain.Point{{{one, one}, {2 * one, one}, {one, 2 * one}}}
		}},
		{"is not a part of the unit", func(e *example) { e.first.Shapes = nil }},
		{"is not a part of the unit", func(e *example) {
			e.job.Stock[0].Holes = [][]domain.Point{{{50 * one, one}, {51 * one, one}, {50 * one, 2 * one}}}
		}},
		{"needs the rule odd_remnants", func(e *example) { e.job.Rules.OddRemnants = false }},
		{"holds no rectangle", func(e *example) { e.job.Rules.MinRemnant[0] = 11 * one }},
		{"not within its box", func(e *example) { e.first.Shapes[0].Outline[0][0] -= one }},
		{"faulty outline", func(e *example) { e.first.Shapes[0].Outline = e.first.Shapes[0].Outline[1:] }},
		{"B covers the remnant", func(e *example) {
			e.first.Remnants[0], e.first.Shapes[0].Outline[0][0] = rect(30, 0, 70, 30), 30*one
			e.first.Placements = e.first.Placements[1:]
		}},
		{"overlaps the remnant", func(e *example) {
			e.first.Remnants, e.first.Shapes = append(e.first.Remnants, e.first.Remnants...), append(e.first.Shapes, e.first.Shapes...)
		}},
	} {
		e := newOdd()
		c.spoil(e)
		if err := e.check(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
