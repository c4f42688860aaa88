package planner

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/search"
	"github.com/cutplan/cutplan/planner/verify"
)

// planning is one act of planning: what is left to make, and what to make it from.
type planning struct {
	job    domain.Job
	index  domain.Index
	solver byPiece
	budget budget
	frozen []domain.Layout
	stock  []domain.Stock // what may be used now, in rack order
	todo   []*piece       // in the job's order
	byID   map[domain.PieceID]*piece
	stacks map[string][]*piece // each by rank
}

// piece is a piece that is yet to be started.
type piece struct {
	search.Piece
	n      int // its place in planning.todo
	remake bool
	wave   wave
	filler bool // due beyond the horizon, so only worth waste
	barred bool // it fits no stock, or is behind one that does not
}

// wave says how soon a piece is needed.
type wave int

const (
	unhurried wave = iota
	// behindOthers is a rush piece that its stack holds up, and those that do so.
	behindOthers
	// atOnce is a rush piece or a remake that nothing ordinary holds up.
	atOnce
)

func (m byPiece) newPlanning(job domain.Job, frozen []domain.Layout) *planning {
	p := &planning{
		job: job, index: job.Index(), solver: m, frozen: frozen,
		byID: map[domain.PieceID]*piece{}, stacks: map[string][]*piece{},
	}
	p.findStock()
	p.findPieces()
	p.barMisfits()
	p.rankUrgency()
	return p
}

func (p *planning) findStock() {
	gone, halted := map[domain.StockID]bool{}, map[string]bool{}
	for _, l := range p.frozen {
		gone[l.Stock] = true
	}
	for _, unit := range p.job.Units() {
		onRack := p.onRack(unit)
		switch {
		case gone[unit.ID], onRack && halted[unit.Material]:
		case p.job.Today != "" && unit.Available > p.job.Today:
			halted[unit.Material] = halted[unit.Material] || onRack
		default:
			p.stock = append(p.stock, unit)
		}
	}
}

// onRack reports whether the unit can be taken only in its turn.
func (p *planning) onRack(unit domain.Stock) bool {
	return p.job.Rules.StockOrder == domain.Fixed && !unit.Remnant
}

func (p *planning) findPieces() {
	made := map[domain.PieceID]int{}
	for _, l := range p.frozen {
		for _, placement := range l.Placements {
			made[placement.Piece]++
		}
	}
	for _, item := range p.job.Pieces() {
		if made[item.ID] > item.Broken {
			continue
		}
		pc := &piece{Piece: search.Piece{Item: item}, n: len(p.todo), remake: made[item.ID] > 0}
		p.todo, p.byID[item.ID] = append(p.todo, pc), pc
		if item.Stack != "" {
			p.stacks[item.Stack] = append(p.stacks[item.Stack], pc)
		}
	}
	for _, stack := range p.stacks {
		slices.SortStableFunc(stack, compareInStack)
		for i := 1; i < len(stack); i++ {
			stack[i].Rank = stack[i-1].Rank + compareInStack(stack[i], stack[i-1])
		}
	}
}

// compareInStack puts remakes first, and otherwise goes by sequence.
func compareInStack(a, b *piece) int {
	switch {
	case a.remake == b.remake:
		return cmp.Compare(*a.Sequence, *b.Sequence)
	case a.remake:
		return -1
	}
	return 1
}

func (p *planning) barMisfits() {
	kinds := kindsOf(p.stock)
	for _, pc := range p.todo {
		pc.barred = !p.fitsAny(pc, kinds)
	}
	for _, stack := range p.stacks {
		if i := slices.IndexFunc(stack, func(pc *piece) bool { return pc.barred }); i >= 0 {
			for _, pc := range stack[i+1:] {
				pc.barred = pc.barred || pc.Rank > stack[i].Rank
			}
		}
	}
}

