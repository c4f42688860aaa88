package domain

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/internal/view/trait"
)

// Splice returns the whole plan, given a verified one for an excerpt of this very state. It reports false if the excerpt was
// too little: a piece is left without stock that a less pressing one on a hidden layout may have, or the whole breaks a
// limit or a date that the part did not show.
func (s *State) Splice(excerpt Situation, part Plan) (Plan, bool) {
	hidden := s.planned()
	for _, l := range excerpt.Plan.Layouts {
		delete(hidden, l.Stock)
	}
	back := slices.DeleteFunc(slices.Clone(s.plan.Planned), func(id StockID) bool { return !hidden[id] })
	held := map[string]bool{} // the materials of the hidden layouts
	for _, id := range back {
		held[s.units[id].Material] = true
	}
	if slices.ContainsFunc(part.Unplaced, func(u Unplaced) bool {
		return (u.Reason == ReasonOutOfStock || u.Reason == ReasonInfeasible || u.Reason == ReasonNotFound) && held[s.pieces[u.Piece].item().Material]
	}) {
		return Plan{}, false
	}
	shop := s.shop(excerpt.Job.Start)
	layouts := append(s.layoutsOn(s.frozenInPlan()), s.merged(shop, back, slices.DeleteFunc(slices.Clone(part.Layouts), Layout.Frozen))...)
	steps := s.stepsOf(shop, layouts, hidden)
	if flow.HasLimits(s.line.Rules) {
		if room := shop.Room(steps, nil); len(room.Overfull)+len(shop.Overtaken(steps, room)) > 0 {
			return Plan{}, false
		}
	}
	plan := s.planWith(layouts, part.Unplaced, shop, steps)
	return plan, plan.Totals.Timing == nil || plan.Totals.LateDays == 0 || plan.Totals.LateDays <= s.planFrom(excerpt.Job.Start).Totals.LateDays
}

// stepsOf is [flow.Shop.Steps], made quick for the stored layouts, which are unchanged from the state's. Their pieces
// are added order by order, so that none has to be looked up.
func (s *State) stepsOf(shop *flow.Shop, layouts []Layout, stored map[StockID]bool) []*flow.Step {
	type filling struct {
		*flow.Step
		pieces int
	}
	fillings := make(map[StockID]*filling, len(stored))
	for _, l := range layouts {
		if stored[l.Stock] && !s.process().dated {
			fillings[l.Stock] = &filling{Step: shop.Bare(l)}
		}
	}
	for _, o := range s.open {
		item, described := -1, flow.Piece{}
		for _, p := range o.Pieces {
			if f := fillings[p.Stock]; f != nil && p.Status == StatusPlanned && p.Made == 0 {
				if f.pieces++; p.Item != item {
					item, described = p.Item, shop.Piece(p.item(), false)
				}
				f.Add(described)
			}
		}
	}
	steps := make([]*flow.Step, len(layouts))
	for i, l := range layouts {
		if f := fillings[l.Stock]; f != nil && f.pieces == len(l.Placements) && !slices.ContainsFunc(l.Placements, func(p Placement) bool { return p.Remake }) {
			steps[i] = f.Step
		} else { // it holds a remake, or a piece that has changed since it was planned
			steps[i] = shop.Step(l)
		}
	}
	return steps
}

// merged puts the hidden layouts back among the shown ones, which a repair has made of an excerpt. A shown layout with old work keeps
// that work's turn, unless the repair has put it ahead of earlier work. A shown layout with new work or
// new dates goes as late as its date allows, but no earlier than the shown old work before it.
func (s *State) merged(shop *flow.Shop, hidden []StockID, shown []Layout) (layouts []Layout) {
	numbers, isNew := s.turnsOf(shown)
	turn := func(number int) int {
		return sort.Search(len(hidden), func(k int) bool { return s.units[hidden[k]].Number >= number })
	}
	ahead, least := make([]int, len(shown)), 0 // how many hidden layouts go before each
	for i, l := range shown {
		if ahead[i] = len(hidden); numbers[i] > 0 && i < len(shown)-1 { // the last may have gone to the end for its residual
			ahead[i] = turn(numbers[i])
		}
		if due := shop.Step(l).Due; isNew[i] && due != flow.Undated {
			ahead[i] = max(least, sort.Search(ahead[i], func(k int) bool { return shop.Step(s.units[hidden[k]].layout()).Due > due }))
		} else if !isNew[i] {
			least = ahead[i]
		}
	}
	held := s.heldFront()
	for i, l := range slices.Backward(shown) {
		if slices.Contains(held, l.Stock) { // a held layout stays in front, whatever its dates
			ahead[i] = 0
		} else if i+1 < len(shown) {
			ahead[i] = min(ahead[i], ahead[i+1])
		}
	}
	done := 0
	for i, l := range shown {
		layouts, done = append(append(layouts, s.layoutsOn(hidden[done:ahead[i]])...), l), ahead[i]
	}
	if last := len(layouts) - 1; done < len(hidden) && last >= 0 && !s.keepsRemnants(layouts[last]) {
		layouts[last].Remnants = nil
	}
	return append(layouts, s.layoutsOn(hidden[done:])...)
}

// turnsOf returns for each layout the number of the old one whose turn it takes, or 0, and whether it has new work or new dates.
func (s *State) turnsOf(layouts []Layout) (numbers []int, isNew []bool) {
	lost := map[PieceID]int{}
	for _, l := range s.plan.Lost {
		for _, p := range l.Layout.Placements {
			lost[p.Piece] = l.Number
		}
	}
	numbers, isNew = make([]int, len(layouts)), make([]bool, len(layouts))
	before := 0
	for i, l := range layouts {
		for _, p := range s.piecesOn(&l) {
			number := lost[p.ID]
			if u := s.units[p.Stock]; p.Status == StatusPlanned && !s.isRetimed(u) {
				number = u.Number
			}
			if isNew[i] = isNew[i] || number == 0; number > 0 {
				numbers[i] = max(numbers[i], number, before) // pieces that were put off do not pull the layouts before them ahead
			}
		}
		if u := s.units[l.Stock]; u != nil && u.Layout != nil && !s.isRetimed(u) {
			numbers[i] = u.Number
		}
		before = cmp.Or(numbers[i], before)
	}
	return numbers, isNew
}

func (s *State) keepsRemnants(l Layout) bool {
	unit, _ := planCatalogue{s}.Unit(l.Stock)
	return trait.KeepsRemnants(s.line.Rules, unit)
}
