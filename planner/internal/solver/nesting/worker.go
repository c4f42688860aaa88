package nesting

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// worker is one thread's layout, and its memory for searching.
type worker struct {
	_ search.Apart
	*instance
	fit    fitter
	random *rand.Rand
	budget *search.Budget
	// lead, if set, is the best answer of all workers, which each takes up at once. Such a search is not repeatable.
	lead   *atomic.Pointer[answer]
	effort int // not yet charged

	changes    int       // counts the changes to the layout
	now        layout    // the layout that is being changed
	binNumbers []int64   // by piece: its bin, counted from 1, or 0 if it has none
	columns    []columns // by bin
	perColumn  float64   // columns in a unit of length

	importance []float64 // by piece, and last for all defects: how much its overlaps count
	weights    weights
	elsewhere  []float64 // by piece: the usual cost of its best other place
	conflicts  []conflict
	suspects   []int32 // the pieces that may overlap
	suspected  []bool
	closest    layout // the layout with the least overlap in a separation
	shrinking
	keepsLevel bool // pieces keep their longest sides level or upright

	found   []*entry
	allowed []int32
}

// fitter is the geometry of a worker's search: by cells, or by fields.
type fitter interface {
	// overlapOf returns how badly a spot overlaps an entry, or 0.
	overlapOf(s spot, e *entry) float64
	// isApart is the exact test for a spot that seems to overlap no other piece.
	isApart(s spot, piece int32) bool
	// move puts a lifted piece where it overlaps least. If stay is set, that may be its old place.
	// It reports false if it found no place, which cannot happen with stay.
	move(piece int32, stay bool) bool
	// advance moves a spot to the right, to the first place where it is free, and reports whether that is before an end.
	advance(s *spot, end float64) bool
	// settle slides a free spot down and left, for as long as it will go.
	settle(s *spot, scope geometry.Box)
	// compact shortens the last bin as far as it can by moving all pieces a little. The layout may have
	// overlaps at first. compact reports whether it ends with none, whatever the length.
	compact() bool
}

func newWorker(j *instance, random *rand.Rand) *worker {
	n := len(j.Parts)
	w := &worker{
		instance: j, random: random, perColumn: 1 / (1.5 * j.meanSize),
		weights: newWeights(n + 2), elsewhere: make([]float64, n), binNumbers: make([]int64, n), suspected: make([]bool, n+1),
	}
	for _, f := range j.forms {
		w.importance = append(w.importance, f.importance)
	}
	w.importance, w.weights.row[j.noOwner()] = append(w.importance, 1), 0
	return w
}

// over charges the effort so far, and reports whether the attempt in hand should be given up.
func (w *worker) over() bool {
	w.budget.Charge(int64(w.effort / effortPerWork))
	w.effort %= effortPerWork
	return w.budget.Over() || w.isOvertaken()
}

func (w *worker) isOvertaken() bool { return w.lead != nil && w.lead.Load().better(w.best) }
