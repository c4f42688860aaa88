package planner

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/rectangles"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// withFit plans free rectangles, and answers a job that asks whether they all go on its sheet.
type withFit struct{ byPiece }

func (m withFit) solve(ctx context.Context, job domain.Job, b budget) (domain.Plan, error) {
	if !job.AsksFit() {
		return m.byPiece.solve(ctx, job, b)
	}
	p := m.newPlanning(job, nil)
	if len(p.stock) == 0 {
		return domain.Plan{}, domain.Errorf(domain.Invalid, "the objective fit needs a sheet that is available today")
	}
	if p.stock[0].Unlimited {
		p.stock[0] = p.stock[0].Unit(1)
	}
	d, proof := p.draft(nil), ""
	if i := slices.IndexFunc(p.todo, func(pc *piece) bool { return !p.fitsAny(pc, p.stock) }); i >= 0 {
		proof = string(p.todo[i].ID) + " does not go on the sheet even by itself"
	}
	problem := search.Problem{Rules: job.Rules, Stock: p.stock, Pieces: d.left(func(*piece) bool { return true })}
	b.spend(ctx, 1, func(ctx context.Context, work int64) int64 {
		var layouts []domain.Layout
		layouts, proof = rectangles.Fit(ctx, problem, search.Effort{Work: work, Seed: b.Seed, Threads: b.Threads}, proof)
		d.add(layouts...)
		return work
	})
	return p.verified(answered(p.assemble(d), proof))
}

// answered gives a plan its answer. A proof makes it no.
func answered(plan domain.Plan, proof string) domain.Plan {
	reason, detail := domain.ReasonNotFound, "time ran out before a layout of all the pieces was found, or ruled out"
	switch {
	case len(plan.Unplaced) == 0:
		plan.Answer = domain.AnswerYes
	case proof == "":
		plan.Answer = domain.AnswerUnknown
	default:
		plan.Answer, plan.Proof = domain.AnswerNo, proof
		reason, detail = domain.ReasonInfeasible, "the pieces cannot all go on the sheet"
	}
	for i := range plan.Unplaced {
		if u := &plan.Unplaced[i]; u.Reason != domain.ReasonTooLarge && u.Reason != domain.ReasonBlocked {
			u.Reason, u.Detail = reason, detail
		}
	}
	return plan
}
