package draft

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// Adopt makes a plan out of one that was proposed for an earlier state of the line, with no solving.
func (r *Replanning) Adopt(proposal domain.Plan, patient bool) (domain.Plan, error) {
	frozen := ByStock(r.Frozen)
	// Some may have been started meanwhile, just as proposed.
	layouts := slices.DeleteFunc(Planned(proposal.Layouts), func(l domain.Layout) bool { return SameWork(l, frozen[l.Stock]) })
	layouts = r.Folded(layouts)
	d, current := r.Standing(layouts), r.Standing(r.Old)
	if n := len(d.Layouts); n < len(layouts) {
		return domain.Plan{}, domain.Errorf(domain.Conflict, "the layout of %s no longer stands", layouts[n].Stock)
	}
	standing, proposed := len(current.Layouts), ByStock(layouts)
	ahead := len(r.Front)
	for i, l := range r.Old[:standing] {
		if len(l.Placements) == 0 && i >= len(layouts) {
			continue // no plan ends in an empty layout, pinned or not
		}
		// A pinned layout at the front may be put back only for pieces that it waits for, or for a layout that has lost its unit.
		keepsTurn := i >= ahead || standing < len(r.Old) || len(r.Task.Lost) > 0 || i < len(layouts) && layouts[i].Stock == l.Stock
		if r.IsPinned(l) && (!SameWork(l, proposed[l.Stock]) && (i < ahead || standing == len(r.Old)) || !keepsTurn) {
			return domain.Plan{}, domain.Errorf(domain.Conflict, "the layout of %s is now pinned", l.Stock)
		}
	}
	if patient && (Overlooks(d.Unplaced(), proposal) || standing == len(r.Old) && r.Score(d).compareService(r.Score(current)) > 0) {
		return domain.Plan{}, domain.Errorf(domain.Conflict, "there is new work")
	}
	if standing == len(r.Old) && r.Best(current, d) == current {
		if d = current; patient && Overlooks(d.Unplaced(), proposal) {
			return domain.Plan{}, domain.Errorf(domain.Conflict, "the plan that stands leaves stock for more pieces")
		}
	}
	return r.Plan(d)
}

// Overlooks reports whether the proposal is out of date: it does not know of some unplaced piece, or there is now stock for one.
func Overlooks(unplaced []domain.Unplaced, proposal domain.Plan) bool {
	reasons := make(map[domain.PieceID]domain.Reason, len(proposal.Unplaced))
	for _, u := range proposal.Unplaced {
		reasons[u.Piece] = u.Reason
	}
	return slices.ContainsFunc(unplaced, func(u domain.Unplaced) bool {
		was, known := reasons[u.Piece]
		return !known && u.Reason != domain.ReasonTooLarge || u.Reason == domain.ReasonNotFound && was != u.Reason
	})
}
