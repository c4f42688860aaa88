package jobs

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

const (
	// A repair starts once its line has been quiet for a moment, so that a burst
	// of events makes one run, but a line that is never quiet is not left waiting.
	quietTime = 100 * time.Millisecond
	maxDelay  = time.Second
	// afterFailure keeps a repair that cannot succeed from filling the log.
	afterFailure = 30 * time.Second
	// overdueGrace is how long past its limit a run of another process may go before it counts as dead.
	overdueGrace = time.Minute

	// idleTime is how long a line must have had no event before it improves its plan by itself.
	idleTime = 15 * time.Second
	// clockSlip is how far in the future a time in the log may be before the clock is taken to have been wrong.
	clockSlip = time.Minute

	// minPause is the least time between two looks at the lines, which bounds their cost under a flood of writes.
	minPause = 5 * time.Millisecond
	// maxPause lets a jump of the clock, or a failed write, be noticed.
	maxPause = time.Second

	// Each run uses every core, so more runs at once would only make each worse. With more workers than this, there is room for one run each.
	// Repairs are counted apart, so that none waits for a full run.
	maxFullRuns = 2
	maxRepairs  = 4

	actorScheduler = "cutplan:scheduler"
	actorPlanner   = "cutplan:planner"
)

// dispatcher is the state of [Runner.Serve]. Only its goroutine touches it.
type dispatcher struct {
	*Runner
	began time.Time
	log   *eventstore.Follower
	lines map[domain.LineID]*watchedLine
	wake  time.Time // the next moment at which something comes due
	ended chan *execution
}

// watchedLine is what the dispatcher last read of a line.
type watchedLine struct {
	isStale  bool // it has had an event since
	readAt   time.Time
	runs     []domain.Run
	schedule *schedule // nil if it is off
	// scheduled is the log's time for the last scheduled run. The next one is counted
	// from since: the same time, unless that is in the future.
	scheduled, since time.Time
	mayImprove       bool
	neededSince      time.Time // zero unless it needs a repair, and may start one itself
	failedAt         time.Time // of the last repair, if it failed
}

// Serve makes runs until ctx ends, and returns when they have stopped.
// Runs that are cut short are queued again, for the next server.
func (r *Runner) Serve(ctx context.Context) {
	d := &dispatcher{Runner: r, began: time.Now(), log: r.store.Follower(0, eventstore.Interest{}), lines: map[domain.LineID]*watchedLine{}, ended: make(chan *execution)}
	defer func() {
		for len(d.active) > 0 { // only this goroutine changes it
			d.retire(<-d.ended)
		}
	}()
	for {
		d.wake = time.Now().Add(maxPause)
		err := d.survey(ctx)
		changed := d.log.News()
		if err != nil && ctx.Err() == nil {
			r.config.Logger.Error("runs are held up", "error", err)
			changed = nil // wait out the whole pause
		}
		time.Sleep(minPause)
		select {
		case <-ctx.Done():
			return
		case e := <-d.ended:
			d.retireEnded(e)
		case <-changed:
		case <-time.After(time.Until(d.wake)):
		}
	}
}

func (d *dispatcher) survey(ctx context.Context) error {
	changed, err := d.log.Lines(ctx)
	for _, id := range changed {
		d.lines[id] = cmp.Or(d.lines[id], &watchedLine{})
		d.lines[id].isStale = true
	}
	for _, id := range slices.Sorted(maps.Keys(d.lines)) {
		// One line's trouble must not hold up the others.
		if line := d.lines[id]; line.isStale {
			err = cmp.Or(d.read(ctx, id, line), err)
		}
		err = cmp.Or(d.tend(ctx, id, d.lines[id]), err)
	}
	return cmp.Or(d.startQueued(ctx), err)
}

func (d *dispatcher) read(ctx context.Context, id domain.LineID, line *watchedLine) error {
	return d.store.Read(ctx, id, func(s *domain.State) error {
		line.isStale, line.readAt, line.runs = false, time.Now(), s.Runs()
		if !s.NeedsRepair() || !s.Line().AutoRepair || s.Archived() {
			line.neededSince = time.Time{}
		} else if line.neededSince.IsZero() {
			line.neededSince = line.readAt
		}
		line.schedule = nil
		switch schedule, err := parseSchedule(s.Line().Schedule); {
		case s.Line().Schedule == noSchedule, s.Archived():
		case err == nil:
			line.schedule = &schedule
		default:
			d.config.Logger.Warn("the schedule cannot be read", "line", id, "error", err)
		}
		if !s.LastScheduled().Equal(line.scheduled) {
			line.scheduled, line.since = s.LastScheduled(), s.LastScheduled()
		}
		line.mayImprove = line.schedule != nil && s.IdleRun() != nil
		d.stopCancelled(id, line.runs)
		return nil
	})
}

