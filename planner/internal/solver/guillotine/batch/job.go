package batch

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Job is a job of one material and no order, with like pieces and like sheets counted together.
type Job struct {
	*model.Job
	kinds   []model.Lot
	kindOf  []int32 // by piece
	shelves []shelf
	// whole says that every sheet of the job is on a shelf.
	whole bool
}

// shelf is a group of like sheets with no defects, in the order in which they are taken.
type shelf struct {
	model.Supply
	count int
	cost  float64 // as a share of the cost of the dearest shelf's sheet
	area  float64
}

// New groups the pieces and the sheets of a job. It returns nil if most of the job cannot be planned by patterns.
func New(job *model.Job) *Job {
	if !job.AnyOrder() || job.Window {
		return nil
	}
	j := &Job{Job: job, whole: true}
	if j.kinds, j.kindOf = job.Lots(); len(j.kinds) > maxKinds {
		return nil
	}
	j.findShelves()
	room := 0.0
	for _, s := range j.shelves {
		room += s.area * float64(s.count)
	}
	// When stock is short, the most pressing pieces must come first, which patterns of kinds cannot ensure.
	if room == 0 || 2*room < min(job.PieceArea, job.StockArea) || job.Tiers > 1 && !job.MayAllFit() {
		return nil
	}
	return j
}

func (j *Job) findShelves() {
	index := map[model.Likeness]int{}
	for _, supply := range j.Supplies {
		for _, s := range supply.Sheets {
			key := s.Likeness()
			if flawed := len(s.Frames[0].Defects) > 0; supply.Fixed && (flawed || key != supply.Sheets[0].Likeness()) {
				j.whole = false
				break // the sheets behind this one in the rack cannot be reached
			} else if flawed {
				j.whole = false
				continue
			}
			if _, known := index[key]; !known {
				index[key], j.shelves = len(j.shelves), append(j.shelves, shelf{area: model.Area(s.Frames[0].Size)})
			}
			if sh := &j.shelves[index[key]]; sh.count < len(j.Pieces) {
				sh.Sheets, sh.count = append(sh.Sheets, s), sh.count+1
				if s.Unlimited {
					sh.count = len(j.Pieces)
				}
			}
		}
	}
	slices.SortStableFunc(j.shelves, func(a, b shelf) int { return cmp.Compare(b.area*float64(b.count), a.area*float64(a.count)) })
	j.whole = j.whole && len(j.shelves) <= maxShelves
	j.shelves = j.shelves[:min(len(j.shelves), maxShelves)]
	dearest, largest := math.SmallestNonzeroFloat64, 0.0
	for _, s := range j.shelves {
		dearest, largest = max(dearest, s.Sheets[0].Cost), max(largest, s.area)
	}
	for i := range j.shelves {
		s := &j.shelves[i]
		s.cost = max(s.Sheets[0].Cost/dearest, freeCost*s.area/largest)
	}
}

// Repeats reports whether the job is large enough, and its kinds few enough, for patterns to be cut many times.
func (j *Job) Repeats() bool {
	return len(j.Pieces) >= leastPerKind*len(j.kinds) && j.PieceArea >= leastSheets*j.shelves[0].area
}

// Linear reports whether the pieces can lie only end to end, as on bars.
func (j *Job) Linear() bool {
	return j.Stages == 1 && !j.TrimCut
}

// need is what is left to cut, and to cut it from.
type need struct {
	pieces []int // by kind
	sheets []int // by shelf
}

func (j *Job) wholeNeed() need {
	n := need{make([]int, len(j.kinds)), make([]int, len(j.shelves))}
	for k := range j.kinds {
		n.pieces[k] = len(j.kinds[k].Pieces)
	}
	for s := range j.shelves {
		n.sheets[s] = j.shelves[s].count
	}
	return n
}

// over returns the need in books of so many sheets, rounded down.
func (n need) over(book int) need {
	part := need{slices.Clone(n.pieces), slices.Clone(n.sheets)}
	for _, counts := range [][]int{part.pieces, part.sheets} {
		for i := range counts {
			counts[i] /= book
		}
	}
	return part
}

func (n need) met() bool { return slices.Max(n.pieces) == 0 }

// allows returns how often a column can be cut.
func (n need) allows(c *column) int {
	times := n.sheets[c.shelf]
	for _, u := range c.uses {
		times = min(times, n.pieces[u.Row]/int(u.By))
	}
	return times
}

// take counts a column as cut so many times.
func (n need) take(c *column, times int) {
	n.sheets[c.shelf] -= times
	for _, u := range c.uses {
		n.pieces[u.Row] -= times * int(u.By)
	}
}
