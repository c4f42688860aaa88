// Package planner turns jobs into verified plans, and repairs the plans of lines.
//
// A solver answers only plain problems: these pieces, on this stock. Urgency,
// frozen layouts and the price of a change are dealt with in the same way for
// every process. Nothing is returned until package verify has accepted it.
package planner

import (
	"context"
	"slices"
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
	// Yield keeps the search from holding up other threads, such as those of a server.
	Yield bool
}

// Solve plans a job. Pieces that cannot be placed are listed in the plan, and
// are no error. If ctx ends early, the best plan so far is returned.
func Solve(ctx context.Context, job domain.Job, opts Options) (domain.Plan, error) {
	started := time.Now()
	if job.Rules.Bars || slices.ContainsFunc(job.Stock, domain.Stock.IsOdd) {
		job = job.AsBars()
	}
	if err := job.Validate(); err != nil {
		return domain.Plan{}, err
	}
	return methods[job.Process].Solve(ctx, job, draft.NewBudget(draft.Options(opts), job, started))
}

// Misfits returns, with no search, the items of a valid job that are too large for all its stock of their material.
func Misfits(job domain.Job) []domain.Unplaced {
	job.Items = slices.Clone(job.Items)
	for i := range job.Items {
		job.Items[i].Quantity = 0
	}
	return slices.DeleteFunc(methods[job.Process].Unplanned(job), func(u domain.Unplaced) bool { return u.Reason != domain.ReasonTooLarge })
}
