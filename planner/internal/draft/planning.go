package draft

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/verify"
)

// Planning is one act of planning: what is left to make, and what to make it from.
type Planning struct {
	Job     domain.Job
	Index   domain.Index
	Process Process
	Budget  Budget
	Frozen  []domain.Layout
	Stock   []domain.Stock // what may be used now, in rack order, but for reserve stock
	Todo    []*Piece       // in the job's order
	ByID    map[domain.PieceID]*Piece
	Stacks  map[string][]*Piece // each by rank

	// Shop follows layouts through room and time. Flows says that those matter to the score, Limited that open work has limits,
	// and Dated that some piece has a due date.
	Shop                  *flow.Shop
	Flows, Limited, Dated bool
	frozenSteps           []*flow.Step

	blockOf     map[domain.PieceID]*Piece // by matched piece; nil if there are none
	reserve     []domain.Stock
	absent      []domain.Stock // that the line has had, or will have
	racks       Racks
	pinned      map[domain.StockID]domain.Layout // the layouts that are held
	topPriority int
	sheetCost   float64                 // what the rules' percentages are of
	gone        map[domain.StockID]bool // frozen, or not yet available
}

// Piece is a piece that is yet to be started.
type Piece struct {
	search.Piece
	N      int // its place in Planning.Todo
	Remake bool
	Filler bool       // due beyond the horizon, so only worth waste
	Flow   flow.Piece // set only if the planning Flows
	Barred bool       // it fits no stock, or is behind one that does not

	// If it stands for a block, members holds that block's pieces row by row. Fault says why a matched piece has no block.
	members []domain.Item
	columns int
	fault   error
}

// opensReserve reports whether reserve stock may be taken for the piece: it is a remake or a rush piece.
func (pc *Piece) opensReserve() bool { return pc.Remake || pc.IsRush() }

// IsUrgent reports whether the piece goes ahead of the saving of waste.
func (pc *Piece) IsUrgent() bool { return pc.opensReserve() && !pc.RemakeWaits }

// isLike reports whether two pieces are known to fit the same stock. On a line, each piece has its own copy
// of its item, and a remake may be of an earlier version of it, so plain rectangles are compared by value.
func (pc *Piece) isLike(other *Piece) bool {
	a, b := pc.Item, other.Item
	if a == b {
		return true
	}
	sameRectangle := a.Width == b.Width && a.Height == b.Height && a.Material == b.Material && a.MayTurn() == b.MayTurn()
	return sameRectangle && isPlain(a) && isPlain(b) && domain.ItemOf(pc.ID) == domain.ItemOf(other.ID)
}

// isPlain reports whether an item is a flat rectangle, with no angles of its own.
func isPlain(it *domain.Item) bool { return it.Outline == nil && it.Angles == nil && it.Length == 0 }

// Wave says how soon a piece is needed.
type Wave = search.Wave

// The waves.
const (
	Unhurried Wave = iota
	// BehindOthers is the wave of a rush piece that ordinary pieces of its stack hold up, and of those pieces.
	BehindOthers
	// AtOnce is the wave of a rush piece or a remake that no ordinary piece holds up.
	AtOnce
)

// HasOrder reports whether some piece must come off before another.
func (p *Planning) HasOrder() bool {
	for _, stack := range p.Stacks {
		if stack[len(stack)-1].Rank > 0 {
			return true
		}
	}
	return false
}

// NewPlanning begins to plan a job.
func NewPlanning(m Process, job domain.Job) *Planning {
	return newPlanning(m, domain.Situation{Job: job})
}

// newPlanning finds what is left to do after the frozen layouts of a line's plan.
func newPlanning(m Process, now domain.Situation) *Planning {
	planned := Planned(now.Plan.Layouts)
	p := &Planning{
		Job: now.Job, Index: now.Job.Index(), Process: m, Frozen: now.Plan.Layouts[:len(now.Plan.Layouts)-len(planned)],
		Stacks: map[string][]*Piece{}, absent: now.Absent,
	}
	p.findStock()
	p.findPieces(now.Remakes)
	p.barMisfits(p.Folded(planned))
	p.rankUrgency()
	p.findFlow()
	return p
}

// IsPinned reports whether a layout is one that is held, on its unit and with its work.
func (p *Planning) IsPinned(l domain.Layout) bool {
	pinned, ok := p.pinned[l.Stock]
	return ok && pinned.SameWork(l)
}

// HasPin is like [Planning.IsPinned], but not for a layout that only lock_ahead holds. A layout with a pin may break a limit.
func (p *Planning) HasPin(l domain.Layout) bool { return p.pinned[l.Stock].Pinned && p.IsPinned(l) }

func (p *Planning) findPieces(remakes map[domain.PieceID]int) {
	made := map[domain.PieceID]int{}
	for _, l := range p.Frozen {
		for _, placement := range l.Placements {
			made[placement.Piece]++
		}
	}
	pieces := make([]Piece, 0, p.Job.Size())
	for i, item := range p.Job.Items {
		item.Width, item.Height = item.CutSize() // solvers know nothing of edges
		item.Edges, item.Sequence = domain.Edges{}, cmp.Or(item.Sequence, new(i+1))
		if sequence, ok := remakes[item.ID]; ok {
			item.Sequence = &sequence
		}
		bulk := p.Process.Bulk(item)
		for id := range item.PieceIDs {
			if made[id] <= item.Broken {
				pieces = append(pieces, Piece{Piece: search.Piece{ID: id, Item: &item, Bulk: bulk}, N: len(pieces), Remake: made[id] > 0})
			}
		}
	}
	pieces = p.joinBlocks(pieces)
	p.Todo, p.ByID = make([]*Piece, len(pieces)), make(map[domain.PieceID]*Piece, len(pieces))
	for i := range pieces {
		pc := &pieces[i]
		if p.Todo[i], p.ByID[pc.ID] = pc, pc; pc.Stack != "" {
			p.Stacks[pc.Stack] = append(p.Stacks[pc.Stack], pc)
		}
	}
	for _, stack := range p.Stacks {
		slices.SortStableFunc(stack, compareInStack)
		for i := 1; i < len(stack); i++ {
			stack[i].Rank = stack[i-1].Rank + compareInStack(stack[i], stack[i-1])
		}
	}
}

