package planner

import (
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/rectangles"
)

// withFit plans free rectangles, and answers a job that asks whether they all go on its sheet.
type withFit struct{ byPiece }

func (m withFit) Solve(ctx context.Context, job domain.Job, b draft.Budget) (domain.Plan, error) {
	if !job.AsksFit() {
		return m.byPiece.Solve(ctx, job, b)
	}
	p := draft.NewPlanning(draft.Process(m.byPiece), job)
	if len(p.Stock) == 0 {
		return domain.Plan{}, domain.Errorf(domain.Invalid, "the objective fit needs a sheet that is available today")
	}
	if p.Stock[0].Unlimited {
		p.Stock[0] = p.Stock[0].Unit(1)
	}
	d, proof := p.Draft(nil), ""
	if i := slices.IndexFunc(p.Todo, func(pc *draft.Piece) bool { return !p.FitsAny(pc, p.Stock) }); i >= 0 {
		proof = p.Todo[i].Name() + " does not go on the sheet even by itself"
	}
	problem := search.Problem{Rules: job.Rules, Stock: p.Stock, Pieces: d.Left(func(*draft.Piece) bool { return true })}
	b.Spend(ctx, 1, func(ctx context.Context, work int64) int64 {
		var layouts []domain.Layout
		layouts, proof = rectangles.Fit(ctx, problem, search.Effort{Work: work, Seed: b.Seed, Threads: b.Threads}, proof)
		d.Add(layouts...)
		return work
	})
	return p.Verified(answered(p.Assemble(d), proof))
}

// answered sets a plan's answer: yes if all is placed, no if there is a proof, and otherwise unknown.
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
