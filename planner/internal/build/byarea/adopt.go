package byarea

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// Adopt fits a proposal to the line as it is now.
func (Method) Adopt(task draft.Task, proposal domain.Plan, patient bool) (domain.Plan, error) {
	c := newPlanning(task)
	frozen := draft.ByStock(c.frozen)
	layouts := slices.DeleteFunc(draft.Planned(proposal.Layouts), func(l domain.Layout) bool { return draft.SameWork(l, frozen[l.Stock]) })
	plan, err := c.plan(layouts)
	if err != nil {
		return plan, domain.Errorf(domain.Conflict, "%v", err)
	}
	if patient && draft.Overlooks(plan.Unplaced, proposal) {
		return plan, domain.Errorf(domain.Conflict, "there is new work")
	}
	current, err := c.plan(c.old)
	if err != nil {
		return plan, nil //nolint:nilerr // the old plan no longer stands, so any valid one replaces it
	}
	if !c.keepsPinned(layouts) && !slices.EqualFunc(layouts, c.old, draft.SameWork) {
		return plan, domain.Errorf(domain.Conflict, "more layouts are pinned now")
	}
	if c.replaces(plan, current) {
		return plan, nil
	}
	return current, nil
}

// Better compares two plans as a full run would.
func (Method) Better(task draft.Task, plan, other domain.Plan) bool {
	task.Mode = domain.Full
	return newPlanning(task).replaces(plan, other)
}

// replaces reports whether the task's mode lets a plan take the place of the current, valid plan. The
// solver has weighed a repair's changes already, so a repair need only be no worse.
func (c *planning) replaces(plan, current domain.Plan) bool {
	if c.task.Mode == domain.Repair {
		return c.score(plan).Compare(c.score(current)) <= 0
	}
	return c.task.Replaces(c.score(plan), c.score(current))
}

// score rates a plan, with rush items as due today.
func (c *planning) score(plan domain.Plan) draft.Score {
	withRush, dates := c.job, make([]domain.Date, len(c.orders))
	withRush.Items = make([]domain.Item, len(c.orders))
	for i, o := range c.orders {
		withRush.Items[i], dates[i] = o.Item, cmp.Or(o.Due, undated)
	}
	slices.Sort(dates)
	index := withRush.Index()
	totals := index.Totals(draft.Planned(plan.Layouts), 0)
	s := draft.Score{Missing: make([]float64, len(dates)), Sum: totals.Cost, Net: totals.Cost, Stock: totals.StockCost}
	for _, u := range plan.Unplaced {
		item, _ := index.Piece(u.Piece)
		least, _ := item.AreaRange()
		tier, _ := slices.BinarySearch(dates, cmp.Or(item.Due, undated))
		s.Missing[tier] += least
	}
	return s
}
