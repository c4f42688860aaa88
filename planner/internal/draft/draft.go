package draft

import (
	"maps"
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
	// Proof is the solver's result, with its lower bound. It is set only if the draft is that result and nothing more.
	Proof *search.Result

	heads     map[string]int // by stack: how many pieces at its front are placed
	racksLeft Racks
}

// Draft returns a new draft of layouts that are known to be valid in this order.
func (p *Planning) Draft(layouts []domain.Layout) *Draft {
	d := &Draft{Planning: p, Placed: make([]bool, len(p.Todo)), Used: map[domain.StockID]bool{}, heads: map[string]int{}, racksLeft: maps.Clone(p.racks)}
	d.Add(layouts...)
	return d
}

// Prefix returns a new draft of the first n layouts.
func (d *Draft) Prefix(n int) *Draft { return d.Draft(d.Layouts[:n]) }

// Add appends layouts that are known to be valid there.
func (d *Draft) Add(layouts ...domain.Layout) {
	for _, l := range layouts {
		d.Used[l.Stock] = true
		for _, placement := range l.Placements {
			pc := d.ByID[placement.Piece]
			d.Placed[pc.N] = true
			for stack := d.Stacks[pc.Stack]; d.heads[pc.Stack] < len(stack) && d.Placed[stack[d.heads[pc.Stack]].N]; {
				d.heads[pc.Stack]++
			}
		}
		if unit, _ := d.Index.Unit(l.Stock); d.OnRack(unit) {
			d.racksLeft.Take(unit.Material)
		}
	}
	d.Layouts = append(d.Layouts, layouts...)
}

// needsPlace reports whether a piece could be placed, and is not yet.
func (d *Draft) needsPlace(pc *Piece) bool { return !d.Placed[pc.N] && !pc.Barred }

// Left returns the pieces that are yet to be placed, and that pass the test.
func (d *Draft) Left(test func(*Piece) bool) []search.Piece {
	var pieces []search.Piece
	for _, pc := range d.Todo {
		if d.needsPlace(pc) && test(pc) {
			pieces = append(pieces, pc.Piece)
		}
	}
	return pieces
}

// Count returns how many pieces [Draft.Left] would.
func (d *Draft) Count(test func(*Piece) bool) (n int) {
	for _, pc := range d.Todo {
		if d.needsPlace(pc) && test(pc) {
			n++
		}
	}
	return n
}

// Wanted reports whether stock may be spent on the piece.
func Wanted(pc *Piece) bool { return !pc.Filler }

// Valid reports whether the layout keeps the rules by itself, whatever comes before it.
func (p *Planning) Valid(l domain.Layout) bool {
	ranks := map[string]int{}
	l.State, l.Placements = "", slices.Clone(l.Placements)
	for i, placement := range l.Placements {
		pc := p.ByID[placement.Piece]
		if pc == nil || pc.Barred || pc.Stack != "" && pc.Rank < ranks[pc.Stack] {
			return false
		}
		ranks[pc.Stack], l.Placements[i].Remake = pc.Rank, pc.Remake
	}
	return verify.Layout(p.Job, p.Index, l) == nil
}

// Stands reports whether the layout can come next, just as it is.
func (d *Draft) Stands(l domain.Layout) bool {
	unit, _ := d.Index.Unit(l.Stock)
	if !d.IsAvailable(l.Stock) || d.Used[l.Stock] || d.OnRack(unit) && d.racksLeft.next(unit.Material).ID != l.Stock {
		return false
	}
	here := make(map[*Piece]bool, len(l.Placements))
	for _, placement := range l.Placements {
		pc := d.ByID[placement.Piece]
		if pc == nil || d.Placed[pc.N] || !d.IsNext(pc, here) {
			return false
		}
		here[pc] = true
	}
	return d.Valid(l)
}

// IsNext reports whether nothing holds the piece up in its stack, once some others have come off too.
func (d *Draft) IsNext(pc *Piece, others map[*Piece]bool) bool {
	for _, ahead := range d.Stacks[pc.Stack][d.heads[pc.Stack]:] {
		if ahead.Rank >= pc.Rank {
			break
		}
		if !d.Placed[ahead.N] && !others[ahead] {
			return false
		}
	}
	return true
}

// Keep adds layouts until one is not valid in its place, and returns how many it added.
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
	for i, l := range layouts {
		layouts[i] = d.Marked(l)
		if unit, _ := d.Index.Unit(l.Stock); i < len(layouts)-1 && !d.KeepsRemnants(unit) {
			layouts[i].Remnants = nil
		}
	}
	return layouts
}

// Marked returns a layout with its state, its pin and its remakes as a plan shows them.
func (p *Planning) Marked(l domain.Layout) domain.Layout {
	if p.Job.Line != "" {
		l.State = domain.StatusPlanned
	}
	l.Pinned, l.Placements = p.HasPin(l), slices.Clone(l.Placements)
	for i, placement := range l.Placements {
		pc := p.ByID[placement.Piece]
		l.Placements[i].Remake = pc != nil && pc.Remake
	}
	return l
}

// PiecesOn returns the pieces of the layouts that are yet to be placed, as a set.
func (d *Draft) PiecesOn(layouts ...domain.Layout) map[*Piece]bool {
	set := map[*Piece]bool{}
	for _, l := range layouts {
		for _, placement := range l.Placements {
			if pc := d.ByID[placement.Piece]; pc != nil && d.needsPlace(pc) {
				set[pc] = true
			}
		}
	}
	return set
}
