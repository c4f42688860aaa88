package domain

import (
	"sync/atomic"
	"time"
)

// State is the fold of one line's events. It is not safe for concurrent use,
// but nothing that its methods return is changed by a later event.
type State struct {
	id       LineID
	line     Line
	archived bool
	former   []formerRules // the oldest first
	revision int64         // the number of events applied
	position int64         // of the latest event
	at       time.Time

	orders   map[OrderID]*order // those not yet forgotten
	open     map[OrderID]*order
	pieces   map[PieceID]*piece
	ordered  map[OrderID]struct{} // every id ever used
	stacks   map[string]*stack
	waiting  int // pieces that the plan does not know of
	toStart  int // pieces waiting, planned or unplaced
	inClosed int // pieces of closed orders that can still be reported broken

	units     map[StockID]*unit // those not yet forgotten
	entries   map[StockID]*entry
	available map[*unit]struct{} // kept apart, since a run needs only those, and most units are spent
	usedKinds []Stock            // one of each size and material that was lately used up

	plan    planState
	pending pending
	runs    runState
	recent  Recent

	spent     int             // pieces and units that have been finished with since forget last ran
	rank      int64           // the latest given to an order, a piece or a unit
	stale     map[*piece]bool // the lots that the current event has changed, which must be measured again
	regrouped map[*order]bool // likewise, the orders with matched pieces
	touched   *touched        // nil unless tracking
	soundAt   atomic.Int64    // a cache, which readers fill: the position at which the plan was last found free of faults
}

// NewState returns the state of a line before its first event.
func NewState(id LineID) *State {
	return &State{
		id:     id,
		orders: map[OrderID]*order{}, open: map[OrderID]*order{}, pieces: map[PieceID]*piece{},
		ordered: map[OrderID]struct{}{}, stacks: map[string]*stack{},
		units: map[StockID]*unit{}, entries: map[StockID]*entry{}, available: map[*unit]struct{}{}, stale: map[*piece]bool{}, regrouped: map[*order]bool{},
	}
}

// Apply folds the line's next event into the state.
func (s *State) Apply(r Record) {
	s.revision++
	s.position, s.at = r.Position, r.At
	if s.mayFault(r.Event) {
		s.plan.DoubtedAt = r.Position
	}
	s.sumStanding(r)
	r.Event.apply(s)
	s.measureLots()
	s.rematch()
	s.forget()
}

// Revision returns the number of the line's events. It is 0 if the line does not exist.
func (s *State) Revision() int64 { return s.revision }

// Position returns the position of the line's latest event.
func (s *State) Position() int64 { return s.position }

func (s *State) nextRank() int64 {
	s.rank++
	return s.rank
}
