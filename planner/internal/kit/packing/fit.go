package packing

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Question asks whether up to [MaxPieces] pieces all go on one floor, clear of its defects.
type Question struct {
	Floor   Size
	Defects []Box
	Pieces  []Piece
}

// Verdict is the answer to a question. Each verdict after Yes is a no, and says what proves it.
type Verdict int

// The verdicts.
const (
	Unknown Verdict = iota
	Yes
	// NoRoomForOne means that a piece is too large even by itself.
	NoRoomForOne
	// NoArea means that the pieces have more area than the floor.
	NoArea
	// NoUsableArea means the same, with each side cut down to the longest row of pieces that it holds.
	NoUsableArea
	// NoRoundedArea means the same, with all lengths rounded by dual feasible functions.
	NoRoundedArea
	// NoLayout means that a search which misses nothing ran to its end.
	NoLayout
)

// Answer is a verdict and, for a yes, a box for each piece.
type Answer struct {
	Verdict Verdict
	Boxes   []Box
}

const (
	// boundProducts takes a few milliseconds.
	boundProducts = 4e6
	// Each round has twice the work of the one before, from firstRound up to lastRound.
	firstRound, lastRound = 1 << 10, 1 << 24
	// With more pieces than maxProvable, a search of every layout has no hope of ending.
	maxProvable = 40
)

// Fit answers a question as well as the budget allows.
func Fit(budget *search.Budget, q Question, seed uint64, threads int) Answer {
	puzzles, verdict := prepare(q)
	if verdict != Unknown {
		return Answer{Verdict: verdict}
	}
	crew := search.NewCrew(threads)
	defer crew.Close()
	var settled atomic.Bool
	answers, seekers := make([]Answer, threads), make([]seeker, threads)
	for i := range seekers {
		// Under a time limit, the first thread with an answer stops the others. Under a limit on
		// work all finish the round, so that the result can be repeated.
		stopped := func() bool { return budget.Timed() && settled.Load() || budget.Late() }
		seekers[i] = seeker{puzzles: puzzles, random: search.NewRandom(seed, uint64(i)), meter: meter{stopped: stopped}, proves: i == 0}
	}
	for work := int64(firstRound); ; work = min(2*work, lastRound) {
		each := max(budget.Step(work, threads), firstRound)
		crew.Do(func(i int) {
			if answers[i] = seekers[i].seek(each); answers[i].Verdict != Unknown {
				settled.Store(true)
			}
			budget.Charge(seekers[i].collect())
		})
		if i := slices.IndexFunc(answers, func(a Answer) bool { return a.Verdict != Unknown }); i >= 0 {
			return answers[i]
		}
		if budget.Over() {
			return Answer{}
		}
	}
}

// prepare returns the question as a puzzle with its shorter side along x, and as one with its longer; or else a verdict.
func prepare(q Question) (puzzles [2]*puzzle, v Verdict) {
	area := 0.0
	for _, piece := range q.Pieces {
		if area += piece.Size.Area(); !piece.Fits(q.Floor) {
			return puzzles, NoRoomForOne
		}
	}
	if len(q.Pieces) == 0 {
		return puzzles, Yes
	}
	if area > q.Floor.Area()*(1+rounding) {
		return puzzles, NoArea
	}
	p := newPuzzle(q, q.Floor[0] > q.Floor[1])
	switch {
	case p.spare < 0:
		return puzzles, NoUsableArea
	case LeastFloors(p.floor, p.kinds(), boundProducts) > 1:
		return puzzles, NoRoundedArea
	}
	return [2]*puzzle{p, newPuzzle(q, !p.turned)}, Unknown
}

// seeker is one thread's searches, with the memory that they keep from round to round.
type seeker struct {
	meter
	puzzles [2]*puzzle
	random  *rand.Rand
	proves  bool

	beam   beam
	stairs *stairs
}

// seek tries each search that suits the puzzle, for about so much work each.
func (s *seeker) seek(work int64) Answer {
	p := s.puzzles[0]
	if len(p.pieces) <= maxProvable && (s.proves || p.perfect) {
		if a := s.prove(work); a.Verdict != Unknown {
			return a
		}
	}
	if len(p.defects) > 0 { // the beam's skylines cannot avoid defects
		s.used += work
		return Answer{}
	}
	for s.allow(work); !s.spent(0); {
		// Most passes are narrow, since a change of guide often helps more than width.
		p, share := s.puzzles[s.random.IntN(2)], int64(1)<<s.random.IntN(narrowings)
		if boxes := s.beam.pass(p, &s.meter, work/share, s.random); boxes != nil {
			return p.answer(boxes)
		}
	}
	return Answer{}
}

func (s *seeker) prove(work int64) Answer {
	p := s.puzzles[0]
	var boxes []Box
	if s.allow(work); p.perfect {
		if !s.proves {
			p = s.puzzles[1]
		}
		boxes = newTiling(p, &s.meter).search()
	} else {
		if s.stairs == nil {
			s.stairs = newStairs(p, &s.meter)
		}
		boxes = s.stairs.search()
	}
	switch {
	case boxes != nil:
		return p.answer(boxes)
	case s.cutShort:
		return Answer{}
	}
	return Answer{Verdict: NoLayout}
}

// meter counts a thread's work, and tells a search when to stop.
type meter struct {
	stopped             func() bool
	used, limit, looked int64
	cutShort            bool // the search has been stopped since the last call of allow
}

// workPerLook is the work between two looks at the clock: about a tenth of a millisecond.
const workPerLook = 1000

func (m *meter) allow(work int64) { m.limit, m.cutShort = m.used+work, false }

// spent counts work, and reports whether the search must stop.
func (m *meter) spent(work int64) bool {
	if m.used += work; m.used-m.looked >= workPerLook {
		m.looked, m.cutShort = m.used, m.cutShort || m.stopped()
	}
	m.cutShort = m.cutShort || m.used >= m.limit
	return m.cutShort
}

// collect returns the work done since it was last called.
func (m *meter) collect() int64 {
	used := m.used
	m.used, m.looked = 0, 0
	return used
}
