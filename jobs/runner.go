// Package jobs makes the runs: those that are asked for, those that a line's
// schedule calls for, and the repairs that events call for.
//
// The queue is the log itself. A [Runner] keeps nothing that it could lose in a
// crash: whenever the log grows, it compares what each line needs with what it
// is doing, and makes up the difference.
package jobs

import (
	"context"
	"log/slog"
	"maps"
	"runtime"
	"sync"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/jobs/internal/remote"
	"github.com/cutplan/cutplan/planner"
)

// Config tunes a [Runner]. The zero value is ready to use.
type Config struct {
	// Threads is the number of cores that one run uses; all, by default.
	Threads int
	// Work, if above 0, bounds each search in place of the run's time limit, so that results repeat.
	Work   int64
	Logger *slog.Logger
}

func (c Config) withDefaults() Config {
	if c.Threads <= 0 {
		c.Threads = runtime.GOMAXPROCS(0)
	}
	if c.Logger == nil {
		c.Logger = slog.New(slog.DiscardHandler)
	}
	return c
}

// options returns the options for a search of some time, unless Work bounds it instead.
func (c Config) options(limit time.Duration) planner.Options {
	if c.Work > 0 {
		return planner.Options{Work: c.Work, Threads: c.Threads}
	}
	return planner.Options{Time: limit, Threads: c.Threads}
}

// Runner makes the runs of every line in a store.
type Runner struct {
	store      *eventstore.Store
	config     Config
	replan     func(context.Context, planner.Task, planner.Options) (domain.Plan, error)
	adopt      func(planner.Task, domain.Plan, bool) (domain.Plan, error)
	idleTime   time.Duration
	margin     int
	pool       *remote.Pool  // nil without workers
	estimating chan struct{} // has an entry for each estimate that is being made

	mu     sync.Mutex
	active map[runKey]*execution
	tally  map[Outcome]int
}

type runKey struct {
	line domain.LineID
	run  domain.RunID
}

// Outcome is the way in which a kind of run ended.
type Outcome struct {
	Mode  domain.Mode
	State domain.RunState
}

// Progress is how far a running run has come.
type Progress struct {
	// Percent is the share of its time limit that has passed.
	Percent int `json:"percent"`
	// Best holds the figures of the best layouts so far, without the frozen ones.
	Best *domain.Totals `json:"best,omitzero"`
}

// New returns a runner, which does nothing until [Runner.Serve] or [Runner.RunNow] is called.
func New(store *eventstore.Store, config Config) *Runner {
	return &Runner{
		store: store, config: config.withDefaults(), replan: planner.Replan, adopt: planner.Adopt, idleTime: idleTime, margin: excerptMargin,
		estimating: make(chan struct{}, maxEstimates), active: map[runKey]*execution{}, tally: map[Outcome]int{},
	}
}

// Request is a run that a command makes by itself.
type Request struct {
	Line         domain.LineID
	Mode         domain.Mode
	TimeLimit    domain.Duration // 0: the mode's own
	Actor, Cause string
	// Progress, if set, is given the figures of each better plan.
	Progress func(domain.Totals)
}

// RunNow makes one run in this process, beside any server. If ctx ends early,
// the best plan so far is published.
func (r *Runner) RunNow(ctx context.Context, req Request) error {
	e := &execution{Runner: r, line: req.Line, actor: req.Actor, keepBest: true, progress: req.Progress}
	_, err := r.store.Write(ctx, eventstore.Command{
		Line: req.Line, Actor: req.Actor, Cause: req.Cause,
		Decide: func(s *domain.State) (events []domain.Event, err error) {
			events, e.run, err = s.StartOutsideRun(req.Mode, req.TimeLimit)
			return events, err
		},
	})
	if err != nil {
		return err
	}
	e.started = time.Now()
	return e.perform(ctx)
}

// Wait returns a run once it has ended.
func (r *Runner) Wait(ctx context.Context, line domain.LineID, id domain.RunID) (domain.Run, error) {
	for {
		changed := r.store.Changed()
		run, err := eventstore.Get[domain.Run](ctx, r.store, line, string(id))
		if err != nil || !run.Ended.IsZero() {
			return run, err
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return run, ctx.Err()
		}
	}
}

// Progress returns how far a run has come.
func (r *Runner) Progress(line domain.LineID, run domain.Run) Progress {
	switch run.State {
	case domain.RunQueued:
		return Progress{}
	case domain.RunRunning:
		p := Progress{Percent: min(max(int(100*time.Since(run.Started).Seconds()/time.Duration(run.TimeLimit).Seconds()), 0), 99)}
		r.mu.Lock()
		defer r.mu.Unlock()
		if e := r.active[runKey{line, run.ID}]; e != nil {
			p.Best = e.best.Load()
		}
		return p
	}
	return Progress{Percent: 100}
}

// Outcomes counts the runs that this runner has ended.
func (r *Runner) Outcomes() map[Outcome]int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return maps.Clone(r.tally)
}
