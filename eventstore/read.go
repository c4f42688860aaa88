package eventstore

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"github.com/cutplan/cutplan/domain"
)

// cachedLine is a line's state, as far as this process has read the log.
type cachedLine struct {
	sync.RWMutex
	state  *domain.State // nil until it is loaded
	loaded atomic.Bool   // a hint, readable while the line is locked

	// gate is held shared by each write to the line. A prepared write that keeps being overtaken holds it alone.
	gate sync.RWMutex
	// backlogs holds the rows that large writes have yet to store, and lagging counts those writes.
	backlogs   []*backlog
	lagging    atomic.Int32
	rebuilding sync.Mutex // held while the rows that another process left behind are stored

	nextSnapshot atomic.Int64 // the revision at which one is due
}

func (s *Store) line(id domain.LineID) *cachedLine {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lines[id] == nil {
		s.lines[id] = &cachedLine{}
	}
	return s.lines[id]
}

func (s *Store) isLoaded(id domain.LineID) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.lines[id] != nil && s.lines[id].loaded.Load()
}

// awaitReaders lets long reads of the line end, so that a write waits for them here, and not in the batch that all lines share.
func (l *cachedLine) awaitReaders() {
	l.Lock()
	defer l.Unlock()
}

// catchUp applies the events that the state lacks. The line must be locked.
func (l *cachedLine) catchUp(ctx context.Context, q querier, id domain.LineID) (err error) {
	state, size := l.state, 0
	if state == nil {
		if state, size, err = restore(ctx, q, id, math.MaxInt64, Moment{}); err != nil {
			return err
		}
		l.nextSnapshot.Store(snapshotAfter(state, size))
	}
	l.state = nil // in case an event is only half applied
	if len(l.backlogs) > 0 {
		state.Track()
		defer func() { l.outdate(state.Changes()) }() // another process has stored these
	}
	if err = applyNew(ctx, q, id, state); err == nil {
		l.state = state
		l.loaded.Store(true)
	}
	return err
}

// Read calls read with the line's latest state, which it must not change or keep.
// Writes to the line wait meanwhile, so it should only copy out what it needs.
func (s *Store) Read(ctx context.Context, id domain.LineID, read func(*domain.State) error) error {
	last, err := s.lastOf(ctx, id)
	if err != nil {
		return err
	}
	line := s.line(id)
	line.RLock()
	if line.state != nil && line.state.Position() >= last {
		defer line.RUnlock()
		return read(line.state)
	}
	line.RUnlock()

	line.Lock()
	defer line.Unlock()
	if !line.loaded.Load() {
		s.rebuildIfBehind(id)
	}
	// Others are waiting for the same state, so one caller's leaving must not undo the work.
	if err := line.catchUp(s.background, s.readers, id); err != nil {
		return s.explain(err)
	}
	s.snapshotIfDue(id, line)
	return read(line.state)
}

// lastOf returns the position of a line's last event.
func (s *Store) lastOf(ctx context.Context, id domain.LineID) (last int64, err error) {
	found, err := first(ctx, s.readers, []any{&last}, `SELECT position FROM events WHERE line = ? ORDER BY position DESC LIMIT 1`, string(id))
	if err == nil && !found {
		return 0, noLine(id)
	}
	return last, s.explain(err)
}

func noLine(id domain.LineID) error {
	return domain.Errorf(domain.NotFound, "there is no line %.200s", id)
}
