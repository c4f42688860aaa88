package ruin

import (
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/trial"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Search improves answers to a job of one material, whose pieces come off in any order.
type Search struct {
	_ search.Apart
	trial.Step[*sheet]
	job    *model.Job
	random *rand.Rand

	freeStages  int32    // the deepest stage at which a piece may be smaller than its part
	limitsSizes bool     // the rules limit the sizes of strips or of waste, so each tree must be checked
	mixed       bool     // there is a choice of sheets
	least       [2]int64 // the least short side and the least long side of a piece

	goal     Goal
	best     model.Answer // the answer to beat
	maxCost  float64
	closest  state   // the state with the least area left over; it shares no sheet with the others
	leftOver float64 // that area
	record   float64 // the greatest merit that has been reviewed

	loose []int32 // the pieces that the step has taken out

	budget    *search.Budget
	work      int64 // not yet charged, in nodes and gaps
	nextCheck int64 // the work at which to look at the clock again
	timeUp    bool

	// Buffers.
	parts []model.Part
	probe sheet
	taken []int // by sheet: the last round in which the trial held it
	round int
}

type state = trial.State[*sheet]

// New prepares a search. It must be aimed before it is run.
func New(job *model.Job, seed uint64) *Search {
	s := &Search{
		job: job, random: search.NewRandom(seed, 0),
		freeStages: int32(job.Stages), limitsSizes: job.Gap > 0 || job.Min != [3]int64{} || job.Max[1] < model.Unbounded,
		mixed: len(job.Supplies) > 1 || !job.Uniform, least: [2]int64{model.Unbounded, model.Unbounded},
		taken: make([]int, len(job.Sheets)),
	}
	s.Weights, s.NewSheet = make([]float64, len(job.Pieces)), func() *sheet { return new(sheet) }
	if !job.TrimCut {
		s.freeStages--
	}
	for i := range job.Pieces {
		size := job.Pieces[i].Size
		s.least = [2]int64{min(s.least[0], size[0], size[1]), min(s.least[1], max(size[0], size[1]))}
		s.MeanArea += model.Area(size) / float64(len(job.Pieces))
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

// late reports whether the time is up. It is asked within a step too, since a step may move thousands of pieces.
func (s *Search) late() bool {
	if s.work >= s.nextCheck {
		s.nextCheck, s.timeUp = s.work+effortPerCheck, s.budget.Late()
	}
	return s.timeUp
}

// step ruins and recreates, and reports whether the trial became the state.
func (s *Search) step() bool {
	s.Begin()
	s.loose = s.loose[:0]
	s.work += 8 + int64(len(s.State.Sheets))/8
	if s.goal != Fuller || s.mustAllFit() {
		for _, piece := range s.State.Over {
			s.Burden(piece, s.job.Pieces[piece].Area())
		}
	}
	allowed, hopeless := s.Allowance(s.random)
	s.ruin()
	if !s.recreate(hopeless) || !s.Accepts(allowed, s.appraise) {
		s.Discard()
		return false
	}
	s.Commit()
	return true
}

// appraise values a sheet for having its free area together.
func (s *Search) appraise(t *sheet) {
	if s.goal.polishes() {
		p := t.pattern(s.parts)
		s.parts = p.Parts
		s.work += 4 * int64(len(p.Parts))
		y := s.job.Yield(p, s.goal == Plainer && t == s.Trial.Sheets[len(s.Trial.Sheets)-1])
		perCut := cutWeight * s.MeanArea
		switch weight := min(tidyWeight, perCut/model.Trifle(t.frame)); {
		case s.goal == Tidier:
			t.value = tidyWeight * y.Kept
		case s.job.CutCost > 0:
			t.value = weight*y.Kept/4 - perCut*float64(y.Cuts)
		default:
			t.value = weight*y.Kept - perCut*float64(y.Cuts+y.Stages)
		}
		return
	}
	area, largest := model.Area([2]int64{t.length, t.frame.Size[1]}), 0.0
	for i := range t.gaps {
		largest = max(largest, model.Area(t.gaps[i].room))
	}
	t.value = trial.Gathered(area-t.filled, largest, model.Area(t.frame.Size))
	if area > crowded*s.MeanArea {
		t.value += poolWeight * t.pooled(s.MeanArea)
	}
}

// patterns returns the patterns of some sheets, in the order of work.
func (s *Search) patterns(sheets []*sheet) []model.Pattern {
	patterns := make([]model.Pattern, len(sheets))
	for i, t := range sheets {
		patterns[i] = t.pattern(nil)
		s.work += 8 * int64(len(t.nodes))
	}
	return s.job.Arrange(patterns)
}

// clone returns a state that shares nothing with st.
func clone(st state) state {
	c := state{Over: slices.Clone(st.Over), Cost: st.Cost}
	for _, t := range st.Sheets {
		copied := new(sheet)
		copied.CopyFrom(t)
		c.Sheets = append(c.Sheets, copied)
	}
	return c
}
