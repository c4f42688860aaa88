package draft

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
)

// How much a layout adds to the count of layouts that a repair has changed.
const (
	// Moved is an old layout on a like unit: its work is the same, but its labels name another unit.
	Moved = 0.1
	// Thinned has lost pieces to waste, and keeps its cuts.
	Thinned = 0.5
	changed = 1.0
)

// remnantWorth is below 1 so that a repair does not open a new unit for every piece, and call the rest a remnant.
const remnantWorth = 0.9

// Score is how good some planned layouts are. Every choice between two plans is made by it. Less is better in every field.
type Score struct {
	// These rank plans, in this order.
	Overfull  int             // the layouts that break a limit on open work; a plan has none
	Unpinned  int             // the weight of the held layouts that are not kept
	Missing   []float64       // the bulk wanted but not placed, the most pressing first
	Waits     [AtOnce + 1]int // how many layouts the urgent pieces of each wave wait for
	Overtaken int             // the orders that are opened after one with a later date, where that is against the rules
	Sum       float64         // the stock, the saw's cycles, the days late, the setups and, in a repair, the layouts changed
	Disorder  int             // as [flow.Disorder] counts
	Tie       float64         // in a repair the layouts changed, and otherwise the waste

	Late float64 // the part of the sum that is for days late
	// Stock is the cost less remnants and fillers, and Net that with the days late and the setups. A scheduled run must lower Net by a share of Stock.
	Net, Stock float64
	Used       float64 // the cost, less the remnants
	Lost       float64 // the part of the cost that goes to waste
	Changed    float64 // the layouts that differ from the old plan's
}

// LateCost returns what one order being one day late is worth, in sheets. By default it is so much that dates are kept wherever they can be.
func (p *Planning) LateCost() float64 {
	if cost := p.Job.Rules.LateCost; cost.Set {
		return cost.Value / 100
	}
	return 10
}

// Rate scores sheets in their order, given a test of whether a piece is left out. Loose, if set,
// holds the pieces that are yet to get a place, which keep their orders open.
func (r *Replanning) Rate(sheets []*Sheet, isMissing func(*Piece) bool, loose *flow.Step) Score {
	s := Score{Unpinned: r.pinWeights, Missing: make([]float64, r.topPriority+1)}
	var cost, kept, fillers, waste float64
	inBook := 0
	for i, sheet := range sheets {
		if i == 0 || sheet.pattern != sheets[i-1].pattern || inBook >= r.Job.Rules.Book {
			cost, inBook = cost+sheet.cycle, 0
		}
		// Dates may take any layout to the end, so where there are dates no plan can count on a residual.
		if inBook++; !sheet.residual || i == len(sheets)-1 && !r.Dated {
			kept += sheet.Kept
		}
		cost, fillers, waste = cost+sheet.Cost, fillers+sheet.fillers, waste+sheet.waste
		s.Changed, s.Lost, s.Unpinned = s.Changed+sheet.Change, s.Lost+sheet.lost, s.Unpinned-sheet.PinWeight
		for wave := BehindOthers; wave <= AtOnce; wave++ {
			if sheet.waves[wave] {
				s.Waits[wave] = i + 1
			}
		}
	}
	for _, pc := range r.Todo {
		if Wanted(pc) && isMissing(pc) {
			s.Missing[r.topPriority-pc.Priority] += pc.Bulk
		}
	}
	s.Used, s.Net, s.Stock = cost-kept, cost-kept-fillers, cost-kept-fillers
	if s.Sum, s.Tie = cost, waste; r.Task.Mode == domain.Repair {
		s.Sum, s.Tie = cost-fillers-remnantWorth*kept+r.ChangePrice*s.Changed, s.Changed
	}
	if r.Flows {
		r.rateFlow(&s, r.StepsOf(sheets), loose)
	}
	return s
}

func (r *Replanning) rateFlow(s *Score, steps []*flow.Step, loose *flow.Step) {
	if r.Limited {
		room := r.Shop.Room(steps, loose)
		s.Overfull, s.Overtaken = len(room.Overfull), len(r.Shop.Overtaken(steps, room))
	}
	times := r.Shop.Times(steps)
	s.Late = r.LateCost() * r.sheetCost * float64(times.LateDays)
	cost := s.Late + r.Job.Rules.SetupCost/100*r.sheetCost*float64(times.Setups)
	s.Sum, s.Net, s.Disorder = s.Sum+cost, s.Net+cost, flow.Disorder(steps)
}

// Score rates a draft.
func (r *Replanning) Score(d *Draft) Score { return r.ScoreOf(d.Settled()) }

// ScoreOf rates planned layouts.
func (r *Replanning) ScoreOf(layouts []domain.Layout) Score {
	sheets, placed := make([]*Sheet, len(layouts)), make([]bool, len(r.Todo))
	for i, l := range layouts {
		sheets[i] = r.SheetOf(l)
		for _, pc := range sheets[i].Pieces {
			placed[pc.N] = true
		}
	}
	return r.Rate(sheets, func(pc *Piece) bool { return !placed[pc.N] }, nil)
}

// Wait returns how many layouts the urgent pieces wait for.
func (s Score) Wait() int { return s.Waits[AtOnce] + s.Waits[BehindOthers] }

// compareService compares the fields that rank above money: limits, pins, missing pieces, waits and the order of dates.
func (s Score) compareService(other Score) int {
	return cmp.Or(s.Overfull-other.Overfull, s.Unpinned-other.Unpinned, slices.CompareFunc(s.Missing, other.Missing, Roughly), s.Wait()-other.Wait(), s.Overtaken-other.Overtaken)
}

// Compare is below 0 if s is the better score.
func (s Score) Compare(other Score) int {
	return cmp.Or(s.compareService(other), Roughly(s.Sum, other.Sum), s.Disorder-other.Disorder, Roughly(s.Tie, other.Tie))
}

// Roughly takes sums that differ only by the order of adding as equal.
func Roughly(a, b float64) int {
	if math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b)) {
		return 0
	}
	return cmp.Compare(a, b)
}

// Replaces reports whether a plan with one score may take the place of a valid plan with another.
func (t Task) Replaces(s, old Score) bool {
	if t.Mode == domain.Scheduled && s.compareService(old) == 0 && old.Net-s.Net < t.Line.MinSaving/100*old.Stock {
		return false
	}
	return s.Compare(old) < 0
}

// Best returns the incumbent, or else the best of the drafts that may take its place.
func (r *Replanning) Best(incumbent *Draft, drafts ...*Draft) *Draft {
	old := r.Score(incumbent)
	best, lowest := incumbent, old
	for _, d := range drafts {
		if s := r.Score(d); r.Task.Replaces(s, old) && s.Compare(lowest) < 0 {
			best, lowest = d, s
		}
	}
	return best
}
