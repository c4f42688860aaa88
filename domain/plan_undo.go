package domain

import (
	"cmp"
	"slices"
)

// noteUndo remembers that the plan from before some event is wanted back, unless a full run has replaced it since.
func (s *State) noteUndo(position int64) {
	if p := &s.pending; position > s.plan.ReplannedAt {
		p.Undone, p.UndoneAt = min(cmp.Or(p.Undone, position), position), s.position
	}
}

// Mistake returns the position of an event that has been undone, if a run has seen that event, and otherwise 0.
func (s *State) Mistake() int64 {
	if s.pending.Undone > s.plan.VerifiedAt {
		return 0
	}
	return s.pending.Undone
}

// sumStanding adds up the positions of the events that have changed orders, stock or settings, and are not undone.
// If two states of a line have the same sum, all such events between them have been undone.
func (s *State) sumStanding(r Record) {
	switch e := r.Event.(type) {
	case *runRequested, *runStarted, *runEnded, *planPublished, *planConfirmed, *layoutPinned, *layoutUnpinned, *orderCompleted, *columnsMapped:
	case interface{ undoes() int64 }:
		s.plan.Standing -= cmp.Or(e.undoes(), -r.Position)
	default:
		s.plan.Standing += r.Position
	}
}

// Reverted is like [State.Situation], but has the plan of an earlier state in place of the line's own, as far as its
// units are available. The layouts that are pinned now stay, and so do those that hold only work which has come since.
func (s *State) Reverted(today Date, before *State) Situation {
	var layouts []Layout
	taken := map[StockID]bool{}
	for _, l := range before.layoutsOn(before.plan.Planned) {
		switch u := s.units[l.Stock]; {
		case u == nil || u.Status != StatusAvailable:
			continue
		case u.hasWork(l):
			l.Pinned = u.Pinned
		case u.Pinned:
			continue
		}
		layouts, taken[l.Stock] = append(layouts, l), true
	}
	isOld := s.holding(func(p *piece) bool { return before.pieces[p.ID] != nil })
	for turn, id := range s.plan.Planned {
		if u := s.units[id]; !taken[id] && u.Pinned {
			layouts = slices.Insert(layouts, min(turn, len(layouts)), u.layout())
		} else if !taken[id] && !isOld(u) && len(u.Layout.Placements) > 0 {
			layouts = append(layouts, u.layout())
		}
	}
	plan := s.Plan()
	plan.Layouts, plan.Unplaced = append(s.layoutsOn(s.frozenInPlan()), layouts...), before.unplaced()
	now, changed := s.situation(plan, today, nil), s.plan.Standing != before.plan.Standing
	now.Lost, now.Former, now.Drift = nil, nil, before.plan.Drift.share(before.plan)
	now.Disturbed, now.Hurried = changed || before.NeedsRepair() || today != before.plan.Today, changed || before.pending.HurryAt > 0
	if !changed {
		clear(now.Retimed)
	}
	return now
}
