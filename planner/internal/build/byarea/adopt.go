package byarea

import (
	"cmp"
	"maps"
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

// replaces reports whether the task's mode lets a plan take the place of a valid one.
func (c *planning) replaces(plan, current domain.Plan) bool {
	pressed := c.job // the job with its rush items due today
	pressed.Items = make([]domain.Item, len(c.orders))
	missing := map[domain.Date]float64{}
	for i, o := range c.orders {
		pressed.Items[i] = o.Item
	}
	index := pressed.Index()
	for sign, p := range map[float64]domain.Plan{1: plan, -1: current} {
		for _, u := range p.Unplaced {
			item, _ := index.Piece(u.Piece)
			least, _ := item.AreaRange()
			missing[cmp.Or(item.Due, "9999")] += sign * least
		}
	}
	for _, due := range slices.Sorted(maps.Keys(missing)) {
		if max(missing[due], -missing[due]) > 1e-3 {
			return missing[due] < 0
		}
	}
	now, before := index.Totals(draft.Planned(plan.Layouts), 0), index.Totals(draft.Planned(current.Layouts), 0)
	switch saving := before.Cost - now.Cost; c.task.Mode {
	case domain.Repair:
		return draft.Roughly(now.Cost, before.Cost) <= 0
	case domain.Scheduled:
		return saving > c.task.Line.MinSaving/100*before.StockCost
	}
	return draft.Roughly(now.Cost, before.Cost) < 0
}
