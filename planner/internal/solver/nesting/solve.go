package nesting

import (
	"context"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Solve returns the best answer that it finds within the effort and the deadline of ctx.
func Solve(ctx context.Context, p search.Problem, e search.Effort) search.Result {
	if deadline, ok := ctx.Deadline(); ok && p.Rules.OddRemnants {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-min(time.Duration(len(p.Pieces))*tracingTime, time.Until(deadline)/5)))
		defer cancel()
	}
	r := search.InParts(ctx, p, e, func(part search.Problem, budget *search.Budget) search.Solver { return newSolver(part, e, budget) })
	if p.Rules.OddRemnants {
		keepOdd(p, r.Layouts)
	}
	return r
}

type solver struct {
	*instance
	workers []*worker
	crew    *search.Crew
	best    *answer
	// sharesBest says that each worker takes over the others' gains at once. Fields are too slow for each worker to search alone.
	sharesBest bool
	proved     bool
	improved   func()
}

func newSolver(p search.Problem, e search.Effort, budget *search.Budget) *solver {
	s := &solver{instance: newInstance(p), improved: func() {}}
	start, empty := s.start(), s.emptyLayout()
	for i := range e.Threads {
		s.workers = append(s.workers, newWorker(s.instance, search.NewRandom(e.Seed, uint64(i))))
		s.workers[i].budget = budget
	}
	if s.hasCells {
		s.use(newCellFitter)
	} else {
		s.use(newFieldFitter)
	}
	w := s.workers[0]
	if s.best = w.first(&start, len(start.bins) > 0); len(start.bins) > 0 {
		s.adopt(w.first(&empty, false))
	}
	if !s.complete(s.best) && s.Tiers > 1 {
		s.adopt(w.first(&empty, true))
	}
	w.over()
	return s
}

func (s *solver) use(newFitter func(*worker) fitter) {
	for _, w := range s.workers {
		w.fit, w.step = newFitter(w), firstStep
	}
}

func (s *solver) adopt(a *answer) bool {
	better := a.better(s.best)
	if better {
		s.best = a
		s.improved()
	}
	return better
}

// onOneRoll reports whether the stock is rolls of one kind, and the best answer has every piece on one.
func (s *solver) onOneRoll() bool {
	return len(s.Supplies) == 1 && s.isRoll(0) && s.complete(s.best) && len(s.best.bins) == 1
}

// isFull reports whether an answer's pieces, which are all equally pressing, cover all the stock that there is.
func (s *solver) isFull(a *answer) bool {
	room := 0.0
	for _, r := range s.Supplies {
		room += r.Area * float64(r.Size())
	}
	return s.Tiers == 1 && a.Placed[0] >= room*(1-1e-9)
}

func (s *solver) optimal() bool {
	return s.proved || s.onOneRoll() && s.best.reach*(1-precision) <= s.shortest() && s.usable[0].Lo.X == 0
}

func (s *solver) Result() search.Result {
	r := search.Result{Layouts: s.layouts(s.best), Optimal: s.optimal()}
	switch {
	case r.Optimal:
		r.LowerBound = s.best.Cost * (1 - precision)
	case s.onOneRoll():
		r.LowerBound = s.shortest() * s.Cheapest * (1 - precision)
	case !s.hasRolls():
		r.LowerBound = s.AreaBound()
	}
	return r
}

func (s *solver) Improve(budget *search.Budget, improved func()) {
	if s.improved = improved; len(s.Supplies) == 0 {
		return
	}
	s.crew = search.NewCrew(len(s.workers))
	defer s.crew.Close()
	if !s.gathers() {
		s.search(budget, true)
		return
	}
	// Gathering gains most for few pieces, and cells do it best. Fields would leave poses that have no cells.
	many := max(float64(len(s.Parts))/fewGathered, 1)
	s.search(budget.Share(1-gatherShare/many), many > 1 || !s.complete(s.best))
	s.gather(budget)
}

func (s *solver) search(budget *search.Budget, mayTilt bool) {
	switch {
	case !s.hasCells:
		s.searchFields(budget)
	case mayTilt && (s.isFree || s.gap > 0):
		// Cells know only some angles, and keep more than the gap at a corner.
		share := gapCellShare
		if s.isFree {
			share = freeCellShare
		}
		s.searchCells(budget.Share(share))
		s.use(newFieldFitter)
		s.searchFields(budget)
	default:
		s.searchCells(budget)
	}
	if s.complete(s.best) && !s.Window {
		s.useCheaperSheets()
	}
}

// admit places the pieces that are left out, and reports whether it is then worth shortening the answer.
func (s *solver) admit(budget *search.Budget) bool {
	s.inRounds(budget, func(w *worker) bool { return s.complete(w.best) || s.isFull(w.best) }, (*worker).admit)
	return s.complete(s.best) && (!s.Window || s.isRoll(s.best.bins[0].supply))
}

func (s *solver) searchCells(budget *search.Budget) {
	if !s.admit(budget) {
		return
	}
	if s.canProve() {
		// An exact search needs a good answer to beat, and either ends soon or takes very long.
		s.shorten(budget.Share(0.1).AtMost(quickProof))
		s.prove(budget.Share(0.2).AtMost(4 * quickProof))
		s.shorten(budget.Share(0.1))
		s.prove(budget.Share(min(math.Pow(0.7, float64(len(s.Parts)-11)), 0.95)))
	}
	s.shorten(budget.Share(0.99))
	s.compact(s.workers[0], budget)
}

