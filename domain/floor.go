package domain

import (
	"fmt"
	"slices"
)

// Next is what a terminal should show: the started layout, or else the next.
type Next struct {
	Version   Version `json:"version"`
	Layout    Layout  `json:"layout"`
	Startable bool    `json:"startable"`
	Reason    string  `json:"reason,omitzero"` // why it is not startable
}

// Next returns the work at the head of the plan, if there is any.
func (s *State) Next() (Next, bool) {
	queue := s.plan.Started
	if len(queue) == 0 {
		queue = s.plan.Planned
	}
	if len(queue) == 0 {
		return Next{}, false
	}
	next := Next{Version: s.plan.Version, Layout: s.units[queue[0]].layout(), Startable: true}
	if _, err := s.Start(queue[0], 0); err != nil {
		next.Startable, next.Reason = false, err.Error()
	}
	return next, true
}

// Started returns the layouts that are under way, in the order of their starts.
func (s *State) Started() []Layout {
	var layouts []Layout
	for _, id := range s.plan.Started {
		layouts = append(layouts, s.units[id].layout())
	}
	return layouts
}

// Starts counts the starts that the line has ever had.
func (s *State) Starts() int { return s.plan.Starts }

// Start freezes a unit's layout. Seen is the version of the plan in which the
// terminal read that layout, or 0 to take it as it is now.
func (s *State) Start(id StockID, seen Version) ([]Event, error) {
	_, err := s.soundLayout(id, seen)
	switch {
	case err != nil:
		return nil, err
	case s.plan.Planned[0] != id:
		return nil, Errorf(Conflict, "%s comes before %s", s.plan.Planned[0], id)
	case len(s.plan.Started) >= s.line.MaxStarted:
		return nil, Errorf(Conflict, "%s is still under way; finish it first", s.plan.Started[0])
	}
	return []Event{&unitStarted{id, s.plan.Version}}, nil
}

// soundLayout returns a unit whose layout is planned, is not spoiled, and is as it was in the version seen.
func (s *State) soundLayout(id StockID, seen Version) (*unit, error) {
	u, err := s.unit(id, StatusAvailable)
	switch {
	case err != nil:
		return nil, err
	case u.Layout == nil:
		return nil, Errorf(Conflict, "%s is not in the plan", id)
	case seen > s.plan.Version:
		return nil, Errorf(Conflict, "there is no version %d; the plan is at version %d", seen, s.plan.Version)
	case seen != 0 && seen < u.Since:
		return nil, Errorf(Conflict, "the layout of %s has changed since version %d; read it again", id, seen)
	case u.Spoiled != "":
		return nil, Errorf(Conflict, "the layout of %s awaits repair: %s", id, u.Spoiled)
	}
	return u, nil
}

type unitStarted struct {
	Stock   StockID `json:"stock"`
	Version Version `json:"version"`
}

func (e *unitStarted) apply(s *State) {
	u := s.units[e.Stock]
	u.StartedIn, u.StartedOn = e.Version, s.plan.Today
	s.plan.Starts++
	s.setStatus(u, StatusStarted)
	s.plan.Planned = s.plan.Planned[1:]
	s.plan.Frozen, s.plan.Started = append(s.plan.Frozen, u.ID), append(s.plan.Started, u.ID)
	for _, p := range s.counted(u.Layout) {
		p.Made++
		s.move(p, StatusStarted, u.ID)
	}
}

func (s *State) setStatus(u *unit, to Status) {
	s.available += count(to == StatusAvailable) - count(u.Status == StatusAvailable)
	s.spent += count(to == StatusCut || to == StatusScrapped)
	u.Status = to
	s.noteLots(u)
	s.touched.unit(u)
}

// Release takes back the latest start, which was made by mistake.
func (s *State) Release(id StockID) ([]Event, error) {
	u, err := s.unit(id, StatusStarted)
	if err != nil {
		return nil, err
	}
	if latest := s.plan.Frozen[len(s.plan.Frozen)-1]; latest != id {
		return nil, Errorf(Conflict, "only the latest start can be taken back, and %s was started after %s", latest, id)
	}
	broken := slices.Clone(u.Rejected)
	for _, p := range s.counted(u.Layout) {
		if !p.startedOn(id) {
			broken = append(broken, p.ID)
		}
	}
	if len(broken) > 0 {
		return nil, Errorf(Conflict, "%s broke on %s, so its cutting has begun; finish or scrap it", broken[0], id)
	}
	return []Event{&unitReleased{id}}, nil
}

func (p *piece) startedOn(id StockID) bool { return p.Status == StatusStarted && p.Stock == id }

type unitReleased struct {
	Stock StockID `json:"stock"`
}

