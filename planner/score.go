package planner

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// score is how good some planned layouts are. Less is better in every field.
type score struct {
	missing  []float64 // the bulk wanted but not placed, the most pressing first
	lateness int       // how many layouts the urgent pieces wait for
	cost     float64
	waste    float64
	spent    float64 // the cost, less the worth of the remnants left and the fillers made
	lost     float64 // the part of the cost that goes to waste
	layouts  int
	changed  int // layouts that differ from the old plan's
}

func (r *replanning) score(d *draft) score { return r.scoreOf(d.settled()) }

func (r *replanning) scoreOf(layouts []domain.Layout) score {
	old := byStock(r.old)
	s := score{layouts: len(layouts)}
	placed, waits := make([]bool, len(r.todo)), [atOnce + 1]int{}
	for i, l := range layouts {
		if !sameWork(l, old[l.Stock]) {
			s.changed++
		}
		worth := 0.0 // of a unit of bulk
		if unit, ok := r.index.Unit(l.Stock); ok {
			t := r.index.Totals(layouts[i:i+1], 0)
			rate := t.Cost / cmp.Or(unit.Area(), t.Waste+t.Area)
			if worth = t.Cost / search.Room(unit); unit.IsRoll() {
				worth = rate
			}
			s.cost, s.waste = s.cost+t.Cost, s.waste+t.Waste
			s.spent, s.lost = s.spent+rate*(t.Waste+t.Area), s.lost+rate*t.Waste
		}
		for _, placement := range l.Placements {
			if pc := r.byID[placement.Piece]; pc != nil {
				placed[pc.n], waits[pc.wave] = true, i+1
				if pc.filler {
					s.spent -= worth * pc.Bulk()
				}
			}
		}
	}
	s.lateness = waits[atOnce] + waits[behindOthers]
	for _, pc := range r.todo {
		for len(s.missing) <= pc.Priority {
			s.missing = append(s.missing, 0)
		}
		if !placed[pc.n] && wanted(pc) {
			s.missing[pc.Priority] += pc.Bulk()
		}
	}
	slices.Reverse(s.missing)
	return s
}

// compareService ranks by what outranks waste: pieces left out, then urgent pieces kept waiting.
func (s score) compareService(other score) int {
	return cmp.Or(slices.CompareFunc(s.missing, other.missing, roughly), cmp.Compare(s.lateness, other.lateness))
}

func (s score) compare(other score) int {
	return cmp.Or(s.compareService(other), roughly(s.cost, other.cost), roughly(s.waste, other.waste))
}

// roughly takes sums that differ only by the order of adding as equal.
func roughly(a, b float64) int {
	if math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b)) {
		return 0
	}
	return cmp.Compare(a, b)
}

// changePrice is the cost that a repair will bear to leave one layout alone.
func (r *replanning) changePrice(s score) float64 {
	return r.task.Line.ChangeCost / 100 * s.cost / float64(max(s.layouts, 1))
}

// best picks among repairs, weighing stock against layouts changed. Ties go to the first.
func (r *replanning) best(drafts ...*draft) *draft {
	best, lowest := drafts[0], r.score(drafts[0])
	price := r.changePrice(lowest)
	burden := func(s score) float64 { return s.spent + price*float64(s.changed) }
	for _, d := range drafts[1:] {
		s := r.score(d)
		if cmp.Or(s.compareService(lowest), roughly(burden(s), burden(lowest))) < 0 {
			best, lowest = d, s
		}
	}
	return best
}

// replaces reports whether the task's mode lets a draft take the place of a valid plan.
func (r *replanning) replaces(d, incumbent *draft) bool {
	if r.task.Mode == domain.Repair {
		return r.best(incumbent, d) != incumbent
	}
	s, old := r.score(d), r.score(incumbent)
	if r.task.Mode == domain.Scheduled && s.compareService(old) == 0 &&
		old.spent-s.spent < r.task.Line.MinSaving/100*old.spent {
		return false
	}
	return s.compare(old) < 0
}

// Better reports whether one valid plan for a task is better than another, as a full run would judge.
func Better(task Task, plan, other domain.Plan) bool {
	return methods[task.Job.Process].better(task, plan, other)
}

func (m byPiece) better(task Task, plan, other domain.Plan) bool {
	r := m.newReplanning(task)
	return r.scoreOf(planned(plan.Layouts)).compare(r.scoreOf(planned(other.Layouts))) < 0
}
