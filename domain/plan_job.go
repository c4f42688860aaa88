package domain

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"
)

// Answered returns the line's plan, and the job that it answers: the pieces that
// the plan knows of, under the rules and defects of the moment.
func (s *State) Answered() (Job, Plan) { return s.answered(s.plan.Start) }

// AnsweredAt is like [State.Answered], for work that goes on from some moment, and not from that for which the plan was made.
func (s *State) AnsweredAt(now time.Time) (Job, Plan) { return s.answered(s.line.StartAt(now)) }

func (s *State) answered(start time.Time) (Job, Plan) {
	plan := s.planFrom(start)
	times := map[*piece]int{}
	for _, l := range plan.Layouts {
		s.tally(times, l)
	}
	for _, u := range plan.Unplaced {
		times[s.pieces[u.Piece]]++
	}
	s.markPlaces(plan.Layouts)
	job := s.job(plan, times, s.plan.Today, true)
	if job.Start = start; s.process().onceCrossedDefects && s.plan.Version > 0 && !s.plan.SparesDefects {
		job.Rules.CutThroughDefects = true
	}
	return job, plan
}

// LastCut returns the cut layout that was started last, with a job that holds just its unit and pieces.
// It serves even when the layout has left the plan.
func (s *State) LastCut() (Layout, Job, bool) { return Machine{state: s}.LastCut() }

// LastCut is [State.LastCut] for the machine.
func (m Machine) LastCut() (Layout, Job, bool) {
	s := m.state
	for _, id := range slices.Backward(s.plan.Frozen) {
		if u := s.units[id]; u.Status == StatusCut && m.has(u) {
			return s.shown(u), s.jobOf(u), true
		}
	}
	return Layout{}, Job{}, false
}

// jobOf returns a job that holds just a unit, and the pieces of its layout.
func (s *State) jobOf(u *unit) Job {
	job := Job{Process: s.line.Process, Unit: s.line.Unit, Line: s.id, Rules: s.line.Rules, Stock: []Stock{u.Stock}}
	job.Today, job.Stock[0].Rules = s.plan.Today, s.rulesOf(u)
	for _, placement := range u.Layout.Placements {
		job.Items = append(job.Items, s.holder(placement.Piece).item())
	}
	return job
}

func (s *State) tally(times map[*piece]int, l Layout) {
	for _, placement := range l.Placements {
		times[s.holder(placement.Piece)]++
	}
}

// job returns a job of the given pieces, each to be made a number of times, with the line's stock. Stock
// that is not yet available is left out, so that it holds up no rack, unless dates have a cost in this
// process. With asPlanned, the units of the planned layouts are listed even so.
func (s *State) job(plan Plan, times map[*piece]int, today Date, asPlanned bool) Job {
	job := Job{Process: s.line.Process, Unit: s.line.Unit, Line: s.id, Today: today, Start: s.plan.Start, Calendar: s.line.Calendar, Rules: s.line.Rules, Stock: []Stock{}}
	if days := s.line.HorizonDays; days != nil && today != "" {
		job.Horizon = today.PlusDays(*days)
	}
	inPlan, demand := map[StockID]bool{}, s.demand()
	planned := map[*piece]bool{} // the lots of open orders that the plan adds to, though they may have enough
	for _, l := range plan.Layouts {
		for _, placement := range l.Placements {
			if p := demand.holderOf(placement.Piece); p != nil && !l.Frozen() && p.cancelledAt() == 0 && p.order.Open > 0 {
				planned[p], times[p] = true, 1
			}
		}
		if inPlan[l.Stock] = asPlanned || l.Frozen(); l.Frozen() {
			job.Stock = append(job.Stock, s.cutOn(s.units[l.Stock], today))
		}
	}
	for _, u := range s.inStock() {
		if u.Available <= today || inPlan[u.ID] || s.process().dated {
			job.Stock = append(job.Stock, s.cutOn(u, today))
		}
	}

	early := s.madeEarly(plan, times)
	job.Items = make([]Item, 0, len(times))
	for _, p := range slices.SortedFunc(maps.Keys(times), func(a, b *piece) int { return cmp.Compare(a.Rank, b.Rank) }) {
		item := demand.listed(p, times[p], p.toStart() || planned[p], inPlan)
		if sequence, ok := early[p]; ok {
			item.Sequence = &sequence
		}
		job.Items = append(job.Items, item)
	}
	return job
}

// madeEarly returns lower sequences for the frozen pieces that have overtaken others in their stacks, because the others'
// unit was scrapped. With these sequences the verifier finds the stacks in order.
func (s *State) madeEarly(plan Plan, times map[*piece]int) map[*piece]int {
	lowest, early := map[string]int{}, map[*piece]int{}
	for p := range times {
		if st := s.stacks[p.stack()]; st != nil && st.Scrapped {
			if _, seen := lowest[p.stack()]; !seen {
				lowest[p.stack()] = math.MaxInt
			}
			if p.Made == 0 {
				lowest[p.stack()] = min(lowest[p.stack()], p.Sequence)
			}
		}
	}
	if len(lowest) == 0 {
		return nil
	}
	for _, l := range slices.Backward(plan.Layouts) {
		for _, placement := range slices.Backward(l.Placements) {
			p := s.pieces[placement.Piece]
			if low, overtaken := lowest[p.stack()]; overtaken && l.Frozen() && !placement.Remake {
				early[p] = min(low, p.Sequence)
				lowest[p.stack()] = early[p]
			}
		}
	}
	return early
}

// cutOn returns a unit as a job lists it. Where dates have a cost, it is available on the day that it was cut, or can be.
func (s *State) cutOn(u *unit, today Date) Stock {
	stock := u.Stock
	stock.Rules = s.rulesOf(u)
	if s.process().dated {
		stock.Available = max(stock.Available, cmp.Or(u.StartedOn, today))
	}
	return stock
}