// tend queues the runs that a line needs.
func (d *dispatcher) tend(ctx context.Context, id domain.LineID, line *watchedLine) error {
	has := func(mode domain.Mode, states ...domain.RunState) bool {
		return slices.ContainsFunc(line.runs, func(r domain.Run) bool { return r.Mode == mode && slices.Contains(states, r.State) })
	}
	for _, run := range line.runs {
		if d.isDead(id, run) {
			return d.write(ctx, id, "run "+string(run.ID)+" was cut short", func(s *domain.State) ([]domain.Event, error) {
				return s.RetryRun(run.ID, "its process ended before it did")
			})
		}
	}
	if !has(domain.Scheduled, domain.RunQueued) && d.isDue(id, line) {
		return d.request(ctx, id, domain.Scheduled, "the schedule")
	}
	if i := slices.IndexFunc(line.runs, func(r domain.Run) bool { return r.Idle }); i >= 0 && has(domain.Full, domain.RunQueued) {
		return d.write(ctx, id, "a full run was asked for", func(s *domain.State) ([]domain.Event, error) {
			return s.EndRun(line.runs[i].ID, domain.RunCancelled, "")
		})
	}
	if line.mayImprove && d.reached(line.readAt.Add(d.idleTime)) {
		return d.write(ctx, id, "the line was idle", func(s *domain.State) ([]domain.Event, error) { return s.IdleRun(), nil })
	}
	if line.neededSince.IsZero() || has(domain.Repair, domain.RunQueued, domain.RunRunning) {
		return nil
	}
	if d.reached(line.failedAt.Add(afterFailure)) && (d.reached(line.readAt.Add(quietTime)) || d.reached(line.neededSince.Add(maxDelay))) {
		line.neededSince = time.Time{}
		line.isStale = true // read again, even if the request fails
		return d.request(ctx, id, domain.Repair, "auto_repair")
	}
	return nil
}

// isDue reports whether the line's schedule calls for a run.
func (d *dispatcher) isDue(id domain.LineID, line *watchedLine) bool {
	if line.schedule == nil {
		return false
	}
	if time.Until(line.since) > clockSlip {
		d.config.Logger.Warn("the last scheduled run is in the future; the clock was wrong, so the schedule goes on from now", "line", id, "at", line.since)
		line.since = time.Now().Round(0)
	}
	return d.reached(line.schedule.after(line.since))
}

// reached reports whether a moment has come, and otherwise makes sure to wake for it.
func (d *dispatcher) reached(moment time.Time) bool {
	if !moment.After(time.Now()) {
		return true
	}
	if moment.Before(d.wake) {
		d.wake = moment
	}
	return false
}

// isDead reports whether a run is recorded as running, though nothing runs it.
func (d *dispatcher) isDead(id domain.LineID, run domain.Run) bool {
	if run.State != domain.RunRunning || d.execution(id, run.ID) != nil {
		return false
	}
	wasAnEarlierServers := !run.Outside && run.Started.Before(d.began)
	return wasAnEarlierServers || time.Until(run.Started) > clockSlip || d.reached(run.Started.Add(2*time.Duration(run.TimeLimit)+overdueGrace))
}

func (d *dispatcher) request(ctx context.Context, id domain.LineID, mode domain.Mode, cause string) error {
	return d.write(ctx, id, cause, func(s *domain.State) ([]domain.Event, error) {
		if mode == domain.Repair && !s.NeedsRepair() {
			return nil, nil
		}
		events, _, err := s.RequestRun(mode, 0)
		return events, err
	})
}

// write makes a write for the dispatcher. A conflict counts as success, since it means that another process has done the same.
func (d *dispatcher) write(ctx context.Context, id domain.LineID, cause string, decide func(*domain.State) ([]domain.Event, error)) error {
	_, err := d.store.Write(ctx, eventstore.Command{Line: id, Actor: actorScheduler, Cause: cause, Decide: decide})
	if domain.CodeOf(err) == domain.Conflict {
		return nil
	}
	return err
}
