package eventstore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cutplan/cutplan/domain"
)

// A write that changes very many pieces or units would hold up every line while their rows are written. So it
// commits with a mark in their place, and writes them a few at a time before it returns. Readers of those rows wait
// for that. If that fails, or the process dies first, the mark tells the next reader to rebuild them.

// behindKind is the kind of the row that marks such a write. Its rank is the write's position.
const behindKind domain.Kind = "behind"

func mayLag(kind domain.Kind) bool {
	return kind == domain.PieceProgress{}.Kind() || kind == domain.UnitProgress{}.Kind()
}

// backlog is the rows that one such write has yet to store.
type backlog struct {
	position int64 // of the write's last event
	rows     []domain.Row
	// outdated holds the keys of the rows that later writes have changed, and store themselves. The line's lock guards it.
	outdated map[rowKey]bool
}

// outdate keeps the backlogs from storing older values over some rows. The line must be locked.
func (l *cachedLine) outdate(rows []domain.Row) {
	for _, due := range l.backlogs {
		for _, row := range rows {
			due.outdated[keyOf(row)] = true
		}
	}
}

// projectAll writes the rows. If they are too many, it returns those that it leaves for [Store.writeBehind].
func (b *batch) projectAll(id domain.LineID, rows []domain.Row) (due *backlog) {
	line := b.lines[id]
	line.outdate(rows)
	if len(rows) > rowsAtOnce {
		due = &backlog{line.state.Position(), rows, map[rowKey]bool{}}
		line.backlogs = append(line.backlogs, due)
		line.lagging.Add(1)
		b.exec(`INSERT INTO projections VALUES (?, ?, '', ?, '', '', '{}')`, string(id), string(behindKind), due.position)
	}
	for _, row := range rows {
		if due == nil || !mayLag(row.Value.Kind()) {
			b.project(id, row)
		}
	}
	return due
}

// writeBehind stores a write's backlog, if the write was committed, and takes its mark away.
func (s *Store) writeBehind(id domain.LineID, due *backlog, committed bool) {
	line := s.line(id)
	defer line.drop(due)
	rows := slices.DeleteFunc(slices.Clone(due.rows), func(row domain.Row) bool { return !mayLag(row.Value.Kind()) })
	// In the order of the table, each batch touches few pages.
	slices.SortFunc(rows, func(a, b domain.Row) int {
		return cmp.Or(cmp.Compare(a.Value.Kind(), b.Value.Kind()), cmp.Compare(a.Parent, b.Parent), cmp.Compare(a.Rank, b.Rank))
	})
	for done := !committed; !done; {
		line.awaitReaders()
		err := s.transact(s.background, func(b *batch) error {
			if _, err := s.lock(b, id); err != nil {
				return err
			}
			if !slices.Contains(line.backlogs, due) {
				return errRowsLost
			}
			some := rows[:min(len(rows), rowsAtOnce)]
			for _, row := range some {
				if !due.outdated[keyOf(row)] {
					b.project(id, row)
				}
			}
			if rows = rows[len(some):]; len(rows) == 0 {
				done = true
				b.unmark(id, due.position)
			}
			return nil
		})
		if err != nil {
			return
		}
	}
}

func (l *cachedLine) drop(due *backlog) {
	l.Lock()
	defer l.Unlock()
	l.backlogs = slices.DeleteFunc(l.backlogs, func(other *backlog) bool { return other == due })
	l.lagging.Add(-1)
}

var errRowsLost = errors.New("a failed write has dropped the rows that were yet to be written")

func (b *batch) unmark(id domain.LineID, position int64) {
	b.exec(`DELETE FROM projections WHERE line = ? AND kind = ? AND parent = '' AND rank = ?`, string(id), string(behindKind), position)
}

// rebuildIfBehind rebuilds a line's projections in the background, if a write has left them behind.
func (s *Store) rebuildIfBehind(id domain.LineID) {
	if s.writer != nil {
		s.inBackground("finishing a large write", func(ctx context.Context) error { return s.awaitRows(ctx, id, domain.PieceProgress{}.Kind()) })
	}
}

// awaitRows returns once all of a line's rows of a kind are stored. It stores them itself if the process that began is not this one.
func (s *Store) awaitRows(ctx context.Context, id domain.LineID, kind domain.Kind) error {
	for began := time.Now(); mayLag(kind); time.Sleep(5 * time.Millisecond) {
		marked, err := first(ctx, s.readers, []any{new(int)}, `SELECT 1 FROM projections WHERE line = ? AND kind = ?`, string(id), string(behindKind))
		if err = cmp.Or(err, ctx.Err()); err != nil || !marked {
			return s.explain(err)
		}
		if s.writer == nil && time.Since(began) > busyTimeout {
			return fmt.Errorf("%w: a large write to line %s is not finished; a server, or any command that writes, will finish it", ErrUnavailable, id)
		}
		if line := s.line(id); s.writer != nil && line.lagging.Load() == 0 && line.rebuilding.TryLock() {
			_, err = s.Rebuild(s.background, id) // others may be waiting for it too
			if line.rebuilding.Unlock(); err != nil {
				return err
			}
		}
	}
	return nil
}
