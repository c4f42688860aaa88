package guillotine_test

import (
	"fmt"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/strips"
)

// sizes returns a job of many sizes on like sheets, under any rules.
func (d dice) sizes() domain.Job {
	const size = 1000
	job := domain.Job{Process: domain.Guillotine, Rules: d.rules(size / 2)}
	job.Rules.MaxStage1 *= 2
	job.Stock = []domain.Stock{{ID: "s", Width: d.length(size, 2*size), Height: d.length(size, size), Unlimited: true}}
	for i := range 30 + d.IntN(60) {
		job.Items = append(job.Items, domain.Item{
			ID: domain.PieceID(fmt.Sprint("i", i)), Width: d.length(size/5, size/2), Height: 10 * d.length(size/50, size/20),
			Quantity: domain.Count(oneOf(d, 1, 1, 4)), Rotate: new(!d.oneIn(4)),
		})
	}
	return job
}

// book returns a job of so many materials, each with half as many pieces again as the one before.
func (d dice) book(materials int) domain.Job {
	job := domain.Job{Process: domain.Guillotine, Rules: domain.Rules{Stages: 3}}
	for m, pieces := 0, 10; m < materials; m, pieces = m+1, pieces*3/2 {
		part := d.panels(pieces)
		part.Stock[0].ID, part.Stock[0].Material = domain.StockID(fmt.Sprint("s", m)), fmt.Sprint(m)
		for _, item := range part.Items {
			item.ID, item.Material = domain.PieceID(fmt.Sprint(item.ID, "-", m)), fmt.Sprint(m)
			job.Items = append(job.Items, item)
		}
		job.Stock = append(job.Stock, part.Stock...)
	}
	return job
}

func TestAPassOfStripsPlacesEveryPieceUnderAnyRulesThatSuit(t *testing.T) {
	t.Parallel()
	suited := 0
	for seed := range 150 {
		job := newDice(seed).sizes()
		j := model.New(problemOf(job))
		sheet := j.Supplies[0].Sheets[0]
		if !strips.Suits(j, sheet) {
			continue
		}
		suited++
		s := strips.New(j, sheet, uint64(seed))
		patterns := s.Patterns(s.Run(search.NewBudget(t.Context(), 0), nil, true))
		if totals := verified(t, job, j.Layouts(j.Arrange(patterns))); totals.Unplaced > 0 {
			t.Errorf("seed %d: %d pieces are left out under %+v", seed, totals.Unplaced, job.Rules)
		}
	}
	if suited < 100 {
		t.Errorf("strips suited only %d jobs", suited)
	}
}

func TestPassesOfStripsLearnFromEachOther(t *testing.T) {
	t.Parallel()
	job := newDice(1).panels(600)
	job.Rules.Stages, job.Stock[0].Height = 3, shoptest.MM(1100) // few pieces to a sheet, so that some are awkward
	j := model.New(problemOf(job))
	s, budget := strips.New(j, j.Supplies[0].Sheets[0], 1), search.NewBudget(t.Context(), 0)
	first := s.Run(budget, nil, true).Length
	shortest := first
	for range 20 {
		shortest = min(shortest, s.Run(budget, nil, true).Length)
	}
	if shortest > 0.9975*first {
		t.Errorf("the first pass took %.2f sheets, and the best of twenty more %.2f", first, shortest)
	}
}

func TestABookOfManyMaterialsComesNearItsBoundSoon(t *testing.T) {
	t.Parallel()
	job := newDice(1).book(11)
	for _, threads := range []int{1, 2, 5} {
		var last []domain.Layout
		e := search.Effort{Work: 1_000_000, Threads: threads, Improved: func(layouts []domain.Layout) { last = layouts }}
		result, totals := solve(t, job, problemOf(job), e)
		if totals.Unplaced > 0 || totals.Cost > 1.04*result.LowerBound {
			t.Errorf("%d threads: %d pieces are left out, and the cost is %.3f of its bound", threads, totals.Unplaced, totals.Cost/result.LowerBound)
		}
		if result.Work > e.Work*3/2 { // a pass that has begun is finished
			t.Errorf("%d threads did %d steps of %d", threads, result.Work, e.Work)
		}
		if len(last) != len(result.Layouts) {
			t.Errorf("%d threads: the last report had %d layouts, and the result has %d", threads, len(last), len(result.Layouts))
		}
		if again, _ := solve(t, job, problemOf(job), e); !same(result.Layouts, again.Layouts) {
			t.Errorf("two results on %d threads differ", threads)
		}
	}
}
