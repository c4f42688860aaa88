package verify

import (
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

// newCoilExample is a valid plan of one coil: a level of A, A and B, and then one of B.
func newCoilExample() *example {
	strip := func(id domain.PieceID, width domain.Length, area float64) domain.Item {
		return domain.Item{ID: id, Width: width * one, MinLength: 40 * one, MaxLength: 60 * one, MinArea: area, MaxArea: area + 100}
	}
	e := &example{job: domain.Job{
		Process: domain.Slitting, Today: "2027-01-01", Rules: domain.Rules{MaxPartitions: 3},
		Stock: []domain.Stock{{ID: "C", Width: 40 * one, Length: 100 * one, Available: "2027-02-01"}},
		Items: []domain.Item{strip("A", 10, 1000), strip("B", 20, 1800)},
	}}
	e.plan.Layouts = []domain.Layout{{Stock: "C", Placements: []domain.Placement{
		{Piece: "A~1", Rect: rect(0, 0, 10, 50)}, {Piece: "A~2", Rect: rect(10, 0, 10, 50)}, {Piece: "B~1", Rect: rect(20, 0, 20, 50)},
		{Piece: "B~2", Rect: rect(0, 50, 20, 40)},
	}}}
	e.first = &e.plan.Layouts[0]
	return e
}

func TestEachBrokenRuleOfSlittingIsRefused(t *testing.T) {
	if err := newCoilExample().check(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*example){
		"is slit 10 wide":               func(e *example) { e.job.Items[0].Width++ },
		"outside its range of 41":       func(e *example) { e.job.Items[1].MinLength += one },
		"B~2 leaves the coil":           func(e *example) { e.job.Stock[0].Length = 89 * one },
		"B~1 leaves the coil":           func(e *example) { e.job.Stock[0].Width-- },
		"needs treatment":               func(e *example) { e.job.Items[1].Treatment = "zinc" },
		"but not its length":            func(e *example) { e.first.Placements[0].Height = 49 * one },
		"A~2 overlaps A~1":              func(e *example) { e.first.Placements[1].X-- },
		"B~2 overlaps B~1":              func(e *example) { e.first.Placements[3].Y-- },
		"more than max_partitions":      func(e *example) { e.job.Rules.MaxPartitions = 2 },
		"A gets an area of 1000":        func(e *example) { e.job.Items[0].MinArea = 1000.001 },
		"B gets an area of 1800":        func(e *example) { e.job.Items[1].MinArea, e.job.Items[1].MaxArea = 1, 1799.999 },
		"A~1 appears twice":             func(e *example) { e.first.Placements[1].Piece = "A~1" },
		"though its item is unplaced":   func(e *example) { e.unplace("A", domain.ReasonOutOfStock) },
		"the cuts do not free A~1":      func(e *example) { e.first.Cuts = []domain.Cut{cut(1, 0, 50, 40, 50)} },
		"leaves no remnant":             func(e *example) { e.first.Remnants = []domain.Rect{rect(0, 90, 40, 10)} },
		"Z~1 is not a piece of the job": func(e *example) { e.first.Placements[0].Piece = "Z~1" },
		"it holds no piece": func(e *example) {
			e.job.Line, e.job.Stock[0].Rules = "L", &domain.Rules{StockOrder: domain.Fixed}
			e.first.State, e.first.Placements = domain.StatusCut, nil
		},
	} {
		e := newCoilExample()
		spoil(e)
		if err := e.check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
