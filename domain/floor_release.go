package domain

import "slices"

// Release takes back the latest start, which was made by mistake.
func (s *State) Release(id StockID) ([]Event, error) {
	u, err := s.unit(id, StatusStarted)
	if err != nil {
		return nil, err
	}
	if latest := s.plan.Frozen[len(s.plan.Frozen)-1]; latest != id {
		return nil, Errorf(Conflict, "only the latest start can be taken back, and %s was started after %s", latest, id)
	}
	if broken, _ := s.brokenOn(u); broken != "" {
		return nil, Errorf(Conflict, "%s broke on %s, so its cutting has begun; finish or scrap it", broken, id)
	}
	return []Event{&unitReleased{Stock: id}}, nil
}

// brokenOn returns a piece that broke on a started unit, if any did, and the position of the latest report of it.
func (s *State) brokenOn(u *unit) (PieceID, int64) {
	broken := s.Broken(u.ID)
	if len(broken) == 0 {
		return "", 0
	}
	reports := s.holder(broken[0]).Broke
	return broken[0], reports[len(reports)-1].At
}

func (p *piece) startedOn(id StockID) bool { return p.Status == StatusStarted && p.Stock == id }

type unitReleased struct {
	Stock StockID `json:"stock"`
	undoing
}

func (e *unitReleased) apply(s *State) {
	u, why := s.units[e.Stock], string(e.Stock)+" was released"
	s.thaw(u, StatusPlanned, u.ID)
	s.setStatus(u, StatusAvailable)
	at := max(slices.Index(s.plan.Planned, u.AheadOf), 0)
	if u.AheadOf == u.ID {
		at = len(s.plan.Planned)
	}
	s.plan.Planned = slices.Insert(s.plan.Planned, at, u.ID)
	if u.StartedIn != s.plan.Version && u.Spoiled == "" {
		u.Spoiled = "the plan changed while it was started"
	}
	u.Rules, u.StartedIn, u.StartedOn, u.StartedAt, u.Book = nil, 0, "", 0, ""
	s.spoilOutOfOrder(why)
	s.spoilRack(why)
	if slices.ContainsFunc(s.plan.Planned, func(id StockID) bool { return s.units[id].Spoiled == why }) || u.Spoiled != "" {
		s.disturbf("%s", why)
	}
}

// thaw takes a started unit out of the frozen ones, so that its pieces must be made again.
func (s *State) thaw(u *unit, to Status, on StockID) {
	s.plan.Frozen, s.plan.Started = without(s.plan.Frozen, u.ID), without(s.plan.Started, u.ID)
	for placement, p := range s.counted(u.Layout) {
		p.Made--
		s.touched.piece(p)
		switch {
		case !p.startedOn(u.ID):
			if !placement.Remake {
				s.markFrozen(p, false)
			}
		case p.cancelledAt() > 0:
			u.Spoiled = "order " + string(p.order.ID) + " was cancelled"
			s.move(p, StatusCancelled, "")
		default:
			if s.move(p, to, on); p.Made == 0 && s.bringUpToDate(p) {
				u.Spoiled = "item " + string(ItemOf(p.ID)) + " was changed"
			}
		}
	}
}

// bringUpToDate gives a piece that is no longer started the changes that its item has had meanwhile, and reports whether there were any.
func (s *State) bringUpToDate(p *piece) bool {
	items, was := p.order.Items, p.Item
	for i := len(items) - 1; i > p.Item; i-- {
		if items[i].ID == items[was].ID {
			p.Item = i
		}
	}
	if items[p.Item].Stack != items[was].Stack {
		p.Sequence = s.sequence(items[p.Item : p.Item+1])[0]
	}
	return p.Item != was
}

// markFrozen sets whether a piece counts as a remake on the first frozen layout that
// holds it. It does not once the unit of its original is scrapped.
func (s *State) markFrozen(p *piece, remake bool) {
	for _, id := range s.plan.Frozen {
		u := s.units[id]
		if i := slices.IndexFunc(u.Layout.Placements, func(pl Placement) bool { return pl.Piece == p.ID }); i >= 0 {
			layout := *u.Layout
			layout.Placements = slices.Clone(layout.Placements)
			layout.Placements[i].Remake = remake
			u.Layout = &layout
			return
		}
	}
}
