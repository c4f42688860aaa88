// Package flow follows layouts through the shop: which orders and stacks are open at each, and when each ends.
// A line's totals, its check of the limits and the planner's score all come from here. The verifier has code of its own.
package flow

import (
	"cmp"
	"math"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/units"
	"github.com/cutplan/cutplan/internal/view/trait"
)

// Shop holds the rules of room and time of one job. It is not safe for concurrent use.
type Shop struct {
	Limits Limits
	Clock  *Clock // nil unless the job has times and a start

	job       job.Job
	catalogue job.Catalogue
	machines  []string // at least one, which may have no name
	groups    map[groupName]Group
	names     []groupName // by group
}

// New returns the shop of a job. It asks the catalogue for pieces and units, so a line need not list them.
func New(j job.Job, catalogue job.Catalogue) *Shop {
	s := &Shop{Limits: limitsOf(j.Rules), job: j, catalogue: catalogue, groups: map[groupName]Group{}, names: []groupName{{}}}
	if s.machines = j.Rules.Machines.Names(); s.machines == nil {
		s.machines = []string{""}
	}
	if HasTimes(j.Rules) && !j.Start.IsZero() {
		s.Clock = newClock(j.Start, j.Calendar)
	}
	return s
}

// HasTimes reports whether the rules say how long work takes.
func HasTimes(r job.Rules) bool {
	return r.LayoutTime+r.CutTime+r.PieceTime+r.MetreTime+r.SetupTime > 0
}

// Group numbers an order or a stack, from 1. It is 0 for none.
type Group int32

type groupName struct {
	kind kind
	name string
}

type kind uint8

const (
	order kind = iota + 1
	stack
	item // an item of no order, which can be late but is never open
)

func (s *Shop) group(k kind, name string) Group {
	g, known := s.groups[groupName{k, name}]
	if !known && name != "" {
		g, s.names = Group(len(s.names)), append(s.names, groupName{k, name})
		s.groups[groupName{k, name}] = g
	}
	return g
}

// Groups returns a number above that of every group so far.
func (s *Shop) Groups() int { return len(s.names) }

// Name returns words for a group, such as "order A7".
func (s *Shop) Name(g Group) string {
	return map[kind]string{order: "order ", stack: "stack ", item: "item "}[s.names[g].kind] + s.names[g].name
}

// Order returns the id of the order that a group is, or "".
func (s *Shop) Order(g Group) job.OrderID {
	if s.names[g].kind != order {
		return ""
	}
	return job.OrderID(s.names[g].name)
}

// Machines returns how many machines share the work.
func (s *Shop) Machines() int { return len(s.machines) }

// Undated is the day of a piece that has no due date.
const Undated = math.MaxInt32

// Piece is what one piece means for room and time.
type Piece struct {
	// Order and Stack are the groups that the piece keeps open. A rush piece or a remake is carried off by hand, and has neither.
	Order, Stack Group
	// Owner is the order, or else the item, that is late if the piece is.
	Owner Group
	Due   int // as [job.Date.Day] counts
	Area  float64
	// Seconds is the part of a layout's time that does not depend on the layout.
	Seconds float64
	// More counts the further pieces that [Piece.With] has merged into this one.
	More int

	// queue is the piece's stack even if Stack is 0: a piece that is carried off by hand must still be cut in the stack's order.
	queue Group
}

// With returns one piece that stands for two, of one order and one stack.
func (p Piece) With(q Piece) Piece {
	p.Order, p.Stack, p.Owner, p.Due = max(p.Order, q.Order), max(p.Stack, q.Stack), max(p.Owner, q.Owner), min(p.Due, q.Due)
	p.Area, p.Seconds, p.More = p.Area+q.Area, p.Seconds+q.Seconds, p.More+1+q.More
	return p
}

// Piece describes a piece of an item.
func (s *Shop) Piece(it job.Item, remake bool) Piece {
	p := Piece{Owner: s.group(order, string(it.Owner())), Due: Undated, Area: it.Width.Float() * it.Height.Float(), Seconds: s.job.Rules.PieceTime}
	if p.queue = s.group(stack, it.Stack); !remake && !it.IsRush() {
		p.Order, p.Stack = p.Owner, p.queue
	}
	if it.Due != "" {
		if p.Due = it.Due.Day(); p.Owner == 0 {
			p.Owner = s.group(item, string(job.ItemOf(it.ID)))
		}
	}
	if it.Outline != nil && s.Limits.Area > 0 {
		p.Area = math.Abs(geometry.RingOf(it.Outline).Area())
	}
	if s.job.Rules.MetreTime > 0 && trait.Of(s.job.Process).HasCutter {
		for _, ring := range geometry.ShapeOf(it.Width, it.Height, it.Outline, it.Holes) {
			p.Seconds += s.alongLength(ring.Perimeter())
		}
	}
	return p
}

func (s *Shop) alongLength(length float64) float64 {
	return length * units.Metres(s.job.Unit) * s.job.Rules.MetreTime
}

