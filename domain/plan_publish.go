package domain

import (
	"slices"
	"time"
)

type planState struct {
	Version  Version
	Today    Date      // on which it was last published or confirmed
	Start    time.Time // the moment for which that was done, on a line with times
	BasedOn  int64     // the position at which the run that did so read the line
	ForgotAt int64     // the position at which the state last dropped what was old
	Starts   int       // how many starts the line has ever had
	// Frozen holds the started and cut units, in the order of their starts.
	Frozen   []StockID  `json:",omitempty"`
	Started  []StockID  `json:",omitempty"`
	Planned  []StockID  `json:",omitempty"`
	Unplaced []Unplaced `json:",omitempty"`
	Reached  int        // the number of the last layout that was started in its turn
	// These are the positions of the latest version by a full run that was asked for or scheduled, of the latest
	// version or confirmation, and of the latest event that could have given the plan a fault.
	ReplannedAt, VerifiedAt, DoubtedAt int64
	Drift                              drift
	Standing                           int64 // see [State.sumStanding]
	// SparesDefects is as in the event that published it.
	SparesDefects bool         `json:",omitzero"`
	Lost          []lostLayout `json:",omitempty"`
	Edits         []handEdit   `json:",omitempty"`
	// Skipped holds the ranges of versions that restores have lost, and LostUpTo the last of them.
	Skipped  [][2]Version `json:",omitempty"`
	LostUpTo Version      `json:",omitzero"`
}

// Provenance says where a version of a plan came from.
type Provenance struct {
	Run   RunID  `json:"run"` // empty for an edit by hand
	Cause string `json:"cause"`
	// BasedOn is the position at which the run read the line.
	BasedOn int64  `json:"based_on"`
	Seed    uint64 `json:"seed"`
	Today   Date   `json:"today"`
	// Start is the moment for which it was planned, on a line that has times or a calendar.
	Start time.Time `json:"start,omitzero"`
}

// PlanVersion sums up one version of a line's plan.
type PlanVersion struct {
	Version Version   `json:"version"`
	At      time.Time `json:"at"`
	// Position is that of the event that published it.
	Position int64 `json:"position"`
	Provenance
	// Changed counts the layouts that are new or differ from the version before.
	Changed int    `json:"changed"`
	Totals  Totals `json:"totals"`
	// Changes is missing from versions that an older cutplan published.
	Changes *Changes `json:"changes,omitzero"`
}

// Version returns the version of the line's plan, or 0 before the first.
func (s *State) Version() Version { return s.plan.Version }

// NextVersion returns the number that the next version will have. It skips those that a restore has lost.
func (s *State) NextVersion() Version { return max(s.plan.Version, s.plan.LostUpTo) + 1 }

// Publish makes plan the line's own. The caller must have verified it against
// this very state's job. A plan that changes nothing makes no new version. A new
// layout that is marked as pinned gets a pin.
func (s *State) Publish(plan Plan, from Provenance) ([]Event, error) {
	if _, err := s.active(from.Run); err != nil {
		return nil, err
	}
	return s.publish(plan, from)
}

func (s *State) publish(plan Plan, from Provenance) ([]Event, error) {
	wanted, plan := s.takeWantedPlaces(plan)
	e := &planPublished{Version: s.NextVersion(), Provenance: from, Planned: []StockID{}, Unplaced: plan.Unplaced}
	e.SparesDefects = s.process().onceCrossedDefects
	var planned []Layout
	unchanged := map[StockID]bool{}
	for _, l := range plan.Layouts {
		u := s.units[l.Stock]
		if u != nil && u.Status != StatusAvailable {
			if u.Layout == nil || !u.Layout.Equal(l) {
				return nil, Errorf(Conflict, "%s is %s, so no plan can change it", l.Stock, u.Status)
			}
			continue
		}
		e.Planned, planned = append(e.Planned, l.Stock), append(planned, l)
		if l.Pinned && !u.hasWork(l) {
			e.Pinned = append(e.Pinned, l.Stock)
		}
		if l.State, l.Pinned, l.Machine = "", false, ""; u == nil || u.Layout == nil || !u.Layout.Equal(l) {
			e.Changed = append(e.Changed, l)
		} else {
			unchanged[l.Stock] = true
		}
	}
	e.dealt = s.dealPlan(&plan, unchanged, from.Start, wanted)
	e.Totals = plan.Totals
	sameReason := func(a, b Unplaced) bool { return a.Piece == b.Piece && a.Reason == b.Reason && a.Remake == b.Remake }
	switch {
	case len(e.Changed)+len(e.Places) > 0, !slices.Equal(e.Planned, s.plan.Planned), !slices.EqualFunc(e.Unplaced, s.plan.Unplaced, sameReason):
		old := s.lastPlanned()
		unpinned, words := s.brokenPins(old, planned)
		isMoved := func(id PieceID) bool { return e.Places[s.holder(id).order.ID] > 0 }
		isUnchanged := func(l Layout) bool {
			return unchanged[l.Stock] && (len(e.Places) == 0 || !slices.ContainsFunc(l.Placements, func(p Placement) bool { return isMoved(p.Piece) }))
		}
		dropped, added := slices.DeleteFunc(old, isUnchanged), slices.DeleteFunc(planned, isUnchanged)
		e.Excess, e.Changes, e.Cause = s.addedWaste(plan, len(e.Planned), dropped, added), changesBetween(dropped, added), e.Cause+words
		e.Changes.Unpinned.add(unpinned...)
		e.Changes.Reprint.add(staleLabels(dropped, added, isMoved)...)
		if e.PlannedEdits = deltaBetween(s.plan.Planned, e.Planned); e.PlannedEdits != nil {
			e.Planned = nil
		}
		if e.UnplacedEdits = deltaBetween(s.plan.Unplaced, e.Unplaced); e.UnplacedEdits != nil {
			e.Unplaced = nil
		}
		return []Event{e}, nil
	case s.NeedsRepair(), len(e.Machines) > 0, s.plan.Version > 0 && from.Today != s.plan.Today:
		return []Event{&planConfirmed{s.plan.Version, from, e.dealt}}, nil
	}
	return nil, nil
}

