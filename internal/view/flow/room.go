package flow

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/domain/job"
)

// Size measures work that is open: that of one order or stack, or all that stands beside the machine.
type Size struct {
	Orders, Stacks, Pieces int
	Area                   float64
}

func limitsOf(r job.Rules) Limits {
	return Limits{int(r.MaxOpenOrders), int(r.MaxOpenStacks), int(r.MaxOpenPieces), r.MaxOpenArea.Value}
}

// HasLimits reports whether the rules limit what is open.
func HasLimits(r job.Rules) bool { return limitsOf(r) != Limits{} }

// Plus returns the sum of two sizes.
func (a Size) Plus(b Size) Size {
	return Size{a.Orders + b.Orders, a.Stacks + b.Stacks, a.Pieces + b.Pieces, a.Area + b.Area}
}

// Minus returns a without b.
func (a Size) Minus(b Size) Size { return a.Plus(Size{-b.Orders, -b.Stacks, -b.Pieces, -b.Area}) }

// Joined returns the size of a group that has two parts.
func (a Size) Joined(b Size) Size {
	return Size{max(a.Orders, b.Orders), max(a.Stacks, b.Stacks), a.Pieces + b.Pieces, a.Area + b.Area}
}

// areaRounding is the share of a sum of areas that may be the error of floating point.
const areaRounding = 1e-11

// Limits is the most that may be open. A measure that is 0 has no limit.
type Limits Size

// Broken names the limit that a step breaks, or returns "". Opened is what the step opens, and open is all that is then open.
// A step that opens nothing breaks no limit, and an order that is open alone may be of any size.
func (l Limits) Broken(open, opened Size) string {
	switch {
	case opened.Stacks > 0 && 0 < l.Stacks && l.Stacks < open.Stacks:
		return "max_open_stacks"
	case opened.Orders == 0 || open.Orders == 1:
		return ""
	case 0 < l.Orders && l.Orders < open.Orders:
		return "max_open_orders"
	case 0 < l.Pieces && l.Pieces < open.Pieces:
		return "max_open_pieces"
	case 0 < l.Area && l.Area*(1+areaRounding) < open.Area:
		return "max_open_area"
	}
	return ""
}

// Limited reports whether some limit counts a group.
func (s *Shop) Limited(g Group) bool {
	switch s.names[g].kind {
	case order:
		return s.Limits.Orders+s.Limits.Pieces > 0 || s.Limits.Area > 0
	case stack:
		return s.Limits.Stacks > 0
	}
	return false
}

// Describe gives a limit with its value, such as "max_open_orders of 16".
func (l Limits) Describe(rule string) string {
	value := map[string]float64{
		"max_open_orders": float64(l.Orders), "max_open_stacks": float64(l.Stacks), "max_open_pieces": float64(l.Pieces), "max_open_area": l.Area,
	}[rule]
	return fmt.Sprintf("%s of %s", rule, strconv.FormatFloat(value, 'f', -1, 64))
}

// Span is the steps from the first that holds a piece of a group to the last. A group that is on no step has no size.
type Span struct {
	First, Last int
	Size
	Due int // the earliest of its pieces' days
}

// Room is what stands beside the machine in the course of some steps.
type Room struct {
	Spans []Span // by group
	// Across holds what stays open from the step before each one into it, and then from the last step on.
	Across []Size
	Peak   Size // in orders and in stacks
	// Overfull holds the steps that open an order or a stack beyond a limit.
	Overfull []Overflow
}

// Overflow is a step that breaks a limit.
type Overflow struct {
	Step int
	Rule string
}

// Room works out what is open at each step. Unplaced, if not nil, holds pieces that are on no step yet: they add to the sizes
// of their groups, but do not keep them open. To keep those groups open to the end, append unplaced to the steps instead.
func (s *Shop) Room(steps []*Step, unplaced *Step) Room {
	r := Room{Spans: make([]Span, len(s.names)), Across: make([]Size, len(steps)+1)}
	for i, step := range steps {
		for _, share := range step.Shares {
			if span := &r.Spans[share.Group]; span.Size == (Size{}) {
				*span = Span{i, i, share.Size, share.Due}
			} else if share.Size != (Size{}) {
				*span = Span{span.First, i, span.Joined(share.Size), min(span.Due, share.Due)}
			}
		}
	}
	for i := 0; unplaced != nil && i < len(unplaced.Shares); i++ {
		if share := unplaced.Shares[i]; r.Spans[share.Group].Size != (Size{}) {
			r.Spans[share.Group].Size = r.Spans[share.Group].Joined(share.Size)
		}
	}
	for i, step := range steps {
		var opened, closed Size
		for _, share := range step.Shares {
			span := r.Spans[share.Group]
			if span.First == i {
				opened = opened.Plus(span.Size)
			}
			if span.Last == i {
				closed = closed.Plus(span.Size)
			}
		}
		open := r.Across[i].Plus(opened)
		if rule := s.Limits.Broken(open, opened); rule != "" && !step.Exempt {
			r.Overfull = append(r.Overfull, Overflow{i, rule})
		}
		r.Peak.Orders, r.Peak.Stacks, r.Across[i+1] = max(r.Peak.Orders, open.Orders), max(r.Peak.Stacks, open.Stacks), open.Minus(closed)
	}
	return r
}

// OpensByDate reports whether orders must be opened in the order of their dates: under a limit, when there are no times to tell what is late.
func (s *Shop) OpensByDate() bool { return s.Limits != Limits{} && !HasTimes(s.job.Rules) }

// Overtaken returns the orders that are opened after an order with a later date. It returns none unless [Shop.OpensByDate].
func (s *Shop) Overtaken(steps []*Step, r Room) (orders []Group) {
	if !s.OpensByDate() {
		return nil
	}
	latest := 0 // the day of an order that was opened on an earlier step
	for i, step := range steps {
		before := latest
		for _, share := range step.Shares {
			if span := r.Spans[share.Group]; span.First == i && span.Orders > 0 && !step.Exempt {
				if latest = max(latest, span.Due); span.Due < before {
					orders = append(orders, share.Group)
				}
			}
		}
	}
	return slices.Clip(orders)
}
