package nesting

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// walker is one thread's layout, and its memory for searching.
type walker struct {
	_ search.Apart
	*instance
	fit    fitter
	random *rand.Rand
	budget *search.Budget
	// lead, if set, is the best answer of all walkers, which each takes up at once. Such a search cannot be repeated.
	lead   *atomic.Pointer[answer]
	effort int // not yet charged

	puts      int // counts the changes to now
	now       layout
	turns     []int64   // by piece: its bin from 1, or 0
	columns   []columns // by bin
	perColumn float64   // columns in a unit of length

	hefts     []float64 // by piece, and then for defects
	weights   weights
	elsewhere []float64 // by piece: the usual cost of its best other place
	conflicts []conflict
	suspects  []int32 // the pieces that may overlap
	suspected []bool
	closest   layout // the best of a separation
	shrinking
	square bool // pieces keep to their first poses

	found   []*entry
	allowed []int32
}

// fitter is the geometry of a walker's search: by cells, or by fields.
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
	// compact shortens the last bin as far as it can by moving all pieces a little. The layout
	// may overlap. It reports whether it has made one that does not, however long.
	compact() bool
}

func newWalker(j *instance, random *rand.Rand) *walker {
	n := len(j.Parts)
	w := &walker{
		instance: j, random: random, perColumn: 1 / (1.5 * j.meanSize),
		weights: newWeights(n + 2), elsewhere: make([]float64, n), turns: make([]int64, n), suspected: make([]bool, n+1),
	}
	for _, f := range j.forms {
		w.hefts = append(w.hefts, f.heft)
	}
	w.hefts, w.weights.row[j.nobody()] = append(w.hefts, 1), 0
	return w
}

// over charges the effort so far, and reports whether the attempt in hand should be given up.
func (w *walker) over() bool {
	w.budget.Charge(int64(w.effort / effortPerWork))
	w.effort %= effortPerWork
	return w.budget.Over() || w.isOvertaken()
}

func (w *walker) isOvertaken() bool { return w.lead != nil && w.lead.Load().better(w.best) }
