package eventstore

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/cutplan/cutplan/domain"
)

// A write that changes very many pieces or units would hold up every line while their rows are written. So it
// commits with a mark in their place, and writes them a few at a time before it returns. Readers of those rows wait
// for that. If the process dies first, the mark tells the next one to rebuild them.

// behindKind is the kind of the row that marks such a write. Its rank is the write's position.
const behindKind domain.Kind = "behind"

func mayLag(kind domain.Kind) bool {
	return kind == domain.PieceProgress{}.Kind() || kind == domain.UnitProgress{}.Kind()
}

// projectAll writes the rows, and reports whether it left some for [Store.writeBehind].
func (b *batch) projectAll(id domain.LineID, rows []domain.Row) (lags bool) {
	line := b.lines[id]
	if lags = len(rows) > rowsAtOnce; lags {
		line.lagging.Add(1)
		b.exec(`INSERT INTO projections VALUES (?, ?, '', ?, '', '', '{}')`, string(id), string(behindKind), line.state.Position())
		if line.unwritten == nil {
			line.unwritten = make(map[rowKey]domain.Row, len(rows))
		}
	}
	for _, row := range rows {
		if lags && mayLag(row.Value.Kind()) {
			line.unwritten[keyOf(row)] = row
			continue
		}
		delete(line.unwritten, keyOf(row))
		b.project(id, row)
	}
	return lags
}

// writeBehind writes the rows that a write has left, if it was committed, and takes its mark away.
func (s *Store) writeBehind(id domain.LineID, position int64, committed bool) {
	line := s.line(id)
	defer s.rebuildIfBehind(id) // in case this fails
	defer line.lagging.Add(-1)
	var keys []rowKey
	line.RLock()
	for key := range line.unwritten {
		keys = append(keys, key)
	}
	line.RUnlock()
	// In the order of the table, each batch touches few pages.
	slices.SortFunc(keys, func(a, b rowKey) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.parent, b.parent), cmp.Compare(a.rank, b.rank))
	})
	for done := !committed; !done; {
		line.awaitReaders()
		err := s.transact(s.background, func(b *batch) error {
			if _, err := s.lock(b, id); err != nil {
				return err
			}
			if line.unwritten == nil {
				return errRowsLost
			}
			some := keys[:min(len(keys), rowsAtOnce)]
			for _, key := range some {
				if row, due := line.unwritten[key]; due {
					delete(line.unwritten, key)
					b.project(id, row)
				}
			}
			if keys = keys[len(some):]; len(keys) == 0 {
				done = true
				b.unmark(id, position)
			}
			return nil
		})
		if err != nil {
			return
		}
	}
}

var errRowsLost = errors.New("a failed write has dropped the rows that were yet to be written")

func (b *batch) unmark(id domain.LineID, position int64) {
	b.exec(`DELETE FROM projections WHERE line = ? AND kind = ? AND parent = '' AND rank = ?`, string(id), string(behindKind), position)
}

// rebuildIfBehind rebuilds a line's projections in the background, if a write has left them behind.
func (s *Store) rebuildIfBehind(id domain.LineID) {
	if s.writer == nil {
		return
	}
	s.inBackground("finishing a large write", func(ctx context.Context) error {
		marked, err := first(ctx, s.readers, []any{new(int)}, `SELECT 1 FROM projections WHERE line = ? AND kind = ?`, string(id), string(behindKind))
		if marked && err == nil && s.line(id).lagging.Load() == 0 {
			_, err = s.Rebuild(ctx, id)
		}
		return err
	})
}

// awaitRows returns once this process has written all of a line's rows of a kind.
func (s *Store) awaitRows(ctx context.Context, id domain.LineID, kind domain.Kind) {
	for mayLag(kind) && s.isLoaded(id) && s.line(id).lagging.Load() > 0 && ctx.Err() == nil {
		time.Sleep(5 * time.Millisecond)
	}
}
