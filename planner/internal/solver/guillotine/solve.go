package guillotine

import (
	"context"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/exact"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Solve returns the best answer that it finds within the effort and the deadline of ctx.
func Solve(ctx context.Context, p search.Problem, e search.Effort) search.Result {
	whole := search.NewWhole(ctx, p, e)
	groups := beginAll(whole, e)
	whole.Report()
	takeTurns(whole, groups, max(e.Threads, 1))
	result := whole.Finish()
	if len(p.Start) > 0 && standingOf(p, p.Start).Compare(standingOf(p, result.Layouts)) < 0 {
		result.Layouts, result.Optimal = p.Start, false
	}
	return result
}

// standingOf works out the figures of layouts, which need not have come from this solver.
func standingOf(p search.Problem, layouts []job.Layout) search.Standing {
	tiers, count := p.Tiers()
	tierOf := make(map[job.PieceID]int, len(p.Pieces))
	for i, piece := range p.Pieces {
		tierOf[piece.ID] = tiers[i]
	}
	totals := job.Job{Process: job.Guillotine, Rules: p.Rules, Stock: p.Stock}.Index().Totals(layouts, 0)
	s := search.Standing{Placed: make([]float64, count), Cost: totals.Cost + totals.SawCost, Waste: totals.Waste}
	for _, l := range layouts {
		for _, placement := range l.Placements {
			s.Placed[tierOf[placement.Piece]] += placement.Area()
		}
	}
	return s
}

// Fits reports whether the piece could be cut from such a unit, defects and material aside.
func Fits(rules job.Rules, stock job.Stock, item job.Item) bool {
	if max(item.Width, item.Height) > max(stock.Width, stock.Height) || min(item.Width, item.Height) > min(stock.Width, stock.Height) {
		return false // too large under any rules
	}
	if fitsEasily(rules, stock, item.Width, item.Height) || item.MayTurn() && fitsEasily(rules, stock, item.Height, item.Width) {
		return true
	}
	stock.Defects, stock.Material, rules.MinRemnant = nil, item.Material, job.Size{}
	j := model.New(search.Problem{Rules: rules, Stock: []job.Stock{stock}, Pieces: []search.Piece{{Item: &item}}, Window: true})
	best, _ := exact.New(j).Improve(search.NewBudget(context.Background(), 0), j.Score(nil))
	return j.Complete(best)
}

// fitsEasily reports whether two stages free a piece from a sheet's corner, with no rule on strips or waste in the way.
func fitsEasily(r job.Rules, stock job.Stock, width, height job.Length) bool {
	spare := min(stock.Width-r.Trim.Left-r.Trim.Right-width, stock.Height-r.Trim.Bottom-r.Trim.Top-height)
	isStrip := min(width, height) >= max(r.MinStage1, r.MinStage2, r.MinWaste) && (r.MaxStage1 == 0 || max(width, height) <= r.MaxStage1)
	return r.Stages != 1 && isStrip && spare > r.MinWaste+r.Kerf
}
