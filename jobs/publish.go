package jobs

import (
	"context"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/planner"
)

// publish verifies the proposal against the very state that it is recorded on, while other writes go on.
func (e *execution) publish(ctx context.Context, read reading, proposal domain.Plan, patient bool) error {
	ctx = context.WithoutCancel(ctx)
	prepare := func() (events []domain.Event, err error) {
		now, position, err := e.reread(ctx, read)
		if err != nil {
			return nil, err
		}
		plan, err := e.bringUpToDate(read.Task, now, proposal, patient)
		if err != nil {
			return nil, err
		}
		err = e.store.Read(ctx, e.line, func(s *domain.State) (err error) {
			if s.Position() != position {
				return nil // the store notices, and prepares again
			}
			if read.isExcerpt {
				var enough bool
				if plan, enough = s.Splice(now.Situation, plan); !enough {
					return errTooLittle
				}
			}
			if read.before != nil { // labels that were printed before the mistake must name the right trolleys again
				plan = read.before.WithPlaces(plan)
			}
			events, err = s.Publish(plan, read.from)
			return err
		})
		return events, err
	}
	_, err := e.store.Write(ctx, eventstore.Command{Line: e.line, Actor: e.actor, Cause: "run " + string(e.run.ID), Prepare: prepare})
	return err
}

// reread returns the task as it is now, and the position of the line's latest event.
func (e *execution) reread(ctx context.Context, read reading) (now planner.Task, position int64, err error) {
	now = planner.Task{Situation: read.Situation, Mode: read.Mode}
	err = e.store.Read(ctx, e.line, func(s *domain.State) error {
		covered := true
		switch now.Line, position = s.Line(), s.Position(); {
		case position == read.from.BasedOn:
		case read.isExcerpt:
			now.Situation, covered = s.Excerpt(read.from.Today, e.margin, &read.Situation)
		default:
			now.Situation = read.whole(s)
		}
		if now.Job.Start = read.from.Start; !covered {
			return fmt.Errorf("%w: they reach beyond its excerpt of the plan", errOvertaken)
		}
		return nil
	})
	return now, position, err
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
