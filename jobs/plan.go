package jobs

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/planner"
)

const (
	// Events may make a run's result out of date before it is published. The run then gets catchUpTime to repair it, even
	// past its limit, and half as much on each further try, so that it ends even on a busy line.
	catchUpTime = 500 * time.Millisecond
	maxCatchUps = 10
	// patientCatchUps is how many of those tries also plan the pieces that have just
	// arrived. Later tries publish them as unplaced, for the next repair.
	patientCatchUps = 3
	// publishTime is kept back from the solver, so that the whole run stays within its limit.
	publishTime = 15 * time.Millisecond
	// publishPerRead keeps back more on a large line: publishing takes about so many times as long as reading did.
	publishPerRead = 3
	// excerptMargin is how many layouts at each end of a large plan a repair may use, beside those that it must.
	excerptMargin = 40
	// maxExcerpts is how often a repair reads only an excerpt, before it takes the whole plan.
	maxExcerpts = 3
)

var (
	errOvertaken = errors.New("events overtook the result")
	errTooLittle = fmt.Errorf("%w: it needs more than an excerpt of the plan", errOvertaken)
)

// reading is what a run has read of its line.
type reading struct {
	planner.Task
	from      domain.Provenance
	isExcerpt bool
	// before is the line as it was before a mistake that has been undone, if its plan is to be brought back.
	before *domain.State
}

// plan solves with no transaction open, and publishes the result once it is valid for the line's latest state.
func (e *execution) plan(ctx context.Context, mode domain.Mode, limit time.Duration) error {
	before, err := e.beforeMistake(ctx)
	if err != nil {
		return err
	}
	deadline := time.Now().Add(limit - min(publishTime, limit/10))
	var earlier []domain.Layout
	held := 0 // layouts left alone, beyond the first lock_ahead, because the floor is about to start them
	catchUps, whole := 0, mode != domain.Repair
	for try := 0; ; try++ {
		began := time.Now()
		read, err := e.read(ctx, mode, whole, before)
		if err != nil {
			return err
		}
		if earlier != nil {
			read.Earlier = earlier
		}
		read.Line.LockAhead += held
		budget := time.Until(deadline) - publishPerRead*time.Since(began)
		if try > 0 {
			budget = max(budget, min(limit, 2*catchUpTime)>>max(catchUps, 1))
		}
		proposal, interrupted, err := e.solve(ctx, read.Task, read.from.Seed, budget, held)
		if err == nil && !e.keepBest {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
		err = e.publish(ctx, read, proposal, catchUps < patientCatchUps)
		switch overtaken := errors.Is(err, errOvertaken); {
		case interrupted && (err == nil || overtaken):
			held = 2*held + 1
		case overtaken && catchUps < maxCatchUps:
			catchUps++
		default:
			return err
		}
		if !read.isExcerpt {
			earlier = proposal.Layouts // the next try repairs this result, so that the work on it is not lost
		}
		whole = !read.isExcerpt || errors.Is(err, errTooLittle) || catchUps >= maxExcerpts
	}
}

// beforeMistake returns the line as it was before an event that has been undone, if a run has seen that event.
func (e *execution) beforeMistake(ctx context.Context) (*domain.State, error) {
	ctx = context.WithoutCancel(ctx)
	var mistake int64
	err := e.store.Read(ctx, e.line, func(s *domain.State) error {
		mistake = s.Mistake()
		return nil
	})
	if err != nil || mistake == 0 {
		return nil, err
	}
	return e.store.At(ctx, e.line, eventstore.Moment{Before: mistake})
}

func (e *execution) read(ctx context.Context, mode domain.Mode, whole bool, before *domain.State) (r reading, err error) {
	r.Mode, r.before = mode, before
	err = e.store.Read(context.WithoutCancel(ctx), e.line, func(s *domain.State) error {
		r.from = provenanceNow(s)
		r.from.Run, r.from.Cause = e.run.ID, causeOf(mode, s)
		if before != nil {
			r.Earlier = s.Plan().Layouts
		} else if !whole {
			r.Situation, r.isExcerpt = s.Excerpt(r.from.Today, e.margin, nil)
		}
		if !r.isExcerpt {
			r.Situation = r.whole(s)
		}
		r.Job.Start = r.from.Start
		return nil
	})
	return r, err
}

func provenanceNow(s *domain.State) domain.Provenance {
	now := time.Now()
	return domain.Provenance{BasedOn: s.Position(), Seed: uint64(s.Revision()), Today: s.Today(now), Start: s.Line().StartAt(now)}
}

func (r reading) whole(s *domain.State) domain.Situation {
	if r.before != nil {
		return s.Reverted(r.from.Today, r.before)
	}
	return s.Situation(r.from.Today)
}

func causeOf(mode domain.Mode, s *domain.State) string {
	events := s.Disturbances()
	switch {
	case mode == domain.Repair && events == "":
		return "a repair found the plan out of date"
	case mode == domain.Repair:
		return events
	case events != "":
		return fmt.Sprintf("%s; a %s replan was made", events, mode)
	}
	return fmt.Sprintf("a %s replan found a better plan", mode)
}

// solve breaks off a long search when the floor starts more layouts than were
// held for it: the result is then out of date, and the sooner it is repaired the better.
func (e *execution) solve(ctx context.Context, task planner.Task, seed uint64, budget time.Duration, held int) (_ domain.Plan, interrupted bool, _ error) {
	opts := e.config.options(max(budget, time.Millisecond))
	opts.Seed, opts.Progress, opts.Yield = seed, e.report, !e.run.Outside
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if task.Mode != domain.Repair && opts.Time > 2*catchUpTime {
		go func() {
			if e.awaitStarts(ctx, task.Starts+held+1) {
				stop(errOvertaken)
			}
		}()
	}
	replan := e.replan
	if e.pool != nil && !e.run.Outside {
		replan = e.pool.Replan
	}
	plan, err := replan(ctx, task, opts)
	return plan, errors.Is(context.Cause(ctx), errOvertaken), err
}

// awaitStarts reports whether the line's count of starts reached n before ctx ended.
func (e *execution) awaitStarts(ctx context.Context, n int) bool {
	for {
		changed, starts := e.store.Changed(), 0
		err := e.store.Read(ctx, e.line, func(s *domain.State) error {
			starts = s.Starts()
			return nil
		})
		if err != nil || starts >= n {
			return err == nil
		}
		time.Sleep(quietTime)
		select {
		case <-changed:
		case <-ctx.Done():
			return false
		}
	}
}
