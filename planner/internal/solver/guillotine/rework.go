package guillotine

import (
	"context"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/beam"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Rework places every piece, and keeps as many old layouts as are worth their price. It returns no layouts if it cannot.
func Rework(ctx context.Context, p search.Rework, e search.Effort) search.Result {
	job, budget := model.New(p.Problem), e.Budget(ctx)
	if len(job.Pieces) == 0 || len(job.Supplies) == 0 {
		return search.Result{}
	}
	return search.Result{Layouts: beam.Rework(job, p, e, budget), Work: budget.Used()}
}
