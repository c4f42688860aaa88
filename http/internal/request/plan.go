package request

import (
	"cmp"
	"slices"

	"github.com/labstack/echo/v4"
	"golang.org/x/sync/errgroup"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// PatternOn returns the layout on a unit, and those that one drawing shows with it.
func PatternOn(job domain.Job, plan domain.Plan, id domain.StockID) (drawing.Group, error) {
	for _, g := range drawing.Groups(job, plan.Layouts) {
		if slices.ContainsFunc(g.Layouts, func(l domain.Layout) bool { return l.Stock == id }) {
			return g, nil
		}
	}
	return drawing.Group{}, domain.Errorf(domain.NotFound, "the plan has no layout on %.200s", id)
}

// maxCauses bounds the causes listed between two distant versions.
const maxCauses = 20

// Comparison is the difference between two versions of a plan, with the line as it was at each.
type Comparison struct {
	domain.Diff
	Before, After *domain.State
}

// Compare takes version 0 for the line before its first plan.
func Compare(c echo.Context, store *eventstore.Store, a, b domain.Version) (result Comparison, err error) {
	ctx, line := c.Request().Context(), Line(c)
	var replays errgroup.Group
	if result.Before = domain.NewState(line); a > 0 {
		replays.Go(func() (err error) {
			result.Before, err = store.At(ctx, line, eventstore.Moment{Version: a})
			return err
		})
	}
	result.After, err = store.At(ctx, line, eventstore.Moment{Version: b})
	if err := cmp.Or(replays.Wait(), err); err != nil {
		return result, err
	}
	versions, _, err := eventstore.List[domain.PlanVersion](ctx, store, eventstore.Query{Line: line, After: int64(min(a, b)), Limit: maxCauses})
	var causes []string
	for _, v := range versions {
		if v.Version <= max(a, b) {
			causes = append(causes, v.Cause)
		}
	}
	result.Diff = domain.Compare(result.Before, result.After, causes)
	return result, err
}
