package domain

import "slices"

// ending is what a unit was when it was scrapped or removed, so that this can be undone.
type ending struct {
	Was    Status
	Layout *Layout `json:",omitzero"`
	Pinned bool    `json:",omitzero"`
	Since  Version `json:",omitzero"`
	// Whole holds the pieces of a started unit that had not been reported broken.
	Whole []PieceID `json:",omitempty"`
	// Items holds, for each piece of Whole, the version of its item and its place in its stack.
	Items [][2]int `json:",omitempty"`
}

// Scrap records that a unit is lost. Its pieces return to demand. An
// unlimited entry takes with it the units that it has given to the plan.
func (s *State) Scrap(id StockID) ([]Event, error) {
	u, err := s.unit(id, StatusAvailable, StatusStarted)
	if err != nil {
		return nil, err
	}
	e := &unitScrapped{Stock: id}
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
}

func (e *unitScrapped) apply(s *State) {
	u, why := s.units[e.Stock], string(e.Stock)+" was scrapped"
	hadLayout := u.Layout != nil
	s.remember(u.Stock)
	if s.end(u, StatusScrapped); s.remove(e.Units) || hadLayout {
		s.spoilOutOfOrder(why)
		s.disturbf("%s", why)
	}
}

// end takes a unit out of the stock and of the plan. Its pieces must be made again.
func (s *State) end(u *unit, status Status) {
	u.End = &ending{Was: u.Status, Layout: u.Layout, Pinned: u.Pinned, Since: u.Since}
	switch {
	case u.Layout == nil:
	case u.Status == StatusStarted:
		if s.lose(u); s.plan.Frozen[len(s.plan.Frozen)-1] != u.ID {
			s.overtake(u.Layout)
		}
		for _, p := range s.counted(u.Layout) {
			if p.startedOn(u.ID) {
				u.End.Whole, u.End.Items = append(u.End.Whole, p.ID), append(u.End.Items, [2]int{p.Item, p.Sequence})
			}
		}
		s.thaw(u, StatusWaiting, "")
	default:
		s.lose(u)
		s.plan.Planned = without(s.plan.Planned, u.ID)
		s.unplan(u)
	}
	s.setStatus(u, status)
	u.Layout, u.Spoiled, u.Pinned = nil, "", false
}

func (s *State) overtake(l *Layout) {
	for _, p := range s.counted(l) {
		if st := s.stacks[p.stack()]; st != nil {
			st.Overtaken = true
		}
	}
}

// restore brings back units that were scrapped or removed. A started unit is started again. A
// planned one gets its layout back, unless a run has planned without it since.
func (s *State) restore(ids []StockID, why string) {
	for _, id := range slices.Backward(ids) {
		u := s.units[id]
		end, known := u.End, s.entryOf(u)
		known.Removed, known.Closed = known.Removed-count(u.Status == StatusRemoved && !u.Unlimited), false
		lost := slices.IndexFunc(s.plan.Lost, func(l lostLayout) bool { return l.Stock == id && end.Layout != nil }) // an earlier unit may have had its id
		if end.Was == StatusStarted || lost >= 0 {
			u.Layout, u.Pinned, u.Since = end.Layout, end.Pinned, end.Since
		}
		if end.Was == StatusStarted {
			s.restart(u, why)
		} else if lost >= 0 {
			s.plan.Planned, u.Spoiled = slices.Insert(s.plan.Planned, s.placeBefore(s.plan.Lost[lost].Before), id), why
		}
		if lost >= 0 {
			s.plan.Lost = slices.Delete(s.plan.Lost, lost, lost+1)
		}
		if u.End = nil; u.Unlimited {
			u.Taken = known.Units // other units may have come under its id meanwhile
		}
		s.setStatus(u, end.Was)
	}
	s.spoilRack(why)
}

// placeBefore returns the place in the plan ahead of a unit: the end if none is named, and the front if it is no longer planned.
func (s *State) placeBefore(id StockID) int {
	if id == "" {
		return len(s.plan.Planned)
	}
	return max(slices.Index(s.plan.Planned, id), 0)
}

// restart puts a scrapped unit back among those under way.
func (s *State) restart(u *unit, why string) {
	for _, placement := range u.Layout.Placements {
		p := s.holder(placement.Piece)
		if s.spoilUnitsOf(p, why); p.Lot != nil {
			continue
		}
		if p.Made++; !placement.Remake {
			s.markFrozen(p, true)
		}
		s.touched.piece(p)
		if i := slices.Index(u.End.Whole, p.ID); i >= 0 {
			p.Item, p.Sequence = u.End.Items[i][0], u.End.Items[i][1]
			s.move(p, StatusStarted, u.ID)
		}
	}
	s.plan.Frozen, s.plan.Started = s.inOrderOfStarts(s.plan.Frozen, u), s.inOrderOfStarts(s.plan.Started, u)
	// While it was scrapped, pieces ahead of its own may have come to be wanted again.
	queues := s.queues()
	for placement, p := range s.counted(u.Layout) {
		isAhead := func(other *piece) bool { return other.Made == 0 && other.Sequence < p.Sequence }
		if !placement.Remake && slices.ContainsFunc(queues[p.stack()], isAhead) {
			s.stacks[p.stack()].Overtaken = true
		}
	}
}
