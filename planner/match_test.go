package planner

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/verify"
)

// group returns matched items, row by row, with ids such as "g21" for row 2 and column 1.
func group(name string, widths, heights []int) (items []domain.Item) {
	for row, height := range heights {
		for column, width := range widths {
			it := shoptest.Item(domain.PieceID(fmt.Sprint(name, 10*row+column+11)), width, height)
			it.Match = &domain.Match{Group: name, Row: domain.Count(row + 1), Column: domain.Count(column + 1)}
			items = append(items, it)
		}
	}
	return items
}

func frontsJob() domain.Job {
	return domain.Job{
		Process: domain.Guillotine, Rules: domain.Rules{Stages: 1, Kerf: shoptest.MM(4), FirstCut: domain.Vertical},
		Stock: []domain.Stock{sheet("S", 1000, 608)}, Items: group("g", []int{500}, []int{300, 200, 100}),
	}
}

func TestABlockLiesInItsOrderWhateverTheStages(t *testing.T) {
	job, rect := frontsJob(), shoptest.Rect
	places := func(plan domain.Plan) (list []domain.Placement) { return plan.Layouts[0].Placements }
	want := []domain.Placement{{Piece: "g11", Rect: rect(0, 0, 500, 300)}, {Piece: "g21", Rect: rect(0, 304, 500, 200)}, {Piece: "g31", Rect: rect(0, 508, 500, 100)}}
	if got := places(solve(t, job)); !slices.Equal(got, want) {
		t.Errorf("upright: %v", got)
	}
	job.Stock[0].Height = shoptest.MM(500)
	want = []domain.Placement{{Piece: "g31", Rect: rect(0, 0, 100, 500)}, {Piece: "g21", Rect: rect(104, 0, 200, 500)}, {Piece: "g11", Rect: rect(308, 0, 300, 500)}}
	if got := places(solve(t, job)); !slices.Equal(got, want) {
		t.Errorf("turned: %v", got)
	}
	job.Items[1].Rotate = new(false)
	if left := solve(t, job).Unplaced; len(left) != 3 || left[2].Reason != domain.ReasonTooLarge || !strings.Contains(left[2].Detail, `group "g": 500 x 608 fits no stock`) {
		t.Errorf("with one piece that may not turn: %v", left)
	}
}

func TestAGroupThatCannotBeABlockIsRefusedByName(t *testing.T) {
	for want, spoil := range map[string]func(items []domain.Item){
		"does not fill its grid: row 3, column 1": func(items []domain.Item) { items[2].Match.Row = 4 },
		"does not fill its grid: row 1, column 2": func(items []domain.Item) { items[2].Match.Column = 2 },
		"has both g11 and g21 in row 1":           func(items []domain.Item) { items[1].Match.Row = 0 },
		"has g11 and g31 in one column":           func(items []domain.Item) { items[2].Edges.Left.Allowance = -domain.One },
		"needs one material":                      func(items []domain.Item) { items[1].Material = "oak" },
		"needs one quantity":                      func(items []domain.Item) { items[1].Quantity = 2 },
		"needs one stack":                         func(items []domain.Item) { items[1].Stack = "s" },
		"comes off as one block":                  func(items []domain.Item) { inStack("s", items...)[0].Sequence = new(9) },
	} {
		job := frontsJob()
		spoil(job.Items)
		if _, err := Solve(t.Context(), job, quick); domain.CodeOf(err) != domain.Invalid || !strings.Contains(err.Error(), `group "g" `+want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheVerifierHoldsABlockTogether(t *testing.T) {
	for want, spoil := range map[string]func(job *domain.Job, l *domain.Layout){
		"does not lie as one block": func(job *domain.Job, _ *domain.Layout) { job.Items[0].Match.Row, job.Items[1].Match.Row = 2, 1 },
		"only 2 of its 3 pieces":    func(_ *domain.Job, l *domain.Layout) { l.Placements = l.Placements[:2] },
		`"g" covers the defect`: func(job *domain.Job, _ *domain.Layout) {
			job.Stock[0].Defects = []domain.Rect{shoptest.Rect(9, 301, 1, 1)}
		},
		"but there are only 1": func(job *domain.Job, _ *domain.Layout) { job.Items[2].Match = nil },
	} {
		job := frontsJob()
		plan := solve(t, job)
		spoil(&job, &plan.Layouts[0])
		if err := verify.Check(job, plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Solve verifies its plan, so this holds the cuts inside blocks to every rule on strips, stacks and open pieces.
func TestRandomBlocksAreAllPlaced(t *testing.T) {
	mm := shoptest.MM
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 0))
		job := domain.Job{Process: domain.Rectangles, Rules: domain.Rules{Gap: mm(r.IntN(9))}, Stock: []domain.Stock{sheet("S", 2800, 2070)}}
		if seed%4 > 0 {
			job.Process, job.Rules = domain.Guillotine, domain.Rules{
				Kerf: mm(r.IntN(4)), Stages: 2 + r.IntN(2), TrimCut: r.IntN(2) == 0, MinStage1: mm(100 * r.IntN(2)), MinStage2: mm(100 * r.IntN(2)),
			}
		}
		job.Stock[0].Unlimited, job.Rules.MaxOpenPieces = true, domain.Count(20*r.IntN(2))
		for g := range 6 {
			quantity := domain.Count(1 + r.IntN(3))
			for _, it := range group(fmt.Sprint("g", g, "-"), []int{596, 80, 396}[:1+r.IntN(3)], []int{355, 60, 180}[:1+r.IntN(3)]) {
				if it.Order, it.Quantity = domain.OrderID(fmt.Sprint(g/2)), quantity; seed%3 == 0 {
					it.Stack, it.Sequence = "s", &g
				}
				job.Items = append(job.Items, it)
			}
		}
		if plan, err := Solve(t.Context(), job, Options{Work: 3000, Threads: 1}); err != nil || len(plan.Unplaced) > 0 {
			t.Fatalf("seed %d: %v, %v", seed, err, plan.Unplaced)
		}
	}
}
