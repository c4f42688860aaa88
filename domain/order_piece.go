package domain

type piece struct {
	ID       PieceID
	Item     int `json:",omitzero"` // an index into its order's items
	Sequence int `json:",omitzero"` // its place in its stack among all orders; the item's own is local to one order
	Rank     int64
	Status   Status
	Stock    StockID `json:",omitzero"` // where it is planned, started or cut
	// Made counts the frozen layouts that hold the piece. If it is above 0 and the piece is to be started, that is a remake.
	Made      int        `json:",omitzero"`
	Breakages int        `json:",omitzero"`
	Lot       *lot       `json:",omitzero"` // set if it stands for an item that is ordered by area
	Broke     []breakage `json:",omitempty"`
	// ChangedAt is the position at which it was last started, or its item changed.
	ChangedAt int64 `json:",omitzero"`

	order *order
	// touchedIn is the last round of tracking that listed it.
	touchedIn int
}

// cancelledAt returns the position at which the piece's order or item was cancelled, or 0.
func (p *piece) cancelledAt() int64 {
	return max(p.order.CancelledAt, p.order.CancelledItems[p.order.Items[p.Item].ID])
}

func (p *piece) toStart() bool {
	return p.Status == StatusWaiting || p.Status == StatusPlanned || p.Status == StatusUnplaced
}

func (p *piece) isOpen() bool { return p.toStart() || p.Status == StatusStarted }

func (p *piece) stack() string { return p.order.Items[p.Item].Stack }

// item describes the piece as a line's job lists it.
func (p *piece) item() Item {
	it := p.order.Items[p.Item]
	it.ID, it.Quantity, it.Sequence = p.ID, 0, nil
	if it.Stack != "" {
		it.Sequence = new(p.Sequence)
	}
	if p.Lot != nil {
		it.Rejected = p.Lot.Rejects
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
	o.Open -= count(p.isOpen())
	p.Status, p.Stock = to, on
	s.toStart += count(p.toStart())
	o.Open += count(p.isOpen())
	s.touched.piece(p)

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

// unitsOf returns the planned and started units that hold a piece.
func (s *State) unitsOf(p *piece) (units []*unit) {
	on := []StockID{p.Stock}
	if p.Lot != nil {
		on = p.Lot.On
	}
	for _, id := range on {
		if u := s.units[id]; u != nil && u.Status != StatusCut {
			units = append(units, u)
		}
	}
	return units
}

// spoilUnitsOf marks the layouts that hold a piece, once that has changed.
func (s *State) spoilUnitsOf(p *piece, why string) {
	for _, u := range s.unitsOf(p) {
		u.Spoiled, u.Retimed = why, s.position
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
