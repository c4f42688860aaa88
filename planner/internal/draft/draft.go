package draft

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/verify"
)

// Draft is a plan in the making: the layouts that follow the frozen ones.
// Its layouts are valid in this order, except that any may still show a residual.
type Draft struct {
	*Planning
	Layouts []domain.Layout
	Placed  []bool // by piece
	Used    map[domain.StockID]bool
	// Proof is the solver's result, if that is the whole plan.
	Proof *search.Result
}

func (p *Planning) Draft(layouts []domain.Layout) *Draft {
	d := &Draft{Planning: p, Placed: make([]bool, len(p.Todo)), Used: map[domain.StockID]bool{}}
	d.Add(layouts...)
	return d
}

// Prefix returns a new draft of the first n layouts.
func (d *Draft) Prefix(n int) *Draft { return d.Draft(d.Layouts[:n]) }

func (d *Draft) Add(layouts ...domain.Layout) {
	for _, l := range layouts {
		d.Used[l.Stock] = true
		for _, placement := range l.Placements {
			d.Placed[d.ByID[placement.Piece].N] = true
		}
	}
	d.Layouts = append(d.Layouts, layouts...)
}

// Left returns the pieces that are yet to be placed, and that pass the test.
func (d *Draft) Left(test func(*Piece) bool) []search.Piece {
	var pieces []search.Piece
	for _, pc := range d.Todo {
		if !d.Placed[pc.N] && !pc.Barred && test(pc) {
			pieces = append(pieces, pc.Piece)
		}
	}
	return pieces
}

func Wanted(pc *Piece) bool { return !pc.Filler }

// Spare returns the stock that is yet to be used, and is not among those reserved.
func (d *Draft) Spare(reserved ...domain.Layout) []domain.Stock {
	taken := make(map[domain.StockID]bool, len(d.Used)+len(reserved))
	for _, l := range slices.Concat(d.Layouts, reserved) {
		taken[l.Stock] = true
	}
	var stock []domain.Stock
	for _, s := range d.Stock {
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

// Unit returns the unit with the given id, if it can be taken next.
func (d *Draft) Unit(id domain.StockID) (domain.Stock, bool) {
	unit, ok := d.Index.Unit(id)
	if !ok || d.Used[id] || slices.ContainsFunc(d.Frozen, func(l domain.Layout) bool { return l.Stock == id }) {
		return unit, false
	}
	if !d.OnRack(unit) {
		return unit, d.Job.Today == "" || unit.Available <= d.Job.Today
	}
	for _, s := range d.Stock {
		if s.Material != unit.Material || !d.OnRack(s) || d.Used[s.ID] {
			continue
		}
		next := s
		for n := 1; s.Unlimited && (n == 1 || d.Used[next.ID]); n++ {
			next = s.Unit(n)
		}
		return unit, next.ID == id
	}
	return unit, false
}

// Stands reports whether the layout can come next, just as it is.
func (d *Draft) Stands(l domain.Layout) bool {
	if _, ok := d.Unit(l.Stock); !ok {
		return false
	}
	here := make(map[*Piece]bool, len(l.Placements))
	for _, placement := range l.Placements {
		pc := d.ByID[placement.Piece]
		if pc == nil || d.Placed[pc.N] || pc.Barred {
			return false
		}
		for _, ahead := range d.Stacks[pc.Stack] {
			if ahead.Rank >= pc.Rank {
				break
			}
			if !d.Placed[ahead.N] && !here[ahead] {
				return false
			}
		}
		here[pc] = true
	}
	l.State = ""
	return verify.Layout(d.Job, d.Index, l) == nil
}

// Keep adds layouts for as long as they stand, and returns how many did.
func (d *Draft) Keep(layouts []domain.Layout) int {
	for i, l := range layouts {
		if !d.Stands(l) {
			return i
		}
		d.Add(l)
	}
	return len(layouts)
}

// Settled returns the layouts as a plan shows them.
func (d *Draft) Settled() []domain.Layout {
	layouts := slices.Clone(d.Layouts)
	for len(layouts) > 0 && len(layouts[len(layouts)-1].Placements) == 0 {
		layouts = layouts[:len(layouts)-1]
	}
	for i := range layouts {
		l := &layouts[i]
		if d.Job.Line != "" {
			l.State = domain.StatusPlanned
		}
		if unit, _ := d.Index.Unit(l.Stock); i < len(layouts)-1 && !d.KeepsRemnants(unit) {
			l.Remnants = nil
		}
		l.Placements = slices.Clone(l.Placements)
		for k := range l.Placements {
			l.Placements[k].Remake = d.ByID[l.Placements[k].Piece].Remake
		}
	}
	return layouts
}

// PiecesOn returns the pieces of the layouts that are yet to be placed, as a set.
func (d *Draft) PiecesOn(layouts ...domain.Layout) map[*Piece]bool {
	set := map[*Piece]bool{}
	for _, l := range layouts {
		for _, placement := range l.Placements {
			if pc := d.ByID[placement.Piece]; pc != nil && !d.Placed[pc.N] && !pc.Barred {
				set[pc] = true
			}
		}
	}
	return set
}
