package guillotine_test

import (
	"cmp"
	"encoding/json"
	"slices"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine"
	"github.com/cutplan/cutplan/planner/verify"
)

// problemOf asks for all the pieces of a job.
func problemOf(job domain.Job) search.Problem {
	p := search.Problem{Rules: job.Rules, Stock: job.Units()}
	for _, item := range job.Pieces() {
		p.Pieces = append(p.Pieces, search.Piece{ID: item.ID, Item: &item, Rank: *item.Sequence})
	}
	return p
}

// solve answers a problem made from a job, and has the verifier judge the answer.
func solve(t *testing.T, job domain.Job, p search.Problem, e search.Effort) (search.Result, domain.Totals) {
	t.Helper()
	e.Threads = max(e.Threads, 1)
	result := guillotine.Solve(t.Context(), p, e)
	return result, verified(t, job, result.Layouts)
}

func verified(t *testing.T, job domain.Job, layouts []domain.Layout) domain.Totals {
	t.Helper()
	placed := map[domain.PieceID]bool{}
	for _, l := range layouts {
		for _, p := range l.Placements {
			placed[p.Piece] = true
		}
	}
	pieces := job.Pieces()
	slices.SortStableFunc(pieces, func(a, b domain.Item) int { return cmp.Compare(*a.Sequence, *b.Sequence) })
	var unplaced []domain.Unplaced
	for _, piece := range pieces {
		if !placed[piece.ID] {
			unplaced = append(unplaced, domain.Unplaced{Piece: piece.ID, Reason: domain.ReasonNotFound})
		}
	}
	plan := domain.NewPlan(domain.Guillotine, layouts, unplaced)
	plan.Totals = job.Index().Totals(layouts, len(unplaced))
	if err := verify.Check(job, plan); err != nil {
		t.Fatalf("%v\njob: %s\nplan: %s", err, asJSON(job), asJSON(plan))
	}
	if n := len(layouts); n > 0 && len(layouts[n-1].Placements) == 0 {
		t.Fatalf("the last layout is empty\njob: %s", asJSON(job))
	}
	return plan.Totals
}

func asJSON[T domain.Job | domain.Plan](v T) []byte {
	text, _ := json.Marshal(v)
	return text
}
