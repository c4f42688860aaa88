package domain

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// lot is what a line knows of an item that is ordered by area. One [piece] stands for the whole item, since each
// plan cuts it into different pieces. Its status is worked out from the layouts that hold it.
type lot struct {
	On       []StockID `json:",omitempty"`
	Numbered int       // the highest number that a piece of it has had
	// Planned is the area on planned layouts. Delivered is that on frozen ones, less what was Rejected.
	Planned, Delivered, Rejected float64
	Rejects                      []PieceID `json:",omitempty"`
}

func (s *State) byArea() bool { return s.process().byArea }

// holder returns the state's record of a piece: the piece's own, or its lot's. It is nil if there is none.
func (s *State) holder(id PieceID) *piece {
	if p := s.pieces[id]; p != nil || !s.byArea() {
		return p
	}
	return s.pieces[ItemOf(id)]
}

// counted yields each placement of a layout with the record of its piece. It skips the pieces of lots.
func (s *State) counted(l *Layout) iter.Seq2[Placement, *piece] {
	return func(yield func(Placement, *piece) bool) {
		for _, placement := range l.Placements {
			if p := s.pieces[placement.Piece]; p != nil && p.Lot == nil && !yield(placement, p) {
				return
			}
		}
	}
}

// noteLots marks the lots on a unit, so that they are measured again once the event is applied.
func (s *State) noteLots(u *unit) {
	if u.Layout == nil || !s.byArea() {
		return
	}
	for _, placement := range u.Layout.Placements {
		p := s.holder(placement.Piece)
		p.Lot.Numbered = max(p.Lot.Numbered, placement.Piece.Number())
		if s.stale[p] = true; !slices.Contains(p.Lot.On, u.ID) {
			p.Lot.On = append(p.Lot.On, u.ID)
		}
	}
}

func (s *State) measureLots() {
	if len(s.stale) == 0 {
		return
	}
	unplaced := make(map[PieceID]bool, len(s.plan.Unplaced))
	for _, u := range s.plan.Unplaced {
		unplaced[u.Piece] = true
	}
	for _, p := range slices.SortedFunc(maps.Keys(s.stale), func(a, b *piece) int { return cmp.Compare(a.Rank, b.Rank) }) {
		s.move(p, s.measure(p, unplaced[p.ID]), "")
		s.touched.piece(p)
	}
	clear(s.stale)
}

// measure brings a lot up to date, and returns the status that it has come to.
func (s *State) measure(p *piece, unplaced bool) Status {
	var planned, delivered, rejected job.AreaSum
	var on []StockID
	var rejects []PieceID
	underWay := false
	for _, id := range p.Lot.On {
		for placement := range partsOf(p, s.layoutOn(id)) {
			u := s.units[id]
			switch on, underWay = append(on, id), underWay || u.Status == StatusStarted; {
			case u.Status == StatusAvailable:
				planned.Add(placement.Width, placement.Height)
			case slices.Contains(u.Rejected, placement.Piece):
				rejects = append(rejects, placement.Piece)
				rejected.Add(placement.Width, placement.Height)
			default:
				delivered.Add(placement.Width, placement.Height)
			}
		}
	}
	p.Lot = &lot{slices.Compact(on), p.Lot.Numbered, planned.Float(), delivered.Float(), rejected.Float(), rejects}

	least, _ := p.item().AreaRange()
	least -= AreaSlack(least)
	switch l, wanted := p.Lot, p.cancelledAt() == 0; {
	case wanted && l.Planned > 0 && l.Planned+l.Delivered >= least:
		return StatusPlanned
	case wanted && l.Delivered < least && unplaced:
		return StatusUnplaced
	case wanted && l.Delivered < least:
		return StatusWaiting
	case underWay:
		return StatusStarted
	case l.Delivered < least:
		return StatusCancelled
	}
	return StatusCut
}

// partsOf yields a lot's pieces on a layout.
func partsOf(p *piece, l Layout) iter.Seq[Placement] {
	return func(yield func(Placement) bool) {
		for _, placement := range l.Placements {
			if ItemOf(placement.Piece) == p.ID && !yield(placement) {
				return
			}
		}
	}
}

// lotItem returns a lot as an item of the line's job. Its range of area covers all that is on the plan's
// layouts, rejected pieces included. Once no more can be made, the range is just that area.
func (s *State) lotItem(p *piece, inPlan map[StockID]bool) Item {
	item := p.item()
	least, most := item.AreaRange()
	item.MinArea, item.MaxArea, item.Area, item.Tolerance = least+p.Lot.Rejected, most+p.Lot.Rejected, 0, 0
	if p.toStart() {
		return item
	}
	var there job.AreaSum
	for _, id := range p.Lot.On {
		for placement := range partsOf(p, s.layoutOn(id)) {
			if inPlan[id] {
				there.Add(placement.Width, placement.Height)
			}
		}
	}
	item.MinArea, item.MaxArea = there.Float(), there.Float()
	return item
}

// Partition returns one piece of an item that is ordered by area, as long as its layout is known.
func (s *State) Partition(id PieceID) (PieceProgress, error) {
	if p := s.holder(id); p != nil && p.Lot != nil {
		for _, on := range p.Lot.On {
			for placement := range partsOf(p, s.layoutOn(on)) {
				if u := s.units[on]; placement.Piece == id {
					v := p.progress()
					v.ID, v.Height, v.Stock, v.State = id, placement.Height, on, u.layout().State
					v.Breakages, v.AreaProgress = count(slices.Contains(u.Rejected, id)), nil
					return v, nil
				}
			}
		}
	}
	return PieceProgress{}, Errorf(NotFound, "line %s has no piece %.200s", s.id, id)
}

func (s *State) reject(id PieceID) ([]Event, error) {
	switch part, err := s.Partition(id); {
	case s.pieces[id] != nil:
		return nil, Errorf(NotFound, "%s is a whole item; name one of its pieces, such as %s", id, id.Numbered(1))
	case err != nil:
		return nil, err
	case part.State == StatusPlanned:
		return nil, Errorf(Conflict, "%s is planned; only a started or cut piece can be rejected", id)
	case part.Breakages > 0:
		return nil, Errorf(Conflict, "%s is already rejected", id)
	default:
		return []Event{&pieceBroken{Piece: id, Stock: part.Stock}}, nil
	}
}

// cutOn returns a unit as a job lists it. Where dates have a cost, it is available on the day that it was cut, or can be.
func (s *State) cutOn(u *unit, today Date) Stock {
	stock := u.Stock
	if s.process().dated {
		stock.Available = max(stock.Available, cmp.Or(u.StartedOn, today))
	}
	return stock
}