type planPublished struct {
	Version Version `json:"version"`
	Provenance
	// Planned holds the units of all the planned layouts, in order; Changed only the layouts that are new.
	Planned  []StockID  `json:"planned,omitzero"`
	Changed  []Layout   `json:"changed,omitempty"`
	Unplaced []Unplaced `json:"unplaced,omitempty"`
	// Pinned holds the units of the new layouts that have a pin, such as one that an undo has brought back.
	Pinned []StockID `json:"pinned,omitempty"`
	// These stand in for a long list that is mostly as in the version before.
	PlannedEdits  []delta[StockID]  `json:"planned_edits,omitempty"`
	UnplacedEdits []delta[Unplaced] `json:"unplaced_edits,omitempty"`
	Totals        Totals            `json:"totals"`
	Changes       *Changes          `json:"changes,omitzero"`
	// Excess is how much more it wastes than it would at the rate of the version before, counted in layouts.
	Excess float64 `json:"excess,omitzero"`
	// SparesDefects marks a plan that keeps the rule cut_through_defects, in a process whose plans in earlier releases ignored it.
	SparesDefects bool `json:"spares_defects,omitzero"`
	dealt
}

func (e *planPublished) apply(s *State) {
	planned, unplaced := applyDelta(s.plan.Planned, e.PlannedEdits, e.Planned), applyDelta(s.plan.Unplaced, e.UnplacedEdits, e.Unplaced)
	stays := make(map[StockID]bool, len(planned))
	for _, id := range planned {
		stays[id] = true
	}
	keepsPin := map[StockID]bool{}
	for _, l := range e.Changed {
		u := s.units[l.Stock]
		stays[l.Stock], keepsPin[l.Stock] = false, u.hasWork(l) && u.Pinned
		if u != nil && !u.hasWork(l) {
			u.Number = 0
		}
	}
	for _, id := range s.plan.Planned {
		if !stays[id] {
			s.unplan(s.units[id])
		}
	}
	for _, l := range e.Changed {
		if s.units[l.Stock] == nil {
			s.drawUnits(l.Stock)
		}
		u := s.units[l.Stock]
		u.Layout, u.Since, u.Pinned = &l, e.Version, keepsPin[l.Stock] || slices.Contains(e.Pinned, l.Stock)
		s.demand().note(u)
		for _, p := range s.piecesOn(&l) {
			s.move(p, StatusPlanned, u.ID)
		}
	}
	for _, u := range unplaced {
		s.move(s.pieces[u.Piece], StatusUnplaced, "")
	}
	s.plan.Version, s.plan.Planned, s.plan.Unplaced = e.Version, slices.Clone(planned), unplaced
	if run := s.run(e.Run); run != nil && run.Mode != Repair && !run.Idle {
		s.plan.ReplannedAt = s.position
	}
	e.deal(s)
	s.plan.Drift.Rough += len(e.Changed)
	s.plan.Drift.Excess, s.plan.SparesDefects = s.plan.Drift.Excess+e.Excess, e.SparesDefects
	s.settle(e.Provenance)
	s.touched.version(PlanVersion{e.Version, s.at, s.position, e.Provenance, len(e.Changed), e.Totals, e.Changes})
}

// Schema returns the version of the event's form. It is 2 if the event holds edits, which the first release would misread.
func (e *planPublished) Schema() int {
	return 1 + count(e.PlannedEdits != nil || e.UnplacedEdits != nil)
}

// Figures returns the totals that the version was published with.
func (e *planPublished) Figures() Totals { return e.Totals }

// unplan takes a planned unit's layout away.
func (s *State) unplan(u *unit) {
	s.demand().note(u)
	for _, p := range s.piecesOn(u.Layout) {
		if p.Status == StatusPlanned && p.Stock == u.ID {
			s.move(p, StatusWaiting, "")
		}
	}
	u.Layout, u.Since, u.Pinned = nil, 0, false
}

type planConfirmed struct {
	Version Version `json:"version"`
	Provenance
	dealt
}

func (e *planConfirmed) apply(s *State) {
	e.deal(s)
	s.settle(e.Provenance)
}

// settle notes that the plan was verified against the state as it is, and numbers its layouts.
// Events after the run read the line stay pending, and may call for another run.
func (s *State) settle(from Provenance) {
	last := 0
	for _, id := range s.plan.Planned {
		if u := s.units[id]; u.Number <= last {
			u.Number = max(last, s.plan.Reached) + 1
		}
		last = s.units[id].Number
	}
	s.plan.Today, s.plan.Start, s.plan.BasedOn = from.Today, from.Start, from.BasedOn
	s.plan.Lost, s.plan.VerifiedAt = nil, s.position
	s.relink()
	s.pending.clear(from.BasedOn)
}
