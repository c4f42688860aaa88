package domain

import (
	"maps"
	"slices"

	"github.com/cutplan/cutplan/internal/view/flow"
)

// An excerpt is a line's situation without the layouts that a repair has no reason to touch, so that
// the repair of a large plan costs what it touches:
//
//	plan      c c c s P p p p p X p p p p p p     c cut, s started, P pinned, X faulty
//	excerpt         s P p p     X         p p     with every piece that has no place
//
// The layouts left out have no fault. The planned
// ones among them share no stack and no rack with the rest, so they can be put back between those in any order.

// leastExcerpted is how many times its margin the planned layouts must be, for an excerpt to leave some of them out.
const leastExcerpted = 5

// Excerpt returns the part of the line's situation that a repair needs, with a margin of so many planned layouts at each
// end. It reports false if the whole is needed, or is small. Given an earlier excerpt, it keeps to that one's layouts.
func (s *State) Excerpt(today Date, margin int, earlier *Situation) (Situation, bool) {
	if s.process().dated || today != s.plan.Today {
		return Situation{}, false
	}
	hidden := s.planned()
	if earlier == nil {
		s.showMargins(hidden, margin)
	} else {
		for _, l := range earlier.Plan.Layouts {
			delete(hidden, l.Stock)
		}
	}
	before := len(hidden)
	if s.showDisturbed(hidden); earlier != nil && len(hidden) < before {
		return Situation{}, false
	}
	if len(s.plan.Planned) < leastExcerpted*margin || s.line.Rules.StockOrder == Fixed || s.sharesAStack(hidden) {
		if earlier != nil && len(hidden) > 0 {
			return Situation{}, false
		}
		clear(hidden)
	}
	if len(hidden) == 0 && len(s.plan.Frozen) < margin {
		return Situation{}, false
	}
	shown := slices.DeleteFunc(slices.Clone(s.plan.Planned), func(id StockID) bool { return hidden[id] })
	plan := s.planOf(s.layoutsOn(slices.Concat(s.frozenShown(hidden, earlier), shown)), s.unplaced(), s.plan.Start)
	return s.situation(plan, today, hidden), true
}

func (s *State) planned() map[StockID]bool {
	units := make(map[StockID]bool, len(s.plan.Planned))
	for _, id := range s.plan.Planned {
		units[id] = true
	}
	return units
}

// showMargins shows the first layouts that are free to change, where urgent pieces go, and the last of each material, which have room.
func (s *State) showMargins(hidden map[StockID]bool, margin int) {
	free := 0
	for i, id := range s.plan.Planned {
		if free += count(!s.line.holds(i, s.units[id].Pinned)); free > margin+1 {
			break
		}
		delete(hidden, id)
	}
	last := map[string]int{}
	for _, id := range slices.Backward(s.plan.Planned) {
		if material := s.units[id].Material; last[material] <= margin {
			last[material]++
			delete(hidden, id)
		}
	}
}

// showDisturbed shows the layouts that are locked or faulty, and those with pieces that may have become urgent or have new dates.
func (s *State) showDisturbed(hidden map[StockID]bool) {
	for turn, id := range s.plan.Planned {
		if s.line.holds(turn, false) || s.isRetimed(s.units[id]) || turn == len(s.plan.Planned)-1 { // the last may leave a residual
			delete(hidden, id)
		}
	}
	for id := range maps.Collect(s.faults(s.plan.Planned)) {
		delete(hidden, id)
	}
	for p := range s.openPieces {
		if p.Status == StatusPlanned && (p.Made > 0 || s.pending.HurryAt > 0 && p.isRush()) {
			delete(hidden, p.Stock)
		}
	}
}

// sharesAStack reports whether some stack has pieces to start both on hidden layouts and elsewhere.
func (s *State) sharesAStack(hidden map[StockID]bool) bool {
	isHidden := map[string]bool{}
	for p := range s.openPieces {
		if p.stack() == "" || !p.toStart() {
			continue
		}
		if others, seen := isHidden[p.stack()]; seen && others != hidden[p.Stock] {
			return true
		}
		isHidden[p.stack()] = hidden[p.Stock]
	}
	return false
}

// frozenShown returns the started units, the cut ones on which a piece to be made again broke, and those that an earlier excerpt had as planned.
// Under a limit it returns all the frozen units of the plan, since they say which orders are open.
func (s *State) frozenShown(hidden map[StockID]bool, earlier *Situation) []StockID {
	if flow.HasLimits(s.line.Rules) {
		return s.frozenInPlan()
	}
	wanted, since := map[*piece]bool{}, s.position
	want := func(p *piece) { wanted[p], since = true, min(since, p.order.Position) }
	for p := range s.openPieces {
		if p.awaitsRemake() && !hidden[p.Stock] {
			want(p)
		}
	}
	if earlier != nil {
		for _, it := range earlier.Job.Items {
			if p := s.pieces[it.ID]; p != nil && p.Made > 0 {
				want(p)
			}
		}
	}
	return idsOf(s.frozenFor(since, s.holding(func(p *piece) bool { return wanted[p] })))
}