// Step is what one layout means for room and time.
type Step struct {
	Shares []Share
	// Due is the earliest of its pieces' days.
	Due int
	// Seconds is the layout's time, without any change of material.
	Seconds float64
	// Exempt says that the layout is frozen or pinned, so that it may open orders beyond the limits.
	Exempt bool

	// Machine is empty if any will do.
	Machine string

	cut, frozen, urgent bool
	material            string
	pattern             string   // set only if there are books
	available           job.Date // of its stock
}

// Share is the part of a layout that belongs to one group.
type Share struct {
	Group
	// Size holds the pieces that keep the group open, if any do.
	Size
	Due int
}

// Step describes a layout. Its state, pin and remakes must be marked as in a plan.
func (s *Shop) Step(l job.Layout) *Step {
	step := s.Bare(l)
	for _, placement := range l.Placements {
		it, _ := s.catalogue.Piece(placement.Piece)
		step.Add(s.Piece(it, placement.Remake))
		step.urgent = step.urgent || (placement.Remake || it.IsRush()) && !it.RemakeWaits
	}
	return step
}

// Bare describes a layout whose pieces are yet to be added.
func (s *Shop) Bare(l job.Layout) *Step {
	unit, _ := s.catalogue.Unit(l.Stock)
	r := s.job.Rules
	step := &Step{
		Due: Undated, Seconds: r.LayoutTime + r.CutTime*float64(len(l.Cuts)), Exempt: l.Frozen() || l.Pinned,
		Machine: l.Machine, cut: l.State == job.StatusCut, frozen: l.Frozen(), material: unit.Material, available: unit.Available,
	}
	if step.frozen {
		step.Machine = cmp.Or(l.Machine, s.machines[0])
	}
	if r.Book > 1 {
		step.pattern = unit.Pattern(l)
	}
	for i := 0; r.MetreTime > 0 && i < len(l.Cuts); i++ {
		step.Seconds += s.alongLength(math.Hypot((l.Cuts[i].X2 - l.Cuts[i].X1).Float(), (l.Cuts[i].Y2 - l.Cuts[i].Y1).Float()))
	}
	return step
}

// Add puts a piece on the step.
func (step *Step) Add(p Piece) {
	step.Seconds, step.Due = step.Seconds+p.Seconds, min(step.Due, p.Due)
	if p.Owner != 0 {
		share := step.share(p.Owner)
		if share.Due = min(share.Due, p.Due); p.Order != 0 {
			share.Size = Size{Orders: 1, Pieces: share.Pieces + 1 + p.More, Area: share.Area + p.Area}
		}
	}
	if p.Stack != 0 {
		step.share(p.Stack).Stacks = 1
	} else if p.queue != 0 {
		step.share(p.queue)
	}
}

func (step *Step) share(g Group) *Share {
	for i := len(step.Shares) - 1; i >= 0; i-- {
		if step.Shares[i].Group == g {
			return &step.Shares[i]
		}
	}
	step.Shares = append(step.Shares, Share{Group: g, Due: Undated})
	return &step.Shares[len(step.Shares)-1]
}

// Steps describes layouts.
func (s *Shop) Steps(layouts []job.Layout) []*Step {
	steps := make([]*Step, len(layouts))
	for i, l := range layouts {
		steps[i] = s.Step(l)
	}
	return steps
}

// StepsIn describes the layouts of another job, as if they were cut here.
func (s *Shop) StepsIn(other job.Catalogue, layouts []job.Layout) []*Step {
	defer func(own job.Catalogue) { s.catalogue = own }(s.catalogue)
	s.catalogue = other
	return s.Steps(layouts)
}

// Finish gives each layout a machine and, unless the plan is a line's, each piece a place. It then adds the figures of room and time to the plan's totals.
func (s *Shop) Finish(plan *job.Plan) {
	steps := s.Steps(plan.Layouts)
	for i, machine := range s.Deal(steps) {
		plan.Layouts[i].Machine = machine
	}
	if s.Limits.Orders > 0 && s.job.Line == "" {
		s.place(plan.Layouts, s.Places(steps, func(job.OrderID) int { return 0 }))
	}
	plan.Totals = s.Complete(plan.Totals, steps)
}

// Complete adds the figures of room and time to the totals of some steps.
func (s *Shop) Complete(t job.Totals, steps []*Step) job.Totals {
	room, times := s.Room(steps, nil), s.Times(steps)
	if t.Flow = (&job.Flow{OpenOrders: room.Peak.Orders, OpenStacks: room.Peak.Stacks, Setups: times.Setups}); HasTimes(s.job.Rules) {
		t.Timing = &times.Timing
	}
	return t
}

// Totals returns all the figures of a plan for a job.
func Totals(j job.Job, index job.Index, plan job.Plan) job.Totals {
	s := New(j, index)
	return s.Complete(index.Totals(plan.Layouts, len(plan.Unplaced)), s.Steps(plan.Layouts))
}
