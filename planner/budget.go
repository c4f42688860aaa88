package planner

import (
	"context"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// The time kept back from the solvers, for building and verifying the plan.
const (
	reserveFixed    = 3 * time.Millisecond
	reservePerPiece = 10 * time.Microsecond
)

// budget is the time and the work that planning has left.
type budget struct {
	Options
	deadline time.Time // zero: none
	work     int64     // counts only if Options.Work is set
}

func newBudget(opts Options, started time.Time, job domain.Job) budget {
	b := budget{Options: opts.withDefaults(), work: opts.Work}
	if b.Time > 0 {
		b.deadline = started.Add(b.Time - reserveFixed - time.Duration(job.Size())*reservePerPiece)
	}
	return b
}

// within runs step with only a share of what is left. What it does not spend is kept.
func (b *budget) within(share float64, step func()) {
	deadline, held := b.deadline, int64(float64(b.work)*(1-share))
	if !deadline.IsZero() {
		b.deadline = time.Now().Add(time.Duration(float64(time.Until(deadline)) * share))
	}
	b.work -= held
	step()
	b.deadline, b.work = deadline, b.work+held
}

// spent reports whether only work that the plan cannot do without should go on.
func (b *budget) spent(ctx context.Context) bool {
	return ctx.Err() != nil || b.Work > 0 && b.work <= 0 || !b.deadline.IsZero() && time.Now().After(b.deadline)
}

// spend gives a search a share of what is left, as a deadline and an amount of work, which is 0 if unbounded.
// The search returns the work that it did.
func (b *budget) spend(ctx context.Context, share float64, search func(context.Context, int64) int64) {
	b.within(share, func() {
		if !b.deadline.IsZero() {
			var cancel context.CancelFunc
			ctx, cancel = context.WithDeadline(ctx, b.deadline)
			defer cancel()
		}
		var work int64
		if b.Work > 0 {
			work = max(b.work, 1)
		}
		b.work -= search(ctx, work)
	})
}

// solve gives the solver a share of what is left.
func (p *planning) solve(ctx context.Context, share float64, problem search.Problem, effort search.Effort) (result search.Result) {
	if len(problem.Pieces) == 0 || len(problem.Stock) == 0 {
		return search.Result{Optimal: true}
	}
	p.budget.spend(ctx, share, func(ctx context.Context, work int64) int64 {
		problem.Rules, effort.Work, effort.Seed, effort.Threads = p.job.Rules, work, p.budget.Seed, p.budget.Threads
		result = p.solver.search(ctx, problem, effort)
		return result.Work
	})
	return result
}
