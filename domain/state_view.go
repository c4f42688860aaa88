package domain

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// Situation is all that a run needs to know of a line, as of one position.
type Situation struct {
	Line   Line `json:"line"`
	Starts int  `json:"starts"`
	// Job holds all that is to be made now. Plan may no longer answer it.
	Job  Job  `json:"job"`
	Plan Plan `json:"plan"`
	// Lost holds the units that have left the plan since it was made. If there are
	// any, Former holds the planned layouts with theirs where they were.
	Lost   []Stock  `json:"lost,omitempty"`
	Former []Layout `json:"former,omitempty"`
	// Absent holds stock that the job lacks, since it is used up or yet to come. It says what sizes the line can have.
	Absent []Stock `json:"absent,omitempty"`
	// Drift is the share of the stock that repairs have wasted since the last full run.
	Drift float64 `json:"drift,omitzero"`
	// Disturbed is set if an event, or the date, may have put the plan out of step.
	Disturbed bool `json:"disturbed"`
	// Hurried is set if a piece has become urgent since the plan was made.
	Hurried bool `json:"hurried"`
	// Retimed holds the units that have arrived since then, or whose own dates or whose items' have changed.
	Retimed map[StockID]bool `json:"retimed,omitempty"`
	// Numbered holds the highest number that a piece has had, for each item that is ordered by area.
	Numbered map[PieceID]int `json:"numbered,omitempty"`
}

// Situation returns the line as a run on the given day finds it.
func (s *State) Situation(today Date) Situation { return s.situation(s.Plan(), today, nil) }

// situation leaves out the planned units that are hidden, with their pieces.
func (s *State) situation(plan Plan, today Date, hidden map[StockID]bool) Situation {
	times := map[*piece]int{}
	for _, l := range plan.Layouts {
		if l.Frozen() {
			s.tally(times, l)
		}
	}
	for _, o := range s.open {
		for _, p := range o.Pieces {
			if p.toStart() && !hidden[p.Stock] {
				times[p]++
			}
		}
	}
	now := Situation{
		Line: s.line, Starts: s.plan.Starts, Job: s.job(plan, times, today, false), Plan: plan,
		Disturbed: s.NeedsRepair() || today != s.plan.Today, Hurried: s.pending.HurryAt > 0,
		Drift: s.plan.Drift.share(s.plan), Retimed: map[StockID]bool{}, Numbered: map[PieceID]int{},
	}
	now.Job.Stock = slices.DeleteFunc(now.Job.Stock, func(st Stock) bool { return hidden[st.ID] })
	for _, lost := range s.plan.Lost {
		now.Lost = append(now.Lost, lost.Unit)
	}
	for _, id := range s.plan.Planned {
		if u := s.units[id]; u.Available > today && !processes[s.line.Process].dated {
			now.Lost = append(now.Lost, u.Stock)
		}
	}
	now.Absent = s.absent(today)
	if len(now.Lost) > 0 {
		now.Former = slices.DeleteFunc(s.lastPlanned(), func(l Layout) bool { return hidden[l.Stock] })
	}
	for _, unit := range now.Job.Stock {
		if u := s.units[unit.ID]; processes[s.line.Process].dated && u.Retimed > s.plan.BasedOn {
			now.Retimed[u.ID] = true
		}
	}
	for p := range times {
		if p.Lot != nil {
			now.Numbered[p.ID] = p.Lot.Numbered
		}
	}
	return now
}

func (s *State) absent(today Date) []Stock {
	var coming []*unit
	for _, u := range s.units {
		if u.Status == StatusAvailable && u.Available > today {
			coming = append(coming, u)
		}
	}
	slices.SortFunc(coming, onRack)
	kinds := slices.Clone(s.usedKinds)
	for _, u := range coming {
		kinds = append(kinds, u.Stock)
	}
	return slices.CompactFunc(kinds, alike)
}

// Plan returns the line's plan, with each layout's state as it is now.
func (s *State) Plan() Plan {
	return s.planOf(s.layoutsOn(slices.Concat(s.frozenInPlan(), s.plan.Planned)), s.unplaced())
}

func (s *State) unplaced() []Unplaced {
	return slices.DeleteFunc(slices.Clone(s.plan.Unplaced), func(u Unplaced) bool { return !s.pieces[u.Piece].toStart() })
}

func (s *State) layoutsOn(units []StockID) []Layout {
	layouts := make([]Layout, len(units))
	for i, id := range units {
		layouts[i] = s.units[id].layout()
	}
	return layouts
}

func (s *State) planOf(layouts []Layout, unplaced []Unplaced) Plan {
	plan := NewPlan(s.line.Process, layouts, unplaced)
	plan.Version = s.plan.Version
	plan.Totals = processes[s.line.Process].totals(s.line.Rules, planCatalogue{s}, layouts, len(unplaced))
	return plan
}

// planCatalogue finds what is on a line's plan.
type planCatalogue struct{ *State }

func (c planCatalogue) Piece(id PieceID) (Item, bool) { return c.holder(id).item(), true }
func (c planCatalogue) Unit(id StockID) (Stock, bool) {
	if c.units[id] == nil { // an unlimited entry has yet to give it out
		entry, _ := splitNumber(id)
		id = entry
	}
	return c.cutOn(c.units[id], c.plan.Today), true
}

