package planner

import (
	"context"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/edit"
)

// Edit returns a verified plan that carries out an edit, with the edited layout pinned and the rest repaired.
// The edit must be one that [domain.State.MayEdit] accepts. A [domain.Conflict] says why it cannot be done.
func Edit(ctx context.Context, now domain.Situation, e domain.Edit, opts Options) (domain.Plan, error) {
	m, ok := methods[now.Job.Process].(editor)
	if !ok {
		return domain.Plan{}, domain.Errorf(domain.Conflict, "only the plan of a line that cuts sheets can be edited by hand")
	}
	return m.Edit(ctx, draft.Task{Situation: now, Mode: domain.Repair}, e, draft.NewBudget(draft.Options(opts), now.Job, time.Now()))
}

// editor is a method whose plans can be edited by hand.
type editor interface {
	Edit(context.Context, draft.Task, domain.Edit, draft.Budget) (domain.Plan, error)
}

func (m byPiece) Edit(ctx context.Context, task draft.Task, e domain.Edit, b draft.Budget) (domain.Plan, error) {
	r := draft.NewReplanning(draft.Process(m), task)
	r.Budget = b
	return edit.Apply(ctx, r, e)
}
