package domain

import "slices"

func (e *unitScrapped) undo(s *State, position int64) ([]Event, error) {
	if err := s.mayRestore(append([]StockID{e.Stock}, e.Units...), position); err != nil {
		return nil, err
	}
	if end := s.units[e.Stock].End; end.Was == StatusStarted {
		if err := s.mayRestart(end, position); err != nil {
			return nil, err
		}
	}
	return []Event{&scrapUndone{e.Stock, e.Units, undoing{position}, thisEdition}}, nil
}

func (s *State) mayRestore(ids []StockID, position int64) error {
	for _, id := range ids {
		u, err := s.unitAt(id, position)
		switch {
		case err != nil:
			return err
		case u.End == nil || u.StatusAt != position:
			return u.since(position)
		case s.entryOf(u).ReopenedAt > position:
			return blockedBy(position, s.entryOf(u).ReopenedAt, "other stock came under the id of %s", id)
		}
	}
	return nil
}

// mayRestart refuses to make a scrapped unit started again if its pieces have since been started elsewhere, or changed.
func (s *State) mayRestart(end *ending, position int64) error {
	for _, placement := range end.Layout.Placements {
		p := s.holder(placement.Piece)
		if p == nil || p.order.Archived {
			return tooOld(position)
		}
		if p.ChangedAt > position {
			return blockedBy(position, p.ChangedAt, "%s was changed, or started again", p.ID)
		}
		if st := s.stacks[p.stack()]; st != nil && st.ReorderedAt > position {
			return blockedBy(position, st.ReorderedAt, "stack %s was reordered", p.stack())
		}
		if at := p.cancelledAt(); at > position {
			return blockedBy(position, at, "%s was cancelled", p.ID)
		}
	}
	for _, id := range s.plan.Frozen {
		if later := s.units[id]; later.StartedAt > position && s.shareStack(end.Layout, later.Layout) {
			return blockedBy(position, later.StartedAt, "%s was started, with pieces of the same stacks", id)
		}
	}
	return nil
}

type scrapUndone struct {
	Stock StockID   `json:"stock"`
	Units []StockID `json:"units,omitempty"`
	undoing
	edition
}

func (e *scrapUndone) apply(s *State) {
	s.restore(append([]StockID{e.Stock}, e.Units...), e.edition)
	s.undone(e.Undoes, "the scrapping of "+string(e.Stock)+" was undone")
}

func (e *stockRemoved) undo(s *State, position int64) ([]Event, error) {
	if err := s.mayRestore(e.Units, position); err != nil {
		return nil, err
	}
	return []Event{&removalUndone{e.Stock, e.Units, undoing{position}, thisEdition}}, nil
}

type removalUndone struct {
	Stock StockID   `json:"stock"`
	Units []StockID `json:"units"`
	undoing
	edition
}

func (e *removalUndone) apply(s *State) {
	s.restore(e.Units, e.edition)
	s.undone(e.Undoes, "the removal of stock "+string(e.Stock)+" was undone")
}

func (e *defectReported) undo(s *State, position int64) ([]Event, error) {
	u, err := s.unitAt(e.Stock, position)
	switch {
	case err != nil:
		return nil, err
	case u.End != nil:
		return nil, u.since(position)
	}
	if i := slices.IndexFunc(u.Dropped, func(d droppedDefect) bool { return d.ID == e.ID }); i >= 0 {
		return nil, blockedBy(position, u.Dropped[i].At, "defect %s of %s is withdrawn already", e.ID, u.ID)
	}
	return s.withdrawal(u, e.ID, position), nil
}
