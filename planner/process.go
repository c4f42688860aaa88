package planner

import (
	"context"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/build"
	"github.com/cutplan/cutplan/planner/internal/build/byarea"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/repair"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine"
	"github.com/cutplan/cutplan/planner/internal/solver/loading"
	"github.com/cutplan/cutplan/planner/internal/solver/nesting"
	"github.com/cutplan/cutplan/planner/internal/solver/rectangles"
	"github.com/cutplan/cutplan/planner/internal/solver/shaped"
)

// method is a way to plan. Its functions are those that [Solve], [Replan], [Adopt] and [Better] describe.
type method interface {
	Solve(context.Context, domain.Job, draft.Budget) (domain.Plan, error)
	Replan(context.Context, draft.Task, draft.Budget) (domain.Plan, error)
	Adopt(task draft.Task, proposal domain.Plan, patient bool) (domain.Plan, error)
	Better(task draft.Task, plan, other domain.Plan) bool
	// Unplanned gives each piece the reason that it would have in a plan with no layouts.
	Unplanned(domain.Job) []domain.Unplaced
}

var methods = map[domain.Process]method{
	domain.Guillotine: byPiece{
		Search: guillotine.Solve, Fits: guillotine.Fits, Misfit: sheetMisfit,
		Size: flatSize, Bulk: rectangleArea, Room: domain.Stock.Area, Yield: 0.96, Rework: guillotine.Rework, CutsBooks: true, InStages: true,
	},
	domain.Slitting: byarea.Method{},
	domain.Rectangles: withFit{byPiece{
		Search: rectangles.Solve, Fits: rectangles.Fits, Misfit: sheetMisfit,
		Size: flatSize, Bulk: rectangleArea, Room: domain.Stock.Area, Yield: 0.95,
	}},
	domain.Nesting: byPiece{
		Search: nesting.Solve, Fits: outline.Fits, Misfit: outline.Misfit,
		Size: flatSize, Bulk: outline.Area, Room: outline.Room, Yield: 0.8,
	},
	domain.Shaped: byPiece{
		Search: shaped.Solve, Fits: shaped.Fits, Misfit: shaped.Misfit,
		Size: flatSize, Bulk: outline.Area, Room: domain.Stock.Area, Yield: 0.85,
	},
	domain.Loading: byPiece{
		Search: loading.Solve, Fits: loading.Fits, Misfit: loading.Misfit,
		Size: loading.Size, Bulk: loading.Bulk, Room: loading.Room, Yield: 0.7, Settle: loading.Settle,
	},
}

// byPiece plans for items that are counted in pieces, with the solver of one process.
type byPiece draft.Process

func (m byPiece) Solve(ctx context.Context, job domain.Job, b draft.Budget) (domain.Plan, error) {
	p := draft.NewPlanning(draft.Process(m), job)
	p.Budget = b
	return build.FirstPlan(ctx, p.AsFullRun()).Conclude(ctx)
}

func (m byPiece) Replan(ctx context.Context, task draft.Task, b draft.Budget) (domain.Plan, error) {
	r := draft.NewReplanning(draft.Process(m), task)
	r.Budget = b
	if task.Mode == domain.Repair {
		return repair.Run(ctx, r).Conclude(ctx)
	}
	return build.Replan(ctx, r, repair.Old, repair.Earlier).Conclude(ctx)
}

func (m byPiece) Adopt(task draft.Task, proposal domain.Plan, patient bool) (domain.Plan, error) {
	return draft.NewReplanning(draft.Process(m), task).Adopt(proposal, patient)
}

func (m byPiece) Better(task draft.Task, plan, other domain.Plan) bool {
	task.Mode = domain.Full
	r := draft.NewReplanning(draft.Process(m), task)
	return r.ScoreOf(r.Folded(draft.Planned(plan.Layouts))).Compare(r.ScoreOf(r.Folded(draft.Planned(other.Layouts)))) < 0
}

func (m byPiece) Unplanned(job domain.Job) []domain.Unplaced {
	return draft.NewPlanning(draft.Process(m), job).Draft(nil).Unplaced()
}
