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

// solveRest solves the plan again from the small change's first changed layout on, or from the start,
// if that could give a better plan than the small change. Otherwise it returns nil.
func (r *repair) solveRest(ctx context.Context, old []domain.Layout, small *draft.Draft) (large *draft.Draft) {
	from := 0
	for from < min(len(small.Layouts), len(old)) && draft.SameWork(small.Layouts[from], old[from]) {
		from++
	}
	now, before := r.Score(small), r.ScoreOf(r.Old)
	all, rest := float64(len(small.Layouts)), float64(len(small.Layouts)-from)
	isIncomplete := small.Count(draft.Wanted) > 0 || now.Overfull > 0
	// A new solve can at best waste the same share of its stock as the old plan did, less about half of what earlier repairs have added.
	avoidableWaste := now.Lost - (before.Lost/cmp.Or(before.Used, 1)-r.Task.Drift/2)*now.Used

	reworkPays := avoidableWaste+r.ChangePrice*now.Changed > r.ChangePrice*(leastReworked+shareReworked*rest)
	if r.canRework() && (isIncomplete || now.Unpinned > 0 || reworkPays) {
		// Pins outrank missing pieces in the score. So a rework that breaks more pins would lose
		// to an incomplete small change, and another solve must then place the missing pieces.
		if large = r.rework(ctx, old, small.Prefix(from)); large != nil && (!isIncomplete || r.Score(large).Unpinned <= now.Unpinned) {
			return large
		}
	}
	if r.Budget.Spent(ctx) && !isIncomplete {
		return large
	}
	delaysUrgent := now.Wait() > before.Wait() && !r.Task.Hurried && r.urgentWaitsNeedlessly(small)
	harmsDates := now.Overtaken > before.Overtaken || now.Late-before.Late > r.ChangePrice*(all-now.Changed)
	switch {
	case isIncomplete, delaysUrgent, harmsDates:
		return build.SolveAgain(ctx, r.Replanning, small, 0, true)
	case rest > now.Changed && avoidableWaste > r.ChangePrice*(rest-now.Changed): // the waste is worth more than changing all the rest
		return build.SolveAgain(ctx, r.Replanning, small, from, true)
	}
	return large
}

// urgentWaitsNeedlessly reports whether an urgent piece comes after a layout that is neither pinned nor urgent.
func (r *repair) urgentWaitsNeedlessly(d *draft.Draft) bool {
	ordinary := slices.IndexFunc(d.Layouts, func(l domain.Layout) bool { return !r.IsUrgent(l) && !r.IsPinned(l) })
	return ordinary >= 0 && slices.ContainsFunc(d.Layouts[ordinary:], r.IsUrgent)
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
