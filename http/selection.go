package http

import (
	"cmp"
	"slices"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// selection is a part of a plan: the layouts that meet all that is set.
type selection struct {
	Stock   domain.StockID `json:"stock"`
	Pattern domain.StockID `json:"pattern"`
	Machine string         `json:"machine"`
	// Until keeps the uncut layouts that begin before that time. Through keeps the uncut layouts up to and including that unit's.
	Until   time.Time      `json:"until"`
	Through domain.StockID `json:"through"`
}

func selectionOf(c echo.Context) (selection, error) {
	q := request.QueryOf(c)
	return selection{domain.StockID(q.Get("stock")), domain.StockID(q.Get("pattern")), q.Get("machine"), q.Time("until"), domain.StockID(q.Get("through"))}, q.Err()
}

func (sel selection) of(state *domain.State, job domain.Job, plan domain.Plan) (domain.Plan, error) {
	if sel == (selection{}) {
		return plan, nil
	} else if sel.Stock != "" && sel.Pattern != "" {
		return plan, request.Invalid("pattern", "cannot be given with stock")
	}
	machine, err := state.Machine(sel.Machine)
	left, unknown := sel.leftOut(state, job, plan)
	if id := sel.Stock + sel.Pattern; id != "" && err == nil {
		var g drawing.Group
		g, err = request.PatternOn(job, plan, id)
		plan.Layouts = g.Layouts
	}
	plan.Layouts = slices.DeleteFunc(slices.Clone(plan.Layouts), func(l domain.Layout) bool {
		return left[l.Stock] || cmp.Or(sel.Stock, l.Stock) != l.Stock || sel.Machine != "" && !machine.Has(l)
	})
	plan.Unplaced, plan.Totals = plan.Unplaced[:0], job.Index().Totals(plan.Layouts, 0)
	return plan, cmp.Or(err, unknown)
}

// leftOut returns the layouts that Until and Through rule out.
func (sel selection) leftOut(state *domain.State, job domain.Job, plan domain.Plan) (map[domain.StockID]bool, error) {
	left := map[domain.StockID]bool{}
	if sel.Through == "" && sel.Until.IsZero() {
		return left, nil
	}
	last := len(plan.Layouts)
	if sel.Through != "" {
		if last = slices.IndexFunc(plan.Layouts, func(l domain.Layout) bool { return l.Stock == sel.Through }); last < 0 {
			return nil, domain.Errorf(domain.NotFound, "the plan has no layout on %.200s", sel.Through)
		}
	}
	for i, l := range plan.Layouts {
		left[l.Stock] = i > last || l.State == domain.StatusCut
	}
	if sel.Until.IsZero() {
		return left, nil
	}
	forecast, err := state.Forecast(job.Start)
	for _, l := range forecast.Layouts {
		left[l.Stock] = left[l.Stock] || !l.Start.Before(sel.Until)
	}
	return left, err
}
