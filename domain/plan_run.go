package domain

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// RunID names a run on its line.
type RunID string

// Mode is the kind of a run.
type Mode string

const (
	// Repair makes the plan valid again, and changes as little as it can.
	Repair Mode = "repair"
	// Full solves all that is not frozen again, and keeps the better plan.
	Full Mode = "full"
	// Scheduled rebuilds the projections, repairs, and then makes a full run. That replaces the plan only if it saves the line's MinSaving.
	Scheduled Mode = "scheduled"
)

// RunState is how far a run has come.
type RunState string

// The states of a run.
const (
	RunQueued    RunState = "queued"
	RunRunning   RunState = "running"
	RunDone      RunState = "done"
	RunFailed    RunState = "failed"
	RunCancelled RunState = "cancelled"
)

// RepairTime is the time that a repair takes at most, unless told otherwise.
const RepairTime = Duration(time.Second)

// Run is one act of planning.
type Run struct {
	ID        RunID    `json:"id"`
	Mode      Mode     `json:"mode"`
	TimeLimit Duration `json:"time_limit"`
	State     RunState `json:"state"`
	// Outside is set for a run that a command makes by itself, beside any server.
	Outside bool `json:"outside,omitzero"`
	// Idle is set for a scheduled run that the line asked for because it had nothing else to do.
	Idle bool `json:"idle,omitzero"`
	// Retries counts the runs before it that were cut short.
	Retries   int       `json:"retries,omitzero"`
	Requested time.Time `json:"requested"`
	Started   time.Time `json:"started,omitzero"`
	Ended     time.Time `json:"ended,omitzero"`
	// Version is that of the plan when the run ended, whether or not the run made it.
	Version Version `json:"version,omitzero"`
	Error   string  `json:"error,omitzero"`
}

type runState struct {
	Count  int
	Active []Run `json:",omitempty"` // queued or running, the oldest first
	// Scheduled is when the schedule was set, or last asked for a run.
	Scheduled time.Time
}

// Runs returns the runs that are queued or running, the oldest first.
func (s *State) Runs() []Run { return slices.Clone(s.runs.Active) }

// LastScheduled returns when the line's schedule was set, or last asked for a run.
func (s *State) LastScheduled() time.Time { return s.runs.Scheduled }

// RequestRun queues a run and returns its id. If one of that mode is queued
// already, the two are merged. A limit of 0 stands for the mode's own.
func (s *State) RequestRun(mode Mode, limit Duration) ([]Event, RunID, error) {
	e, err := s.newRun(mode, limit)
	if err != nil {
		return nil, "", err
	}
	if i := slices.IndexFunc(s.runs.Active, func(r Run) bool { return r.Mode == mode && r.State == RunQueued }); i >= 0 {
		queued := s.runs.Active[i]
		if e.Run = queued.ID; e.TimeLimit <= queued.TimeLimit {
			return nil, queued.ID, nil
		}
	}
	return []Event{e}, e.Run, nil
}

// StartOutsideRun records a run that its caller makes at once, so that no server takes it up.
func (s *State) StartOutsideRun(mode Mode, limit Duration) ([]Event, Run, error) {
	e, err := s.newRun(mode, limit)
	if err != nil {
		return nil, Run{}, err
	}
	e.Outside = true
	return []Event{e, &runStarted{e.Run}}, Run{ID: e.Run, Mode: mode, TimeLimit: e.TimeLimit}, nil
}

// IdleRun asks for a scheduled run if repairs have made at least half of the plan, and nothing else is
// under way. Repairs have only a second, so such a plan can often be improved.
func (s *State) IdleRun() []Event {
	isRough := s.plan.Drift.Rough > 0 && 2*s.plan.Drift.Rough >= len(s.plan.Planned) && len(s.plan.Planned) > s.line.LockAhead
	isBusy := len(s.plan.Started)+len(s.runs.Active) > 0 || s.NeedsRepair()
	e, err := s.newRun(Scheduled, 0)
	if err != nil || !isRough || isBusy || !s.line.AutoRepair {
		return nil
	}
	e.Idle = true
	return []Event{e}
}

