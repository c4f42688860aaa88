package jobs

import (
	"context"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner"
)

// estimateTime leaves time to date a quote, within the two seconds that a person waits for one.
const estimateTime = 1500 * time.Millisecond

const maxEstimates = 8

// Estimate plans a job that is only asked about, such as a quote, and records nothing.
// Estimates that come together share the time, and past a few they take turns, so that they cannot starve the runs.
func (r *Runner) Estimate(ctx context.Context, job domain.Job) (domain.Plan, error) {
	select {
	case r.estimating <- struct{}{}:
		defer func() { <-r.estimating }()
	case <-ctx.Done():
		return domain.Plan{}, ctx.Err()
	}
	opts := r.config.options(estimateTime)
	if opts.Time > 0 && len(r.estimating) > 1 {
		opts.Threads = 1
	}
	return planner.Solve(ctx, job, opts)
}
