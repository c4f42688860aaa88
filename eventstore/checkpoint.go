package eventstore

import "time"

// A checkpoint copies the WAL into the database's file. SQLite makes it inside the commit that fills the WAL, where it
// holds up every write: after a large plan, for as long again as the commit. So a second connection makes checkpoints
// beside the writer, and SQLite's own is left for when writes never pause, with little still to copy.
const (
	checkpointPause = 200 * time.Millisecond
	maxWALPages     = 12_000 // about 50 MB
)

func (w *writer) askForCheckpoint() {
	select {
	case w.written <- struct{}{}:
	default:
	}
}

func (s *Store) makeCheckpoints() {
	for {
		select {
		case <-s.background.Done():
			return
		case <-s.writer.written:
		}
		select {
		case <-s.background.Done():
			return
		case <-time.After(checkpointPause):
		}
		// A passive checkpoint waits for no reader or writer. If it fails, the data stays in the WAL, and the next write meets the same fault.
		_, _ = s.writer.db.Exec(`PRAGMA wal_checkpoint(PASSIVE)`)
	}
}
