package domain

import (
	"cmp"
	"slices"
)

func (e *pieceBroken) undo(s *State, position int64) ([]Event, error) {
	p := s.holder(e.Piece)
	u, err := s.unitAt(e.Stock, position)
	if err != nil || p == nil || p.order.Archived {
		return nil, cmp.Or(err, tooOld(position))
	}
	i := slices.IndexFunc(p.Broke, func(b breakage) bool { return b.At == position })
	switch {
	case i < 0:
		return nil, tooOld(position)
	case p.Broke[i].UndoneAt > 0:
		return nil, blockedBy(position, p.Broke[i].UndoneAt, "that has undone it already")
	case u.Status != StatusStarted && u.Status != StatusCut:
		return nil, u.since(position)
	}
	for _, id := range slices.Backward(s.plan.Frozen) {
		if later := s.units[id]; later.StartedAt > position && s.madeUpFor(p, e.Piece, u, later) {
			return nil, blockedBy(position, later.StartedAt, "%s was started, which makes up for %s", id, e.Piece)
		}
	}
	return []Event{&breakageUndone{e.Piece, e.Stock, undoing{position}}}, nil
}

// madeUpFor reports whether a later unit holds the remake of a piece that broke on u. For a rejected
// partition, it reports whether its item would now have too much area with it.
func (s *State) madeUpFor(p *piece, id PieceID, u, later *unit) bool {
	if !slices.ContainsFunc(later.Layout.Placements, func(pl Placement) bool { return s.holder(pl.Piece) == p }) {
		return false
	}
	if p.Lot == nil {
		return true
	}
	_, most := p.item().AreaRange()
	part := u.Layout.Placements[slices.IndexFunc(u.Layout.Placements, func(pl Placement) bool { return pl.Piece == id })]
	return p.Lot.Delivered+part.Area() > most+AreaSlack(most)
}

type breakageUndone struct {
	Piece PieceID `json:"piece"`
	Stock StockID `json:"stock"`
	undoing
}

func (e *breakageUndone) apply(s *State) {
	p, u, why := s.holder(e.Piece), s.units[e.Stock], "the breakage of "+string(e.Piece)+" was undone"
	p.Broke = slices.Clone(p.Broke) // stories hold on to the old slice
	p.Broke[slices.IndexFunc(p.Broke, func(b breakage) bool { return b.At == e.Undoes })].UndoneAt = s.position
	p.Breakages--
	s.spoilUnitsOf(p, why)
	if s.touched.piece(p); p.Lot != nil {
		u.Rejected, s.stale[p] = slices.DeleteFunc(slices.Clone(u.Rejected), func(id PieceID) bool { return id == e.Piece }), true
	} else {
		s.move(p, u.Status, u.ID)
	}
	s.undone(e.Undoes, "%s", why)
}
