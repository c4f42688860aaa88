package domain

import (
	"cmp"
	"maps"
	"slices"
)

// named returns the available units that an id stands for: one, or those of an entry, in
// their order. An unlimited entry stands for itself and for the units that it has given out.
func (s *State) named(id StockID) (units []*unit, isEntry bool, err error) {
	u, known := s.units[id], s.entries[id]
	if known == nil || u != nil && !u.Unlimited && u.Status == StatusAvailable && known.Units > 1 {
		u, err = s.unit(id, StatusAvailable)
		return []*unit{u}, false, err
	}
	units = slices.DeleteFunc(s.unitsOfEntry(id), func(u *unit) bool { return u.Status != StatusAvailable })
	switch {
	case len(units) > 0:
		return units, true, nil
	case u != nil:
		_, err = s.unit(id, StatusAvailable)
		return nil, true, err
	}
	return nil, true, Errorf(Conflict, "no unit of %s is left that is not started", id)
}

func idsOf(units []*unit) []StockID {
	ids := make([]StockID, len(units))
	for i, u := range units {
		ids[i] = u.ID
	}
	return ids
}

// CorrectStock changes a unit or, given an entry's id, all its units that are not yet
// started. An entry's quantity counts all its units, used or not, but for those removed.
func (s *State) CorrectStock(id StockID, patch Patch[Stock]) ([]Event, error) {
	if err := patch.check(patch.To.ID == id); err != nil {
		return nil, err
	}
	units, isEntry, err := s.named(id)
	if err != nil {
		return nil, err
	}
	if st := patch.applyTo(units[0].Stock); st.Thickness != units[0].Thickness && st.Thickness > 0 {
		patch.Fields = slices.Concat(patch.without("material").Fields, []string{"material"})
		patch.To.Material = s.correctedMaterial(units[0].Material, units[0].Thickness, st.Material, st.Thickness)
	}
	fields := patch.without("id", "quantity", "unlimited")
	if !isEntry && (patch.To.Quantity > 1 || patch.To.Unlimited) {
		return nil, Errorf(Conflict, "%s is one unit; the quantity is that of its entry", id)
	}
	if err := s.validateCorrection(units, fields); err != nil {
		return nil, err
	}
	var events []Event
	switch {
	case slices.Equal(fields.Fields, []string{"available"}) && len(units) == 1:
		events = append(events, &stockRescheduled{units[0].ID, patch.To.Available})
	case len(fields.Fields) > 0:
		events = append(events, &stockCorrected{id, idsOf(units), fields})
	}
	if !isEntry || !patch.has("quantity", "unlimited") {
		return events, nil
	}
	recounted, err := s.recount(id, units, patch)
	return unlessRefused(append(events, recounted...), err)
}

func (s *State) validateCorrection(units []*unit, patch Patch[Stock]) error {
	var f Faults
	in := s.line.input(&f)
	all := patch.applyTo(Stock{Quantity: Count(len(units)), Unlimited: units[0].Unlimited})
	in.weigh("", 0, all.bulk())
	for i, u := range units {
		if f.Err() != nil {
			break
		}
		if i > 0 && len(u.Defects) == 0 && alike(u.Stock, units[i-1].Stock) {
			continue
		}
		st := u.Stock
		st.ID, _ = splitNumber(st.ID)
		st.Taken = 0
		in.entry("", patch.applyTo(st))
	}
	return f.Err()
}

// recount gives an entry, of which some units are available, the quantity that a patch asks for.
func (s *State) recount(id StockID, units []*unit, patch Patch[Stock]) ([]Event, error) {
	known, model := s.entries[id], patch.applyTo(units[len(units)-1].Stock)
	model.ID, model.Taken, model.Quantity, model.Unlimited = id, 0, 0, patch.To.Unlimited
	if !patch.has("defects") {
		model.Defects = nil
	}
	wasUnlimited, quantity := units[0].Unlimited, max(int(patch.To.Quantity), 1)
	has := known.Units - known.Removed
	used := has - len(units) + count(wasUnlimited)
	model.Quantity = Count(max(quantity-has, 0))
	var f Faults
	switch s.line.input(&f).weigh("", 0, model.bulk()); {
	case f.Err() != nil:
		return nil, f.Err()
	case model.Unlimited && patch.To.Quantity > 1:
		return nil, Errorf(Invalid, "quantity: cannot be given for unlimited stock")
	case model.Unlimited == wasUnlimited && (wasUnlimited || !patch.has("quantity")):
		return nil, nil
	case model.Unlimited && used > 0 && s.units[id] != nil && s.units[id].Status != StatusAvailable:
		return nil, Errorf(Conflict, "%s is a unit that was used; unlimited stock needs an id of its own", id)
	case model.Unlimited:
		return []Event{&stockRemoved{id, idsOf(units)}, &stockReceived{[]Stock{model}}}, nil
	case quantity < used:
		return nil, Errorf(Conflict, "%s of %s are started, cut or scrapped, so its quantity cannot be %d", counted(used, "unit"), id, quantity)
	case quantity-has > maxUnits-s.available:
		return nil, Errorf(Conflict, "this would give line %s more than %d stock units", s.id, maxUnits)
	}
	var events []Event
	if surplus := slices.Concat(units[:count(wasUnlimited)], units[len(units)-max(has-quantity, 0):]); len(surplus) > 0 {
		events = append(events, &stockRemoved{id, idsOf(surplus)})
	}
	if quantity > has {
		events = append(events, &stockReceived{[]Stock{model}})
	}
	return events, nil
}

