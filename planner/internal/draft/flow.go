package draft

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
)

// findFlow describes the pieces and the frozen layouts in terms of room and time, if any rule or date makes those matter.
func (p *Planning) findFlow() {
	p.Shop, p.Limited = flow.New(p.Job, p.Index), flow.HasLimits(p.Job.Rules)
	p.Dated = slices.ContainsFunc(p.Todo, func(pc *Piece) bool { return pc.Due != "" })
	if p.Flows = p.Limited || p.Dated || p.Job.Rules.SetupCost > 0; !p.Flows {
		return
	}
	p.frozenSteps = p.Shop.Steps(p.Frozen)
	for _, pc := range p.Todo {
		pc.Flow = p.flowOf(pc)
	}
}

// Timed reports whether a piece can be late.
func (p *Planning) Timed() bool { return p.Dated && p.Shop.Clock != nil }

// Steps returns a step for each frozen layout, and then for each of some planned ones.
func (p *Planning) Steps(layouts []domain.Layout) []*flow.Step {
	steps := slices.Grow(slices.Clone(p.frozenSteps), len(layouts)+1)
	for _, l := range layouts {
		steps = append(steps, p.stepOf(l))
	}
	return steps
}

// stepOf leaves a layout's machine open, unless it is pinned there.
func (p *Planning) stepOf(l domain.Layout) *flow.Step {
	if l = p.Marked(l); !l.Pinned {
		l.Machine = ""
	}
	return p.Shop.Step(p.unfolded(l))
}

// Pending returns the pieces that pass a test, as one step.
func (p *Planning) Pending(test func(*Piece) bool) *flow.Step {
	shares := make([]*flow.Step, p.Shop.Groups()) // by order, since a step is slow to search
	var all flow.Step
	for _, pc := range p.Todo {
		for _, part := range []flow.Piece{{Order: pc.Flow.Order, Owner: pc.Flow.Order, Area: pc.Flow.Area, Due: pc.Flow.Due, More: pc.Flow.More}, {Stack: pc.Flow.Stack}} {
			if g := part.Order + part.Stack; g != 0 && test(pc) {
				shares[g] = cmp.Or(shares[g], &flow.Step{})
				shares[g].Add(part)
			}
		}
	}
	for _, step := range shares {
		if step != nil {
			all.Shares = append(all.Shares, step.Shares...)
		}
	}
	all.Exempt = true
	return &all
}

// IsLeft reports whether a piece is wanted, could be placed, and is not yet.
func (d *Draft) IsLeft(pc *Piece) bool { return d.needsPlace(pc) && Wanted(pc) }

// overflow returns the first of the draft's layouts that breaks a limit, if the pieces
// that pass a test come after them all. If none does, it returns the number of layouts.
func (d *Draft) overflow(toCome func(*Piece) bool) int {
	if d.Limited {
		if over := d.Shop.Room(append(d.Steps(d.Layouts), d.Pending(toCome)), nil).Overfull; len(over) > 0 {
			return over[0].Step - len(d.Frozen)
		}
	}
	return len(d.Layouts)
}

func none(*Piece) bool { return false }

// KeepsLimits returns how many layouts at the front keep the limits on open work, if the pieces that are left come after them all.
func (d *Draft) KeepsLimits() int { return d.overflow(d.IsLeft) }

// Standing returns a draft of as many of some layouts, from the first on, as are valid in their places.
func (p *Planning) Standing(layouts []domain.Layout) *Draft {
	d := p.Draft(nil)
	d.Keep(layouts)
	return d.withinLimits()
}

// withinLimits drops the layouts from the first that breaks a limit.
func (d *Draft) withinLimits() *Draft {
	if n := d.overflow(none); n < len(d.Layouts) {
		return d.Prefix(n)
	}
	return d
}

// barriers returns a function that names the limit which would break if a piece, and
// the others that are left of both its order and its stack, came after the last layout.
func (d *Draft) barriers() func(*Piece) (rule string) {
	if !d.Limited {
		return func(*Piece) string { return "" }
	}
	steps, rules := d.Steps(d.Layouts), map[[2]flow.Group]string{}
	spans := d.Shop.Room(steps, nil).Spans
	return func(pc *Piece) string {
		key := [2]flow.Group{pc.Flow.Order, pc.Flow.Stack}
		if _, known := rules[key]; !known && spans[key[0]].Plus(spans[key[1]].Size) != (flow.Size{}) {
			next := d.Pending(func(other *Piece) bool {
				return d.IsLeft(other) && [2]flow.Group{other.Flow.Order, other.Flow.Stack} == key
			})
			rules[key] = ""
			if over := d.Shop.Room(append(steps, next), nil).Overfull; len(over) > 0 {
				rules[key] = over[0].Rule
			}
		}
		return rules[key]
	}
}

// Admitted narrows a test of pieces to those that the next layout may hold under the limits. It admits the
// orders and stacks that are open, and as many more as there is room for, the most pressing first.
func (d *Draft) Admitted(test func(*Piece) bool) func(*Piece) bool {
	if !d.Limited {
		return test
	}
	n := len(d.Frozen) + len(d.Layouts)
	room := d.Shop.Room(append(d.Steps(d.Layouts), d.Pending(d.IsLeft)), nil)
	open, admitted := room.Across[n], map[flow.Group]bool{0: true}
	isNew := func(g flow.Group) bool { return !admitted[g] && room.Spans[g].First == n }
	left := slices.DeleteFunc(slices.Clone(d.Todo), func(pc *Piece) bool { return !d.IsLeft(pc) })
	slices.SortStableFunc(left, func(a, b *Piece) int { return b.Priority - a.Priority })
	earliest := flow.Undated // the day of an order that is yet to be opened
	for _, pc := range left {
		if isNew(pc.Flow.Order) {
			earliest = min(earliest, pc.Flow.Due)
		}
	}
	for _, pc := range left {
		var opened flow.Size
		for _, g := range []flow.Group{pc.Flow.Order, pc.Flow.Stack} {
			if isNew(g) {
				opened = opened.Plus(room.Spans[g].Size)
			}
		}
		isEarly := opened.Orders > 0 && d.Shop.OpensByDate() && room.Spans[pc.Flow.Order].Due > earliest
		if test(pc) && !isEarly && d.Shop.Limits.Broken(open.Plus(opened), opened) == "" {
			open, admitted[pc.Flow.Order], admitted[pc.Flow.Stack] = open.Plus(opened), true, true
		}
	}
	return func(pc *Piece) bool { return test(pc) && admitted[pc.Flow.Order] && admitted[pc.Flow.Stack] }
}