func (e *unitReleased) apply(s *State) {
	u, why := s.units[e.Stock], string(e.Stock)+" was released"
	s.thaw(u, StatusPlanned, u.ID)
	s.setStatus(u, StatusAvailable)
	s.plan.Planned = append([]StockID{u.ID}, s.plan.Planned...)
	if u.StartedIn != s.plan.Version && u.Spoiled == "" {
		u.Spoiled = "the plan changed while it was started"
	}
	u.Rules, u.StartedIn, u.StartedOn = nil, 0, ""
	s.spoilOutOfOrder(why)
	if u.Spoiled != "" {
		s.disturbf("%s", why)
	}
}

// thaw takes a started unit out of the frozen ones, and returns its pieces to demand.
func (s *State) thaw(u *unit, to Status, on StockID) {
	s.plan.Frozen, s.plan.Started = without(s.plan.Frozen, u.ID), without(s.plan.Started, u.ID)
	for placement, p := range s.counted(u.Layout) {
		p.Made--
		s.touched.piece(p)
		switch {
		case !p.startedOn(u.ID):
			if !placement.Remake {
				s.promoteRemake(p)
			}
		case p.order.Cancelled: // it may be a remake, planned after the cancellation
			u.Spoiled = "order " + string(p.order.ID) + " was cancelled"
			s.move(p, StatusCancelled, "")
		default:
			s.move(p, to, on)
		}
	}
}

// promoteRemake makes a frozen remake the original, whose own unit is lost.
func (s *State) promoteRemake(p *piece) {
	for _, id := range s.plan.Frozen {
		u := s.units[id]
		if i := slices.IndexFunc(u.Layout.Placements, func(pl Placement) bool { return pl.Piece == p.ID }); i >= 0 {
			layout := *u.Layout
			layout.Placements = slices.Clone(layout.Placements)
			layout.Placements[i].Remake = false
			u.Layout = &layout
			return
		}
	}
}

func without(ids []StockID, id StockID) []StockID {
	return slices.DeleteFunc(ids, func(other StockID) bool { return other == id })
}

// Finish records that a started unit's pieces are cut. Its remnants become stock.
func (s *State) Finish(id StockID) ([]Event, error) {
	u, err := s.unit(id, StatusStarted)
	if err != nil {
		return nil, err
	}
	e, n := &unitFinished{Stock: id}, 0
	for _, r := range u.Layout.Remnants {
		remnant := Stock{Width: r.Width, Height: r.Height, Material: u.Material, Remnant: true, Reserve: u.Reserve}
		for remnant.ID == "" || s.entries[remnant.ID] != nil {
			n++
			remnant.ID = StockID(fmt.Sprintf("%s.r%d", id, n))
		}
		for _, d := range u.Defects {
			if part, reaches := d.clip(r); reaches {
				remnant.Defects = append(remnant.Defects, part)
			}
		}
		e.Remnants = append(e.Remnants, remnant)
	}
	return []Event{e}, nil
}

type unitFinished struct {
	Stock    StockID `json:"stock"`
	Remnants []Stock `json:"remnants,omitempty"`
}

func (e *unitFinished) apply(s *State) {
	u := s.units[e.Stock]
	s.setStatus(u, StatusCut)
	s.plan.Started = without(s.plan.Started, u.ID)
	for _, p := range s.counted(u.Layout) {
		if p.startedOn(u.ID) {
			s.move(p, StatusCut, u.ID)
		}
	}
	for _, remnant := range e.Remnants {
		s.deliver(remnant)
		u.Remnants = append(u.Remnants, remnant.ID)
	}
	if len(e.Remnants) > 0 && len(s.plan.Unplaced) > 0 {
		s.disturbf("%s left a remnant", u.ID)
	}
}

// Scrap records that a unit is lost. Its pieces return to demand.
func (s *State) Scrap(id StockID) ([]Event, error) {
	if _, err := s.unit(id, StatusAvailable, StatusStarted); err != nil {
		return nil, err
	}
	return []Event{&unitScrapped{id}}, nil
}

type unitScrapped struct {
	Stock StockID `json:"stock"`
}

func (e *unitScrapped) apply(s *State) {
	u, why := s.units[e.Stock], string(e.Stock)+" was scrapped"
	if u.Layout == nil {
		s.setStatus(u, StatusScrapped)
		return
	}
	if s.lose(u); u.Status == StatusStarted {
		if s.plan.Frozen[len(s.plan.Frozen)-1] != u.ID {
			s.overtake(u.Layout)
		}
		s.thaw(u, StatusWaiting, "")
	} else {
		s.plan.Planned = without(s.plan.Planned, u.ID)
		s.unplan(u)
	}
	s.setStatus(u, StatusScrapped)
	u.Layout, u.Spoiled, u.Pinned = nil, "", false
	s.spoilOutOfOrder(why)
	s.disturbf("%s", why)
}

func (s *State) overtake(l *Layout) {
	for _, p := range s.counted(l) {
		if st := s.stacks[p.stack()]; st != nil {
			st.Overtaken = true
		}
	}
}
