// Package planner turns jobs into verified plans, and repairs the plans of lines.
//
// A solver answers only plain problems: these pieces, on this stock. Urgency,
// frozen layouts and the price of a change are dealt with in the same way for
// every process. Nothing is returned until package verify has accepted it.
package planner

import (
	"context"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// Options bound and steer planning. The zero value plans for five seconds on all cores.
type Options struct {
	// Time bounds the whole call, except that a first plan is always finished.
	Time time.Duration
	// Work bounds the steps of the search, of which a core takes some millions
	// a second. With no Time, the same Work, Seed and Threads give the same plan.
	Work    int64
	Seed    uint64
	Threads int
	// Progress, if set, is given the figures of each better plan.
	Progress func(domain.Totals)
}

// Solve plans a job. Pieces that cannot be placed are listed in the plan, and
// are no error. If ctx ends early, the best plan so far is returned.
func Solve(ctx context.Context, job domain.Job, opts Options) (domain.Plan, error) {
	started := time.Now()
	if job.Rules.Bars {
		job = job.AsBars()
	}
	if err := job.Validate(); err != nil {
		return domain.Plan{}, err
	}
	return methods[job.Process].Solve(ctx, job, draft.NewBudget(draft.Options(opts), job, started))
}
