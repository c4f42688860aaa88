package sequence

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// solve gives the visits their layouts, one after another. Each cuts the pieces that will be closed by
// the next, and fills its sheets up with those that could wait. Within gives a budget to so many pieces.
func (c *chain) solve(ctx context.Context, within func(pieces int, step func())) {
	var pool []*draft.Piece
	halted := map[string]int{} // by stack: the rank of a piece that got no place
	isHeldUp := func(pc *draft.Piece) bool { rank, ok := halted[pc.Stack]; return ok && pc.Rank > rank }
	for i := range c.visits {
		v, next := &c.visits[i], int32(math.MaxInt32)
		if i+1 < len(c.visits) {
			next = c.visits[i+1].slot
		}
		isDue := func(pc *draft.Piece) bool { return c.windows[pc].to < next }
		pool = slices.DeleteFunc(append(pool, v.pieces...), isHeldUp)
		slices.SortStableFunc(pool, func(a, b *draft.Piece) int {
			return cmp.Or(cmp.Compare(c.windows[a].to, c.windows[b].to), a.Rank-b.Rank)
		})
		within(len(v.pieces), func() {
			for len(pool) > 0 && isDue(pool[0]) {
				due := len(pool) - len(slices.DeleteFunc(slices.Clone(pool), isDue))
				layouts := c.sheetsFor(ctx, pool[:due], pool[due:])
				placed := c.placedOn(layouts)
				if len(placed) == 0 {
					for _, pc := range slices.Backward(pool[:due]) {
						if rank, ok := halted[pc.Stack]; pc.Stack != "" && (!ok || pc.Rank < rank) {
							halted[pc.Stack] = pc.Rank
						}
					}
					pool = slices.DeleteFunc(pool[due:], isHeldUp)
					return
				}
				v.layouts, c.stock = append(v.layouts, layouts...), draft.Unused(c.stock, layouts)
				pool = slices.DeleteFunc(pool, func(pc *draft.Piece) bool { return placed[pc] })
			}
		})
	}
}

func (c *chain) placedOn(layouts []domain.Layout) map[*draft.Piece]bool {
	placed := map[*draft.Piece]bool{}
	for _, l := range layouts {
		for _, p := range l.Placements {
			placed[c.ByID[p.Piece]] = true
		}
	}
	return placed
}

// sheetsFor returns layouts for all or most of the pieces that are due, filled up with others.
func (c *chain) sheetsFor(ctx context.Context, due, others []*draft.Piece) []domain.Layout {
	if len(c.stock) == 0 {
		return nil
	}
	rules, isPlain := c.Job.Rules, c.isPlain()
	if rules.CycleCost+rules.CutCost > 0 || slices.ContainsFunc(c.stock, domain.Stock.IsRoll) || len(others) == 0 && (!isPlain || c.KeepsRemnants(c.stock[0])) {
		return c.ask(ctx, shareVisit, search.Problem{Stock: c.stock}, due, nil)
	}
	problem := search.Problem{Window: true}
	if isPlain {
		problem.Stock = firstUnits(c.stock, max(int(math.Ceil(optimism*c.yields.need(bulkOf(due)/c.Process.Room(c.stock[0])))), 1))
	} else { // the solver chooses the units
		problem.Start = c.ask(ctx, shareChoosing, search.Problem{Stock: c.stock}, due, nil)
		for _, l := range problem.Start {
			unit, _ := c.Index.Unit(l.Stock)
			problem.Stock = append(problem.Stock, unit)
		}
		if last := len(problem.Start) - 1; last >= 0 && !c.KeepsRemnants(problem.Stock[last]) {
			problem.Start[last].Remnants = nil
		}
	}
	layouts := c.ask(ctx, shareVisit, problem, due, c.fillers(others, problem.Stock))
	if placed := c.placedOn(layouts); !slices.ContainsFunc(due, func(pc *draft.Piece) bool { return placed[pc] }) {
		return c.ask(ctx, shareVisit, search.Problem{Stock: c.stock}, due, nil) // a hurried solver may take only the easy pieces
	}
	return layouts
}

// isPlain reports whether all the units that are left are alike, so that it does not matter which are taken.
func (c *chain) isPlain() bool {
	first := c.stock[0]
	return !slices.ContainsFunc(c.stock, func(unit domain.Stock) bool {
		return len(unit.Defects) > 0 || unit.IsOdd() || unit.Face() != first.Face() || unit.Material != first.Material || unit.Price() != first.Price() || unit.Length != 0
	})
}

func firstUnits(stock []domain.Stock, n int) (units []domain.Stock) {
	for rack := draft.RacksOf(stock); len(units) < n; {
		unit := rack.Take(stock[0].Material)
		if unit.ID == "" {
			break
		}
		units = append(units, unit)
	}
	return units
}

// fillers returns as many of some pieces as give a good choice for filling some units. More would only slow the search.
func (c *chain) fillers(pieces []*draft.Piece, units []domain.Stock) []*draft.Piece {
	bulk := 0.0
	for _, unit := range units {
		bulk += c.Process.Room(unit) * (fillerShare + fillerSheets/float64(len(units)))
	}
	n := 0
	for ; n < len(pieces) && bulk > 0; n++ {
		bulk -= pieces[n].Bulk
	}
	return pieces[:n]
}

// ask has the solver place the pieces that are due, and as many others as will go.
func (c *chain) ask(ctx context.Context, share float64, problem search.Problem, due, others []*draft.Piece) []domain.Layout {
	for i, pc := range slices.Concat(due, others) {
		if problem.Pieces = append(problem.Pieces, pc.Piece); problem.Window {
			problem.Pieces[i].Priority = count(i < len(due))
		}
	}
	if len(c.KindsOf(problem.Stock)) != c.kinds {
		problem.Pieces = c.Fitting(problem.Pieces, problem.Stock)
	}
	return c.Solve(ctx, share, problem, search.Effort{}).Layouts
}

func bulkOf(pieces []*draft.Piece) (bulk float64) {
	for _, pc := range pieces {
		bulk += pc.Bulk
	}
	return bulk
}