func (u *unit) layout() Layout {
	l := *u.Layout
	if l.State = u.Status; u.Status == StatusAvailable {
		l.State, l.Pinned = StatusPlanned, u.Pinned
	}
	return l
}

// frozenInPlan returns the started units, and the cut ones that open orders keep in the plan.
func (s *State) frozenInPlan() []StockID {
	since := s.position
	for _, o := range s.open {
		since = min(since, o.Position)
	}
	return s.frozenFor(since, func(p *piece) bool { return p.order.Open > 0 })
}

// frozenFor returns the started units, and the cut ones that hold a wanted piece or the original
// of a remake on any of these. No wanted piece may have been ordered before the position since.
func (s *State) frozenFor(since int64, wanted func(*piece) bool) []StockID {
	var kept []StockID
	originals := map[PieceID]bool{}
	holds := func(p Placement) bool { return originals[p.Piece] || wanted(s.holder(p.Piece)) }
	for _, id := range slices.Backward(s.plan.Frozen) {
		u := s.units[id]
		if u.Status != StatusStarted && (u.StatusAt < since || !slices.ContainsFunc(u.Layout.Placements, holds)) {
			continue
		}
		kept = append(kept, id)
		for _, p := range u.Layout.Placements {
			if p.Remake {
				originals[p.Piece], since = true, min(since, s.holder(p.Piece).order.Position)
			}
		}
	}
	slices.Reverse(kept)
	return kept
}

// Answered returns the line's plan, and the job that it answers: the pieces that
// the plan knows of, under the rules and defects of the moment.
func (s *State) Answered() (Job, Plan) {
	plan := s.Plan()
	times := map[*piece]int{}
	for _, l := range plan.Layouts {
		s.tally(times, l)
	}
	for _, u := range plan.Unplaced {
		times[s.pieces[u.Piece]]++
	}
	job := s.job(plan, times, s.plan.Today, true)
	if processes[s.line.Process].onceCrossedDefects && s.plan.Version > 0 && !s.plan.SparesDefects {
		job.Rules.CutThroughDefects = true
	}
	return job, plan
}

// LastCut returns the cut layout that was started last, with a job that holds just its unit and pieces.
// It serves even when the layout has left the plan.
func (s *State) LastCut() (Layout, Job, bool) {
	for _, id := range slices.Backward(s.plan.Frozen) {
		if u := s.units[id]; u.Status == StatusCut {
			return u.layout(), s.jobOf(u), true
		}
	}
	return Layout{}, Job{}, false
}

// jobOf returns a job that holds just a unit, and the pieces of its layout.
func (s *State) jobOf(u *unit) Job {
	job := Job{Process: s.line.Process, Unit: s.line.Unit, Line: s.id, Rules: s.line.Rules, Stock: []Stock{u.Stock}}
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

// job lists the given pieces, each to be made so many times, and the stock for them.
// Unless the process is dated, stock that is not yet available is left out, so
// that it holds up no rack. With asPlanned, the planned layouts count as they are.
func (s *State) job(plan Plan, times map[*piece]int, today Date, asPlanned bool) Job {
	job := Job{Process: s.line.Process, Unit: s.line.Unit, Line: s.id, Today: today, Rules: s.line.Rules, Stock: []Stock{}}
	if days := s.line.HorizonDays; days != nil && today != "" {
		job.Horizon = today.plusDays(*days)
	}
	inPlan := map[StockID]bool{}
	for _, l := range plan.Layouts {
		if inPlan[l.Stock] = asPlanned || l.Frozen(); l.Frozen() {
			job.Stock = append(job.Stock, s.cutOn(s.units[l.Stock], today))
		}
	}
	rack, dated := make([]*unit, 0, s.available), processes[s.line.Process].dated
	for _, u := range s.units {
		if u.Status == StatusAvailable && (dated || u.Available <= today || inPlan[u.ID]) {
			rack = append(rack, u)
		}
	}
	slices.SortFunc(rack, onRack)
	for _, u := range rack {
		job.Stock = append(job.Stock, s.cutOn(u, today))
	}

	early := s.madeEarly(plan, times)
	job.Items = make([]Item, 0, len(times))
	for _, p := range slices.SortedFunc(maps.Keys(times), func(a, b *piece) int { return cmp.Compare(a.Rank, b.Rank) }) {
		if p.Lot != nil {
			job.Items = append(job.Items, s.lotItem(p, inPlan))
			continue
		}
		item := p.item()
		item.Broken = times[p] - 1
		if sequence, ok := early[p]; ok {
			item.Sequence = &sequence
		}
		job.Items = append(job.Items, item)
	}
	return job
}

// madeEarly returns the sequences that frozen pieces took in effect, by coming
// off ahead of the pieces of a unit that was then scrapped.
func (s *State) madeEarly(plan Plan, times map[*piece]int) map[*piece]int {
	lowest, early := map[string]int{}, map[*piece]int{}
	for p := range times {
		if st := s.stacks[p.stack()]; st != nil && st.Overtaken {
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