func (s *State) newRun(mode Mode, limit Duration) (*runRequested, error) {
	if mode == Repair {
		limit = cmp.Or(limit, RepairTime)
	}
	e := &runRequested{Run: RunID(strconv.Itoa(s.runs.Count + 1)), Mode: mode, TimeLimit: cmp.Or(limit, s.line.TimeLimit)}
	var f Faults
	fault.OneOf(&f, "mode", cmp.Or(mode, "none"), Repair, Full, Scheduled)
	fault.Between(&f, "time_limit", e.TimeLimit, Duration(time.Millisecond), MaxTimeLimit)
	return e, cmp.Or(f.Err(), s.InUse())
}

type runRequested struct {
	Run       RunID    `json:"run"`
	Mode      Mode     `json:"mode"`
	TimeLimit Duration `json:"time_limit"`
	Outside   bool     `json:"outside,omitzero"`
	Idle      bool     `json:"idle,omitzero"`
	Retries   int      `json:"retries,omitzero"`
}

func (e *runRequested) apply(s *State) {
	if s.run(e.Run) == nil {
		s.runs.Count++
		s.runs.Active = append(s.runs.Active, Run{ID: e.Run, Mode: e.Mode, State: RunQueued, Outside: e.Outside, Idle: e.Idle, Retries: e.Retries, Requested: s.at})
	}
	r := s.run(e.Run)
	r.TimeLimit = e.TimeLimit
	s.touched.run(*r)
	if e.Idle {
		s.plan.Drift.Rough = 0
	} else if e.Mode == Scheduled {
		s.runs.Scheduled = s.at
	}
}

func (s *State) run(id RunID) *Run {
	if i := slices.IndexFunc(s.runs.Active, func(r Run) bool { return r.ID == id }); i >= 0 {
		return &s.runs.Active[i]
	}
	return nil
}

func (s *State) active(id RunID) (*Run, error) {
	if r := s.run(id); r != nil {
		return r, nil
	}
	if n, err := strconv.Atoi(string(id)); err == nil && 1 <= n && n <= s.runs.Count {
		return nil, Errorf(Conflict, "run %s has ended", id)
	}
	return nil, Errorf(NotFound, "line %s has no run %.200s", s.id, id)
}

// StartRun takes a run from the queue.
func (s *State) StartRun(id RunID) ([]Event, Run, error) {
	r, err := s.active(id)
	if err != nil {
		return nil, Run{}, err
	}
	if r.State != RunQueued {
		return nil, Run{}, Errorf(Conflict, "run %s is running already", id)
	}
	return []Event{&runStarted{id}}, *r, nil
}

type runStarted struct {
	Run RunID `json:"run"`
}

func (e *runStarted) apply(s *State) {
	r := s.run(e.Run)
	r.State, r.Started = RunRunning, s.at
	s.touched.run(*r)
}

// EndRun records that a run is done, has failed for the given reason, or is cancelled.
// It can publish nothing afterwards.
func (s *State) EndRun(id RunID, state RunState, reason string) ([]Event, error) {
	if _, err := s.active(id); err != nil {
		return nil, err
	}
	return []Event{&runEnded{id, state, reason}}, nil
}

// maxRetries keeps a run that itself kills the server from doing so for ever.
const maxRetries = 3

// RetryRun records that a run was cut short, and queues it again.
func (s *State) RetryRun(id RunID, reason string) ([]Event, error) {
	r, err := s.active(id)
	if err != nil {
		return nil, err
	}
	events := []Event{&runEnded{id, RunFailed, reason}}
	if r.Retries >= maxRetries || r.Idle {
		return events, nil
	}
	again, _, err := s.RequestRun(r.Mode, r.TimeLimit)
	for _, e := range again {
		e.(*runRequested).Retries = r.Retries + 1
	}
	return append(events, again...), err
}

type runEnded struct {
	Run   RunID    `json:"run"`
	State RunState `json:"state"`
	Error string   `json:"error,omitzero"`
}

func (e *runEnded) apply(s *State) {
	r := *s.run(e.Run)
	r.State, r.Error, r.Ended, r.Version = e.State, e.Error, s.at, s.plan.Version
	s.runs.Active = slices.DeleteFunc(s.runs.Active, func(other Run) bool { return other.ID == r.ID })
	s.touched.run(r)
	if r.Mode != Repair && r.State == RunDone {
		s.plan.Drift = drift{Starts: s.plan.Starts}
	}
}
