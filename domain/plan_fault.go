package domain

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/internal/view/judge"
)

// faults yields the planned units of a queue whose layouts may not be cut as they stand, if they are taken in that
// order, each with the cause. A layout that has to wait for a faulty one is faulty too. It goes by the present state
// alone, and everything that lets a layout reach a machine asks it.
func (s *State) faults(queue []StockID) iter.Seq2[StockID, error] {
	return func(yield func(StockID, error) bool) {
		inTurn := slices.Equal(queue, s.plan.Planned[:min(len(queue), len(s.plan.Planned))])
		if inTurn && s.isKnownSound() {
			return
		}
		stacks, racks, overfull := s.queues(), s.racks(), s.overfull()
		for _, id := range queue {
			own := cmp.Or(s.ownFault(s.units[id]), overfull[id])
			err := own
			if own == nil {
				err = s.takeTurn(s.units[id], stacks, racks)
			}
			if own != nil || err != nil && inTurn {
				err = fmt.Errorf("the layout of %s awaits repair: %w", id, err)
			}
			if err != nil && !yield(id, Errorf(Conflict, "%v", err)) {
				return
			}
		}
	}
}

// firstFault returns the first of [State.faults], or nil.
func (s *State) firstFault(queue []StockID) error {
	for _, err := range s.faults(queue) {
		return err
	}
	return nil
}

// ownFault judges a planned layout whatever comes before it. Geometry is slow to check, so that is skipped if
// nothing that it depends on has been touched since the plan was verified.
func (s *State) ownFault(u *unit) error {
	if len(u.Layout.Remnants) > 0 && u.ID != s.plan.Planned[len(s.plan.Planned)-1] && !s.keepsRemnants(*u.Layout) {
		return errors.New("it leaves a residual, but no longer ends the plan")
	}
	touched := max(u.TouchedAt, s.rulesChangedAt())
	for _, placement := range u.Layout.Placements {
		p := s.holder(placement.Piece)
		if err := s.demand().fault(p, placement, u); err != nil {
			return err
		}
		touched = max(touched, p.TouchedAt, p.order.TouchedAt)
	}
	if touched <= s.plan.VerifiedAt {
		return nil
	}
	job := s.jobOf(u)
	err := judge.Layout(job, job.Index(), u.layout(), true)
	if cause := errors.Unwrap(err); cause != nil {
		return cause
	}
	return err
}

// overfull returns the planned layouts that would open more than the limits allow, in the order of the plan.
func (s *State) overfull() map[StockID]error {
	if !flow.HasLimits(s.line.Rules) {
		return nil
	}
	shop, units, faults := s.shop(time.Time{}), slices.Concat(s.frozenInPlan(), s.plan.Planned), map[StockID]error{}
	for _, over := range shop.Room(shop.Steps(s.layoutsOn(units)), nil).Overfull {
		faults[units[over.Step]] = fmt.Errorf("it would open more than %s allows", shop.Limits.Describe(over.Rule))
	}
	return faults
}

// takeTurn takes a unit off the front of its rack, and its pieces off the front of their stacks. If one is not at the front, it takes nothing and says so.
func (s *State) takeTurn(u *unit, stacks map[string][]*piece, racks map[string][]*unit) error {
	if s.isOnRack(u) && racks[u.Material][0] != u {
		return fmt.Errorf("%s is ahead of %s on the rack", racks[u.Material][0].ID, u.ID)
	}
	taken := map[string]int{}
	for _, p := range s.piecesOn(u.Layout) {
		if name := p.stack(); name != "" {
			if next := stacks[name][taken[name]]; compareInStack(next, p) != 0 {
				return fmt.Errorf("%s comes before %s in stack %s", ItemOf(next.ID), p.ID, name)
			}
			taken[name]++
		}
	}
	for name, n := range taken {
		stacks[name] = stacks[name][n:]
	}
	if s.isOnRack(u) {
		racks[u.Material] = racks[u.Material][1:]
	}
	return nil
}

// MayCut returns a [Conflict] that names the first of some layouts of the plan that may not be cut as it stands.
func (s *State) MayCut(layouts []Layout) error {
	faults := maps.Collect(s.faults(s.plan.Planned))
	for _, l := range layouts {
		if u := s.units[l.Stock]; !l.Frozen() && (u == nil || u.Layout == nil) {
			return Errorf(Conflict, "the layout of %s has left the plan", l.Stock)
		} else if faults[l.Stock] != nil {
			return faults[l.Stock]
		}
	}
	return nil
}

// planFault says why the plan does not answer the line as it is, or returns nil.
func (s *State) planFault() error {
	if s.isKnownSound() {
		return nil
	}
	err := s.firstFault(s.plan.Planned)
	if err == nil && s.waiting > 0 {
		return fmt.Errorf("the plan lacks %s", counted(s.waiting, "piece"))
	} else if err == nil {
		s.soundAt.Store(s.position)
	}
	return err
}

// isKnownSound reports whether the plan has been verified, or found free of faults, since the last event that could fault it.
func (s *State) isKnownSound() bool {
	return max(s.plan.VerifiedAt, s.soundAt.Load()) >= s.plan.DoubtedAt
}

// mayFault reports whether an event could give a sound plan a fault. That is assumed of any event not listed here.
func (s *State) mayFault(e Event) bool {
	switch e := e.(type) {
	case *runRequested, *runStarted, *runEnded, *layoutPinned, *orderCompleted, *columnsMapped:
		return false
	case *unitFinished:
		return s.line.Rules.MaxOpenStacks > 0 // the layout that opened a stack may leave the plan
	case *unitStarted:
		return e.Ahead // it may open an order before its turn
	}
	return true
}
