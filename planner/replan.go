package planner

import (
	"context"
	"slices"
	"time"

	"github.com/cutplan/cutplan/domain"
)

// Task asks for a line's next plan. It holds all that is needed, so it can be
// solved far from the line's database.
type Task struct {
	domain.Situation
	Mode domain.Mode `json:"mode"`
	// Earlier holds the layouts of a result that events overtook, if
	// there is one. They are mended, so that the work on them is not lost.
	Earlier []domain.Layout `json:"earlier,omitempty"`
	// Afresh makes a full run search from nothing, rather than from the old plan.
	Afresh bool `json:"afresh,omitzero"`
}

const (
	// shareMending is the part of a full run that may go to mending the old plan.
	shareMending = 0.2
	// shareSmallChange is the part of a repair that goes to the smallest change;
	// the rest is for solving everything behind the trouble again.
	shareSmallChange = 0.7
)

// replanning is a planning that has an old plan to respect.
type replanning struct {
	*planning
	task Task
	old  []domain.Layout // the planned layouts
}

func (m byPiece) newReplanning(task Task) *replanning {
	layouts := task.Plan.Layouts
	n := len(layouts) - len(planned(layouts))
	return &replanning{m.newPlanning(task.Job, layouts[:n]), task, layouts[n:]}
}

func planned(layouts []domain.Layout) []domain.Layout {
	return slices.DeleteFunc(slices.Clone(layouts), domain.Layout.Frozen)
}

// Replan returns a verified plan for the task's job, with the frozen layouts
// as they were. It is the old plan if that needs no change. If ctx ends early,
// the best plan so far is returned.
func Replan(ctx context.Context, task Task, opts Options) (domain.Plan, error) {
	return methods[task.Job.Process].replan(ctx, task, newBudget(opts, time.Now(), task.Job))
}

func (m byPiece) replan(ctx context.Context, task Task, b budget) (domain.Plan, error) {
	r := m.newReplanning(task)
	r.budget = b
	if task.Mode == domain.Repair {
		return r.plan(r.repairOrRebase(ctx))
	}
	return r.plan(r.full(ctx))
}

func (r *replanning) repairOrRebase(ctx context.Context) *draft {
	if len(r.task.Earlier) == 0 {
		return r.repair(ctx)
	}
	var repaired *draft
	r.budget.within(0.5, func() { repaired = r.repair(ctx) })
	return r.best(repaired, r.rebase(ctx))
}

func (r *replanning) full(ctx context.Context) *draft {
	if len(r.old) == 0 && len(r.task.Earlier) == 0 {
		return r.afresh(ctx, r.draft(nil), nil)
	}
	var best *draft
	r.budget.within(shareMending, func() { best = r.repair(ctx) })
	rival, locked := best, best.prefix(r.lockedIn(best))
	if len(r.task.Earlier) > 0 {
		var rebased *draft
		r.budget.within(0.5, func() { rebased = r.rebase(ctx) })
		if r.score(rebased).compare(r.score(best)) < 0 {
			rival = rebased
		}
	}
	start := rival
	if r.task.Afresh {
		start = nil
	}
	for _, d := range []*draft{rival, r.afresh(ctx, locked, start)} {
		if r.replaces(d, best) {
			best = d
		}
	}
	return best
}

// lockedIn counts the layouts at the head of d that are on locked units.
func (r *replanning) lockedIn(d *draft) int {
	locked := r.old[:min(r.task.Line.LockAhead, len(r.old))]
	n := 0
	for i, l := range d.layouts[:min(2*len(locked), len(d.layouts))] {
		if old := layoutOn(locked, l.Stock); old.Stock != "" && (i == n || sameWork(old, l)) {
			n = i + 1
		}
	}
	return n
}

// sameWork reports whether two layouts differ at most in what they keep as remnants.
func sameWork(a, b domain.Layout) bool {
	return a.Stock == b.Stock && slices.Equal(a.Cuts, b.Cuts) &&
		slices.EqualFunc(a.Placements, b.Placements, func(p, q domain.Placement) bool {
			p.Remake = q.Remake
			return p == q
		})
}

// rebase mends the result that events overtook, behind the layouts that are locked now.
func (r *replanning) rebase(ctx context.Context) *draft {
	locked := r.old[:min(r.task.Line.LockAhead, len(r.old))]
	m := mending{replanning: r, d: r.draft(nil), old: slices.Concat(locked, planned(r.task.Earlier)), lock: len(locked)}
	return m.run(ctx)
}

// repair makes the smallest change that it can find, and tries a large one only if that could pay.
func (r *replanning) repair(ctx context.Context) *draft {
	current := r.draft(nil)
	intact := current.keep(r.old) == len(r.old)
	switch {
	case len(r.old) == 0:
		return r.afresh(ctx, current, nil)
	case intact && r.needsNothing(current):
		return current
	}

	m := mending{replanning: r, d: r.draft(nil), old: r.old, lock: min(r.task.Line.LockAhead, len(r.old))}
	var small *draft
	r.budget.within(shareSmallChange, func() { m.sweep(ctx) })
	if m.gaveUp {
		small = m.complete(ctx)
	} else {
		r.budget.within(0.5, func() { small = m.complete(ctx) })
	}
	candidates := []*draft{small}
	if intact {
		candidates = []*draft{current, small}
	}
	if from, worthIt := r.couldImprove(small, m.locked); worthIt && !r.budget.spent(ctx) {
		candidates = append(candidates, r.afresh(ctx, small.prefix(from), small))
	}
	return r.best(candidates...)
}

// needsNothing reports whether a plan that still stands has nothing to gain from a repair.
func (r *replanning) needsNothing(current *draft) bool {
	known := make(map[domain.PieceID]bool, len(r.task.Plan.Unplaced))
	for _, u := range r.task.Plan.Unplaced {
		known[u.Piece] = u.Reason != domain.ReasonNotFound && (u.Reason != domain.ReasonNotDue || r.byID[u.Piece] != nil && r.byID[u.Piece].filler)
	}
	if r.task.Hurried || len(current.left(func(pc *piece) bool { return !known[pc.ID] })) > 0 {
		return false
	}
	spare := kindsOf(current.spare())
	return !r.task.Disturbed || !current.misranks() && len(current.left(func(pc *piece) bool { return wanted(pc) && r.fitsAny(pc, spare) })) == 0
}

// misranks reports whether a piece is left out while a less pressing one is placed.
func (d *draft) misranks() bool {
	highest := 0
	for _, pc := range d.left(wanted) {
		highest = max(highest, pc.Priority)
	}
	return slices.ContainsFunc(d.todo, func(pc *piece) bool { return d.placed[pc.n] && pc.Priority < highest })
}

// couldImprove reports whether solving everything from some layout on might beat
// the small change. It supposes that a fresh solve at best wastes what the old plan did.
func (r *replanning) couldImprove(small *draft, locked int) (from int, worthIt bool) {
	now, before := r.score(small), r.scoreOf(r.old)
	if len(small.left(wanted)) > 0 || now.lateness > before.lateness && !r.task.Hurried {
		return locked, true
	}
	from = locked
	for from < min(len(small.layouts), len(r.old)) && sameWork(small.layouts[from], r.old[from]) {
		from++
	}
	stake := 0
	for _, l := range small.layouts[from:] {
		if sameWork(l, layoutOn(r.old, l.Stock)) {
			stake++
		}
	}
	return from, stake > 0 && now.lost-before.lost > float64(stake)*r.changePrice(now)
}
