package batch

import (
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Search looks for plans for a job, on one thread.
type Search struct {
	*Job
	relaxation
	knapsack knapsack
	random   *rand.Rand
	budget   *search.Budget

	// The prices and the best columns of the whole job's programme, from which each dive starts.
	prices []float64
	pool   []*column

	// Buffers.
	order []int
	gains []float64
}

// NewSearch prepares a search.
func (j *Job) NewSearch(seed uint64) *Search {
	s := &Search{Job: j, random: search.NewRandom(seed, 0), prices: j.byArea()}
	s.known, s.steady = map[uint64]int{}, j.byArea()
	for k := range j.kinds {
		s.order = append(s.order, k)
	}
	return s
}

// Fork returns another search that knows what s has learned.
func (s *Search) Fork(seed uint64) *Search {
	fork := s.NewSearch(seed)
	fork.prices, fork.pool = s.prices, s.pool
	return fork
}

// over charges the work done, and reports whether the search must stop.
func (s *Search) over() bool {
	s.budget.Charge((s.knapsack.work + s.cover.Work/2) / effortPerStep)
	s.knapsack.work, s.cover.Work = 0, 0
	return s.budget.Over()
}

// First returns a plan from one quick pass.
func (s *Search) First(budget *search.Budget) Plan {
	s.budget = budget
	defer s.over()
	return s.newPlan(s.greedy(s.wholeNeed(), 1))
}

// Learn solves the programme of the whole job, from the columns of a plan.
func (s *Search) Learn(budget *search.Budget, from Plan) {
	var pool []*column
	for _, r := range from.runs {
		pool = append(pool, r.column)
	}
	s.budget, s.loose = budget, true
	for _, fineness := range []float64{coarse, fine} {
		s.pose(s.wholeNeed(), s.Book, pool)
		s.generate(learnRounds, fineness, learnSlack)
		pool = s.promising(4 * poolPerKind * len(s.kinds))
	}
	s.prices, s.pool, s.loose = slices.Clone(s.steady), pool, false
}

// Dive returns a new plan for the whole job.
func (s *Search) Dive(budget *search.Budget) Plan {
	s.budget = budget
	return s.complete(nil, s.wholeNeed(), s.PricesSaw())
}

// Vary frees some runs of a plan, or some of their sheets, and plans their pieces again.
func (s *Search) Vary(budget *search.Budget, p Plan) Plan {
	s.budget = budget
	kept, n := slices.Clone(p.runs), s.wholeNeed()
	if len(kept) == 0 {
		return p
	}
	emptiest := 0
	for i, r := range kept {
		if s.room(r) > s.room(kept[emptiest]) {
			emptiest = i
		}
	}
	free := func(i int) {
		if r := &kept[i]; s.PricesSaw() && r.sheets%s.Book > 0 {
			r.sheets -= r.sheets % s.Book
		} else if s.PricesSaw() {
			r.sheets = max(r.sheets-s.Book, 0)
		} else {
			r.sheets = max(r.sheets-1-s.random.IntN(2), 0)
		}
	}
	free(emptiest)
	for range leastFreed + s.random.IntN(mostFreed-leastFreed) {
		// Short runs, which are listed last, hold the poorest patterns.
		free(max(s.random.IntN(len(kept)), s.random.IntN(len(kept))))
	}
	kept = slices.DeleteFunc(kept, func(r run) bool { return r.sheets == 0 })
	for _, r := range kept {
		n.take(r.column, r.sheets)
	}
	return s.complete(kept, n, s.Book > 1 && s.random.IntN(4) > 0)
}

// complete adds runs for a need. With books, it tries whole books first, and perhaps smaller ones next.
func (s *Search) complete(runs []run, n need, books bool) Plan {
	sizes := []int{1}
	if books && s.Book > 1 {
		sizes = []int{s.Book, 1 + s.random.IntN(s.Book), 1 + s.random.IntN((s.Book+1)/2), 1}
		slices.SortFunc(sizes, func(a, b int) int { return b - a })
	}
	// A sheet in a book saves most of a cycle, so the sheet may waste stock of up to that value.
	saved := max(s.CycleShare(len(s.Pieces)/max(int(s.PieceArea/s.shelves[0].area), 1)), leastAllowance) * (1 - 1/float64(s.Book))
	defer s.over()
	return s.newPlan(s.meet(runs, n, slices.Compact(sizes), saved*(0.1+0.5*s.random.Float64())))
}
