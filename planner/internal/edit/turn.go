package edit

import (
	"maps"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/draft"
)

// turns is the range of places at which a layout keeps its stacks in order, with the refusals for an earlier and a later one.
type turns struct {
	first, last       int
	tooEarly, tooLate error
}

func (t turns) admit(turn int) error {
	if turn < t.first {
		return t.tooEarly
	} else if turn > t.last {
		return t.tooLate
	}
	return nil
}

// turnsFor returns the turns, among the other layouts, at which a layout of some pieces could go.
func (e *editing) turnsFor(pieces map[*draft.Piece]bool) turns {
	t, home, names := turns{last: len(e.layouts)}, map[*draft.Piece]int{}, map[string]bool{}
	for turn, l := range e.layouts {
		for _, p := range l.Placements {
			home[e.ByID[p.Piece]] = turn
		}
	}
	for pc := range pieces {
		if pc.Stack != "" {
			names[pc.Stack] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		own := slices.DeleteFunc(slices.Clone(e.Stacks[name]), func(pc *draft.Piece) bool { return !pieces[pc] })
		front, back := own[0], own[len(own)-1]
		for _, pc := range e.Stacks[name] {
			turn, isPlanned := home[pc]
			switch isAhead, isBehind := pc.Rank < back.Rank, pc.Rank > front.Rank; {
			case pieces[pc]:
			case isAhead && isBehind:
				return turns{last: -1, tooEarly: between(pc, front, back), tooLate: between(pc, front, back)}
			case isAhead && isPlanned && turn >= t.first:
				t.first, t.tooEarly = turn+1, refuse("%s comes before %s in stack %s", pc.Name(), back.Name(), name)
			case isBehind && isPlanned && turn < t.last:
				t.last, t.tooLate = turn, refuse("%s comes before %s in stack %s", front.Name(), pc.Name(), name)
			}
		}
	}
	return t
}

func between(pc, front, back *draft.Piece) error {
	return refuse("%s comes between %s and %s in stack %s", pc.Name(), front.Name(), back.Name(), pc.Stack)
}

// breaksRackOrLimit judges the edited layout at its turn. Its pin is no excuse for breaking a limit.
func (e *editing) breaksRackOrLimit() error {
	racks := e.Draft(nil).Racks()
	for turn, l := range e.layouts[:e.at+1] {
		if unit, _ := e.Index.Unit(l.Stock); e.OnRack(unit) {
			if next := racks.Take(unit.Material).ID; turn == e.at && next != l.Stock {
				return refuse("the rack has %s at that turn, and not %s", next, l.Stock)
			}
		}
	}
	if !e.Limited {
		return nil
	}
	steps := e.Steps(e.layouts)
	steps[len(e.Frozen)+e.at].Exempt = false
	if over := e.Shop.Room(steps, nil).Overfull; len(over) > len(e.Shop.Room(e.Steps(e.Old), nil).Overfull) {
		return refuse("it would open more than %s allows", e.Shop.Limits.Describe(over[0].Rule))
	}
	return nil
}
