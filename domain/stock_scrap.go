package domain

import "slices"

// ending is what a unit was when it was scrapped or removed, so that this can be undone.
type ending struct {
	Was    Status
	Layout *Layout      `json:",omitzero"`
	Pinned bool         `json:",omitzero"`
	Since  Version      `json:",omitzero"`
	Pieces []endedPiece `json:",omitempty"` // of a started unit, in their order
}

type endedPiece struct {
	Item, Sequence int
	Whole          bool   // not reported broken
	Match          *Match `json:",omitzero"`
}

// Scrap records that a unit is lost. Its pieces return to demand. An
// unlimited entry takes with it the units that it has given to the plan.
func (s *State) Scrap(id StockID) ([]Event, error) {
	u, err := s.unit(id, StatusAvailable, StatusStarted)
	if err != nil {
		return nil, err
	}
	e := &unitScrapped{Stock: id, edition: thisEdition}
	if u.Unlimited {
		given, _, _ := s.named(id) // it cannot fail, since the entry itself is available
		e.Units = idsOf(given[1:])
	}
	return []Event{e}, nil
}

type unitScrapped struct {
	Stock StockID `json:"stock"`
	// Units holds the units that an unlimited entry had given to the plan. They never existed, so they count as removed and not as scrap.
	Units []StockID `json:"units,omitempty"`
	edition
}

func (e *unitScrapped) apply(s *State) {
	u := s.units[e.Stock]
	hadLayout := u.Layout != nil
	s.rememberKind(u.Stock)
	if s.end(u, StatusScrapped, e.edition); s.remove(e.Units) || hadLayout {
		s.disturbf("%s was scrapped", u.ID)
	}
}

// end takes a unit out of the stock and of the plan. Its pieces must be made again.
func (s *State) end(u *unit, status Status, e edition) {
	u.End = &ending{Was: u.Status, Layout: u.Layout, Pinned: u.Pinned, Since: u.Since}
	switch {
	case u.Layout == nil:
	case u.Status == StatusStarted:
		s.lose(u)
		for _, p := range s.piecesOn(u.Layout) {
			if u.End.Pieces = append(u.End.Pieces, endedPiece{p.Item, p.Sequence, p.startedOn(u.ID), p.Match}); p.stack() != "" {
				s.stacks[p.stack()].Scrapped = true
			}
		}
		s.unfreeze(u, StatusWaiting, "", e)
	default:
		s.lose(u)
		s.plan.Planned = without(s.plan.Planned, u.ID)
		s.unplan(u)
	}
	s.setStatus(u, status)
	u.Layout, u.Pinned = nil, false
}

// restore brings back units that were scrapped or removed. A started unit is started again. A
// planned one gets its layout back, unless a run has planned without it since.
func (s *State) restore(ids []StockID, e edition) {
	for _, id := range slices.Backward(ids) {
		u := s.units[id]
		end, known := u.End, s.entryOf(u)
		known.Removed, known.Closed = known.Removed-count(u.Status == StatusRemoved && !u.Unlimited), false
		lost := slices.IndexFunc(s.plan.Lost, func(l lostLayout) bool { return l.Layout.Stock == id && end.Layout != nil }) // an earlier unit may have had its id
		if end.Was == StatusStarted || lost >= 0 {
			u.Layout, u.Pinned, u.Since = end.Layout, end.Pinned, end.Since
		}
		if end.Was == StatusStarted {
			s.restart(u)
		} else if lost >= 0 {
			s.putBack(u, s.plan.Lost[lost].AheadOf, e)
		}
		if lost >= 0 {
			s.plan.Lost = slices.Delete(s.plan.Lost, lost, lost+1)
		}
		if u.End = nil; u.Unlimited {
			u.Taken = known.Units // other units may have come under its id meanwhile
		}
		s.setStatus(u, end.Was)
	}
}

// restart puts a scrapped unit back among those under way.
func (s *State) restart(u *unit) {
	for _, placement := range u.Layout.Placements {
		s.retime(s.holder(placement.Piece))
	}
	ended := u.End.Pieces
	for placement, p := range s.piecesOn(u.Layout) {
		if p.Made++; !placement.Remake {
			s.markFrozen(p, true)
		}
		if s.touchPiece(p); ended[0].Whole {
			s.move(p, StatusStarted, u.ID)
		}
		p.Item, p.Sequence, p.Match, ended = ended[0].Item, ended[0].Sequence, ended[0].Match, ended[1:]
	}
	s.plan.Frozen, s.plan.Started = s.inOrderOfStarts(s.plan.Frozen, u), s.inOrderOfStarts(s.plan.Started, u)
}