// compareInStack puts remakes first, and otherwise goes by sequence.
func compareInStack(a, b *Piece) int {
	switch {
	case a.Remake == b.Remake:
		return cmp.Compare(*a.Sequence, *b.Sequence)
	case a.Remake:
		return -1
	}
	return 1
}

// barMisfits marks the pieces that fit no stock which they may take. An ordinary piece opens no reserve
// stock, but one that is planned there, beside an urgent piece, may stay when the other stock runs out.
func (p *Planning) barMisfits(planned []domain.Layout) {
	kinds, reserve := p.KindsOf(p.Stock), p.KindsOf(p.reserve)
	onReserve := map[domain.PieceID]bool{}
	for _, l := range planned {
		if unit, _ := p.Index.Unit(l.Stock); unit.Reserve {
			for _, placement := range l.Placements {
				onReserve[placement.Piece] = true
			}
		}
	}
	fits := false
	for i, pc := range p.Todo {
		if i == 0 || !pc.isLike(p.Todo[i-1]) {
			fits = p.FitsAny(pc, kinds)
		}
		mayTakeReserve := pc.opensReserve() || onReserve[pc.ID]
		hasStock := fits || mayTakeReserve && p.FitsAny(pc, reserve)
		pc.Barred = pc.fault != nil || !hasStock
	}
	for _, stack := range p.Stacks {
		if i := slices.IndexFunc(stack, func(pc *Piece) bool { return pc.Barred }); i >= 0 {
			for _, pc := range stack[i+1:] {
				pc.Barred = pc.Barred || pc.Rank > stack[i].Rank
			}
		}
	}
}

// rankUrgency sets each piece's priority: fillers last, then by due date, and
// rush pieces and remakes first. A piece is as pressing as any that waits on it.
func (p *Planning) rankUrgency() {
	dates := map[domain.Date]bool{}
	for _, pc := range p.Todo {
		dates[pc.Due] = true
	}
	delete(dates, "")
	sorted := slices.Sorted(maps.Keys(dates))
	const forFiller, forUndated = 0, 1
	forUrgent := forUndated + len(sorted) + 1

	priority := make([]int, len(p.Todo))
	p.topPriority = forUrgent
	for i, pc := range p.Todo {
		later, _ := slices.BinarySearch(sorted, pc.Due)
		switch {
		case pc.Barred:
		case pc.IsUrgent():
			priority[i] = forUrgent
		case pc.Due == "":
			priority[i] = forUndated
		case p.Job.Horizon == "" || pc.Due <= p.Job.Horizon:
			priority[i] = forUrgent - 1 - later
		}
	}
	p.raiseAhead(priority)
	for i, pc := range p.Todo {
		pc.Priority, pc.Filler = priority[i], priority[i] == forFiller
		if pc.Priority == forUrgent {
			pc.Wave = AtOnce
		}
	}
	for _, stack := range p.Stacks {
		if i := slices.IndexFunc(stack, func(pc *Piece) bool { return !pc.IsUrgent() }); i >= 0 {
			for _, pc := range stack[i:] {
				if pc == stack[i] || pc.Rank > stack[i].Rank {
					pc.Wave = min(pc.Wave, BehindOthers)
				}
			}
		}
	}
}

// raiseAhead lifts each piece's level to the highest level of the pieces behind it in its stack.
func (p *Planning) raiseAhead(level []int) {
	for _, stack := range p.Stacks {
		behind, seen := 0, 0
		for i, pc := range slices.Backward(stack) {
			if i+1 < len(stack) && stack[i+1].Rank > pc.Rank {
				behind = seen
			}
			level[pc.N] = max(level[pc.N], behind)
			seen = max(seen, level[pc.N])
		}
	}
}

// Plan turns a draft into a verified plan.
func (p *Planning) Plan(d *Draft) (domain.Plan, error) { return p.Verified(p.Assemble(d)) }

// Assemble turns a draft into a plan that is yet to be verified.
func (p *Planning) Assemble(d *Draft) domain.Plan {
	layouts := d.Settled()
	for i, l := range layouts {
		layouts[i] = p.unfolded(l)
	}
	plan := domain.NewPlan(p.Job.Process, slices.Concat(p.Frozen, layouts), d.Unplaced())
	plan.Totals = p.Index.Totals(plan.Layouts, len(plan.Unplaced))
	p.Shop.Finish(&plan)
	if d.Proof != nil && p.blockOf == nil { // a valid plan may also cut right through a block, which the solver has not tried
		plan.Optimal, plan.Totals.LowerBound = d.Proof.Optimal, d.Proof.LowerBound
	}
	return plan
}

// Verified returns the plan if the verifier accepts it.
func (p *Planning) Verified(plan domain.Plan) (domain.Plan, error) {
	if err := verify.Check(p.Job, plan); err != nil {
		return domain.Plan{}, fmt.Errorf("the verifier refused the plan: %w", err)
	}
	return plan, nil
}
