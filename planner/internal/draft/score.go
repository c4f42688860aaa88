package draft

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// What a layout counts for, among those that a repair changes.
const (
	// Moved is an old layout on a like unit: its work is the same, but its labels name another unit.
	Moved = 0.1
	// Thinned has lost pieces to waste, and keeps its cuts.
	Thinned = 0.5
	changed = 1.0
)

// remnantWorth is below 1 so that a repair does not open a new unit for every piece, and call the rest a remnant.
const remnantWorth = 0.9

// Account is the figures of one layout. Money is in the job's own costs.
type Account struct {
	Cost   float64
	Kept   float64 // the part of the cost that its remnants stand for
	Bulk   float64
	Wave   Wave    // that of its most urgent piece
	Change float64 // from 0, if the old plan has it, to 1

	waste    float64 // as an area
	lost     float64 // the part of the cost that goes to waste
	fillers  float64 // the part of the cost that they stand for
	residual bool    // its remnant is kept only if it ends the plan
}

// AccountOf works out the figures of a layout.
func (r *Replanning) AccountOf(l domain.Layout) Account {
	a := Account{Change: r.ChangeIn(l)}
	worth := 0.0 // of a unit of bulk
	if unit, ok := r.Index.Unit(l.Stock); ok {
		t := r.Index.Totals([]domain.Layout{l}, 0)
		rate := t.Cost / cmp.Or(unit.Area(), t.Waste+t.Area, 1)
		if worth = t.Cost / r.Process.Room(unit); r.Process.isEndless(unit) {
			worth = rate
		}
		a.Cost, a.Kept, a.waste, a.lost, a.residual = t.Cost, rate*remnantArea(l), t.Waste, rate*t.Waste, !r.KeepsRemnants(unit)
	}
	for _, placement := range l.Placements {
		if pc := r.ByID[placement.Piece]; pc != nil {
			if a.Bulk, a.Wave = a.Bulk+pc.Bulk, max(a.Wave, pc.Wave); pc.Filler {
				a.fillers += worth * pc.Bulk
			}
		}
	}
	return a
}

// Spent returns the cost, less what the remnants and the fillers are worth to a repair.
func (a Account) Spent(last bool) float64 {
	if a.residual && !last {
		return a.Cost - a.fillers
	}
	return a.Cost - a.fillers - remnantWorth*a.Kept
}

// Score is how good some planned layouts are. Less is better in every field.
type Score struct {
	Unpinned int       // the weight of the pinned layouts that are not kept
	missing  []float64 // the bulk wanted but not placed, the most pressing first
	Lateness int       // how many layouts the urgent pieces wait for
	Changed  float64   // the layouts that differ from the old plan's
	Lost     float64   // the part of the cost that goes to waste

	cost, waste, remnants, fillers float64 // the cost has that of the saw in it
	spent                          float64 // the sum of [Account.Spent]
}

// Score rates a draft.
func (r *Replanning) Score(d *Draft) Score { return r.ScoreOf(d.Settled()) }

// ScoreOf rates planned layouts.
func (r *Replanning) ScoreOf(layouts []domain.Layout) Score {
	var s Score
	for _, l := range r.pinned {
		s.Unpinned += r.PinWeight(l)
	}
	placed, waits := make([]bool, len(r.Todo)), [AtOnce + 1]int{}
	for i, l := range layouts {
		a := r.AccountOf(l)
		s.cost, s.waste, s.remnants, s.fillers = s.cost+a.Cost, s.waste+a.waste, s.remnants+a.Kept, s.fillers+a.fillers
		s.Changed, s.Lost, s.spent = s.Changed+a.Change, s.Lost+a.lost, s.spent+a.Spent(i == len(layouts)-1)
		s.Unpinned -= r.PinWeight(l)
		for _, placement := range l.Placements {
			if pc := r.ByID[placement.Piece]; pc != nil {
				placed[pc.N], waits[pc.Wave] = true, i+1
			}
		}
	}
	if rules := r.Job.Rules; rules.CycleCost > 0 || rules.CutCost > 0 {
		saw := r.Index.Totals(layouts, 0).SawCost
		s.cost, s.spent = s.cost+saw, s.spent+saw
	}
	s.Lateness = waits[AtOnce] + waits[BehindOthers]
	for _, pc := range r.Todo {
		for len(s.missing) <= pc.Priority {
			s.missing = append(s.missing, 0)
		}
		if !placed[pc.N] && Wanted(pc) {
			s.missing[pc.Priority] += pc.Bulk
		}
	}
	slices.Reverse(s.missing)
	return s
}

// Used returns the cost, less the remnants.
func (s Score) Used() float64 { return s.cost - s.remnants }

// LostShare returns the share of what is used that goes to waste.
func (s Score) LostShare() float64 { return s.Lost / cmp.Or(s.Used(), 1) }

// compareService ranks by what outranks waste: pins kept, then pieces left out, then urgent pieces kept waiting.
func (s Score) compareService(other Score) int {
	return cmp.Or(s.Unpinned-other.Unpinned, slices.CompareFunc(s.missing, other.missing, Roughly), cmp.Compare(s.Lateness, other.Lateness))
}

// Compare ranks as a full run does, with no regard for changes.
func (s Score) Compare(other Score) int {
	return cmp.Or(s.compareService(other), Roughly(s.cost, other.cost), Roughly(s.waste, other.waste))
}

// Roughly takes sums that differ only by the order of adding as equal.
func Roughly(a, b float64) int {
	if math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b)) {
		return 0
	}
	return cmp.Compare(a, b)
}

// Best picks among repairs, weighing stock against layouts changed. Ties go to the first.
func (r *Replanning) Best(drafts ...*Draft) *Draft {
	best, lowest := drafts[0], r.Score(drafts[0])
	burden := func(s Score) float64 { return s.spent + r.ChangePrice*s.Changed }
	for _, d := range drafts[1:] {
		s := r.Score(d)
		if cmp.Or(s.compareService(lowest), Roughly(burden(s), burden(lowest))) < 0 {
			best, lowest = d, s
		}
	}
	return best
}

// Replaces reports whether the task's mode lets a draft take the place of a valid plan.
func (r *Replanning) Replaces(d, incumbent *Draft) bool {
	if r.Task.Mode == domain.Repair {
		return r.Best(incumbent, d) != incumbent
	}
	s, old := r.Score(d), r.Score(incumbent)
	now, before := s.Used()-s.fillers, old.Used()-old.fillers
	if r.Task.Mode == domain.Scheduled && s.compareService(old) == 0 && before-now < r.Task.Line.MinSaving/100*before {
		return false
	}
	return s.Compare(old) < 0
}
