package jobs

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/planner"
)

const (
	// Once its time is up, a run whose result events have overtaken gets half a
	// second to catch up, then half of that, and so on, so that it outruns them.
	catchUpTime = 500 * time.Millisecond
	maxCatchUps = 10
	// patientCatchUps is how many of those wait for the newest pieces. After
	// that they are published as unplaced, and left to the next repair.
	patientCatchUps = 3
	// publishTime is kept back from the solver, so that the whole run stays within its limit.
	publishTime = 15 * time.Millisecond
)

var errOvertaken = errors.New("events overtook the result")

// plan solves with no transaction open, and publishes a result that the line's latest state bears out.
func (e *execution) plan(ctx context.Context, mode domain.Mode, limit time.Duration) error {
	deadline := time.Now().Add(limit - min(publishTime, limit/10))
	var earlier []domain.Layout
	held := 0 // layouts left alone, beyond the first lock_ahead, because the floor is about to start them
	for catchUps := 0; ; {
		task, from, err := e.read(ctx, mode)
		if err != nil {
			return err
		}
		task.Earlier = earlier
		task.Line.LockAhead += held
		budget := time.Until(deadline)
		if earlier != nil {
			budget = max(budget, min(limit, 2*catchUpTime)>>max(catchUps, 1))
		}
		proposal, interrupted, err := e.solve(ctx, task, from.Seed, budget, held)
		if err == nil && !e.keepBest {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
		err = e.publish(ctx, task, proposal, from, catchUps < patientCatchUps)
		switch overtaken := errors.Is(err, errOvertaken); {
		case interrupted && (err == nil || overtaken):
			held = 2*held + 1
		case overtaken && catchUps < maxCatchUps:
			catchUps++
		default:
			return err
		}
		earlier = proposal.Layouts
	}
}

func (e *execution) read(ctx context.Context, mode domain.Mode) (task planner.Task, from domain.Provenance, err error) {
	err = e.store.Read(context.WithoutCancel(ctx), e.line, func(s *domain.State) error {
		today := s.Today(time.Now())
		task = planner.Task{Situation: s.Situation(today), Mode: mode}
		from = domain.Provenance{Run: e.run.ID, Cause: causeOf(mode, s), BasedOn: s.Position(), Seed: uint64(s.Revision()), Today: today}
		return nil
	})
	return task, from, err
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
	opts := planner.Options{Time: max(budget, time.Millisecond), Seed: seed, Threads: e.config.Threads, Progress: e.report}
	if e.config.Work > 0 {
		opts.Time, opts.Work = 0, e.config.Work
	}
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

// publish verifies the proposal against the very state that it is recorded on, while other writes go on.
func (e *execution) publish(ctx context.Context, read planner.Task, proposal domain.Plan, from domain.Provenance, patient bool) error {
	ctx = context.WithoutCancel(ctx)
	prepare := func() (events []domain.Event, err error) {
		now, position := planner.Task{Situation: read.Situation, Mode: read.Mode}, from.BasedOn
		err = e.store.Read(ctx, e.line, func(s *domain.State) error {
			if now.Line = s.Line(); s.Position() != position {
				now.Situation, position = s.Situation(from.Today), s.Position()
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		plan, err := e.bringUpToDate(read, now, proposal, patient)
		if err != nil {
			return nil, err
		}
		err = e.store.Read(ctx, e.line, func(s *domain.State) (err error) {
			if s.Position() == position { // otherwise the store asks again
				events, err = s.Publish(plan, from)
			}
			return err
		})
		return events, err
	}
	_, err := e.store.Write(ctx, eventstore.Command{Line: e.line, Actor: e.actor, Cause: "run " + string(e.run.ID), Prepare: prepare})
	return err
}

// bringUpToDate makes a verified plan for the line as it is now out of one for the line as it was read.
func (e *execution) bringUpToDate(read, now planner.Task, proposal domain.Plan, patient bool) (domain.Plan, error) {
	if id, broken := breaksNewPin(read.Plan, now.Plan, proposal); broken {
		return domain.Plan{}, fmt.Errorf("%w: %s was pinned", errOvertaken, id)
	}
	plan, err := e.adopt(now, proposal, patient)
	if domain.CodeOf(err) == domain.Conflict {
		err = fmt.Errorf("%w: %s", errOvertaken, err.Error())
	}
	return plan, err
}

// breaksNewPin reports whether a proposal changes a layout that was pinned after its run read the plan.
func breaksNewPin(read, now, proposal domain.Plan) (domain.StockID, bool) {
	for _, l := range now.Layouts {
		knew := func(old domain.Layout) bool { return old.Stock == l.Stock && old.Pinned }
		keeps := func(kept domain.Layout) bool { return kept.Stock == l.Stock && kept.SameWork(l) }
		if l.Pinned && !slices.ContainsFunc(read.Layouts, knew) && !slices.ContainsFunc(proposal.Layouts, keeps) {
			return l.Stock, true
		}
	}
	return "", false
}
