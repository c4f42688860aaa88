package domain

import (
	"slices"
	"time"

	"github.com/cutplan/cutplan/internal/base/ids"
	"github.com/cutplan/cutplan/internal/view/flow"
)

// Plan returns the line's plan, with each layout's state as it is now. Its times count from the moment for which it was made.
func (s *State) Plan() Plan { return s.planFrom(s.plan.Start) }

func (s *State) planFrom(start time.Time) Plan {
	return s.planOf(s.layoutsOn(slices.Concat(s.frozenInPlan(), s.plan.Planned)), s.unplaced(), start)
}

// shop returns the line's rules of room and time, for work from some moment on.
func (s *State) shop(start time.Time) *flow.Shop {
	j := s.line.job(nil, nil)
	j.Start = start
	return flow.New(j, planCatalogue{s})
}

// StartAt returns the Start of a job that is made at some moment. It is zero on a line with no times and no calendar.
func (l Line) StartAt(now time.Time) time.Time {
	if l.Calendar == nil && !flow.HasTimes(l.Rules) {
		return time.Time{}
	}
	return now.UTC().Truncate(time.Second)
}

func (s *State) unplaced() []Unplaced {
	return slices.DeleteFunc(slices.Clone(s.plan.Unplaced), func(u Unplaced) bool { return !s.pieces[u.Piece].toStart() })
}

func (s *State) layoutsOn(units []StockID) []Layout {
	layouts := make([]Layout, len(units))
	for i, id := range units {
		layouts[i] = s.units[id].layout()
		layouts[i].Machine = s.machineOf(s.units[id])
	}
	return layouts
}

func (s *State) planOf(layouts []Layout, unplaced []Unplaced, start time.Time) Plan {
	shop := s.shop(start)
	return s.planWith(layouts, unplaced, shop, shop.Steps(layouts))
}

func (s *State) planWith(layouts []Layout, unplaced []Unplaced, shop *flow.Shop, steps []*flow.Step) Plan {
	plan := NewPlan(s.line.Process, layouts, unplaced)
	plan.Version = s.plan.Version
	plan.Totals = shop.Complete(s.totals(layouts, len(unplaced)), steps)
	return plan
}

func (s *State) totals(layouts []Layout, unplaced int) Totals {
	return s.line.Process.Totals(s.line.Rules, planCatalogue{s}, layouts, unplaced)
}

// planCatalogue finds what is on a line's plan.
type planCatalogue struct{ *State }

func (c planCatalogue) Piece(id PieceID) (Item, bool) { return c.holder(id).item(), true }
func (c planCatalogue) Unit(id StockID) (Stock, bool) {
	if c.units[id] == nil { // a unit of an unlimited entry that no plan has used yet
		entry, _ := ids.Split(id)
		id = entry
	}
	return c.cutOn(c.units[id], c.plan.Today), true
}

func (u *unit) layout() Layout {
	l := *u.Layout
	if l.State = u.Status; u.Status == StatusAvailable {
		l.State, l.Pinned = StatusPlanned, u.Pinned
	}
	return l
}

// hasWork reports whether the unit, which may be nil, has a layout with the same work as l.
func (u *unit) hasWork(l Layout) bool { return u != nil && u.Layout != nil && u.Layout.SameWork(l) }

// frozenInPlan returns the started units, and the cut ones that open orders keep in the plan.
func (s *State) frozenInPlan() []StockID {
	since := s.position
	for _, o := range s.open {
		since = min(since, o.Position)
	}
	return idsOf(s.frozenFor(since, s.holding(func(p *piece) bool { return p.order.Open > 0 })))
}

// holding returns a test of whether a unit's layout holds a wanted piece.
func (s *State) holding(wanted func(*piece) bool) func(*unit) bool {
	return func(u *unit) bool {
		return slices.ContainsFunc(u.Layout.Placements, func(p Placement) bool { return wanted(s.holder(p.Piece)) })
	}
}

// frozenFor returns the started units, and the cut ones that are wanted or hold the original
// of a remake on any of these. No wanted unit may have been started before the position since.
func (s *State) frozenFor(since int64, wanted func(*unit) bool) (kept []*unit) {
	originals, started := map[PieceID]bool{}, len(s.plan.Started)
	isOriginal := func(p Placement) bool { return originals[p.Piece] }
	for _, id := range slices.Backward(s.plan.Frozen) {
		u := s.units[id]
		if started == 0 && u.StartedAt < since {
			break
		}
		if u.Status == StatusStarted {
			started--
		} else if u.StatusAt < since || !wanted(u) && !slices.ContainsFunc(u.Layout.Placements, isOriginal) {
			continue
		}
		kept = append(kept, u)
		for _, p := range u.Layout.Placements {
			if p.Remake {
				originals[p.Piece], since = true, min(since, s.holder(p.Piece).order.Position)
			}
		}
	}
	slices.Reverse(kept)
	return kept
}
