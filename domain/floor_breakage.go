package domain

import (
	"cmp"
	"slices"
	"strings"
)

// breakage is the position of a report, and of the event that took it back, if any.
type breakage struct {
	At       int64
	UndoneAt int64 `json:",omitzero"`
}

// ReportBreakage has a started or cut piece made again, unless it is cancelled. One of an item that is
// ordered by area is rejected instead: it no longer counts toward that area.
func (s *State) ReportBreakage(id PieceID) ([]Event, error) {
	orderID, _, _ := strings.Cut(string(id), ":")
	if _, err := s.order(OrderID(orderID)); CodeOf(err) == Conflict {
		return nil, err
	}
	switch p := s.pieces[id]; {
	case s.byArea():
		return s.reject(id)
	case p == nil:
		return nil, Errorf(NotFound, "line %s has no piece %.200s", s.id, id)
	case p.toStart() && p.Made > 0:
		return nil, Errorf(Conflict, "%s is already reported broken, and its remake is yet to be started", id)
	case p.Status != StatusStarted && p.Status != StatusCut:
		return nil, Errorf(Conflict, "%s is %s; only a started or cut piece can break", id, p.Status)
	default:
		return []Event{&pieceBroken{Piece: id, Stock: p.Stock, Unwanted: p.cancelledAt() > 0}}, nil
	}
}

type pieceBroken struct {
	Piece PieceID `json:"piece"`
	Stock StockID `json:"stock"`
	// Unwanted says that it was cancelled, so that it is not made again.
	Unwanted bool `json:"unwanted,omitzero"`
}

func (e *pieceBroken) apply(s *State) {
	p := s.holder(e.Piece)
	p.Breakages, p.Broke = p.Breakages+1, append(slices.Clip(p.Broke), breakage{At: s.position})
	if u := s.units[e.Stock]; p.Lot != nil {
		u.Rejected, s.stale[p] = append(u.Rejected, e.Piece), true
		s.disturbf("piece %s was rejected", e.Piece)
		return
	}
	if e.Unwanted {
		s.move(p, StatusCancelled, "")
		return
	}
	s.move(p, StatusWaiting, "")
	s.spoilOutOfOrder("piece " + string(p.ID) + " broke")
	s.hurryf("piece %s broke", p.ID)
}

// Broken returns the pieces of a started or cut unit that were reported broken.
func (s *State) Broken(id StockID) (pieces []PieceID) {
	u := s.units[id]
	if u == nil || u.Layout == nil || u.Status == StatusAvailable {
		return nil
	}
	for _, placement := range u.Layout.Placements {
		if p := s.holder(placement.Piece); slices.Contains(u.Rejected, placement.Piece) || p.Lot == nil && (p.Status != u.Status || p.Stock != id) {
			pieces = append(pieces, placement.Piece)
		}
	}
	return pieces
}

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
