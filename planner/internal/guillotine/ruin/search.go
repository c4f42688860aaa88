package ruin

import (
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// Search improves answers to a job of one material, whose pieces come off in any order.
type Search struct {
	job    *model.Job
	random *rand.Rand

	freeStages int32    // the deepest stage at which a piece may be smaller than its part
	fussy      bool     // the rules ask for more than that pieces fit
	mixed      bool     // there is a choice of sheets
	least      [2]int64 // the least short side and the least long side of a piece
	meanArea   float64

	goal    Goal
	best    model.Answer // the answer to beat
	maxCost float64
	weights []float64 // by piece: how much it counts if left over
	state   state
	closest state   // the state with the least area left over; it shares no sheet with the others
	lack    float64 // that area
	record  float64 // the greatest merit that has been reviewed

	// One step makes a trial from the state. They share the sheets that it has not changed.
	trial        state
	fresh, stale []*sheet // the trial's copies, and what they are copies of
	loose        []int32  // the pieces taken out

	budget    *search.Budget
	work      int64 // not yet charged, in knots and gaps
	nextCheck int64 // the work at which to look at the clock again
	timeUp    bool

	// Buffers.
	spare []*sheet
	line  []waiting
	parts []model.Part
	probe sheet
	taken []int // by sheet: the last round in which the trial held it
	round int
}

// state is sheets that may be too few, and the pieces that are left over.
type state struct {
	sheets []*sheet
	over   []int32
	cost   float64
}

// New prepares a search. It must be aimed before it is run.
func New(job *model.Job, seed uint64) *Search {
	s := &Search{
		job: job, random: rand.New(rand.NewPCG(seed, 0)),
		freeStages: int32(job.Stages), fussy: job.Gap > 0 || job.Min != [3]int64{} || job.Max[1] < model.Unbounded,
		mixed: len(job.Racks) > 1 || !job.Uniform, least: [2]int64{model.Unbounded, model.Unbounded},
		weights: make([]float64, len(job.Pieces)), taken: make([]int, len(job.Sheets)),
	}
	if !job.TrimCut {
		s.freeStages--
	}
	for i := range job.Pieces {
		size := job.Pieces[i].Size
		s.least = [2]int64{min(s.least[0], size[0], size[1]), min(s.least[1], max(size[0], size[1]))}
		s.meanArea += model.Area(size) / float64(len(job.Pieces))
	}
	return s
}

// Run searches for about so much work, or until the time is up, and returns the best answer that it knows.
func (s *Search) Run(budget *search.Budget, work int64) model.Answer {
	s.watch(budget)
	for s.work < work*effortPerStep && s.goal != none && !s.late() {
		if s.step() {
			s.review()
		}
	}
	budget.Charge(s.work/effortPerStep + 1)
	s.work = 0
	return s.best
}

func (s *Search) watch(budget *search.Budget) {
	s.budget, s.nextCheck, s.timeUp = budget, s.work, false
}

// late reports whether the time is up. It is asked within steps too, since one may move thousands of pieces.
func (s *Search) late() bool {
	if s.work >= s.nextCheck {
		s.nextCheck, s.timeUp = s.work+effortPerCheck, s.budget.Late()
	}
	return s.timeUp
}

// step ruins and recreates, and reports whether the trial became the state.
func (s *Search) step() bool {
	s.trial = state{append(s.trial.sheets[:0], s.state.sheets...), s.trial.over[:0], s.state.cost}
	s.fresh, s.stale, s.loose = s.fresh[:0], s.stale[:0], s.loose[:0]
	s.work += 8 + int64(len(s.state.sheets))/8

	allowed := temperature * s.meanArea * s.random.ExpFloat64()
	for _, piece := range s.state.over {
		if s.goal != Fuller || s.mayAllFit() {
			s.weights[piece] += impatience * (s.job.Pieces[piece].Area() + baseImpatience*s.meanArea)
		}
		allowed += s.weights[piece]
	}
	s.ruin()
	if !s.recreate(allowed+hope*s.meanArea) || !s.accepts(allowed) {
		s.spare = append(s.spare, s.fresh...)
		return false
	}
	s.state, s.trial = s.trial, s.state
	s.spare = append(s.spare, s.stale...)
	return true
}

// accepts reports whether what the trial leaves over, less what its sheets have gained, is within the allowance.
func (s *Search) accepts(allowed float64) bool {
	for _, piece := range s.trial.over {
		allowed -= s.weights[piece]
	}
	for _, t := range s.stale {
		allowed -= t.value
	}
	for _, t := range s.fresh {
		s.appraise(t)
		allowed += t.value
	}
	return allowed >= 0
}

// appraise values a sheet for having its free area together.
func (s *Search) appraise(t *sheet) {
	if s.goal.polishes() {
		p := t.pattern(s.parts)
		s.parts = p.Parts
		s.work += 4 * int64(len(p.Parts))
		kept, cuts := s.job.Yield(p)
		if t.value = tidyWeight * kept; s.goal == Plainer {
			t.value -= cutWeight * s.meanArea * float64(cuts)
		}
		return
	}
	area, largest := model.Area([2]int64{t.length, t.frame.Size[1]}), 0.0
	for i := range t.gaps {
		largest = max(largest, model.Area(t.gaps[i].room))
	}
	free := area - t.filled
	t.value = (freeWeight*free*free + gapWeight*largest*largest) / model.Area(t.frame.Size)
}

// patterns returns the state's sheets in the order of work.
func (s *Search) patterns(sheets []*sheet) []model.Pattern {
	patterns := make([]model.Pattern, len(sheets))
	for i, t := range sheets {
		patterns[i] = t.pattern(nil)
		s.work += 8 * int64(len(t.knots))
	}
	return s.job.Arrange(patterns)
}

// clone returns a state that shares nothing with st.
func (st *state) clone() state {
	c := state{over: slices.Clone(st.over), cost: st.cost}
	for _, t := range st.sheets {
		copied := new(sheet)
		copied.copyFrom(t)
		c.sheets = append(c.sheets, copied)
	}
	return c
}
