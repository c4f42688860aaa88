package draft

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// Adopt makes a plan out of one that was proposed for an earlier state of the line, with no solving. See planner.Adopt.
func (r *Replanning) Adopt(proposal domain.Plan, patient bool) (domain.Plan, error) {
	frozen := ByStock(r.Frozen)
	wasStarted := func(l domain.Layout) bool { return SameWork(l, frozen[l.Stock]) }
	layouts := r.Folded(slices.DeleteFunc(Planned(proposal.Layouts), wasStarted))
	d, current := r.Standing(layouts), r.Standing(r.Old)
	if n := len(d.Layouts); n < len(layouts) {
		return domain.Plan{}, domain.Errorf(domain.Conflict, "the layout of %s no longer stands", layouts[n].Stock)
	}
	if id, broken := r.breaksPin(layouts, current); broken {
		return domain.Plan{}, domain.Errorf(domain.Conflict, "the layout of %s is now pinned", id)
	}
	oldStands := len(current.Layouts) == len(r.Old)
	if patient && (Overlooks(d.Unplaced(), proposal) || oldStands && r.Score(d).compareService(r.Score(current)) > 0) {
		return domain.Plan{}, domain.Errorf(domain.Conflict, "there is new work")
	}
	if oldStands && r.Best(current, d) == current {
		if d = current; patient && Overlooks(d.Unplaced(), proposal) {
			return domain.Plan{}, domain.Errorf(domain.Conflict, "the plan that stands leaves stock for more pieces")
		}
	}
	return r.Plan(d)
}

// breaksPin returns a held layout that some proposed layouts change or put off without need. Current holds the old layouts as far as they stand.
//
// While the whole old plan stands, every held layout must keep its work, and those at the front their turns too. Once it has a fault, a
// repair may need the held layouts further back, and may put pieces ahead of the front ones. So may a layout that has lost its unit.
func (r *Replanning) breaksPin(layouts []domain.Layout, current *Draft) (domain.StockID, bool) {
	proposed, oldStands := ByStock(layouts), len(current.Layouts) == len(r.Old)
	for i, l := range current.Layouts {
		isTrailing := len(l.Placements) == 0 && i >= len(layouts) // no plan ends in an empty layout, pinned or not
		if !r.IsPinned(l) || isTrailing {
			continue
		}
		atFront := i < len(r.Front)
		mustKeepWork, keepsWork := atFront || oldStands, SameWork(l, proposed[l.Stock])
		mustKeepTurn, keepsTurn := atFront && oldStands && len(r.Task.Lost) == 0, i < len(layouts) && layouts[i].Stock == l.Stock
		if mustKeepWork && !keepsWork || mustKeepTurn && !keepsTurn {
			return l.Stock, true
		}
	}
	return "", false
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
