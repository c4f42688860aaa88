package domain

import (
	"slices"
	"sort"
)

// Release takes back the latest start on a machine, which was made by mistake, just as undoing it does. Of a book, it takes back a unit and those behind it.
func (s *State) Release(id StockID) ([]Event, error) {
	u, err := s.unit(id, StatusStarted)
	if err != nil {
		return nil, err
	}
	book := s.Book(u.ID)
	for _, latest := range slices.Backward(s.plan.Frozen) {
		if slices.Contains(book, latest) {
			break
		} else if s.machineOf(s.units[latest]) == s.machineOf(u) {
			return nil, Errorf(Conflict, "only the latest start can be taken back, and %s was started after %s", latest, id)
		}
	}
	return s.release(book)
}

func (e *unitStarted) undo(s *State, position int64) ([]Event, error) {
	u, err := s.unitAt(e.Stock, position)
	if err != nil {
		return nil, err
	}
	if u.Status != StatusStarted || u.StartedAt != position {
		return nil, u.since(position)
	}
	return s.release(s.startedWith(u))
}

// release takes back the start of some units, unless their cutting has begun or a later start depends on them.
func (s *State) release(book []StockID) (events []Event, err error) {
	for _, id := range slices.Backward(book) {
		u := s.units[id]
		if broken := s.Broken(id); len(broken) > 0 {
			reports := s.holder(broken[0]).Broke
			return nil, blockedBy(u.StartedAt, reports[len(reports)-1].At, "%s broke on %s, so its cutting has begun; finish or scrap it", broken[0], id)
		}
		for _, other := range s.plan.Frozen {
			if later := s.units[other]; later.StartedAt > u.StartedAt && !slices.Contains(book, other) && (s.shareStack(u.Layout, later.Layout) || s.shareRack(u, later)) {
				return nil, blockedBy(u.StartedAt, later.StartedAt, "%s was started, which has to follow %s", other, id)
			}
		}
		events = append(events, &unitReleased{id, undoing{u.StartedAt}, thisEdition})
	}
	return events, nil
}

func (p *piece) startedOn(id StockID) bool { return p.Status == StatusStarted && p.Stock == id }

type unitReleased struct {
	Stock StockID `json:"stock"`
	undoing
	edition
}

func (e *unitReleased) apply(s *State) {
	u := s.units[e.Stock]
	s.unfreeze(u, StatusPlanned, u.ID, e.edition)
	s.setStatus(u, StatusAvailable)
	s.putBack(u, u.AheadOf, e.edition)
	if u.StartedIn != s.plan.Version {
		s.disturbf("%s was released", u.ID)
		s.noteUndo(u.StartedAt)
	}
	u.StartedIn, u.StartedOn, u.StartedAt, u.Book = 0, "", 0, ""
}

// putBack returns a unit's layout to its turn among the planned ones, which its number gives. In logs from before format 3 it goes
// ahead of aheadOf instead: to the front if that unit has left the plan, and to the end if aheadOf is the unit itself.
func (s *State) putBack(u *unit, aheadOf StockID, e edition) {
	at := max(slices.Index(s.plan.Planned, aheadOf), 0)
	if !e.isOld() {
		at = sort.Search(len(s.plan.Planned), func(i int) bool { return s.units[s.plan.Planned[i]].Number >= u.Number })
	} else if aheadOf == u.ID {
		at = len(s.plan.Planned)
	}
	s.plan.Planned = slices.Insert(s.plan.Planned, at, u.ID)
}

// unfreeze takes a started unit out of the frozen ones, so that its pieces must be made again.
func (s *State) unfreeze(u *unit, to Status, on StockID, e edition) {
	s.plan.Frozen, s.plan.Started = without(s.plan.Frozen, u.ID), without(s.plan.Started, u.ID)
	for placement, p := range s.piecesOn(u.Layout) {
		p.Made--
		s.touchPiece(p)
		isWanted := p.startedOn(u.ID) && p.cancelledAt() == 0
		switch {
		case isWanted:
			s.move(p, to, on)
		case p.startedOn(u.ID):
			s.move(p, StatusCancelled, "")
		case !placement.Remake:
			s.markFrozen(p, false)
		}
		if p.Made == 0 && (isWanted || !e.isOld()) {
			s.bringUpToDate(p)
		}
	}
}

// bringUpToDate gives a piece that is no longer started the changes that its item has had meanwhile.
func (s *State) bringUpToDate(p *piece) {
	items, was := p.order.Items, p.Item
	for i := len(items) - 1; i > p.Item; i-- {
		if items[i].ID == items[was].ID {
			p.Item = i
		}
	}
	if items[p.Item].Stack != items[was].Stack {
		p.Sequence = s.sequence(items[p.Item : p.Item+1])[0]
	}
}

// markFrozen sets whether a piece counts as a remake on the first frozen layout that holds it.
// A remake becomes the original when the original's unit is scrapped, and a remake again if that is undone.
func (s *State) markFrozen(p *piece, remake bool) {
	for _, id := range s.plan.Frozen {
		u := s.units[id]
		if i := indexOn(u.Layout, p.ID); i >= 0 {
			layout := *u.Layout
			layout.Placements = slices.Clone(layout.Placements)
			layout.Placements[i].Remake = remake
			u.Layout = &layout
			return
		}
	}
}

func indexOn(l *Layout, id PieceID) int {
	return slices.IndexFunc(l.Placements, func(p Placement) bool { return p.Piece == id })
}
