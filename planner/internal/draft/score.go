package draft

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// Score is how good some planned layouts are. Less is better in every field.
type Score struct {
	missing  []float64 // the bulk wanted but not placed, the most pressing first
	Lateness int       // how many layouts the urgent pieces wait for
	cost     float64
	waste    float64
	Spent    float64 // the cost, less the worth of the remnants left and the fillers made
	Lost     float64 // the part of the cost that goes to waste
	layouts  int
	changed  int // layouts that differ from the old plan's
}

func (r *Replanning) Score(d *Draft) Score { return r.ScoreOf(d.Settled()) }

func (r *Replanning) ScoreOf(layouts []domain.Layout) Score {
	old := ByStock(r.Old)
	s := Score{layouts: len(layouts)}
	placed, waits := make([]bool, len(r.Todo)), [AtOnce + 1]int{}
	for i, l := range layouts {
		if !SameWork(l, old[l.Stock]) {
			s.changed++
		}
		worth := 0.0 // of a unit of bulk
		if unit, ok := r.Index.Unit(l.Stock); ok {
			t := r.Index.Totals(layouts[i:i+1], 0)
			rate := t.Cost / cmp.Or(unit.Area(), t.Waste+t.Area)
			if worth = t.Cost / r.Process.Room(unit); r.Process.isEndless(unit) {
				worth = rate
			}
			s.cost, s.waste = s.cost+t.Cost, s.waste+t.Waste
			s.Spent, s.Lost = s.Spent+rate*(t.Waste+t.Area), s.Lost+rate*t.Waste
		}
		for _, placement := range l.Placements {
			if pc := r.ByID[placement.Piece]; pc != nil {
				placed[pc.N], waits[pc.Wave] = true, i+1
				if pc.Filler {
					s.Spent -= worth * pc.Bulk
				}
			}
		}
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

// CompareService ranks by what outranks waste: pieces left out, then urgent pieces kept waiting.
func (s Score) CompareService(other Score) int {
	return cmp.Or(slices.CompareFunc(s.missing, other.missing, Roughly), cmp.Compare(s.Lateness, other.Lateness))
}

func (s Score) Compare(other Score) int {
	return cmp.Or(s.CompareService(other), Roughly(s.cost, other.cost), Roughly(s.waste, other.waste))
}

// Roughly takes sums that differ only by the order of adding as equal.
func Roughly(a, b float64) int {
	if math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b)) {
		return 0
	}
	return cmp.Compare(a, b)
}

// ChangePrice is the cost that a repair will bear to leave one layout alone.
func (r *Replanning) ChangePrice(s Score) float64 {
	return r.Task.Line.ChangeCost / 100 * s.cost / float64(max(s.layouts, 1))
}

// Best picks among repairs, weighing stock against layouts changed. Ties go to the first.
func (r *Replanning) Best(drafts ...*Draft) *Draft {
	best, lowest := drafts[0], r.Score(drafts[0])
	price := r.ChangePrice(lowest)
	burden := func(s Score) float64 { return s.Spent + price*float64(s.changed) }
	for _, d := range drafts[1:] {
		s := r.Score(d)
		if cmp.Or(s.CompareService(lowest), Roughly(burden(s), burden(lowest))) < 0 {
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
	if r.Task.Mode == domain.Scheduled && s.CompareService(old) == 0 &&
		old.Spent-s.Spent < r.Task.Line.MinSaving/100*old.Spent {
		return false
	}
	return s.Compare(old) < 0
}