func (s *solver) searchFields(budget *search.Budget) {
	if s.sharesBest = true; !s.admit(budget) {
		return
	}
	if s.isFree && !s.hasCells {
		// Most parts pack best with their long sides level, and fewer choices find that sooner.
		for _, w := range s.workers {
			w.keepsLevel = true
		}
		s.inRounds(budget.Share(levelShare), s.isShortest, func(w *worker) { w.shorten(false) })
		for _, w := range s.workers {
			w.keepsLevel, w.step = false, firstStep
		}
	}
	s.shorten(budget.Share(1 - fineShare))
	// Last, the room that the coarse outlines and the skin have left between the pieces is closed up.
	w := s.workers[0]
	fit := &fieldFitter{worker: w, grade: fine}
	for w.fit, fit.skin = fit, s.meanSize*roughSkin/4; fit.skin > fineSkin*s.meanSize && !budget.Over(); fit.skin /= 4 {
		s.compact(w, budget.Share(0.8))
	}
}

func (s *solver) isShortest(w *worker) bool {
	return s.onOneRoll() && w.best.reach*(1-precision) <= s.shortest()
}

func (s *solver) shorten(budget *search.Budget) {
	s.inRounds(budget.Share(1-polishShare), s.isShortest, func(w *worker) { w.shorten(false) })
	s.inRounds(budget, s.isShortest, func(w *worker) { w.shorten(true) })
}

func (s *solver) compact(w *worker, budget *search.Budget) {
	w.budget = budget
	w.aim(s.best)
	if w.load(&s.best.layout); !s.optimal() && w.fit.compact() && w.offer() {
		s.adopt(w.best)
	}
}

// inRounds has every worker repeat a step until one is done. After each round, the workers with a worse answer take up the best.
func (s *solver) inRounds(budget *search.Budget, done func(*worker) bool, step func(*worker)) {
	allowed, lastGain := patience*math.Pow(float64(len(s.Parts)), 4), budget.Used()
	for left := rounds; !budget.Over() && !s.proved && float64(budget.Used()-lastGain) < allowed; left = max(left-1, 1) {
		for _, w := range s.workers {
			if w.best == nil || s.best.better(w.best) {
				w.aim(s.best)
			}
		}
		if slices.ContainsFunc(s.workers, done) {
			return
		}
		parts := budget.Share(1 / float64(left)).AtMost(int64(min(allowed, math.MaxInt64/2))).Split(len(s.workers))
		var lead atomic.Pointer[answer]
		lead.Store(s.best)
		s.crew.Do(func(i int) {
			w := s.workers[i]
			if w.budget = parts[i]; budget.Timed() && s.sharesBest {
				w.lead = &lead
			}
			w.repeat(step, done)
			w.lead = nil
			if done(w) && budget.Timed() { // the others need not finish the round
				for _, part := range parts {
					part.End()
				}
			}
		})
		for _, w := range s.workers {
			if s.adopt(w.best) {
				lastGain = budget.Used()
			}
		}
	}
}

// repeat takes steps until the worker is done or its budget is spent. When another worker has a better answer, it goes on from that answer.
func (w *worker) repeat(step func(*worker), done func(*worker) bool) {
	for ; !done(w) && !w.budget.Over(); w.effort += effortPerWork {
		if w.isOvertaken() {
			w.aim(w.lead.Load())
		} else {
			step(w)
		}
		w.over()
	}
}

func (s *solver) prove(budget *search.Budget) {
	if s.optimal() || budget.Over() {
		return
	}
	parts, ended := budget.Split(len(s.workers)), make([]bool, len(s.workers))
	s.crew.Do(func(i int) {
		w := s.workers[i]
		w.budget = parts[i]
		w.aim(s.best)
		ended[i] = w.fit.(*cellFitter).prove(i, len(s.workers))
	})
	for _, w := range s.workers {
		s.adopt(w.best)
	}
	s.proved = !slices.Contains(ended, false)
}

// useCheaperSheets moves each sheet's pieces, as they lie, to the cheapest flawless sheet that holds them.
func (s *solver) useCheaperSheets() {
	var l layout
	l.copyFrom(&s.best.layout)
	taken, tops := make([]int, len(s.Supplies)), make([]float64, len(l.bins))
	for _, b := range l.bins {
		taken[b.supply]++
	}
	for _, spot := range l.spots {
		tops[spot.bin] = max(tops[spot.bin], spot.at.Y+spot.pose.size.Y)
	}
	for i, reach := range s.reaches(&l) {
		b := &l.bins[i]
		for r, supply := range s.Supplies {
			holdsAll := len(s.defects[r]) == 0 && reach <= s.usable[r].Hi.X && tops[i] <= s.usable[r].Hi.Y
			if holdsAll && taken[r] < supply.Size() && s.isCheaperSheet(r, b.supply) {
				taken[b.supply]--
				b.supply = r
				taken[r]++
			}
		}
	}
	s.adopt(s.score(&l))
}

// isCheaperSheet reports whether two supplies are sheets of one material, and the first costs less.
func (j *instance) isCheaperSheet(a, b int) bool {
	return !j.isRoll(a) && !j.isRoll(b) && j.Supplies[a].Material == j.Supplies[b].Material && j.Supplies[a].Cost < j.Supplies[b].Cost
}
