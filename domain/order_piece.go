package domain

import (
	"cmp"
	"fmt"
	"iter"
)

type piece struct {
	ID       PieceID
	Item     int `json:",omitzero"` // an index into its order's items
	Sequence int `json:",omitzero"` // its place in its stack among all orders; the item's own is local to one order
	Rank     int64
	Slot     int32
	Status   Status
	Stock    StockID `json:",omitzero"` // where it is planned, started or cut
	// Made counts the frozen layouts that hold the piece. If it is above 0 and the piece is to be started, that is a remake.
	Made      int        `json:",omitzero"`
	Breakages int        `json:",omitzero"`
	Lot       *lot       `json:",omitzero"` // set if it stands for an item that is ordered by area
	Broke     []breakage `json:",omitempty"`
	// Match is its item's, as it holds for this piece. [State.rematch] sets it until the piece is started.
	Match *Match `json:",omitzero"`
	// ChangedAt is the position at which it was last started, or its item changed.
	ChangedAt int64 `json:",omitzero"`
	TouchedAt int64

	order *order
}

// cancelledAt returns the position at which the piece's order or item was cancelled, or 0.
func (p *piece) cancelledAt() int64 {
	return max(p.order.CancelledAt, p.order.CancelledItems[p.order.Items[p.Item].ID])
}

func (p *piece) toStart() bool {
	return p.Status == StatusWaiting || p.Status == StatusPlanned || p.Status == StatusUnplaced
}

func (p *piece) isOpen() bool { return p.toStart() || p.Status == StatusStarted }

// awaitsRemake reports whether the piece broke, and is yet to be started again.
func (p *piece) awaitsRemake() bool { return p.Made > 0 && p.toStart() }

func (p *piece) isRush() bool { return *cmp.Or(p.order.Items[p.Item].Rush, &p.order.Rush) }

func (p *piece) stack() string { return p.order.Items[p.Item].Stack }

// item describes the piece as a line's job lists it.
func (p *piece) item() Item {
	it := p.order.Items[p.Item]
	it.ID, it.Quantity, it.Sequence, it.Rejected = p.ID, 0, nil, p.Lot.rejects()
	it.Fields, it.RemakeWaits, it.Match = it.Fields.Over(p.order.Fields), p.remakeWaits(), p.Match
	if it.Stack != "" {
		it.Sequence = new(p.Sequence)
	}
	if it.Due == "" {
		it.Due = p.order.Due
	}
	if it.Rush == nil && p.order.Rush {
		it.Rush = new(true)
	}
	return it
}

// move is the one place where a piece's status changes, so that the counts stay true.
func (s *State) move(p *piece, to Status, on StockID) {
	if p.Status == to && p.Stock == on {
		return
	}
	o, wasOpen := p.order, p.order.Open > 0
	s.toStart -= count(p.toStart())
	s.waiting += count(to == StatusWaiting) - count(p.Status == StatusWaiting)
	o.Open -= count(p.isOpen())
	p.Status, p.Stock = to, on
	s.toStart += count(p.toStart())
	o.Open += count(p.isOpen())
	s.touchPiece(p)

	if wasOpen != (o.Open > 0) {
		s.touched.openOrClose(o, wasOpen)
	}
	if wasOpen && o.Open == 0 {
		delete(s.open, o.ID)
		o.ClosedAt = s.revision
		s.inClosed += len(o.Pieces)
		s.spent += len(o.Pieces)
	} else if !wasOpen && o.Open > 0 {
		s.open[o.ID] = o
		s.inClosed -= len(o.Pieces)
	}
}

// holder returns the state's record of a piece: the piece's own, or its lot's. It is nil if there is none.
func (s *State) holder(id PieceID) *piece {
	if p := s.pieces[id]; p != nil {
		return p
	}
	return s.demand().holderOf(id)
}

// openPieces yields all the pieces of the open orders, with those of each order together.
func (s *State) openPieces(yield func(*piece) bool) {
	for _, o := range s.open {
		for _, p := range o.Pieces {
			if !yield(p) {
				return
			}
		}
	}
}

// piecesOn yields the placements of a layout, each with the record of its piece. On a line that orders by area, it yields none.
func (s *State) piecesOn(l *Layout) iter.Seq2[Placement, *piece] {
	return func(yield func(Placement, *piece) bool) {
		for _, placement := range l.Placements {
			if p := s.pieces[placement.Piece]; p != nil && !yield(placement, p) {
				return
			}
		}
	}
}

// retime notes that the layouts which hold a piece may have a better day.
func (s *State) retime(p *piece) {
	for _, id := range s.demand().plannedOn(p) {
		if u := s.units[id]; u != nil {
			u.Retimed = s.position
		}
	}
}

// byPiece is the demand of a line whose items have quantities.
type byPiece struct{ *State }

func (byPiece) open(*piece)                  {}
func (byPiece) holderOf(PieceID) *piece      { return nil }
func (byPiece) plannedOn(p *piece) []StockID { return []StockID{p.Stock} }
func (byPiece) note(*unit)                   {}
func (byPiece) outstanding(p *piece) Item    { return p.item() }

func (s byPiece) want(p *piece, as Status) {
	switch {
	case p.Status == StatusStarted, p.Status == StatusCut: // an order has no say over these
	case as == StatusWaiting && p.toStart(): // it keeps its place in the plan
	case as == StatusCancelled && !p.toStart(): // it is cancelled or removed already
	default:
		s.move(p, as, "")
	}
}

func (byPiece) listed(p *piece, times int, _ bool, _ map[StockID]bool) Item {
	item := p.item()
	item.Broken = times - 1
	return item
}

func (byPiece) fault(p *piece, placement Placement, u *unit) error {
	switch {
	case !p.toStart():
		return fmt.Errorf("%s is %s", p.ID, p.Status)
	case p.Stock != u.ID || placement.Remake != (p.Made > 0):
		return fmt.Errorf("%s has changed since it was planned", p.ID)
	}
	return nil
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
