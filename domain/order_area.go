package domain

import (
	"cmp"
	"fmt"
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

var noLot lot

// These three methods accept a nil lot, which is what a piece has on a line that counts pieces.
func (l *lot) rejects() []PieceID { return cmp.Or(l, &noLot).Rejects }
func (l *lot) numbered() int      { return cmp.Or(l, &noLot).Numbered }

func (l *lot) progress(it *Item) *AreaProgress {
	if l == nil {
		return nil
	}
	least, most := it.AreaRange()
	return &AreaProgress{least, most, l.Planned, l.Delivered}
}

// byArea is the demand of a line whose items ask for an area, and yield as many pieces as a plan needs.
type byArea struct{ *State }

func (byArea) open(p *piece)                { p.Lot = &lot{} }
func (s byArea) holderOf(id PieceID) *piece { return s.pieces[ItemOf(id)] }
func (byArea) plannedOn(p *piece) []StockID { return p.Lot.On }
func (s byArea) want(p *piece, _ Status)    { s.stale[p] = true }

func (byArea) fault(p *piece, _ Placement, _ *unit) error {
	if p.cancelledAt() > 0 {
		return fmt.Errorf("%s is cancelled", p.ID)
	}
	if p.exceeds(p.Lot.Planned) {
		return fmt.Errorf("%s would get more area than it asks for", p.ID)
	}
	return nil
}

// exceeds reports whether some more area, on top of what is delivered, is too much for a lot.
func (p *piece) exceeds(more float64) bool {
	_, most := p.order.Items[p.Item].AreaRange()
	return p.Lot.Delivered+more > most+2*AreaSlack(most)
}

func (byArea) outstanding(p *piece) Item {
	item := p.item()
	least, most := item.AreaRange()
	item.MinArea, item.MaxArea, item.Area, item.Tolerance, item.Rejected = max(least-p.Lot.Delivered, 1), most-p.Lot.Delivered, 0, 0, nil
	return item
}

// note marks the lots on a unit, so that they are measured again once the event is applied.
func (s byArea) note(u *unit) {
	if u.Layout == nil {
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
		s.touchPiece(p)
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

// listed gives a range of area that covers all that is on the plan's layouts, rejected pieces included.
// Once no more can be made, the range is just that area.
func (s byArea) listed(p *piece, _ int, wanted bool, inPlan map[StockID]bool) Item {
	item := p.item()
	least, most := item.AreaRange()
	item.MinArea, item.MaxArea, item.Area, item.Tolerance = least+p.Lot.Rejected, most+p.Lot.Rejected, 0, 0
	if wanted {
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
	if p := s.demand().holderOf(id); p != nil {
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

func (s byArea) mayChange(r *row, it Item, changed []string) error {
	p, otherKind := r.pieces[0], slices.Contains(changed, "material") || slices.Contains(changed, "treatment")
	if _, most := it.AreaRange(); p.Lot.Delivered > most+AreaSlack(most) {
		return Errorf(Conflict, "item %s has an area of %.12g started, which is more than %.12g", it.ID, p.Lot.Delivered, most)
	}
	for _, id := range p.Lot.On {
		for part := range partsOf(p, s.layoutOn(id)) {
			otherSize := part.Width != it.Width || part.Height < it.MinLength || part.Height > it.MaxLength
			if (otherKind || otherSize) && s.units[id].Status != StatusAvailable {
				return Errorf(Conflict, "%s is started, and would not be as item %s then asks; cancel the item and add a new one", part.Piece, it.ID)
			}
		}
	}
	return nil
}

func (s byArea) brokenPiece(id PieceID) (*pieceBroken, error) {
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
		return &pieceBroken{Piece: id, Stock: part.Stock}, nil
	}
}

func (s byArea) setBroken(e *pieceBroken, broken bool) {
	u := s.units[e.Stock]
	u.Rejected, s.stale[s.holder(e.Piece)] = slices.DeleteFunc(slices.Clone(u.Rejected), func(id PieceID) bool { return id == e.Piece }), true
	if broken {
		u.Rejected = append(u.Rejected, e.Piece)
		s.disturbf("piece %s was rejected", e.Piece)
	}
}

func (byArea) isBroken(id PieceID, on *unit) bool { return slices.Contains(on.Rejected, id) }

func (s byArea) isMadeUpFor(id PieceID, on *unit) bool {
	return s.holder(id).exceeds(on.Layout.Placements[indexOn(on.Layout, id)].Area())
}
