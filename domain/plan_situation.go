package domain

import (
	"slices"
)

// Situation is all that a run needs to know of a line, as of one position.
type Situation struct {
	Line   Line `json:"line"`
	Starts int  `json:"starts"`
	// Job holds all that is to be made now. Plan may no longer answer it.
	Job  Job  `json:"job"`
	Plan Plan `json:"plan"`
	// Lost holds the units that have left the plan since it was made. If there are any, Former
	// holds the planned layouts with the lost ones in their old places.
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
	// Retimed holds the units that have arrived since the plan was made, or whose dates or whose items' dates
	// have changed. Except in slitting, it holds only units that have a layout.
	Retimed map[StockID]bool `json:"retimed,omitempty"`
	// Numbered holds the highest number that a piece has had, for each item that is ordered by area.
	Numbered map[PieceID]int `json:"numbered,omitempty"`
	// Remakes holds the sequence in its stack of each piece that is to be made again. After a scrap, the job's item may have the lower one at which the original came off.
	Remakes map[PieceID]int `json:"remakes,omitempty"`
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
	for p := range s.openPieces {
		if p.toStart() && !hidden[p.Stock] {
			times[p]++
		}
	}
	now := Situation{
		Line: s.line, Starts: s.plan.Starts, Job: s.job(plan, times, today, false), Plan: plan,
		Disturbed: s.NeedsRepair() || today != s.plan.Today, Hurried: s.pending.HurryAt > 0,
		Drift: s.plan.Drift.share(s.plan), Retimed: map[StockID]bool{}, Numbered: map[PieceID]int{}, Remakes: map[PieceID]int{},
	}
	now.Absent = s.absent(today)
	now.hideStock(hidden)
	for _, lost := range s.plan.Lost {
		now.Lost = append(now.Lost, lost.Unit)
	}
	for _, id := range s.plan.Planned {
		if u := s.units[id]; u.Available > today && !s.process().dated {
			now.Lost = append(now.Lost, u.Stock)
		}
	}
	if len(now.Lost) > 0 {
		now.Former = slices.DeleteFunc(s.lastPlanned(), func(l Layout) bool { return hidden[l.Stock] })
	}
	for _, unit := range now.Job.Stock {
		if u := s.units[unit.ID]; s.isRetimed(u) {
			now.Retimed[u.ID] = true
		}
	}
	for p := range times {
		if n := p.Lot.numbered(); n > 0 {
			now.Numbered[p.ID] = n
		}
		if p.awaitsRemake() && p.stack() != "" {
			now.Remakes[p.ID] = p.Sequence
		}
	}
	return now
}

func (s *State) isRetimed(u *unit) bool {
	return u.Retimed > s.plan.BasedOn && (s.process().dated || u.Layout != nil)
}

// hideStock takes some units out of the job. Their kinds count as absent, so that no piece is taken to be too large for the line.
func (now *Situation) hideStock(hidden map[StockID]bool) {
	seen := map[stockKind]bool{}
	now.Job.Stock = slices.DeleteFunc(now.Job.Stock, func(st Stock) bool {
		if hidden[st.ID] && !seen[kindOf(st)] {
			seen[kindOf(st)], now.Absent = true, append(now.Absent, st)
		}
		return hidden[st.ID]
	})
}

func (s *State) absent(today Date) []Stock {
	var coming []*unit
	for u := range s.available {
		if u.Available > today {
			coming = append(coming, u)
		}
	}
	slices.SortFunc(coming, compareOnRack)
	kinds := slices.Clone(s.usedKinds)
	for _, u := range coming {
		kinds = append(kinds, u.Stock)
	}
	return slices.CompactFunc(kinds, alike)
}
