// Package byarea plans for items that ask for an area rather than a number of pieces.
package byarea

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/solver/slitting"
	"github.com/cutplan/cutplan/planner/verify"
)

// Method plans for items that ask for an area. Such plans have no order to
// keep, so the solver repairs them itself, given a price for each coil that it changes.
type Method struct{}

// rush and undated sort before and after every date.
const rush, undated = "0", "9999"

// planning is one act of planning by area.
type planning struct {
	bound         float64 // the lower bound that the last search found
	task          draft.Task
	job           domain.Job
	index         domain.Index
	budget        draft.Budget
	frozen, old   []domain.Layout
	pinned, front []domain.Layout            // the held layouts, and the first of them, which also keep their places in the plan
	orders        []slitting.Order           // what is left to make, one for each of job.Items
	known         []domain.Stock             // the job's stock, and the stock that the line no longer has
	spare         []domain.Stock             // the units that are not frozen
	onPinned      map[domain.PieceID]float64 // the area of each item on pinned layouts
}

func newPlanning(task draft.Task) *planning {
	layouts := task.Plan.Layouts
	n := len(layouts) - len(draft.Planned(layouts))
	c := &planning{task: task, job: task.Job, frozen: layouts[:n], old: layouts[n:]}
	c.index, c.known = c.job.Index(), slices.Concat(c.job.Stock, task.Absent)
	var soonest domain.Date // when rush orders count as due
	for _, s := range c.job.Stock {
		soonest = min(cmp.Or(soonest, s.Available), cmp.Or(s.Available, soonest))
	}
	if c.job.Line != "" {
		soonest = c.job.Today
	}
	made := areasOn(c.frozen)
	held, ahead := task.Held()
	c.pinned, c.front = c.stillFitting(held), c.stillFitting(held[:ahead])
	c.onPinned = areasOn(c.pinned)
	for _, item := range c.job.Items {
		least, most := item.AreaRange()
		if item.IsRush() {
			item.Due = soonest
		}
		c.orders = append(c.orders, slitting.Order{Item: item, Least: max(least-made[item.ID], 0), Most: most - made[item.ID]})
	}
	c.findSpare()
	return c
}

// areasOn adds up the area of each item. It adds the lengths exactly, as whole units and a rest so that they cannot overflow.
func areasOn(layouts []domain.Layout) map[domain.PieceID]float64 {
	type run struct{ width, units, rest domain.Length }
	runs := map[domain.PieceID]run{}
	for _, l := range layouts {
		for _, p := range l.Placements {
			r := runs[domain.ItemOf(p.Piece)]
			runs[domain.ItemOf(p.Piece)] = run{p.Width, r.units + p.Height/domain.One, r.rest + p.Height%domain.One}
		}
	}
	areas := make(map[domain.PieceID]float64, len(runs))
	for id, r := range runs {
		areas[id] = r.width.Float() * (float64(r.units) + r.rest.Float())
	}
	return areas
}

// findSpare lists the units that are not frozen. An unlimited entry gives as many units as the orders could fill.
func (c *planning) findSpare() {
	gone := draft.ByStock(c.frozen)
	for _, unit := range c.job.Units() {
		if _, frozen := gone[unit.ID]; frozen {
			continue
		}
		if !unit.Unlimited {
			c.spare = append(c.spare, unit)
			continue
		}
		count := 0.0
		for _, o := range c.orders {
			if holds := c.capacity(o, unit); holds > 0 {
				count += 1 + o.Most/holds
			}
		}
		for n := 1; n <= int(min(count, domain.MaxPieces)); n++ {
			c.spare = append(c.spare, unit.Unit(n))
		}
	}
}

// Solve plans a job.
func (Method) Solve(ctx context.Context, job domain.Job, b draft.Budget) (domain.Plan, error) {
	c := newPlanning(draft.Task{Situation: domain.Situation{Job: job}})
	c.budget = b
	plan, err := c.plan(c.search(ctx, nil, false))
	if err == nil && len(plan.Unplaced) == 0 {
		problem, _ := c.problem(nil, false)
		for i, o := range problem.Orders {
			item, _ := c.index.Piece(o.ID)
			if o.Due != item.Due { // the search took a rush item as due today, so its bound does not hold for the true cost
				problem.Orders[i].Due, c.bound = item.Due, math.Inf(-1)
			}
		}
		plan.Totals.LowerBound = min(max(slitting.LowerBound(problem), c.bound), plan.Totals.Cost)
		plan.Optimal = draft.Roughly(plan.Totals.LowerBound, plan.Totals.Cost) == 0
	}
	return plan, err
}

// Replan makes a line's next plan.
func (Method) Replan(ctx context.Context, task draft.Task, b draft.Budget) (domain.Plan, error) {
	c := newPlanning(task)
	c.budget = b
	current, err := c.plan(c.old)
	isLost := func(u domain.Unplaced) bool { return u.Reason == domain.ReasonNotFound }
	if task.Mode == domain.Repair && err == nil && !task.Disturbed && !slices.ContainsFunc(current.Unplaced, isLost) {
		return current, nil
	}
	start := c.old
	if len(task.Earlier) > 0 && task.Mode != domain.Repair {
		start = slices.Concat(draft.Planned(task.Earlier), c.pinned)
	}
	if task.Afresh && task.Mode != domain.Repair {
		start = c.pinned
	}
	layouts := c.search(ctx, start, task.Mode == domain.Repair && len(c.old) > 0)
	if err == nil && !c.keepsPinned(layouts) {
		return current, nil
	}
	return c.plan(layouts)
}

