// Package trial is the step that every ruin and recreate search makes, whatever
// its sheets hold. A step copies the few sheets that it changes, takes pieces
// off them, and puts those back, heavy ones first. The trial then replaces the
// state if what it leaves over weighs no more than before, give or take some
// noise and a reward for gathering the free area in one place.
package trial

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// Sheet is a pointer to a solver's own sheet.
type Sheet[S any] interface {
	comparable
	// CopyFrom makes it the same as another, in its own memory.
	CopyFrom(S)
	// Free returns the area that no piece takes.
	Free() float64
	// Value returns the reward for the sheet's layout, as an area, as it was last appraised.
	Value() float64
}

// State is sheets that may be too few, and the pieces that are left over.
type State[S any] struct {
	Sheets []S
	Over   []int32
	Cost   float64
}

// Waiting is a piece that is queued to be put back.
type Waiting struct {
	Piece int32
	// Stuck says that the piece fitted nowhere before this step, so only the changed sheets can take it.
	Stuck bool
	// Taken says that this step took it off a sheet.
	Taken bool
	key   float64
}

// Step makes a trial from a state. The two share the sheets that the step has not changed.
type Step[S Sheet[S]] struct {
	State, Trial State[S]
	Fresh, Stale []S // the trial's copies, and what they are copies of
	Line         []Waiting
	Weights      []float64 // by piece: how much it counts if left over
	MeanArea     float64   // of a piece
	NewSheet     func() S
	Spare        []S // sheets whose memory can be used again
}

// Begin makes the trial's sheets those of the state.
func (s *Step[S]) Begin() {
	s.Trial = State[S]{append(s.Trial.Sheets[:0], s.State.Sheets...), s.Trial.Over[:0], s.State.Cost}
	s.Fresh, s.Stale, s.Line = s.Fresh[:0], s.Stale[:0], s.Line[:0]
}

// Edit returns the trial's own copy of its ith sheet.
func (s *Step[S]) Edit(i int) S {
	old := s.Trial.Sheets[i]
	if slices.Contains(s.Fresh, old) {
		return old
	}
	t := s.Blank()
	t.CopyFrom(old)
	s.Trial.Sheets[i], s.Stale = t, append(s.Stale, old)
	return t
}

// Blank returns a sheet that only the trial holds. It still has its old contents.
func (s *Step[S]) Blank() S {
	if len(s.Spare) == 0 {
		s.Spare = append(s.Spare, s.NewSheet())
	}
	t := s.Spare[len(s.Spare)-1]
	s.Spare, s.Fresh = s.Spare[:len(s.Spare)-1], append(s.Fresh, t)
	return t
}

// Drop takes the trial's ith sheet away, and its cost.
func (s *Step[S]) Drop(i int, cost float64) {
	t := s.Edit(i)
	s.Trial.Sheets, s.Trial.Cost = slices.Delete(s.Trial.Sheets, i, i+1), s.Trial.Cost-cost
	s.Fresh, s.Spare = slices.DeleteFunc(s.Fresh, func(other S) bool { return other == t }), append(s.Spare, t)
}

// Pick returns the index of the emptier of two of the trial's sheets, taken at random.
func (s *Step[S]) Pick(random *rand.Rand) int {
	a, b := random.IntN(len(s.Trial.Sheets)), random.IntN(len(s.Trial.Sheets))
	if s.Trial.Sheets[b].Free() > s.Trial.Sheets[a].Free() {
		return b
	}
	return a
}

// SortLine sorts the queued pieces by falling weight, with some noise.
func (s *Step[S]) SortLine(random *rand.Rand) {
	for i := range s.Line {
		s.Line[i].key = s.Weights[s.Line[i].Piece] * (1 + orderNoise*random.Float64())
	}
	slices.SortFunc(s.Line, func(a, b Waiting) int { return cmp.Compare(b.key, a.key) })
}

// Weight returns what a piece of some area counts for at first, if it is left over.
func (s *Step[S]) Weight(area float64) float64 { return area * math.Pow(area/s.MeanArea, sizeBias) }

// Burden raises the weight of a piece that is left over, so that in the end it displaces others.
func (s *Step[S]) Burden(piece int32, area float64) {
	s.Weights[piece] += weightGrowth * (area + growthBase*s.MeanArea)
}

// Allowance returns the weight that the trial may leave over, and a higher weight at which to abandon the trial early.
func (s *Step[S]) Allowance(random *rand.Rand) (allowed, hopeless float64) {
	allowed = temperature * s.MeanArea * random.ExpFloat64()
	for _, piece := range s.State.Over {
		allowed += s.Weights[piece]
	}
	return allowed, allowed + maxGain*s.MeanArea
}

// Accepts reports whether what the trial leaves over, less what its sheets have gained, is within the allowance.
func (s *Step[S]) Accepts(allowed float64, appraise func(S)) bool {
	for _, piece := range s.Trial.Over {
		allowed -= s.Weights[piece]
	}
	for _, t := range s.Stale {
		allowed -= t.Value()
	}
	for _, t := range s.Fresh {
		appraise(t)
		allowed += t.Value()
	}
	return allowed >= 0
}

// Commit makes the trial the state.
func (s *Step[S]) Commit() {
	s.State, s.Trial, s.Spare = s.Trial, s.State, append(s.Spare, s.Stale...)
}

// Discard gives the trial up.
func (s *Step[S]) Discard() { s.Spare = append(s.Spare, s.Fresh...) }

// Gathered returns the reward for a sheet whose free area is in one place.
func Gathered(free, largest, area float64) float64 {
	return (freeWeight*free*free + largestWeight*largest*largest) / area
}
