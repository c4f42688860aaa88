package slitting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// schedule says how one run of annealing goes.
type schedule struct {
	from, to   float64 // temperatures
	pricesFall bool    // the prices of shortages may fall
	untilMet   bool    // the annealing ends once no order is short
}

// anneal makes rounds of moves as the temperature falls.
func (a *annealing) anneal(budget *search.Budget, s schedule) {
	for !budget.Over() && (!s.untilMet || len(a.current.short()) > 0) {
		temperature := a.current.coilWorth * s.from * math.Pow(s.to/s.from, budget.Spent())
		if s.pricesFall && budget.Spent() > frozenAfter {
			temperature = 0
		}
		work := budget.Step(max(minRound, roundWork*int64(len(a.seeds))), len(a.workers))
		if s.pricesFall {
			a.current.reprice(budget.Spent() > raiseAllAfter)
		}
		shared := a.shareOut()
		a.crew.Do(func(i int) {
			w := a.workers[i]
			began, canMove := w.work, len(w.focus) > 0 && len(w.ownCoils) > 0
			for n := 0; canMove && w.work-began < work && (n%movesPerCheck > 0 || !budget.Late()); n++ {
				w.move(temperature * w.random.ExpFloat64())
			}
			budget.Charge(max(w.work-began, 1))
		})
		if shared {
			a.note(a.current, budget)
			continue
		}
		a.current = slices.MinFunc(a.workers, func(x, y *worker) int { return cmp.Compare(x.energy(), y.energy()) }).plan
		for _, w := range a.workers {
			a.note(w.plan, budget)
		}
	}
}

func (p *plan) energy() float64 { return p.score().cost + p.totalShortage() }

// shareOut gives each worker its orders and coils for a round, and reports whether the workers share one plan.
func (a *annealing) shareOut() (shared bool) {
	p, n := a.current, len(a.workers)
	shared = n == 1 || !p.repairs && len(p.kinds) >= kindsPerThread*n
	owners := make([]int, len(p.kinds))
	for turn, kind := range a.random.Perm(len(p.kinds)) {
		owners[kind] = turn % n
	}
	short := p.short()
	focus := slices.Concat(a.seeds, slices.Repeat(short, len(a.seeds)/max(len(short), 1)))
	for i, w := range a.workers {
		if w.plan = p; !shared && i > 0 {
			w.plan = p.clone()
		}
		w.ownCoils, w.focus = w.ownCoils[:0], w.focus[:0]
		for _, o := range focus {
			if !shared || owners[p.orders[o].kind] == i {
				w.focus = append(w.focus, o)
			}
		}
	}
	for c := range p.coils {
		owner := a.random.IntN(n)
		if kind := p.kindOf(p.levels[c]); kind != noKind {
			owner = owners[kind]
		}
		for i, w := range a.workers {
			if !shared || owner == i {
				w.ownCoils = append(w.ownCoils, c)
			}
		}
	}
	return shared
}

// reprice raises the price of each order that is short and lowers the others, or raises them all.
func (p *plan) reprice(raiseAll bool) {
	for o := range p.orders {
		factor := priceFall
		if raiseAll || p.need(o) > 0 {
			factor = priceRise
		}
		p.price[o] = min(max(p.price[o]*factor, minPrice), p.orders[o].penalty)
	}
}
