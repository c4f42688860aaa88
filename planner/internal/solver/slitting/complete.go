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
	dropped := a.persist(budget.Share(0.75))
	if len(dropped) > 0 && a.current.repairs {
		// The failed attempts have changed coils that could have stayed as they were.
		a.current = newPlan(a.current.instance)
		for _, o := range dropped {
			a.current.drop(o)
		}
		a.construct(a.current.short())
		dropped = append(dropped, a.persist(budget.Share(1))...)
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
	w.plan, w.noise, w.whim, w.tries, w.thrifty = p, 0, 0, maxTries, false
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
			if w.commit(); p.room(o) < p.orders[o].short {
				break
			}
		}
	}
	a.nudge(slices.DeleteFunc(slices.Clone(short), func(o int) bool { return p.need(o) == 0 || p.room(o) >= p.orders[o].short }))
}

// nudge makes moves for orders that are short, though their ranges have no room for another partition.
func (a *annealing) nudge(orders []int) {
	if len(orders) == 0 {
		return
	}
	w := a.workers[0]
	w.mine = w.mine[:0]
	for c := range w.coils {
		w.mine = append(w.mine, c)
	}
	for _, o := range orders {
		w.focus = append(w.focus[:0], o)
		for n := 0; n < minNudges+min(sharedNudges/len(orders), sharedNudges/10) && w.need(o) > 0; n++ {
			w.move(0)
		}
	}
}

// persist searches until no order is short. Whenever an attempt has not brought
// that much nearer, it gives up the least pressing of them. It returns those.
func (a *annealing) persist(budget *search.Budget) (dropped []int) {
	heat := hot
	if a.current.repairs {
		heat = repairHeat
	}
	for before := a.current.lack(); before > 0; before = a.current.lack() {
		a.anneal(budget.Share(attemptShare), schedule{from: heat, to: heat, untilMet: true})
		p, hasTime := a.current, budget.Spent() < 1-attemptShare
		short := p.short()
		if hasTime && p.lack() < progress*before {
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

func (p *plan) lack() (price float64) {
	for o := range p.orders {
		price += p.shortage(o)
	}
	return price
}
