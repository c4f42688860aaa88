package sequence

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// solve gives the visits their layouts, one after another. Each visit cuts the pieces whose stays end before the next
// visit, and fills its sheets up with pieces that could wait. Within runs a step with the budget for so many pieces.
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
				due := sort.Search(len(pool), func(i int) bool { return !isDue(pool[i]) })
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
	dueAlone := func(share float64) []domain.Layout {
		return c.ask(ctx, share, search.Problem{Stock: c.stock}, due, nil)
	}
	alike := c.unitsAreAlike()
	onlyDue := len(others) == 0 && (!alike || c.KeepsRemnants(c.stock[0]))
	if onlyDue || !c.mayFixUnits() {
		return dueAlone(shareVisit)
	}
	problem := search.Problem{Window: true}
	if alike {
		problem.Stock = firstUnits(c.stock, max(int(math.Ceil(sheetsFactor*c.yields.need(bulkOf(due)/c.Process.Room(c.stock[0])))), 1))
	} else { // the solver chooses the units
		problem.Start = dueAlone(shareChoosing)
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
		return dueAlone(shareVisit) // a hurried solver may take only the easy pieces
	}
	return layouts
}

// mayFixUnits reports whether a visit's units can be chosen first, and then filled. A window heeds neither
// the price of sawing nor how much of a roll is used.
func (c *chain) mayFixUnits() bool {
	return c.Job.Rules.CycleCost+c.Job.Rules.CutCost == 0 && !slices.ContainsFunc(c.stock, domain.Stock.IsRoll)
}

// unitsAreAlike reports whether it does not matter which of the units that are left are taken.
func (c *chain) unitsAreAlike() bool {
	first := c.stock[0]
	return !slices.ContainsFunc(c.stock, func(unit domain.Stock) bool {
		isPlainSheet := len(unit.Defects) == 0 && !unit.IsOdd() && unit.Length == 0
		return !isPlainSheet || unit.Face() != first.Face() || unit.Material != first.Material || unit.Price() != first.Price()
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

// fillers returns the first of some pieces: enough for a good choice in filling some units. More would only slow the search.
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
			problem.Pieces[i].Priority = search.OneIf(i < len(due))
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