type stockCorrected struct {
	Stock StockID   `json:"stock"`
	Units []StockID `json:"units"`
	Patch[Stock]
}

func (e *stockCorrected) apply(s *State) {
	why := "stock " + string(e.Stock) + " was corrected"
	for _, id := range e.Units {
		u := s.units[id]
		if u.Stock, u.Retimed = e.applyTo(u.Stock), s.position; e.has("defects") {
			u.DefectIDs = nil
			u.numberDefects()
		}
		if s.touched.unit(u); u.Layout != nil {
			u.Spoiled = why
		}
	}
	if known, last := s.entries[e.Stock], s.units[e.Units[len(e.Units)-1]]; known != nil {
		known.describe(last.Stock)
	}
	s.spoilRack(why)
	if s.toStart > 0 {
		s.disturbf("%s", why)
	}
}

// RemoveStock takes a unit off the books or, given an entry's id, all its units that are
// not yet started. They are not scrap. Once none is left, the id can be used for other stock.
func (s *State) RemoveStock(id StockID) ([]Event, error) {
	units, _, err := s.named(id)
	if err != nil {
		return nil, err
	}
	return []Event{&stockRemoved{id, idsOf(units)}}, nil
}

type stockRemoved struct {
	Stock StockID   `json:"stock"`
	Units []StockID `json:"units"`
}

func (e *stockRemoved) apply(s *State) {
	why, hadLayout := "stock "+string(e.Stock)+" was removed", s.remove(e.Units)
	if known := s.entries[e.Stock]; known != nil {
		known.Closed = !slices.ContainsFunc(s.unitsOfEntry(e.Stock), func(u *unit) bool { return u.Status == StatusAvailable })
	}
	if hadLayout {
		s.spoilOutOfOrder(why)
	}
	if hadLayout || len(s.plan.Unplaced) > 0 {
		s.disturbf("%s", why)
	}
}

// remove takes available units off the books, and reports whether any had a layout.
func (s *State) remove(ids []StockID) (hadLayout bool) {
	for _, id := range ids {
		u := s.units[id]
		hadLayout = hadLayout || u.Layout != nil
		s.end(u, StatusRemoved)
		s.entryOf(u).Removed += count(!u.Unlimited)
	}
	return hadLayout
}

func (s *State) entryOf(u *unit) *entry {
	name, _ := splitNumber(u.ID)
	return s.entries[name]
}

// unitsOfEntry returns those that the state still holds.
func (s *State) unitsOfEntry(id StockID) (units []*unit) {
	for n := 0; n <= s.entries[id].Units; n++ {
		u := s.units[id]
		if n > 0 {
			u = s.units[numbered(id, n)]
		}
		if u != nil {
			units = append(units, u)
		}
	}
	return units
}

// reopen readies an entry that was removed for other stock. If none of its units was ever used, their ids are given out again.
func (s *State) reopen(id StockID, known *entry) {
	unused := known.Removed == known.Units
	for _, u := range s.unitsOfEntry(id) {
		if u.Status == StatusRemoved && (unused || u.Unlimited) {
			s.forgetUnit(u)
		}
	}
	if known.Closed, known.ReopenedAt = false, s.position; unused {
		known.Units, known.Removed = 0, 0
	}
}

// forgetUnit drops a unit from the state. A removed one leaves its rank, so that a new unit of that id takes over its row.
func (s *State) forgetUnit(u *unit) {
	if known := s.entryOf(u); u.Status == StatusRemoved {
		if known.Ranks == nil {
			known.Ranks = map[StockID]int64{}
		}
		known.Ranks[u.ID] = u.Rank
	}
	delete(s.units, u.ID)
}

// spoilRack marks the first planned layout of each material that is no longer next on its rack.
func (s *State) spoilRack(why string) {
	if s.line.Rules.StockOrder != Fixed {
		return
	}
	racks := map[string][]*unit{}
	for _, u := range slices.SortedFunc(maps.Values(s.units), onRack) {
		if u.Status == StatusAvailable && s.isOnRack(u) && (u.Available <= s.plan.Today || u.Layout != nil) {
			racks[u.Material] = append(racks[u.Material], u)
		}
	}
	for _, id := range s.plan.Planned {
		if u := s.units[id]; s.isOnRack(u) && len(racks[u.Material]) > 0 {
			if next := racks[u.Material][0]; next == u {
				racks[u.Material] = racks[u.Material][1:]
			} else {
				u.Spoiled, racks[u.Material] = cmp.Or(u.Spoiled, why), nil
			}
		}
	}
}

func (s *State) isOnRack(u *unit) bool {
	return s.line.Rules.StockOrder == Fixed && !u.Remnant && !u.Reserve
}

// shareRack reports whether two units must be taken in their order.
func (s *State) shareRack(a, b *unit) bool {
	return s.isOnRack(a) && s.isOnRack(b) && a.Material == b.Material
}

// alike reports whether two units differ at most in their ids, defects, dates and costs.
func alike(a, b Stock) bool {
	return a.Width == b.Width && a.Height == b.Height && a.Length == b.Length && a.Material == b.Material &&
		a.MaxWeight == b.MaxWeight && a.MaxPileWeight == b.MaxPileWeight && a.MaxDensity == b.MaxDensity
}
