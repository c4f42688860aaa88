package domain

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// breakage holds the position of the event that reported a piece broken, and of the event that took that back, if any.
type breakage struct {
	At       int64
	UndoneAt int64 `json:",omitzero"`
	Waits    bool  `json:",omitzero"`
	// If a whole block was given up, On is the unit, and With the position of the report on the piece that broke.
	On   StockID `json:",omitzero"`
	With int64   `json:",omitzero"`
}

// first returns the position of the report that began it: its own, or that of the piece with which its block was given up.
func (b breakage) first() int64 { return cmp.Or(b.With, b.At) }

// breakageAt returns the index in Broke of the report at a position, or -1.
func (p *piece) breakageAt(position int64) int {
	return slices.IndexFunc(p.Broke, func(b breakage) bool { return b.At == position })
}

// remakeWaits reports whether the piece awaits a remake that was reported as no rush.
func (p *piece) remakeWaits() bool {
	for _, b := range slices.Backward(p.Broke) {
		if b.UndoneAt == 0 {
			return b.Waits && p.awaitsRemake()
		}
	}
	return false
}

// Breakage is what a report of a broken piece may add.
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
	if _, err := s.order(Item{ID: id}.Owner()); CodeOf(err) == Conflict {
		return nil, err
	}
	b.Reason = spelled(s.recent.Reasons, b.Reason)
	e, err := s.demand().brokenPiece(id)
	if err != nil {
		return nil, err
	}
	if e.Breakage = b; b.Block {
		return s.withBlock(e)
	}
	return []Event{e}, nil
}

// withBlock follows a breakage with one for each other piece of its block that is still whole, so that they are made again together.
func (s *State) withBlock(e *pieceBroken) ([]Event, error) {
	p, events := s.holder(e.Piece), []Event{e}
	if p.group() == "" || e.Unwanted {
		return nil, Errorf(Conflict, "%s is not part of a block that is still wanted", e.Piece)
	}
	for _, it := range p.order.blocks()[p.item().Block()] {
		if other := s.pieces[it.ID]; other != p && (other.Status == StatusStarted || other.Status == StatusCut) {
			events = append(events, &pieceBroken{Piece: other.ID, Stock: other.Stock, Breakage: e.Breakage, With: p.ID})
		}
	}
	return events, nil
}

func (s byPiece) brokenPiece(id PieceID) (*pieceBroken, error) {
	switch p := s.pieces[id]; {
	case p == nil:
		return nil, Errorf(NotFound, "line %s has no piece %.200s", s.id, id)
	case p.awaitsRemake():
		return nil, Errorf(Conflict, "%s is already reported broken, and its remake is yet to be started", id)
	case p.Status != StatusStarted && p.Status != StatusCut:
		return nil, Errorf(Conflict, "%s is %s; only a started or cut piece can break", id, p.Status)
	default:
		return &pieceBroken{Piece: id, Stock: p.Stock, Unwanted: p.cancelledAt() > 0}, nil
	}
}

type pieceBroken struct {
	Piece PieceID `json:"piece"`
	Stock StockID `json:"stock"`
	// Unwanted says that the piece was cancelled, and so is not made again.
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
		u.Reasons = maps.Collect(maps.All(u.Reasons)) // a copy, since a Story keeps the unit as it was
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

// undo takes back all the breakages of a block together.
func (e *pieceBroken) undo(s *State, position int64) ([]Event, error) {
	if err := s.mayUndoBreakage(e.Piece, e.Stock, position); err != nil {
		return nil, err
	}
	p, events := s.holder(e.Piece), []Event{&breakageUndone{e.Piece, e.Stock, undoing{position}}}
	if !e.Block {
		return events, nil
	}
	first := p.Broke[p.breakageAt(position)].first()
	for _, other := range p.order.Pieces {
		for _, b := range other.Broke {
			if other == p || b.first() != first {
				continue
			}
			if err := s.mayUndoBreakage(other.ID, b.On, b.At); err != nil {
				return nil, err
			}
			events = append(events, &breakageUndone{other.ID, b.On, undoing{b.At}})
		}
	}
	return events, nil
}

func (s *State) mayUndoBreakage(id PieceID, on StockID, position int64) error {
	p := s.holder(id)
	u, err := s.unitAt(on, position)
	if err != nil || p == nil || p.order.Archived {
		return cmp.Or(err, tooOld(position))
	}
	switch i := p.breakageAt(position); {
	case i < 0:
		return tooOld(position)
	case p.Broke[i].UndoneAt > 0:
		return blockedBy(position, p.Broke[i].UndoneAt, "that has undone it already")
	case u.Status != StatusStarted && u.Status != StatusCut:
		return u.since(position)
	}
	holdsIt := s.holding(func(other *piece) bool { return other == p })
	for _, later := range slices.Backward(s.plan.Frozen) {
		if at := s.units[later].StartedAt; at > position && holdsIt(s.units[later]) && s.demand().isMadeUpFor(id, u) {
			return blockedBy(position, at, "%s was started, which makes up for %s", later, id)
		}
	}
	return nil
}

type breakageUndone struct {
	Piece PieceID `json:"piece"`
	Stock StockID `json:"stock"`
	undoing
}

func (e *breakageUndone) apply(s *State) {
	p := s.holder(e.Piece)
	p.Broke = slices.Clone(p.Broke) // a Story keeps the piece as it was
	p.Broke[p.breakageAt(e.Undoes)].UndoneAt = s.position
	p.Breakages--
	s.retime(p)
	s.touchPiece(p)
	s.demand().setBroken(&pieceBroken{Piece: e.Piece, Stock: e.Stock}, false)
	s.undone(e.Undoes, "the breakage of "+string(e.Piece)+" was undone")
}