// keepsPinned reports whether layouts include all the pinned layouts, and still begin with the ones at the front.
func (c *planning) keepsPinned(layouts []domain.Layout) bool {
	kept := draft.ByStock(layouts)
	return slices.EqualFunc(c.front, layouts[:min(len(c.front), len(layouts))], draft.SameWork) &&
		!slices.ContainsFunc(c.pinned, func(l domain.Layout) bool { return !draft.SameWork(l, kept[l.Stock]) })
}

// stillFitting drops the layouts that a correction of an item or of a coil has ruled out. The solver repairs the other faults itself.
func (c *planning) stillFitting(layouts []domain.Layout) []domain.Layout {
	lenient := domain.Job{Process: c.job.Process}
	return slices.DeleteFunc(slices.Clone(layouts), func(l domain.Layout) bool {
		l.Placements = slices.DeleteFunc(slices.Clone(l.Placements), func(p domain.Placement) bool { _, ok := c.index.Piece(p.Piece); return !ok })
		return len(l.Placements) > 0 && verify.Layout(lenient, c.index, l) != nil
	})
}

// problem returns the solver's problem, without the orders that no search could meet, and the index of each order in it.
func (c *planning) problem(start []domain.Layout, repair bool) (p slitting.Problem, orderOf map[domain.PieceID]int) {
	p, orderOf = slitting.Problem{Rules: c.job.Rules, Repair: repair}, map[domain.PieceID]int{}
	for _, o := range c.orders {
		if c.obstacle(o, c.spare).Reason == "" {
			orderOf[o.ID], p.Orders = len(p.Orders), append(p.Orders, o)
		}
	}
	layouts, pinned := draft.ByStock(c.stillFitting(start)), draft.ByStock(c.pinned)
	for _, unit := range c.spare {
		coil := slitting.Coil{Stock: unit, Levels: levelsOf(layouts[unit.ID], orderOf)}
		if _, coil.Locked = pinned[unit.ID]; repair && !c.task.Retimed[unit.ID] && holdsAll(coil.Levels, layouts[unit.ID]) {
			// Even with a change_cost of 0, a coil is changed only for some gain.
			coil.ChangePrice = max(c.task.Line.ChangeCost, 1e-6) / 100 * unit.Area() * slitting.Worth(c.job.Rules)
		}
		p.Coils = append(p.Coils, coil)
	}
	return p, orderOf
}

// search returns the planned layouts, the soonest first. A layout that stays as it was keeps its pieces' numbers.
func (c *planning) search(ctx context.Context, start []domain.Layout, repair bool) (layouts []domain.Layout) {
	problem, orderOf := c.problem(start, repair)
	old := draft.ByStock(c.stillFitting(c.old))
	layoutsOf := func(result slitting.Result) []domain.Layout {
		layouts := []domain.Layout{}
		for i, levels := range result.Levels {
			l := old[c.spare[i].ID]
			if len(levels) == 0 {
				continue
			}
			if !holdsAll(levels, l) || !slices.EqualFunc(levels, levelsOf(l, orderOf), sameLevel) {
				l = layOut(c.spare[i], levels, problem.Orders)
			}
			layouts = append(layouts, l)
		}
		return layouts
	}
	effort := slitting.Effort{Seed: c.budget.Seed, Threads: c.budget.Threads, Bound: c.job.Line == "" && !repair}
	if c.budget.Progress != nil {
		effort.Improved = func(r slitting.Result) { c.budget.Progress(c.index.Totals(layoutsOf(r), 0)) }
	}
	c.budget.Spend(ctx, 1, func(ctx context.Context, work int64) int64 {
		effort.Work = work
		result := slitting.Solve(ctx, problem, effort)
		layouts, c.bound = layoutsOf(result), result.LowerBound
		return result.Work
	})
	c.sort(layouts)
	numberPieces(layouts, c.task.Numbered)
	return layouts
}

// sort puts the layouts at the front first, and the rest by the days of their coils. On one day, rush and the soonest due go first.
func (c *planning) sort(layouts []domain.Layout) {
	place, day := map[domain.StockID]int{}, map[domain.StockID]domain.Date{}
	for i, l := range c.old {
		place[l.Stock] = i - len(c.old)
	}
	for _, unit := range c.spare {
		day[unit.ID] = unit.Available
	}
	due := map[domain.StockID]domain.Date{}
	for _, l := range layouts {
		due[l.Stock] = undated
		for _, p := range l.Placements {
			item, _ := c.index.Piece(p.Piece)
			if due[l.Stock] = min(due[l.Stock], cmp.Or(item.Due, undated)); item.IsRush() {
				due[l.Stock] = rush
			}
		}
	}
	for _, l := range c.front {
		day[l.Stock], due[l.Stock] = "", ""
	}
	slices.SortStableFunc(layouts, func(a, b domain.Layout) int {
		return cmp.Or(cmp.Compare(day[a.Stock], day[b.Stock]), cmp.Compare(due[a.Stock], due[b.Stock]), cmp.Compare(place[a.Stock], place[b.Stock]))
	})
}

// plan completes some planned layouts to a verified plan.
func (c *planning) plan(layouts []domain.Layout) (domain.Plan, error) {
	layouts, pinned := slices.Clone(layouts), draft.ByStock(c.pinned)
	for i, l := range layouts {
		if c.job.Line != "" {
			layouts[i].State, layouts[i].Pinned = domain.StatusPlanned, pinned[l.Stock].Pinned && pinned[l.Stock].SameWork(l)
		}
	}
	plan := domain.NewPlan(c.job.Process, slices.Concat(c.frozen, layouts), c.unplaced(layouts))
	plan.Totals = c.index.Totals(plan.Layouts, len(plan.Unplaced))
	flow.New(c.job, c.index).Finish(&plan)
	if err := verify.Check(c.job, plan); err != nil {
		return domain.Plan{}, fmt.Errorf("the verifier refused the plan: %w", err)
	}
	return plan, nil
}
