package planner

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// Adopt makes a plan for the task out of one that was made for an earlier
// state of the line, with no solving. If the line's own plan is now the better
// one, that is returned. It fails with [domain.Conflict] if events have since
// contradicted one of the layouts or, if patient, brought work that the proposal
// does not serve; otherwise such pieces are unplaced, as not found.
func Adopt(task Task, proposal domain.Plan, patient bool) (domain.Plan, error) {
	return methods[task.Job.Process].adopt(task, proposal, patient)
}

func (m byPiece) adopt(task Task, proposal domain.Plan, patient bool) (domain.Plan, error) {
	r := m.newReplanning(task)
	layouts := planned(proposal.Layouts)
	for len(layouts) > 0 && sameWork(layouts[0], layoutOn(r.frozen, layouts[0].Stock)) {
		layouts = layouts[1:] // started meanwhile, just as proposed
	}
	d, current := r.draft(nil), r.draft(nil)
	if n := d.keep(layouts); n < len(layouts) {
		return domain.Plan{}, domain.Errorf(domain.Conflict, "the layout of %s no longer stands", layouts[n].Stock)
	}
	standing := current.keep(r.old)
	for i, l := range r.old[:min(standing, task.Line.LockAhead)] {
		if i >= len(layouts) || !sameWork(l, layouts[i]) {
			return domain.Plan{}, domain.Errorf(domain.Conflict, "the layout of %s is now locked", l.Stock)
		}
	}
	if patient && (overlooks(d.unplaced(), proposal) || standing == len(r.old) && r.score(d).compareService(r.score(current)) > 0) {
		return domain.Plan{}, domain.Errorf(domain.Conflict, "there is new work")
	}
	if standing == len(r.old) && !r.replaces(d, current) {
		d = current
	}
	return r.plan(d)
}

// overlooks reports whether a piece is unplaced that the proposal never knew of,
// or one for which there is now stock.
func overlooks(unplaced []domain.Unplaced, proposal domain.Plan) bool {
	reasons := make(map[domain.PieceID]domain.Reason, len(proposal.Unplaced))
	for _, u := range proposal.Unplaced {
		reasons[u.Piece] = u.Reason
	}
	return slices.ContainsFunc(unplaced, func(u domain.Unplaced) bool {
		was, known := reasons[u.Piece]
		return !known && u.Reason != domain.ReasonTooLarge || u.Reason == domain.ReasonNotFound && was != u.Reason
	})
}
