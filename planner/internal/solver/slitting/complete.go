package slitting

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// complete meets all the orders that it can, and gives up the rest.
func (a *annealing) complete(budget *search.Budget) {
	a.construct(a.current.short())
	a.note(a.current, budget)
	dropped := a.meetOrDrop(budget.Share(0.75))
	if len(dropped) > 0 && a.current.repairs {
		// The failed attempts have changed coils that could have stayed as they were.
		a.current = newPlan(a.current.instance)
		for _, o := range dropped {
			a.current.drop(o)
		}
		a.construct(a.current.short())
		dropped = append(dropped, a.meetOrDrop(budget.Share(1))...)
	}
	// Some of the orders that were given up together may be met after all.
	a.current.byPenalty(dropped)
	for _, o := range dropped {
		a.current.dropped[o] = false
		if a.construct([]int{o}); a.current.need(o) > 0 {
			a.current.drop(o)
		}
	}
	a.note(a.current, budget)
}

// byPenalty sorts orders, the most pressing first.
func (p *plan) byPenalty(orders []int) {
	slices.SortStableFunc(orders, func(x, y int) int { return cmp.Compare(p.orders[y].penalty, p.orders[x].penalty) })
}

// construct serves some short orders, the most pressing first, each from the earliest spare coils.
func (a *annealing) construct(short []int) {
	p, w := a.current, a.workers[0]
	w.plan, w.noise, w.randomChance, w.tries, w.sparesCoils = p, 0, 0, maxTries, false
	p.byPenalty(short)
	for _, o := range short {
		for c := 0; c < len(p.coils) && p.need(o) > 0; c++ {
			if len(p.levels[c]) > 0 || p.coils[c].locked || !p.fits(&p.orders[o], &p.coils[c]) {
				continue
			}
			w.ruined, w.touched, w.saved = w.ruined[:0], w.touched[:0], w.saved[:0]
			w.take(c)
			w.fill(c, p.orders[o].kind, 0, true)
			w.stretch()
			if w.commit(); p.room(o) < p.orders[o].minLength {
				break
			}
		}
	}
	a.moveFor(slices.DeleteFunc(slices.Clone(short), func(o int) bool { return p.need(o) == 0 || p.room(o) >= p.orders[o].minLength }))
}

// moveFor makes moves for orders that are short, though their ranges have no room for another partition.
func (a *annealing) moveFor(orders []int) {
	if len(orders) == 0 {
		return
	}
	w := a.workers[0]
	w.ownCoils = w.ownCoils[:0]
	for c := range w.coils {
		w.ownCoils = append(w.ownCoils, c)
	}
	for _, o := range orders {
		w.focus = append(w.focus[:0], o)
		for n := 0; n < minExtraMoves+min(sharedExtraMoves/len(orders), sharedExtraMoves/10) && w.need(o) > 0; n++ {
			w.move(0)
		}
	}
}

// meetOrDrop anneals until no order is short. After each attempt that does little to lower the shortage, it
// gives up the least pressing of the short orders. It returns the orders that it gave up.
func (a *annealing) meetOrDrop(budget *search.Budget) (dropped []int) {
	heat := hot
	if a.current.repairs {
		heat = repairHeat
	}
	for before := a.current.totalShortage(); before > 0; before = a.current.totalShortage() {
		a.anneal(budget.Share(attemptShare), schedule{from: heat, to: heat, untilMet: true})
		p, hasTime := a.current, budget.Spent() < 1-attemptShare
		short := p.short()
		if hasTime && p.totalShortage() < progress*before {
			continue
		}
		if p.byPenalty(short); hasTime {
			short = short[len(short)-1-len(short)/dropShare:]
		}
		for _, o := range short {
			p.drop(o)
		}
		dropped = append(dropped, short...)
	}
	return dropped
}

// totalShortage returns the price of what all the orders lack.
func (p *plan) totalShortage() (price float64) {
	for o := range p.orders {
		price += p.shortage(o)
	}
	return price
}
