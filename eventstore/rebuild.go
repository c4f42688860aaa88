package eventstore

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"time"

	"github.com/cutplan/cutplan/domain"
)

const (
	// compareEvery is the number of events whose rows are looked up together;
	// a row that several of them change is looked up once.
	compareEvery = 4096
	// rowsAtOnce bounds the rows that one transaction writes, so that other writes get their turn.
	rowsAtOnce = 2000
)

type rowKey struct {
	kind   domain.Kind
	parent string
	rank   int64
}

func keyOf(row domain.Row) rowKey { return rowKey{row.Value.Kind(), row.Parent, row.Rank} }

// comparison is a line replayed from its first event, beside what is stored of it.
type comparison struct {
	line  domain.LineID
	state *domain.State
	// wrong holds the rows that differ, as they should be; nil stands for one that should not exist.
	wrong map[rowKey]*domain.Row
	// snapshots holds the positions of the snapshots that differ. Each is true if it can be read, and so could mislead a reader.
	snapshots map[int64]bool

	// behind holds the marks of large writes whose rows are not all stored.
	behind []int64

	seen map[rowKey]struct{}
}

// compare replays a line, and calls inspect, if it is set, after each event.
func compare(ctx context.Context, v *view, line domain.LineID, inspect func(domain.Record, *domain.State) error) (*comparison, error) {
	c := &comparison{line, domain.NewState(line), map[rowKey]*domain.Row{}, map[int64]bool{}, nil, map[rowKey]struct{}{}}
	err := each(ctx, v, func(rows *sql.Rows) (bool, error) {
		var position int64
		err := rows.Scan(&position)
		c.snapshots[position] = true
		return true, err
	}, `SELECT position FROM snapshots WHERE line = ?`, string(line))
	if err != nil {
		return nil, err
	}

	c.state.Track()
	err = records(ctx, v, line, 0, detail(inspect != nil), func(r domain.Record) (bool, error) {
		c.state.Apply(r)
		if inspect != nil {
			if err := inspect(r, c.state); err != nil {
				return false, &Fault{r.Position, err.Error()}
			}
		}
		if c.snapshots[r.Position] {
			if err := c.compareSnapshot(ctx, v); err != nil {
				return false, err
			}
		}
		if c.state.Revision()%compareEvery == 0 {
			defer c.state.Track()
			return true, c.compareRows(ctx, v)
		}
		return true, nil
	})
	if err == nil {
		err = c.compareRows(ctx, v)
	}
	if err != nil {
		return nil, err
	}
	return c, each(ctx, v, func(rows *sql.Rows) (bool, error) {
		var key rowKey
		err := rows.Scan((*string)(&key.kind), &key.parent, &key.rank)
		if _, due := c.seen[key]; key.kind == behindKind {
			c.behind = append(c.behind, key.rank)
		} else if !due {
			c.wrong[key] = nil
		}
		return true, err
	}, `SELECT kind, parent, rank FROM projections WHERE line = ?`, string(line))
}

// compareRows notes the changed rows that differ from the stored ones. A row that a later
// event changes is compared again, and only the last comparison counts.
func (c *comparison) compareRows(ctx context.Context, v *view) error {
	for _, row := range c.state.Changes() {
		key := keyOf(row)
		want, err := json.Marshal(row.Value)
		if err != nil {
			return err
		}
		var same bool
		_, err = first(ctx, v, []any{&same},
			`SELECT (id, state, data) = (?, ?, ?) FROM projections WHERE line = ? AND kind = ? AND parent = ? AND rank = ?`,
			row.ID, row.State, string(want), string(c.line), string(key.kind), key.parent, key.rank)
		if err != nil {
			return err
		}
		c.seen[key], c.wrong[key] = struct{}{}, &row
		if same {
			delete(c.wrong, key)
		}
	}
	return nil
}

func (c *comparison) compareSnapshot(ctx context.Context, v *view) error {
	var stored []byte
	var version domain.Version
	position := c.state.Position()
	if _, err := first(ctx, v, []any{&stored, &version}, `SELECT data, version FROM snapshots WHERE line = ? AND position = ?`, string(c.line), position); err != nil {
		return err
	}
	want, err := c.state.Snapshot()
	if bytes.Equal(stored, want) && version == c.state.Version() {
		delete(c.snapshots, position)
	} else if _, unreadable := domain.Restore(c.line, stored); unreadable != nil {
		c.snapshots[position] = false
	}
	return err
}

// Rebuild makes a line's projections, snapshots and cached state agree with a
// fresh replay of the log, and returns the number of rows that did not. It
// replays on a reader and writes only what differs, so it holds up no one.
func (s *Store) Rebuild(ctx context.Context, line domain.LineID) (corrected int, err error) {
	var c *comparison
	err = s.readers.view(ctx, func(v *view) (err error) {
		c, err = compare(ctx, v, line, nil)
		return err
	})
	if err != nil {
		return 0, s.explain(err)
	}
	corrected = len(c.wrong)
	for done := false; !done && err == nil; {
		err = s.transact(ctx, func(b *batch) error {
			if _, err := s.lock(b, line); err != nil {
				return err
			}
			if err := c.correct(b); err != nil || len(c.wrong) > 0 {
				return err
			}
			for position := range c.snapshots {
				b.exec(`DELETE FROM snapshots WHERE line = ? AND position = ?`, string(line), position)
			}
			for _, position := range c.behind {
				b.unmark(line, position)
			}
			b.exec(`DELETE FROM idempotency WHERE at < ?`, stamp(time.Now().Add(-keyLifetime)))
			b.lines[line].state, done = c.state, true
			return nil
		})
	}
	return corrected, err
}

// correct writes some of the rows that differ, as they are after the latest events.
func (c *comparison) correct(b *batch) error {
	c.state.Track()
	if err := applyNew(context.Background(), b, c.line, c.state); err != nil {
		return err
	}
	for _, row := range c.state.Changes() {
		if _, wrong := c.wrong[keyOf(row)]; wrong {
			c.wrong[keyOf(row)] = &row
		}
	}
	budget := rowsAtOnce
	for key, row := range c.wrong {
		if budget--; budget < 0 {
			break
		}
		b.exec(`DELETE FROM projections WHERE line = ? AND kind = ? AND parent = ? AND rank = ?`, string(c.line), string(key.kind), key.parent, key.rank)
		if row != nil {
			b.project(c.line, *row)
		}
		delete(c.wrong, key)
	}
	return nil
}
