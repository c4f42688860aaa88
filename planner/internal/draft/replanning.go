package draft

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// Task is the same as planner.Task, which describes the fields.
type Task struct {
	domain.Situation
	Mode    domain.Mode
	Earlier []domain.Layout
	Afresh  bool
}

// Replanning is a planning that has an old plan to respect.
type Replanning struct {
	*Planning
	Task Task
	// Old holds the planned layouts, and Former also those whose units have since left the stock.
	Old, Former []domain.Layout
	// Front holds the held layouts at the head of Old. Firm is the first part of Front that can still be cut as it is.
	Front, Firm []domain.Layout
	// ChangePrice is the cost that a repair will bear to leave one layout alone. ChangeShare is the same, as a share of a unit's cost.
	ChangePrice, ChangeShare float64

	pinWeights int                               // of all the held layouts
	source     map[domain.PieceID]*domain.Layout // the layout of Former that holds each piece
	lost       map[domain.StockID]domain.Stock
}

// halvingDrift keeps small repairs from adding up to a wasteful day. Once they have wasted this share of the
// stock, the price of a change is halved. At three times this share, it is a tenth.
const halvingDrift = 0.009

// NewReplanning splits the task's plan into its frozen and its planned layouts.
func NewReplanning(process Process, task Task) *Replanning {
	p := newPlanning(process, task.Situation)
	task = p.foldedTask(task)
	old := Planned(task.Plan.Layouts)
	r := &Replanning{
		Planning: p, Task: task, Old: old, Former: old,
		source: map[domain.PieceID]*domain.Layout{}, lost: map[domain.StockID]domain.Stock{},
	}
	if task.Former != nil {
		r.Former = task.Former
	}
	held, ahead := task.Held()
	r.pinned, r.Front = ByStock(held), held[:ahead]
	if ahead > 0 {
		known := r.Front
		if r.Limited { // what is open at the front depends on the layouts behind it
			known = r.Old
		}
		r.Firm = r.Front[:min(ahead, len(r.Standing(known).Layouts))]
	}
	for _, l := range held {
		r.pinWeights += r.PinWeight(l)
	}
	for _, unit := range task.Lost {
		r.lost[unit.ID] = unit
	}
	cost, paid := 0.0, 0
	for i, l := range r.Former {
		for _, p := range l.Placements {
			r.source[p.Piece] = &r.Former[i]
		}
		if unit, _ := r.FormerUnit(l.Stock); unit.IsRoll() && r.IsAvailable(l.Stock) {
			cost, paid = cost+r.Index.Totals(r.Former[i:i+1], 0).Cost, paid+1
		} else if !unit.IsRoll() && unit.Price() > 0 {
			cost, paid = cost+unit.Price(), paid+1
		}
	}
	drift := task.Drift / halvingDrift
	r.ChangeShare = task.Line.ChangeCost / 100 / (1 + drift*drift)
	r.ChangePrice = r.ChangeShare * cost / float64(max(paid, 1))
	return r
}

// AsFullRun returns the planning with no old plan, so that it scores drafts as a full run does.
func (p *Planning) AsFullRun() *Replanning {
	return &Replanning{Planning: p, Task: Task{Mode: domain.Full}}
}

// AsRepair returns the same planning, scored as a repair is.
func (r *Replanning) AsRepair() *Replanning {
	repair := *r
	repair.Task.Mode = domain.Repair
	return &repair
}

// FormerUnit returns a unit of the job, or of a layout that has lost it.
func (r *Replanning) FormerUnit(id domain.StockID) (domain.Stock, bool) {
	if unit, ok := r.Index.Unit(id); ok {
		return unit, true
	}
	unit, ok := r.lost[id]
	return unit, ok
}

// PinWeight returns the weight in the score of keeping a held layout, or 0 if it is not held. A held layout
// at the front that can be cut as it is may be on the machine already, so it outweighs all later pins.
func (r *Replanning) PinWeight(l domain.Layout) int {
	if !r.IsPinned(l) {
		return 0
	}
	if slices.ContainsFunc(r.Firm, func(firm domain.Layout) bool { return firm.Stock == l.Stock }) {
		return len(r.pinned)
	}
	return 1
}

// PinnedFront returns how many of some layouts, from the first on, are pinned.
func (r *Replanning) PinnedFront(layouts []domain.Layout) (n int) {
	for n < len(layouts) && r.IsPinned(layouts[n]) {
		n++
	}
	return n
}

// ChangeIn returns how far a layout differs from the old plan: 0, [Moved], [Thinned] or 1.
func (r *Replanning) ChangeIn(l domain.Layout) float64 {
	if len(l.Placements) == 0 {
		return 0
	}
	switch old := r.source[l.Placements[0].Piece]; {
	case old == nil || !slices.Equal(old.Cuts, l.Cuts):
		return changed
	case old.SameWork(l) && old.Stock == l.Stock:
		return 0
	case old.SameWork(l):
		return Moved
	case len(l.Placements) < len(old.Placements) && isPartOf(l.Placements, old.Placements):
		return Thinned
	}
	return changed
}

// isPartOf reports whether some placements are among others, in the same order and on the same spots.
func isPartOf(part, whole []domain.Placement) bool {
	for _, p := range whole {
		if len(part) > 0 && part[0].Piece == p.Piece && part[0].Rect == p.Rect {
			part = part[1:]
		}
	}
	return len(part) == 0
}
