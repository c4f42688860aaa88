package planner

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/search"
	"github.com/cutplan/cutplan/planner/verify"
)

// draft is a plan in the making: the layouts that follow the frozen ones.
// Its layouts are valid in this order, except that any may still show a residual.
type draft struct {
	*planning
	layouts []domain.Layout
	placed  []bool // by piece
	used    map[domain.StockID]bool
	// proof is the solver's result, if that is the whole plan.
	proof *search.Result
}

func (p *planning) draft(layouts []domain.Layout) *draft {
	d := &draft{planning: p, placed: make([]bool, len(p.todo)), used: map[domain.StockID]bool{}}
	d.add(layouts...)
	return d
}

// prefix returns a new draft of the first n layouts.
func (d *draft) prefix(n int) *draft { return d.draft(d.layouts[:n]) }

func (d *draft) add(layouts ...domain.Layout) {
	for _, l := range layouts {
		d.used[l.Stock] = true
		for _, placement := range l.Placements {
			d.placed[d.byID[placement.Piece].n] = true
		}
	}
	d.layouts = append(d.layouts, layouts...)
}

// left returns the pieces that are yet to be placed, and that pass the test.
func (d *draft) left(test func(*piece) bool) []search.Piece {
	var pieces []search.Piece
	for _, pc := range d.todo {
		if !d.placed[pc.n] && !pc.barred && test(pc) {
			pieces = append(pieces, pc.Piece)
		}
	}
	return pieces
}

func wanted(pc *piece) bool { return !pc.filler }

// spare returns the stock that is yet to be used, and is not among those reserved.
func (d *draft) spare(reserved ...domain.Layout) []domain.Stock {
	taken := make(map[domain.StockID]bool, len(d.used)+len(reserved))
	for _, l := range slices.Concat(d.layouts, reserved) {
		taken[l.Stock] = true
	}
	var stock []domain.Stock
	for _, s := range d.stock {
		if !s.Unlimited {
			if !taken[s.ID] {
				stock = append(stock, s)
			}
			continue
		}
		// Numbers that were skipped are offered singly, ahead of the endless rest.
		highest := 0
		for n := 1; n <= highest+len(taken); n++ {
			if taken[s.Unit(n).ID] {
				highest = n
			}
		}
		for n := 1; n < highest; n++ {
			if unit := s.Unit(n); !taken[unit.ID] {
				stock = append(stock, unit)
			}
		}
		s.Taken += highest
		stock = append(stock, s)
	}
	return stock
}

// unit returns the unit with the given id, if it can be taken next.
func (d *draft) unit(id domain.StockID) (domain.Stock, bool) {
	unit, ok := d.index.Unit(id)
	if !ok || d.used[id] || slices.ContainsFunc(d.frozen, func(l domain.Layout) bool { return l.Stock == id }) {
		return unit, false
	}
	if !d.onRack(unit) {
		return unit, d.job.Today == "" || unit.Available <= d.job.Today
	}
	for _, s := range d.stock {
		if s.Material != unit.Material || !d.onRack(s) || d.used[s.ID] {
			continue
		}
		next := s
		for n := 1; s.Unlimited && (n == 1 || d.used[next.ID]); n++ {
			next = s.Unit(n)
		}
		return unit, next.ID == id
	}
	return unit, false
}

// stands reports whether the layout can come next, just as it is.
func (d *draft) stands(l domain.Layout) bool {
	if _, ok := d.unit(l.Stock); !ok {
		return false
	}
	here := make(map[*piece]bool, len(l.Placements))
	for _, placement := range l.Placements {
		pc := d.byID[placement.Piece]
		if pc == nil || d.placed[pc.n] || pc.barred {
			return false
		}
		for _, ahead := range d.stacks[pc.Stack] {
			if ahead.Rank >= pc.Rank {
				break
			}
			if !d.placed[ahead.n] && !here[ahead] {
				return false
			}
		}
		here[pc] = true
	}
	l.State = ""
	return verify.Layout(d.job, d.index, l) == nil
}

// keep adds layouts for as long as they stand, and returns how many did.
func (d *draft) keep(layouts []domain.Layout) int {
	for i, l := range layouts {
		if !d.stands(l) {
			return i
		}
		d.add(l)
	}
	return len(layouts)
}

// settled returns the layouts as a plan shows them.
func (d *draft) settled() []domain.Layout {
	layouts := slices.Clone(d.layouts)
	for len(layouts) > 0 && len(layouts[len(layouts)-1].Placements) == 0 {
		layouts = layouts[:len(layouts)-1]
	}
	for i := range layouts {
		l := &layouts[i]
		if d.job.Line != "" {
			l.State = domain.StatusPlanned
		}
		if unit, _ := d.index.Unit(l.Stock); d.job.Rules.MinRemnant == (domain.Size{}) && i < len(layouts)-1 && !unit.IsRoll() {
			l.Remnants = nil
		}
		l.Placements = slices.Clone(l.Placements)
		for k := range l.Placements {
			l.Placements[k].Remake = d.byID[l.Placements[k].Piece].remake
		}
	}
	return layouts
}

// piecesOn returns the pieces of the layouts that are yet to be placed, as a set.
func (d *draft) piecesOn(layouts ...domain.Layout) map[*piece]bool {
	set := map[*piece]bool{}
	for _, l := range layouts {
		for _, placement := range l.Placements {
			if pc := d.byID[placement.Piece]; pc != nil && !d.placed[pc.n] && !pc.barred {
				set[pc] = true
			}
		}
	}
	return set
}
