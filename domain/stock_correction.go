package domain

import (
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/ids"
)

// named returns the available units that an id stands for: one, or those of an entry, in
// their order. An unlimited entry stands for itself and for the units that it has given out.
func (s *State) named(id StockID) (units []*unit, isEntry bool, err error) {
	u, known := s.units[id], s.entries[id]
	isSingle := u != nil && !u.Unlimited && u.Status == StatusAvailable
	if known == nil || isSingle && known.Units > 1 { // the id is a unit's, though later deliveries may have come under it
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
	if patch.To.Outline != nil { // its size follows
		patch.To = s.line.job(nil, []Stock{patch.To}).Stock[0]
		patch.Fields = slices.Concat(patch.without("width", "height").Fields, []string{"width", "height"})
	}
	if patch.has("cost") && !patch.has("estimated") && slices.ContainsFunc(units, func(u *unit) bool { return u.Estimated }) {
		patch.Fields = slices.Concat(patch.Fields, []string{"estimated"})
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
		events = append(events, units[0].reschedule(patch.To.Available))
	case len(fields.Fields) > 0:
		first, last := units[0].Stock, units[len(units)-1].Stock // of different deliveries, they may differ
		changes := fieldChanges(first, fields.applyTo(first))
		for _, c := range fieldChanges(last, fields.applyTo(last)) {
			if !slices.Contains(changes, c) {
				changes = append(changes, c)
			}
		}
		events = append(events, &stockCorrected{id, idsOf(units), fields, note(changes)})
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
	in.Quantity(all)
	for i, u := range units {
		if f.Err() != nil {
			break
		}
		if i > 0 && len(u.Defects) == 0 && !u.IsOdd() && alike(u.Stock, units[i-1].Stock) {
			continue
		}
		st := u.Stock
		st.ID, _ = ids.Split(st.ID)
		st.Taken = 0
		in.Unit(patch.applyTo(st))
	}
	return f.Err()
}

// recount returns the events that give an entry the quantity that a patch asks for. Some of its units must be available.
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
	switch s.line.input(&f).Quantity(model); {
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
	case quantity-has > job.MaxUnits-len(s.available):
		return nil, Errorf(Conflict, "this would give line %s more than %d stock units", s.id, job.MaxUnits)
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
	noted
}

func (e *stockCorrected) apply(s *State) {
	matters := len(e.without("location").Fields) > 0 // to the plan
	for _, id := range e.Units {
		u := s.units[id]
		if matters {
			u.Retimed = s.position
		}
		if u.Stock = e.applyTo(u.Stock); e.has("defects") {
			s.dropDefects(u, u.DefectIDs...)
			u.DefectIDs = nil
			u.numberDefects()
		}
		s.touchUnit(u)
	}
	if known, last := s.entries[e.Stock], s.units[e.Units[len(e.Units)-1]]; known != nil {
		known.describe(last.Stock)
	}
	if matters && s.toStart > 0 {
		s.disturbf("stock %s was corrected", e.Stock)
	}
}
