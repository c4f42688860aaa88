package loading

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Solve returns the best answer that it finds within the effort and the deadline of ctx.
// An answer is optimal if no other has a lower cost; the floor that it leaves free does not count.
func Solve(ctx context.Context, p search.Problem, e search.Effort) search.Result {
	return search.InParts(ctx, p, e, func(part search.Problem, budget *search.Budget) search.Solver { return newSolver(part, e, budget) })
}

type solver struct {
	*instance
	random   *rand.Rand
	workers  []*worker
	items    []int32 // the kind of each
	best     answer
	prices   []float64 // the prices with which best was found
	bound    float64
	improved func()
}

func newSolver(p search.Problem, e search.Effort, budget *search.Budget) *solver {
	s := &solver{instance: newInstance(p), random: search.NewRandom(e.Seed, 0), improved: func() {}}
	s.prices = s.firstPrices()
	for range e.Threads {
		s.workers = append(s.workers, newWorker(s.instance, s.prices, s.random.Uint64()))
	}
	for _, pc := range p.Pieces {
		s.items = append(s.items, s.kindOf[pc.ID])
	}
	w := s.workers[0]
	if s.best = w.pass(s.items, s.spare(nil)); len(s.best.leftOver) > 0 {
		for k := range w.prices {
			w.prices[k] = s.urgency(int32(k))
		}
		s.adopt(w.pass(s.items, s.spare(nil)))
	}
	if len(p.Start) > 0 { // the start wins a tie
		first := s.best
		s.best = w.fill(s.start())
		s.adopt(first)
	}
	copy(w.prices, s.prices)
	w.charge(budget)
	return s
}

func (s *solver) adopt(a answer) bool {
	better := s.standing(a).Compare(s.standing(s.best)) < 0
	if better {
		s.best = a
		s.improved()
	}
	return better
}

func (s *solver) Result() search.Result {
	return search.Result{Layouts: s.layouts(s.best.loads), Optimal: s.optimal(), LowerBound: s.bound}
}

func (s *solver) optimal() bool {
	return len(s.best.leftOver) == 0 && s.standing(s.best).Cost <= s.bound*(1+search.Rounding)
}

func (s *solver) settled() bool { return s.optimal() || s.Window && len(s.best.leftOver) == 0 }

func (s *solver) Improve(budget *search.Budget, improved func()) {
	if s.improved = improved; len(s.vehicles) == 0 {
		return
	}
	if !s.Window && !budget.Late() {
		s.bound = s.lowerBound()
		s.raiseBound(budget.Share(boundShare))
	}
	crew := search.NewCrew(len(s.workers))
	defer crew.Close()
	if len(s.items) <= maxExact {
		s.inRounds(budget.Share(pricingShare).AtMost(minPatience/10), crew, s.price)
		s.solveExactly(budget.Share(exactShare).AtMost(exactWork))
	}
	s.inRounds(budget.Share(pricingShare), crew, s.price)
	s.inRounds(budget, crew, s.reload)
	if len(s.best.leftOver) > 0 {
		s.adopt(s.workers[0].fill(s.best))
	}
}

// raiseBound raises the lower bound, and has every second worker start from the prices that gave it.
func (s *solver) raiseBound(budget *search.Budget) {
	relaxations := [][]bool{make([]bool, len(s.vehicles))}
	if few := s.takesFew(s.best); slices.Contains(few, true) {
		relaxations = append(relaxations, few)
	}
	highest := 0.0
	for n, byPayload := range relaxations {
		r := s.newRelaxation(byPayload)
		if r == nil || s.optimal() || len(s.best.leftOver) > 0 {
			continue
		}
		bound, prices := r.solve(budget.Share(1 / float64(len(relaxations)-n)))
		if bound <= highest {
			continue
		}
		highest, s.bound = bound, max(s.bound, s.cheapestFleet(bound))
		for i := 0; i < len(s.workers); i += 2 {
			for k, price := range prices {
				s.workers[i].prices[k] = boundPriceWeight*price + (1-boundPriceWeight)*s.prices[k]
			}
		}
	}
}

// inRounds repeats a stage, which reports whether it gained anything, with ever more work.
func (s *solver) inRounds(budget *search.Budget, crew *search.Crew, stage func(*search.Budget, *search.Crew, int64) bool) {
	allowed, lastGain := max(patience*int64(len(s.items)), minPatience), budget.Used()
	for work := int64(firstRound); !budget.Over() && !s.settled() && budget.Used()-lastGain < allowed; work = min(2*work, lastRound) {
		if stage(budget, crew, budget.Step(work, len(s.workers))) {
			lastGain = budget.Used()
		}
	}
}

// price has each worker make passes over the whole job, and correct its own prices.
func (s *solver) price(budget *search.Budget, crew *search.Crew, work int64) (gained bool) {
	answers, prices := make([]answer, len(s.workers)), make([][]float64, len(s.workers))
	crew.Do(func(i int) {
		w := s.workers[i]
		for answers[i] = s.best; int64(w.effort) < work*effortPerWork && !budget.Late(); {
			a := w.pass(s.items, s.spare(nil))
			if s.standing(a).Compare(s.standing(answers[i])) < 0 {
				answers[i], prices[i] = a, slices.Clone(w.prices)
			}
			w.correct(a, s.items)
		}
		w.charge(budget)
	})
	for i, a := range answers {
		if s.adopt(a) {
			s.prices, gained = prices[i], true
		}
	}
	return gained
}

// reload shares the loads among the workers, so that their gains add up. If there are
// only a few, each worker tries them all, and the best result wins.
func (s *solver) reload(budget *search.Budget, crew *search.Crew, work int64) bool {
	n := len(s.workers)
	parts, fleets, isShared := make([]answer, n), make([][]int, n), len(s.best.loads) >= 2*maxReloaded*n
	for i := range parts {
		if fleets[i] = s.spare(s.best.loads); !isShared {
			parts[i] = answer{slices.Clone(s.best.loads), slices.Clone(s.best.leftOver)}
		}
	}
	if isShared {
		s.shareOut(parts, fleets)
	}
	crew.Do(func(i int) {
		w := s.workers[i]
		for int64(w.effort) < work*effortPerWork && !budget.Late() {
			w.reload(&parts[i], fleets[i], s.prices)
		}
		w.charge(budget)
	})
	next := parts[0]
	for _, part := range parts[1:] {
		if isShared {
			next = answer{append(next.loads, part.loads...), append(next.leftOver, part.leftOver...)}
		} else if s.standing(part).Compare(s.standing(next)) < 0 {
			next = part
		}
	}
	gained := s.adopt(next)
	if !gained && len(s.Start) == 0 { // an equal answer may be nearer to saving a vehicle, but a given start is changed only for a gain
		s.best = next
	}
	return gained
}

func (s *solver) shareOut(parts []answer, fleets [][]int) {
	for _, l := range s.best.loads {
		part := &parts[s.random.IntN(len(parts))]
		part.loads = append(part.loads, l)
	}
	for _, k := range s.best.leftOver {
		part := &parts[s.random.IntN(len(parts))]
		part.leftOver = append(part.leftOver, k)
	}
	for v := range s.vehicles {
		turn := s.random.IntN(len(parts))
		for i, fleet := range fleets {
			fleet[v] = (fleet[v] + (i+turn)%len(parts)) / len(parts)
		}
	}
}
