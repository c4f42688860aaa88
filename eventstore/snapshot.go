package eventstore

import (
	"context"
	"database/sql"
	"math"

	"github.com/cutplan/cutplan/domain"
)

const (
	// minSnapshotGap is a number of events that replays in a few milliseconds.
	minSnapshotGap = 2000
	// snapshotBytesPerEvent spaces large snapshots further apart, so that all
	// of them together stay smaller than the log, and none need be deleted.
	snapshotBytesPerEvent = 250
)

func snapshotAfter(state *domain.State, size int) int64 {
	return state.Revision() + max(minSnapshotGap, int64(size/snapshotBytesPerEvent))
}

// restore returns the latest snapshot up to a position and before a moment, and
// its size. If there is none that can be read, the state is that before any event.
func restore(ctx context.Context, q querier, line domain.LineID, upTo int64, m Moment) (state *domain.State, size int, err error) {
	version := int64(math.MaxInt64)
	if m.Version > 0 {
		version = int64(m.Version)
	}
	state = domain.NewState(line)
	err = each(ctx, q, func(rows *sql.Rows) (bool, error) {
		var data sql.RawBytes
		if err := rows.Scan(&data); err != nil {
			return false, err
		}
		if restored, err := domain.Restore(line, data); err == nil {
			state, size = restored, len(data)
		}
		return false, nil
	}, `SELECT s.data FROM snapshots s JOIN events e USING (position)
		WHERE s.line = ? AND s.position <= ? AND s.version < ? ORDER BY s.position DESC`, string(line), upTo, version)
	return state, size, err
}

// snapshotIfDue makes the snapshot from a replay of its own, so that the line is not held up.
// The line must be locked.
func (s *Store) snapshotIfDue(id domain.LineID, line *cachedLine) {
	if s.writer == nil || line.state == nil || line.state.Revision() < line.nextSnapshot.Load() {
		return
	}
	line.nextSnapshot.Store(math.MaxInt64)
	retry := snapshotAfter(line.state, 0)
	s.inBackground("a snapshot", func(ctx context.Context) error {
		next := retry
		defer func() { line.nextSnapshot.Store(next) }()
		state, err := s.At(ctx, id, Moment{})
		if err != nil {
			return err
		}
		data, err := state.Snapshot()
		if err != nil {
			return err
		}
		next = snapshotAfter(state, len(data))
		return s.transact(ctx, func(b *batch) error {
			b.exec(`INSERT OR REPLACE INTO snapshots VALUES (?, ?, ?, ?)`, string(id), state.Position(), int64(state.Version()), data)
			return nil
		})
	})
}
