package domain

import (
	"cmp"
	"slices"
)

// withBlock follows a breakage with one for each other piece of its block that is still whole, so that they are made again as one.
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

// group returns the name of the group whose block the piece is cut in, if any.
func (p *piece) group() string {
	if p.Match == nil || p.Match.Of < 2 {
		return ""
	}
	return p.Match.Group
}

// The breakages of a block are taken back as one.
func (e *pieceBroken) undo(s *State, position int64) ([]Event, error) {
	events, err := e.undoOne(s, position)
	if err != nil || !e.Block {
		return events, err
	}
	p := s.pieces[e.Piece]
	own := p.Broke[slices.IndexFunc(p.Broke, func(b breakage) bool { return b.At == position })]
	for _, other := range p.order.Pieces {
		for _, b := range other.Broke {
			if other != p && cmp.Or(b.With, b.At) == cmp.Or(own.With, own.At) {
				undone, err := (&pieceBroken{Piece: other.ID, Stock: b.On}).undoOne(s, b.At)
				if err != nil {
					return nil, err
				}
				events = append(events, undone...)
			}
		}
	}
	return events, nil
}
