package eventstore

import (
	"context"
	"math"
	"time"

	"github.com/cutplan/cutplan/domain"
)

// Moment is a point in a line's history. The zero value is now.
type Moment struct {
	// Version, if set, means just after that version of the plan was published.
	Version domain.Version
	// Time, if set, means after the last event up to then.
	Time time.Time
	// Before, if set, means just before the event at that position.
	Before int64
	// LogOnly replays from the first event, and trusts no snapshot.
	LogOnly bool
}

// At returns a line's state at a moment. The state is the caller's own.
func (s *Store) At(ctx context.Context, line domain.LineID, m Moment) (*domain.State, error) {
	if _, err := s.lastOf(ctx, line); err != nil {
		return nil, err
	}
	state, upTo, err := domain.NewState(line), int64(math.MaxInt64), error(nil)
	if m.Before > 0 {
		upTo = m.Before - 1
	} else if !m.Time.IsZero() { // from the end, since a clock that was once ahead has left later times before it
		upTo = 0
		_, err = first(ctx, s.readers, []any{&upTo}, `SELECT position FROM events WHERE line = ? AND at <= ? ORDER BY position DESC LIMIT 1`, string(line), stamp(m.Time))
	}
	if !m.LogOnly && err == nil {
		state, _, err = restore(ctx, s.readers, line, upTo, m)
	}
	if err == nil {
		err = records(ctx, s.readers, line, state.Position(), forFold, func(r domain.Record) (bool, error) {
			if r.Position > upTo {
				return false, nil
			}
			state.Apply(r)
			return m.Version == 0 || state.Version() < m.Version, nil
		})
	}
	if err == nil && m.Version > state.Version() {
		err = domain.Errorf(domain.NotFound, "line %s has no version %d; its latest is %d", line, m.Version, state.Version())
	}
	if err == nil && m.Version > 0 && m.Version < state.Version() {
		err = domain.Errorf(domain.NotFound, "version %d of line %s was lost when the database was restored", m.Version, line)
	}
	return state, s.explain(err)
}

// Follow replays a line, and calls visit with each event from a position on, and the state after it.
func (s *Store) Follow(ctx context.Context, line domain.LineID, from int64, visit func(domain.Record, *domain.State)) error {
	if _, err := s.lastOf(ctx, line); err != nil {
		return err
	}
	state, _, err := restore(ctx, s.readers, line, from-1, Moment{})
	if err != nil {
		return s.explain(err)
	}
	return s.explain(records(ctx, s.readers, line, state.Position(), forPeople, func(r domain.Record) (bool, error) {
		if state.Apply(r); r.Position >= from {
			visit(r, state)
		}
		return true, nil
	}))
}
