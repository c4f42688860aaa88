// Package planner turns jobs into verified plans, and mends the plans of lines.
//
// A solver answers only plain problems: these pieces, on this stock. All else
// is done here. Where items are counted in pieces, a plan is drafted from the
// front, layout by layout, in the same way for every process:
//
//	frozen | locked | urgent pieces | remnants used up | all the rest
//
// A repair walks along the old layouts, keeps each one that still stands, and
// solves a small window again where one does not. Items that are ordered by
// area have a method of their own, in coils.go. Nothing is returned until
// package verify has accepted it.
package planner

import (
	"context"
	"runtime"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/guillotine"
	"github.com/cutplan/cutplan/planner/internal/loading"
	"github.com/cutplan/cutplan/planner/internal/nesting"
	"github.com/cutplan/cutplan/planner/internal/outline"
	"github.com/cutplan/cutplan/planner/internal/rectangles"
	"github.com/cutplan/cutplan/planner/internal/search"
	"github.com/cutplan/cutplan/planner/internal/shaped"
)

// method is a way to plan. Its functions are those that [Solve], [Replan], [Adopt] and [Better] describe.
type method interface {
	solve(context.Context, domain.Job, budget) (domain.Plan, error)
	replan(context.Context, Task, budget) (domain.Plan, error)
	adopt(task Task, proposal domain.Plan, patient bool) (domain.Plan, error)
	better(task Task, plan, other domain.Plan) bool
}

var methods = map[domain.Process]method{
	domain.Guillotine: byPiece{search: guillotine.Solve, fits: guillotine.Fits, misfit: sheetMisfit},
	domain.Slitting:   byArea{},
	domain.Rectangles: withFit{byPiece{search: rectangles.Solve, fits: rectangles.Fits, misfit: sheetMisfit}},
	domain.Nesting:    byPiece{search: nesting.Solve, fits: outline.Fits, misfit: outline.Misfit},
	domain.Shaped:     byPiece{search: shaped.Solve, fits: outline.Fits, misfit: outline.Misfit},
	domain.Loading:    byPiece{search: loading.Solve, fits: loading.Fits, misfit: loading.Misfit, settle: loading.Settle},
}

// byPiece plans for items that are counted in pieces, with the solver of one process.
type byPiece struct {
	search func(context.Context, search.Problem, search.Effort) search.Result
	// fits reports whether the item could be made from such a unit, were it flawless.
	fits func(domain.Rules, domain.Stock, domain.Item) bool
	// misfit says why the item fits none of the stock, which is of its material and has the largest first.
	misfit func(domain.Item, []domain.Stock) string
	// settle, if set, makes good a layout from which pieces have been taken.
	settle func(domain.Index, domain.Layout) domain.Layout
}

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

// Solve plans a job. Pieces that cannot be placed are listed in the plan, and
// are no error. If ctx ends early, the best plan so far is returned.
func Solve(ctx context.Context, job domain.Job, opts Options) (domain.Plan, error) {
	started := time.Now()
	if err := job.Validate(); err != nil {
		return domain.Plan{}, err
	}
	return methods[job.Process].solve(ctx, job, newBudget(opts, started, job))
}

func (m byPiece) solve(ctx context.Context, job domain.Job, b budget) (domain.Plan, error) {
	p := m.newPlanning(job, nil)
	p.budget = b
	return p.plan(p.afresh(ctx, p.draft(nil), nil))
}
