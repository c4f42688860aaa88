package planner

import (
	"context"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// Task asks for a line's next plan. It holds all that is needed, so it can be
// solved far from the line's database.
type Task struct {
	domain.Situation
	Mode domain.Mode `json:"mode"`
	// Earlier holds the layouts of another plan, such as a result that events
	// overtook. They are repaired too, so that the work on them is not lost.
	Earlier []domain.Layout `json:"earlier,omitempty"`
	// Afresh makes a full run search from nothing, rather than from the old plan.
	Afresh bool `json:"afresh,omitzero"`
}

// Replan returns a verified plan for the task's job, with the frozen layouts
// as they were. It is the old plan if that needs no change. If ctx ends early,
// the best plan so far is returned.
func Replan(ctx context.Context, task Task, opts Options) (domain.Plan, error) {
	return methods[task.Job.Process].Replan(ctx, draft.Task(task), draft.NewBudget(draft.Options(opts), task.Job, time.Now()))
}

// Adopt makes a plan for the task out of one that was made for an earlier
// state of the line, with no solving. If the line's own plan is now the better
// one, that is returned. It fails with [domain.Conflict] if events have since
// contradicted one of the layouts or, if patient, brought work that the proposal
// does not serve; otherwise such pieces are unplaced, as not found.
func Adopt(task Task, proposal domain.Plan, patient bool) (domain.Plan, error) {
	return methods[task.Job.Process].Adopt(draft.Task(task), proposal, patient)
}

// Better reports whether one valid plan for a task is better than another, as a full run would judge.
func Better(task Task, plan, other domain.Plan) bool {
	return methods[task.Job.Process].Better(draft.Task(task), plan, other)
}
