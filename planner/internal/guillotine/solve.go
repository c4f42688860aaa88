package guillotine

import (
	"context"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/guillotine/beam"
	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// Solve returns the best answer that it can find within the effort and the deadline of ctx.
func Solve(ctx context.Context, p search.Problem, e search.Effort) search.Result {
	if len(p.Pieces) == 0 {
		return search.Result{Optimal: true}
	}
	if _, ok := ctx.Deadline(); !ok && e.Work == 0 {
		e.Work = 10_000_000
	}
	job, budget := model.New(p), model.NewBudget(ctx, e.Work)
	start, _ := job.Patterns(p.Start)
	best, s := job.Score(start), beam.New(job, nil, e.Seed)
	o := beam.Options{Prices: make([]float64, len(job.Pieces)), Width: 1, RemnantsFirst: true}
	for i, piece := range job.Pieces {
		o.Prices[i] = piece.Area() * (0.04 + float64(job.Tiers-1-piece.Tier))
	}
	for {
		patterns, exhaustive := s.Run(budget, o)
		if a := job.Score(patterns); a.Better(best) {
			if best = a; e.Improved != nil {
				e.Improved(job.Layouts(patterns, true))
			}
		}
		if exhaustive || o.Paced || budget.Over() || p.Window && job.Complete(best) {
			return search.Result{Layouts: job.Layouts(best.Patterns, true), Work: budget.Used()}
		}
		if o.Width *= 8; budget.Spent() > 0.02 {
			o.Paced, o.Threads, budget = true, e.Threads, budget.Share(1)
		}
	}
}

// Fits reports whether the piece could be cut from such a unit, defects and material aside.
func Fits(rules domain.Rules, stock domain.Stock, item domain.Item) bool {
	stock.Defects, stock.Material = nil, item.Material
	job := model.New(search.Problem{Rules: rules, Stock: []domain.Stock{stock}, Pieces: []search.Piece{{Item: item}}})
	patterns, _ := beam.New(job, nil, 0).Run(model.NewBudget(context.Background(), 0), beam.Options{Width: 1, Prices: []float64{0}})
	return len(patterns) > 0
}
