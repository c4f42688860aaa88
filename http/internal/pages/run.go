package pages

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// runView is what a run has gained.
type runView struct {
	Run domain.Run
	// Version is nil if the run left the plan as it was.
	Version       *domain.PlanVersion
	Before, After plannedWork
}

// plannedWork is the part of a plan that a run can change.
type plannedWork struct {
	domain.Totals
	Money drawing.Money
}

func (s *site) runPage(c echo.Context) error {
	var v runView
	ctx := c.Request().Context()
	p, err := s.linePage(c, "run", "Plan", nil)
	if err != nil {
		return err
	}
	p.Section = "plan"
	if v.Run, err = request.Get[domain.Run](c, s.store); err != nil {
		return err
	}
	version, absent := eventstore.Get[domain.PlanVersion](ctx, s.store, p.Line, strconv.Itoa(int(v.Run.Version)))
	if absent != nil || version.Run != v.Run.ID {
		return show(c, p, v, nil)
	}
	before, err := s.store.At(ctx, p.Line, eventstore.Moment{Before: version.Position})
	after, unread := s.store.At(ctx, p.Line, eventstore.Moment{Version: version.Version})
	if err := cmp.Or(err, unread); err != nil {
		return err
	}
	v.Version, v.Before, v.After = &version, plannedIn(before), plannedIn(after)
	return show(c, p, v, nil)
}

func plannedIn(state *domain.State) plannedWork {
	job, plan := state.Answered()
	index, planned := job.Index(), slices.DeleteFunc(plan.Layouts, domain.Layout.Frozen)
	return plannedWork{index.Totals(planned, len(plan.Unplaced)), drawing.MoneyOf(job.Rules, index, planned)}
}
