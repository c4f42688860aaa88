package draft

import (
	"context"
	"runtime"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// The time kept back from the solvers, for building and verifying the plan. The time for an item
// is also kept for each piece with an outline, and for each piece where there are limits or times.
const (
	reserveFixed                    = 3 * time.Millisecond
	reservePerPiece, reservePerItem = 3 * time.Microsecond, 7 * time.Microsecond
)

// Options are the same as planner.Options, which describes the fields.
type Options struct {
	Time     time.Duration
	Work     int64
	Seed     uint64
	Threads  int
	Progress func(domain.Totals)
	Yield    bool
}

const defaultTime = 5 * time.Second

func (o Options) withDefaults() Options {
	if o.Time <= 0 && o.Work <= 0 {
		o.Time = defaultTime
	}
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	return o
}

// Budget is the time and the work that planning has left.
type Budget struct {
	Options
	deadline time.Time // zero: none
	work     int64     // counts only if Options.Work is set
}

// NewBudget starts the clock, and keeps back the time to finish a plan for the job.
func NewBudget(opts Options, job domain.Job, started time.Time) Budget {
	b := Budget{Options: opts.withDefaults(), work: opts.Work}
	if b.Time > 0 {
		reserve := reserveFixed + time.Duration(job.Size())*reservePerPiece
		if flow.HasLimits(job.Rules) || flow.HasTimes(job.Rules) {
			reserve += time.Duration(job.Size()) * reservePerItem
		}
		for _, it := range job.Items {
			if reserve += reservePerItem; it.Outline != nil {
				reserve += time.Duration(it.Quantity) * reservePerItem
			}
		}
		b.deadline = started.Add(b.Time - reserve)
	}
	return b
}

// Within runs step with only a share of what is left. What it does not spend is kept.
func (b *Budget) Within(share float64, step func()) {
	share = min(share, 1)
	deadline, held := b.deadline, int64(float64(b.work)*(1-share))
	if !deadline.IsZero() {
		b.deadline = time.Now().Add(time.Duration(float64(time.Until(deadline)) * share))
	}
	b.work -= held
	step()
	b.deadline, b.work = deadline, b.work+held
}

// Part returns a budget for one of several searches that run side by side. It has the given work and
// threads, and a share of the time that is left once kept is taken off.
func (b *Budget) Part(share float64, kept time.Duration, work int64, threads int) Budget {
	part := Budget{Options: b.Options, work: work}
	if part.Threads = threads; !b.deadline.IsZero() {
		part.deadline = time.Now().Add(time.Duration(float64(time.Until(b.deadline)-kept) * min(share, 1)))
	}
	return part
}

// WorkLeft returns the work that is left. It means nothing unless the options bound the work.
func (b *Budget) WorkLeft() int64 { return b.work }

// Charge counts work that parts of the budget have done.
func (b *Budget) Charge(work int64) { b.work -= work }

// Briefly runs step with no more than so much work, even if only the clock bounds the budget.
func (b *Budget) Briefly(work int64, step func()) {
	limit, left := b.Work, b.work
	if limit > 0 {
		work = min(work, left)
	}
	b.Work, b.work = max(work, 1), work
	step()
	b.Work, b.work = limit, left-(work-b.work)
}

// Spent reports whether the budget is used up. Only work that the plan cannot do without should then go on.
func (b *Budget) Spent(ctx context.Context) bool {
	outOfWork, outOfTime := b.Work > 0 && b.work <= 0, !b.deadline.IsZero() && time.Now().After(b.deadline)
	return outOfWork || outOfTime || ctx.Err() != nil
}

// Spend gives a search a share of what is left, as a deadline and an amount of work, which is 0 if unbounded.
// The search returns the work that it did.
func (b *Budget) Spend(ctx context.Context, share float64, step func(context.Context, int64) int64) {
	if b.Yield {
		ctx = search.Yielding(ctx)
	}
	b.Within(share, func() {
		if !b.deadline.IsZero() {
			var cancel context.CancelFunc
			ctx, cancel = context.WithDeadline(ctx, b.deadline)
			defer cancel()
		}
		var work int64
		if b.Work > 0 {
			work = max(b.work, 1)
		}
		b.work -= step(ctx, work)
	})
}

// Solve gives the solver a share of what is left.
func (p *Planning) Solve(ctx context.Context, share float64, problem search.Problem, effort search.Effort) (result search.Result) {
	if len(problem.Pieces) == 0 || len(problem.Stock) == 0 {
		return search.Result{Optimal: true}
	}
	p.Budget.Spend(ctx, share, func(ctx context.Context, work int64) int64 {
		problem.Rules, effort.Work, effort.Seed, effort.Threads = p.Job.Rules, work, p.Budget.Seed, p.Budget.Threads
		result = p.Process.Search(ctx, problem, effort)
		return result.Work
	})
	return result
}
