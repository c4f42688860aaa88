package jobs

import (
	"context"
	"slices"
	"time"

	"github.com/cutplan/cutplan/domain"
)

// startQueued starts the runs for which there is room, the longest waiting first.
func (d *dispatcher) startQueued(ctx context.Context) error {
	var queue []*execution
	for id, line := range d.lines {
		for _, run := range line.runs {
			if run.State == domain.RunQueued {
				queue = append(queue, &execution{Runner: d.Runner, line: id, run: run, actor: actorPlanner})
			}
		}
	}
	slices.SortFunc(queue, func(a, b *execution) int { return a.run.Requested.Compare(b.run.Requested) })
	workers := d.Workers()
	for _, e := range queue {
		if d.hasRoom(e, workers) {
			if err := d.start(ctx, e); err != nil {
				return err
			}
		}
	}
	return nil
}

// hasRoom lets a line have one repair beside one longer run.
func (d *dispatcher) hasRoom(e *execution, workers int) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	isRepair, room := e.run.Mode == domain.Repair, max(maxFullRuns, workers)
	if isRepair {
		room = max(maxRepairs, workers)
	}
	for _, other := range d.active {
		if (other.run.Mode == domain.Repair) == isRepair {
			if room--; room <= 0 || other.line == e.line {
				return false
			}
		}
	}
	return true
}

func (d *dispatcher) start(ctx context.Context, e *execution) error {
	taken := false
	err := d.write(ctx, e.line, "run "+string(e.run.ID), func(s *domain.State) (events []domain.Event, err error) {
		events, e.run, err = s.StartRun(e.run.ID)
		taken = err == nil
		return events, err
	})
	if err != nil || !taken {
		return err
	}
	e.started = time.Now()
	ctx, e.cancel = context.WithCancel(ctx)
	d.mu.Lock()
	d.active[runKey{e.line, e.run.ID}] = e
	d.mu.Unlock()
	go func() {
		defer e.cancel()
		e.err = e.perform(ctx)
		d.ended <- e
	}()
	return nil
}

// retireEnded forgets an execution that has ended, and any others that have ended by now.
func (d *dispatcher) retireEnded(e *execution) {
	for {
		d.retire(e)
		select {
		case e = <-d.ended:
		default:
			return
		}
	}
}

func (d *dispatcher) retire(e *execution) {
	d.mu.Lock()
	defer d.mu.Unlock()
	delete(d.active, runKey{e.line, e.run.ID})
	if e.run.Mode == domain.Repair && e.err != nil && !e.stopped {
		d.lines[e.line].failedAt = time.Now()
	}
}

func (r *Runner) execution(line domain.LineID, id domain.RunID) *execution {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.active[runKey{line, id}]
}

// stopCancelled stops the line's executions whose runs the log says have ended.
func (d *dispatcher) stopCancelled(line domain.LineID, runs []domain.Run) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for key, e := range d.active {
		if key.line == line && !slices.ContainsFunc(runs, func(r domain.Run) bool { return r.ID == key.run }) {
			e.cancel()
		}
	}
}
