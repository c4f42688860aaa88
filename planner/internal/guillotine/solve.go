package guillotine

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/guillotine/exact"
	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// Solve returns the best answer that it finds within the effort and the deadline of ctx.
func Solve(ctx context.Context, p search.Problem, e search.Effort) search.Result {
	if _, timed := ctx.Deadline(); !timed && e.Work <= 0 {
		e.Work = defaultWork
	}
	budget := search.NewBudget(ctx, e.Work)
	var groups []*group
	report := func() {
		if e.Improved != nil {
			e.Improved(layoutsOf(groups))
		}
	}
	for _, part := range p.Split() {
		g := newGroup(part, e)
		g.begin(budget)
		groups = append(groups, g)
	}
	report()

	// Small groups go first, since they often leave time over for the rest.
	left := len(p.Pieces)
	for _, g := range slices.SortedStableFunc(slices.Values(groups), func(a, b *group) int { return len(a.job.Pieces) - len(b.job.Pieces) }) {
		g.improved = report
		g.improve(budget.Share(float64(len(g.job.Pieces)) / float64(left)))
		left -= len(g.job.Pieces)
	}

	result := search.Result{Layouts: layoutsOf(groups), Work: budget.Used()}
	// Only one group can leave the residual, and no proof allows for that.
	result.Optimal = len(groups) <= 1 || p.Window || p.Rules.MinRemnant != domain.Size{}
	for _, g := range groups {
		result.Optimal = result.Optimal && g.optimal
		result.LowerBound += g.bound
	}
	if len(p.Start) > 0 && scoreOf(p, p.Start).Better(scoreOf(p, result.Layouts)) {
		result.Layouts, result.Optimal = p.Start, false
	}
	return result
}

// layoutsOf joins the answers of the groups. The one with the largest residual goes last.
func layoutsOf(groups []*group) []domain.Layout {
	var last *group
	for _, g := range groups {
		if len(g.best.Patterns) > 0 && (last == nil || g.residual() >= last.residual()) {
			last = g
		}
	}
	var layouts []domain.Layout
	for _, g := range groups {
		if g != last {
			layouts = append(layouts, g.job.Layouts(g.best.Patterns, false)...)
		}
	}
	if last != nil {
		layouts = append(layouts, last.job.Layouts(last.best.Patterns, true)...)
	}
	return layouts
}

// scoreOf works out the figures of layouts as they stand, whoever made them.
func scoreOf(p search.Problem, layouts []domain.Layout) model.Answer {
	var priorities []int
	priority := make(map[domain.PieceID]int, len(p.Pieces))
	for _, piece := range p.Pieces {
		priority[piece.ID], priorities = -piece.Priority, append(priorities, -piece.Priority)
	}
	slices.Sort(priorities)
	priorities = slices.Compact(priorities)

	totals := domain.Job{Stock: p.Stock}.Index().Totals(layouts, 0)
	a := model.Answer{Placed: make([]float64, len(priorities)), Cost: totals.Cost, Waste: totals.Waste}
	for _, l := range layouts {
		for _, placement := range l.Placements {
			tier, _ := slices.BinarySearch(priorities, priority[placement.Piece])
			a.Placed[tier] += placement.Area()
		}
	}
	return a
}

// Fits reports whether the piece could be cut from such a unit, defects and material aside.
func Fits(rules domain.Rules, stock domain.Stock, item domain.Item) bool {
	stock.Defects, stock.Material, rules.MinRemnant = nil, item.Material, domain.Size{}
	job := model.New(search.Problem{Rules: rules, Stock: []domain.Stock{stock}, Pieces: []search.Piece{{Item: item}}, Window: true})
	best, _ := exact.New(job).Improve(search.NewBudget(context.Background(), 0), job.Score(nil))
	return job.Complete(best)
}
