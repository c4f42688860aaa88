package jobs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

// execution is a run while this process makes it.
type execution struct {
	*Runner
	line    domain.LineID
	run     domain.Run
	actor   string
	started time.Time
	// keepBest publishes the best plan so far when the context ends, rather than dropping it.
	keepBest bool
	progress func(domain.Totals)
	best     atomic.Pointer[domain.Totals]

	cancel  context.CancelFunc
	stopped bool // it was cancelled, or the server is stopping
	err     error
}

// perform makes a run that is recorded as started, and records its end.
func (e *execution) perform(ctx context.Context) error {
	err := e.work(ctx)
	e.stopped = err != nil && ctx.Err() != nil && !e.keepBest
	state := domain.RunDone
	ended := e.write(ctx, func(s *domain.State) ([]domain.Event, error) {
		if err == nil {
			return s.EndRun(e.run.ID, state, "")
		}
		if state = domain.RunFailed; e.stopped {
			return s.RetryRun(e.run.ID, "the server was stopped")
		}
		return s.EndRun(e.run.ID, state, err.Error())
	})
	if domain.CodeOf(ended) == domain.Conflict {
		state, e.stopped, err, ended = domain.RunCancelled, true, fmt.Errorf("run %s was cancelled", e.run.ID), nil
	}
	e.mu.Lock()
	e.tally[Outcome{e.run.Mode, state}]++
	e.mu.Unlock()

	log := e.config.Logger.With("line", e.line, "run", e.run.ID, "mode", e.run.Mode, "state", state, "took", time.Since(e.started).Round(time.Millisecond))
	if err = errors.Join(err, ended); err != nil && !e.stopped {
		log.Error("run ended", "error", err)
	} else {
		log.Info("run ended")
	}
	return err
}

func (e *execution) work(ctx context.Context) (err error) {
	defer func() {
		if r := recover(); r != nil {
			e.config.Logger.Error("a run panicked", "line", e.line, "run", e.run.ID, "panic", r, "stack", string(debug.Stack()))
			err = fmt.Errorf("the planner panicked: %.300s", fmt.Sprint(r))
		}
	}()
	if e.run.Mode == domain.Scheduled && !e.run.Idle {
		corrected, err := e.store.Rebuild(ctx, e.line)
		if err != nil {
			return fmt.Errorf("rebuilding the projections: %w", err)
		}
		if corrected > 0 {
			e.config.Logger.Warn("projections differed from the log, and were corrected", "line", e.line, "rows", corrected)
		}
		if err := e.plan(ctx, domain.Repair, time.Duration(min(domain.RepairTime, e.run.TimeLimit))); err != nil {
			return err
		}
	}
	return e.plan(ctx, e.run.Mode, time.Duration(e.run.TimeLimit))
}

// write goes through even when the run's context has ended, so that its end is recorded.
func (e *execution) write(ctx context.Context, decide func(*domain.State) ([]domain.Event, error)) error {
	_, err := e.store.Write(context.WithoutCancel(ctx), eventstore.Command{
		Line: e.line, Actor: e.actor, Cause: "run " + string(e.run.ID), Decide: decide,
	})
	return err
}

func (e *execution) report(t domain.Totals) {
	e.best.Store(&t)
	if e.progress != nil {
		e.progress(t)
	}
}