func (p *planning) fitsAny(pc *piece, stock []domain.Stock) bool {
	return slices.ContainsFunc(stock, func(s domain.Stock) bool {
		return s.Material == pc.Material && p.solver.fits(p.job.Rules, s, pc.Item)
	})
}

// kindsOf returns one unit of each material, size and load, the largest first.
func kindsOf(stock []domain.Stock) []domain.Stock {
	order := func(a, b domain.Stock) int {
		return cmp.Or(cmp.Compare(search.Room(b), search.Room(a)), cmp.Compare(a.Width, b.Width), cmp.Compare(a.Material, b.Material), cmp.Compare(b.Height, a.Height),
			cmp.Compare(b.MaxWeight, a.MaxWeight), cmp.Compare(b.MaxPileWeight, a.MaxPileWeight), cmp.Compare(b.MaxDensity, a.MaxDensity))
	}
	kinds := slices.Clone(stock)
	slices.SortFunc(kinds, order)
	return slices.CompactFunc(kinds, func(a, b domain.Stock) bool { return order(a, b) == 0 })
}

// rankUrgency sets each piece's priority: fillers last, then by due date, and
// rush pieces and remakes first. A piece is as pressing as any that waits on it.
func (p *planning) rankUrgency() {
	dates := map[domain.Date]bool{}
	for _, pc := range p.todo {
		dates[pc.Due] = true
	}
	delete(dates, "")
	sorted := slices.Sorted(maps.Keys(dates))
	const forFiller, forUndated = 0, 1
	forUrgent := forUndated + len(sorted) + 1

	priority := make([]int, len(p.todo))
	for i, pc := range p.todo {
		later, _ := slices.BinarySearch(sorted, pc.Due)
		switch {
		case pc.barred:
		case pc.remake || pc.IsRush():
			priority[i] = forUrgent
		case pc.Due == "":
			priority[i] = forUndated
		case p.job.Horizon == "" || pc.Due <= p.job.Horizon:
			priority[i] = forUrgent - 1 - later
		}
	}
	p.raiseAhead(priority)
	for i, pc := range p.todo {
		pc.Priority, pc.filler = priority[i], priority[i] == forFiller
		if pc.Priority == forUrgent {
			pc.wave = atOnce
		}
	}
	for _, stack := range p.stacks {
		if i := slices.IndexFunc(stack, func(pc *piece) bool { return !pc.remake && !pc.IsRush() }); i >= 0 {
			for _, pc := range stack[i:] {
				if pc == stack[i] || pc.Rank > stack[i].Rank {
					pc.wave = min(pc.wave, behindOthers)
				}
			}
		}
	}
}

// raiseAhead lifts each piece's level to the highest of those behind it in its stack.
func (p *planning) raiseAhead(level []int) {
	for _, stack := range p.stacks {
		behind, seen := 0, 0
		for i, pc := range slices.Backward(stack) {
			if i+1 < len(stack) && stack[i+1].Rank > pc.Rank {
				behind = seen
			}
			level[pc.n] = max(level[pc.n], behind)
			seen = max(seen, level[pc.n])
		}
	}
}

// plan turns a draft into a verified plan.
func (p *planning) plan(d *draft) (domain.Plan, error) { return p.verified(p.assemble(d)) }

func (p *planning) assemble(d *draft) domain.Plan {
	plan := domain.NewPlan(p.job.Process, slices.Concat(p.frozen, d.settled()), d.unplaced())
	plan.Totals = p.index.Totals(plan.Layouts, len(plan.Unplaced))
	if d.proof != nil {
		plan.Optimal, plan.Totals.LowerBound = d.proof.Optimal, d.proof.LowerBound
	}
	return plan
}

func (p *planning) verified(plan domain.Plan) (domain.Plan, error) {
	if err := verify.Check(p.job, plan); err != nil {
		return domain.Plan{}, fmt.Errorf("the verifier refused the plan: %w", err)
	}
	return plan, nil
}
