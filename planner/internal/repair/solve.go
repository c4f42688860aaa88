package repair

import (
	"cmp"
	"context"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// question is what a move asks the solver: to place these pieces on these units.
type question struct {
	stock  []domain.Stock
	pieces []*draft.Piece
	// priority, if set, says which pieces may be left over: the lowest first. Otherwise the most pressing go first.
	priority func(*draft.Piece) int
	// last says that the answer will end the plan, so that its residual counts.
	last bool
}

// ask gives the solver a few milliseconds for each unit's worth of pieces.
func (r *repair) ask(ctx context.Context, q question) (layouts []domain.Layout) {
	pieces := make([]search.Piece, len(q.pieces))
	for i, pc := range q.pieces {
		if pieces[i] = pc.Piece; q.priority != nil {
			pieces[i].Priority = q.priority(pc)
		}
	}
	// A piece is as pressing as any that waits for it.
	slices.SortStableFunc(pieces, func(a, b search.Piece) int { return cmp.Or(cmp.Compare(a.Stack, b.Stack), a.Rank-b.Rank) })
	for i := len(pieces) - 2; i >= 0; i-- {
		if pieces[i].Stack != "" && pieces[i].Stack == pieces[i+1].Stack {
			pieces[i].Priority = max(pieces[i].Priority, pieces[i+1].Priority)
		}
	}
	problem := search.Problem{Stock: q.stock, Pieces: r.Fitting(pieces, q.stock)}
	problem.Window = len(q.stock) == 1 && !q.stock[0].Unlimited && !q.last && !r.KeepsRemnants(q.stock[0])
	r.Budget.Briefly(workFor(len(pieces)), func() { layouts = r.Solve(ctx, shareMove, problem, search.Effort{}).Layouts })
	if slices.ContainsFunc(layouts, func(l domain.Layout) bool { return !r.Valid(l) }) {
		return nil // such as one on reserve stock that holds nothing urgent
	}
	return layouts
}

func countPlacements(layouts []domain.Layout) (n int) {
	for _, l := range layouts {
		n += len(l.Placements)
	}
	return n
}

// thinned returns the layout without the pieces that fail the test. Its cuts stay, so their places become waste.
func (r *repair) thinned(l domain.Layout, keep func(*draft.Piece) bool) domain.Layout {
	var kept []domain.Placement
	for _, p := range l.Placements {
		if pc := r.ByID[p.Piece]; pc != nil && keep(pc) {
			kept = append(kept, p)
		}
	}
	if len(kept) == len(l.Placements) {
		return l
	}
	if l.Placements = kept; r.Process.Settle != nil {
		l = r.Process.Settle(r.Index, l)
	}
	return l
}
