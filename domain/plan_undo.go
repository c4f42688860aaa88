package domain

import (
	"cmp"
	"reflect"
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

// Reverted is like [State.Situation], but has the plan of an earlier situation in place of the line's own, as far as its
// units are available. The layouts that are pinned now stay, and so do those with none of the earlier plan's work.
func (s *State) Reverted(today Date, before Situation) Situation {
	now := s.Situation(today)
	frozen := len(now.Plan.Layouts) - len(s.plan.Planned)
	var layouts []Layout
	units, pieces := map[StockID]bool{}, map[*piece]bool{}
	for _, l := range before.Plan.Layouts {
		u := s.units[l.Stock]
		if l.Frozen() || u == nil || u.Status != StatusAvailable {
			continue
		}
		if isSame := u.Layout != nil && u.Layout.SameWork(l); isSame {
			l.Pinned = u.Pinned
		} else if u.Pinned {
			continue
		}
		layouts, units[l.Stock] = append(layouts, l), true
		for _, p := range l.Placements {
			pieces[s.holder(p.Piece)] = true
		}
	}
	isOld := s.holding(func(p *piece) bool { return pieces[p] })
	for turn, id := range s.plan.Planned {
		if u := s.units[id]; !units[id] && u.Pinned {
			layouts = slices.Insert(layouts, min(turn, len(layouts)), u.layout())
		} else if !units[id] && !isOld(u) && len(u.Layout.Placements) > 0 {
			layouts = append(layouts, u.layout())
		}
	}
	now.Plan.Layouts, now.Plan.Unplaced = slices.Concat(now.Plan.Layouts[:frozen], layouts), before.Plan.Unplaced
	now.Lost, now.Former, now.Drift = nil, nil, before.Drift
	changed := !reflect.DeepEqual(now.Job.Items, before.Job.Items)
	now.Hurried = before.Hurried || changed
	now.Disturbed = before.Disturbed || changed || !reflect.DeepEqual(now.Job.Stock, before.Job.Stock) || now.Job.Rules != before.Job.Rules
	return now
}
