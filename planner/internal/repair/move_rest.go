package repair

import (
	"cmp"
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/build"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// canRework reports whether stacks tie the layouts together, and the solver can weigh changes by itself. It knows nothing of limits.
func (r *repair) canRework() bool { return r.Process.Rework != nil && r.HasOrder() && !r.Limited }

// solveRest solves everything from the first change on, if that could beat the small change, and otherwise returns nil.
// It supposes that a new solve at best wastes the same share of its stock as the old plan did.
func (r *repair) solveRest(ctx context.Context, old []domain.Layout, small *draft.Draft) *draft.Draft {
	from := 0
	for from < min(len(small.Layouts), len(old)) && draft.SameWork(small.Layouts[from], old[from]) {
		from++
	}
	now, before := r.Score(small), r.ScoreOf(r.Old)
	isShort := len(small.Left(draft.Wanted)) > 0 || now.Overfull > 0
	// About half of what earlier repairs wasted is still in the plan, and could be won back.
	excess, rest := now.Lost-(before.Lost/cmp.Or(before.Used, 1)-r.Task.Drift/2)*now.Used, float64(len(small.Layouts)-from)
	var large *draft.Draft
	if r.canRework() && (isShort || now.Unpinned > 0 || excess+r.ChangePrice*now.Changed > r.ChangePrice*(leastReworked+shareReworked*rest)) {
		// One that gives up more pins would lose to the small change, and the pieces would stay out.
		if large = r.rework(ctx, old, small.Prefix(from)); large != nil && (!isShort || r.Score(large).Unpinned <= now.Unpinned) {
			return large
		}
	}
	switch {
	case r.Budget.Spent(ctx) && !isShort:
	case isShort, now.Wait() > before.Wait() && !r.Task.Hurried && r.lateInVain(small):
		large = build.SolveAgain(ctx, r.Replanning, small, 0, true)
	case now.Overtaken > before.Overtaken, now.Late-before.Late > r.ChangePrice*(float64(len(small.Layouts))-now.Changed):
		large = build.SolveAgain(ctx, r.Replanning, small, 0, true)
	case excess > r.ChangePrice*(rest-now.Changed) && rest > now.Changed:
		large = build.SolveAgain(ctx, r.Replanning, small, from, true)
	}
	return large
}

// lateInVain reports whether an urgent piece comes after a layout that is neither pinned nor urgent.
func (r *repair) lateInVain(d *draft.Draft) bool {
	isUrgent := func(l domain.Layout) bool { return r.SheetOf(l).Wave > draft.Unhurried }
	calm := slices.IndexFunc(d.Layouts, func(l domain.Layout) bool { return !isUrgent(l) && !r.IsPinned(l) })
	return calm >= 0 && slices.ContainsFunc(d.Layouts[calm:], isUrgent)
}

// rework has the solver go on from a draft, with the old layouts and their price in its own
// search. It returns nil unless every piece that is wanted gets a place.
func (r *repair) rework(ctx context.Context, old []domain.Layout, d *draft.Draft) *draft.Draft {
	old = old[len(d.Layouts):]
	problem := search.Rework{ChangePrice: r.ChangeShare}
	problem.Rules, problem.Pieces = r.Job.Rules, d.Left(draft.Wanted)
	problem.Stock = unitsInTurn(d, old, problem.Pieces)
	for _, l := range old {
		problem.Old = append(problem.Old, search.OldLayout{Layout: l, Pinned: r.IsPinned(l)})
	}
	problem.Suits = func(l domain.Layout, unit domain.StockID) bool {
		l.Stock = unit
		return r.Valid(l)
	}
	var result search.Result
	r.Budget.Briefly(reworkPerPiece*int64(len(problem.Pieces)), func() {
		r.Budget.Spend(ctx, shareRework, func(ctx context.Context, work int64) int64 {
			result = r.Process.Rework(ctx, problem, search.Effort{Work: work, Seed: r.Budget.Seed, Threads: r.Budget.Threads})
			return result.Work
		})
	})
	for _, l := range result.Layouts {
		d.Keep([]domain.Layout{l})
	}
	if d.Count(draft.Wanted) > 0 {
		return nil
	}
	return d
}

// unitsInTurn returns the units of the old layouts in their order, and then enough spare ones for any plan of the pieces.
func unitsInTurn(d *draft.Draft, old []domain.Layout, pieces []search.Piece) (units []domain.Stock) {
	racks, room := d.Racks(), map[string]float64{} // by material: what the units have beyond the pieces
	var materials []string
	for _, pc := range pieces {
		if _, seen := room[pc.Material]; !seen {
			materials = append(materials, pc.Material)
		}
		room[pc.Material] -= spareRoom * pc.Bulk
	}
	take := func(unit domain.Stock) {
		units, room[unit.Material] = append(units, unit), room[unit.Material]+d.Process.Room(unit)
	}
	for _, l := range old {
		unit, ok := d.Index.Unit(l.Stock)
		if ok && d.OnRack(unit) {
			unit = racks.Take(unit.Material)
		}
		if ok && unit.ID != "" && d.IsAvailable(unit.ID) && !d.Used[unit.ID] {
			take(unit)
		}
	}
	spare := draft.RacksOf(slices.DeleteFunc(d.Spare(old...), func(unit domain.Stock) bool { return unit.Remnant }))
	if d.Job.Rules.StockOrder == domain.Fixed {
		spare = racks
	}
	for round, more := 0, true; more; round++ {
		more = false
		for _, material := range materials {
			if round < spareRounds || room[material] < 0 {
				if unit := spare.Take(material); unit.ID != "" {
					take(unit)
					more = true
				}
			}
		}
	}
	return units
}
