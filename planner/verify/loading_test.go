package verify

import (
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

// newLoadExample is a valid load that is at every limit: B nests in A, and C stands turned behind them.
func newLoadExample() *example {
	crate := func(id domain.PieceID) domain.Item {
		return domain.Item{ID: id, Length: 1000 * one, Width: 500 * one, Height: 600 * one, Weight: domain.Given(50 * one), PileCode: "x", NestingHeight: 40 * one, MaxPile: 2}
	}
	at := func(id domain.PieceID, x, z domain.Length, angle float64) domain.Placement {
		return domain.Placement{Piece: id, Rect: domain.Rect{X: x * one}, Z: domain.Given(z * one), Angle: domain.Given(angle)}
	}
	e := &example{job: domain.Job{
		Process: domain.Loading, Items: []domain.Item{crate("A"), crate("B"), crate("C")},
		Stock: []domain.Stock{{ID: "V", Length: 1500 * one, Width: 1000 * one, Height: 1160 * one, MaxWeight: 150 * one, MaxPileWeight: 100 * one, MaxDensity: 200 * one}},
	}}
	e.plan.Layouts = []domain.Layout{{Stock: "V", Placements: []domain.Placement{at("A", 0, 0, 0), at("B", 0, 560, 0), at("C", 1000, 0, 90)}}}
	e.first = &e.plan.Layouts[0]
	return e
}

func TestEachBrokenRuleOfLoadingIsRefused(t *testing.T) {
	if err := newLoadExample().check(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*example){
		"B goes through the roof":  func(e *example) { e.job.Stock[0].Height-- },
		"C reaches past the floor": func(e *example) { e.job.Stock[0].Length-- },
		"over max_weight":          func(e *example) { e.job.Stock[0].MaxWeight-- },
		"over max_pile_weight":     func(e *example) { e.job.Stock[0].MaxPileWeight-- },
		"over max_density":         func(e *example) { e.job.Stock[0].MaxDensity-- },
		"max_pile of 1":            func(e *example) { e.job.Items[0].MaxPile = 1 },
		"share no pile_code":       func(e *example) { e.job.Items[1].PileCode = "y" },
		"is on A, but they share":  func(e *example) { e.job.Items[0].PileCode, e.job.Items[1].PileCode = "", "" },
		"but would rest at 600":    func(e *example) { e.job.Items[0].NestingHeight = 0 },
		"but would rest at 0":      func(e *example) { e.job.Items[1].Width-- },
		"C must stand lengthwise":  func(e *example) { e.job.Items[2].Orientation = domain.Lengthwise },
		"A must stand widthwise":   func(e *example) { e.job.Items[0].Orientation = domain.Widthwise },
		"not 0 or 90":              func(e *example) { e.first.Placements[2].Angle.Value = 270 },
		"piles of A and C overlap": func(e *example) { e.first.Placements[2].X-- },
		"nearer the front wall":    func(e *example) { p := e.first.Placements; p[1], p[2] = p[2], p[1] },
		"lists cuts or remnants":   func(e *example) { e.first.Remnants = []domain.Rect{rect(0, 500, 100, 100)} },
		"but at another angle": func(e *example) {
			e.job.Items[1].Length, e.job.Items[1].Width, e.first.Placements[1].Angle.Value = 500*one, 1000*one, 90
		},
	} {
		e := newLoadExample()
		spoil(e)
		if err := e.check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
