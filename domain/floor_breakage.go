package domain

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// breakage is the position of a report, and of the event that took it back, if any.
type breakage struct {
	At       int64
	UndoneAt int64 `json:",omitzero"`
	Waits    bool  `json:",omitzero"`
	// If a whole block was given up, On is the unit, and With the position of the report on the piece that broke.
	On   StockID `json:",omitzero"`
	With int64   `json:",omitzero"`
}

// remakeWaits reports whether the piece is to be made again, and that is no rush.
func (p *piece) remakeWaits() bool {
	for _, b := range slices.Backward(p.Broke) {
		if b.UndoneAt == 0 {
			return b.Waits && p.Made > 0 && p.toStart()
		}
	}
	return false
}

// Breakage is what a report may say beside the piece.
type Breakage struct {
	Reason string `json:"reason,omitzero"`
	// Waits says that the remake is no rush: it waits for a good place, as far as its stack and its date allow.
	Waits bool `json:"waits,omitzero"`
	// Block has the other pieces of its block made again with it.
	Block bool `json:"block,omitzero"`
}

func (b Breakage) inWords() (text string) {
	if b.Waits {
		text = "; the remake can wait"
	}
	if b.Block {
		text += "; its whole block is made again"
	}
	if b.Reason != "" {
		text += "; the reason: " + b.Reason
	}
	return text
}

// ReportBreakage has a started or cut piece made again, unless it is cancelled. One of an item that is
// ordered by area is rejected instead: it no longer counts toward that area.
func (s *State) ReportBreakage(id PieceID) ([]Event, error) {
	return s.ReportBreakageAs(id, Breakage{})
}

// ReportBreakageAs is [State.ReportBreakage], with a reason or a remake that can wait.
func (s *State) ReportBreakageAs(id PieceID, b Breakage) ([]Event, error) {
	var f Faults
	if fault.Text(&f, "reason", b.Reason); f.Err() != nil {
		return nil, f.Err()
	}
	orderID, _, _ := strings.Cut(string(id), ":")
	if _, err := s.order(OrderID(orderID)); CodeOf(err) == Conflict {
		return nil, err
	}
	b.Reason = spelled(s.recent.Reasons, b.Reason)
	events, err := s.demand().reportBreakage(id, b)
	if err == nil && b.Block {
		return s.withBlock(events[0].(*pieceBroken))
	}
	return events, err
}

func (s byPiece) reportBreakage(id PieceID, b Breakage) ([]Event, error) {
	switch p := s.pieces[id]; {
	case p == nil:
		return nil, Errorf(NotFound, "line %s has no piece %.200s", s.id, id)
	case p.toStart() && p.Made > 0:
		return nil, Errorf(Conflict, "%s is already reported broken, and its remake is yet to be started", id)
	case p.Status != StatusStarted && p.Status != StatusCut:
		return nil, Errorf(Conflict, "%s is %s; only a started or cut piece can break", id, p.Status)
	default:
		return []Event{&pieceBroken{Piece: id, Stock: p.Stock, Unwanted: p.cancelledAt() > 0, Breakage: b}}, nil
	}
}

type pieceBroken struct {
	Piece PieceID `json:"piece"`
	Stock StockID `json:"stock"`
	// Unwanted says that it was cancelled, so that it is not made again.
	Unwanted bool `json:"unwanted,omitzero"`
	Breakage
	// With is the piece that broke, if this one is only given up with it.
	With PieceID `json:"with,omitzero"`
}

func (e *pieceBroken) apply(s *State) {
	p := s.holder(e.Piece)
	b := breakage{At: s.position, Waits: e.Waits}
	if e.Block {
		b.On = e.Stock
	}
	if first := s.pieces[e.With]; first != nil {
		b.With = first.Broke[len(first.Broke)-1].At
	}
	p.Breakages, p.Broke = p.Breakages+1, append(slices.Clip(p.Broke), b)
	s.recent.Reasons = withLatest(s.recent.Reasons, e.Reason)
	if u := s.units[e.Stock]; u != nil && (e.Reason != "" || u.Reasons != nil) {
		u.Reasons = maps.Collect(maps.All(u.Reasons)) // stories hold on to the old map
		u.Reasons[e.Piece] = e.Reason
	}
	s.demand().setBroken(e, true)
}

func (s byPiece) setBroken(e *pieceBroken, broken bool) {
	switch p := s.pieces[e.Piece]; {
	case !broken:
		s.move(p, s.units[e.Stock].Status, e.Stock)
	case e.Unwanted:
		s.move(p, StatusCancelled, "")
	default:
		s.move(p, StatusWaiting, "")
		if s.disturbf("piece %s broke", p.ID); !e.Waits {
			s.pending.HurryAt = s.position
		}
	}
}

func (s byPiece) isBroken(id PieceID, on *unit) bool {
	return s.pieces[id].Status != on.Status || s.pieces[id].Stock != on.ID
}

func (byPiece) isMadeUpFor(PieceID, *unit) bool { return true }

// Broken returns the pieces of a started or cut unit that were reported broken.
func (s *State) Broken(id StockID) (pieces []PieceID) {
	u := s.units[id]
	if u == nil || u.Layout == nil || u.Status == StatusAvailable {
		return nil
	}
	for _, placement := range u.Layout.Placements {
		if s.demand().isBroken(placement.Piece, u) {
			pieces = append(pieces, placement.Piece)
		}
	}
	return pieces
}

func (e *pieceBroken) undoOne(s *State, position int64) ([]Event, error) {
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
		if later := s.units[id]; later.StartedAt > position && s.holding(func(other *piece) bool { return other == p })(later) && s.demand().isMadeUpFor(e.Piece, u) {
			return nil, blockedBy(position, later.StartedAt, "%s was started, which makes up for %s", id, e.Piece)
		}
	}
	return []Event{&breakageUndone{e.Piece, e.Stock, undoing{position}}}, nil
}

type breakageUndone struct {
	Piece PieceID `json:"piece"`
	Stock StockID `json:"stock"`
	undoing
}

func (e *breakageUndone) apply(s *State) {
	p := s.holder(e.Piece)
	p.Broke = slices.Clone(p.Broke) // stories hold on to the old slice
	p.Broke[slices.IndexFunc(p.Broke, func(b breakage) bool { return b.At == e.Undoes })].UndoneAt = s.position
	p.Breakages--
	s.retime(p)
	s.touchPiece(p)
	s.demand().setBroken(&pieceBroken{Piece: e.Piece, Stock: e.Stock}, false)
	s.undone(e.Undoes, "the breakage of "+string(e.Piece)+" was undone")
}
