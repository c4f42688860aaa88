package eventstore

import (
	"context"
	"database/sql"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// maxPageBytes ends a page of events early, since one plan can be megabytes.
const maxPageBytes = 4 << 20

// Interest says which events a [Follower] wants. The zero value is all of them, whole.
type Interest struct {
	Line  domain.LineID
	Types []string
	// Brief leaves out the events' data.
	Brief bool
}

// Follower tells what has happened since it was last asked. It reads the log for itself, so a slow one holds up no one.
// It is not safe for concurrent use.
type Follower struct {
	store    *Store
	interest Interest
	after    int64
	name     string // under which its position is stored, if it is
}

// Follower returns a follower that begins after a position.
func (s *Store) Follower(after int64, interest Interest) *Follower {
	return &Follower{store: s, interest: interest, after: after}
}

// Resume returns a follower that goes on from the position last saved under a name. With a new name, it begins now.
func (s *Store) Resume(ctx context.Context, name string, interest Interest) (*Follower, error) {
	f := &Follower{store: s, interest: interest, name: name}
	return f, s.transact(ctx, func(b *batch) error {
		b.exec(`INSERT OR IGNORE INTO followers SELECT ?, coalesce(max(position), 0) FROM events`, name)
		_, err := first(context.Background(), b, []any{&f.after}, `SELECT position FROM followers WHERE name = ?`, name)
		b.fail(err)
		return nil
	})
}

// Save records that the events up to a position have been dealt with, for [Store.Resume].
func (f *Follower) Save(ctx context.Context, position int64) error {
	return f.store.transact(ctx, func(b *batch) error {
		b.exec(`UPDATE followers SET position = ? WHERE name = ?`, position, f.name)
		return nil
	})
}

// News returns a channel that is closed once the log has events that the follower has not looked at.
func (f *Follower) News() <-chan struct{} { return f.store.feed.past(f.after) }

// Events returns up to limit of the next events that the follower wants. It returns none only if there are no more.
func (f *Follower) Events(ctx context.Context, limit int) ([]Entry, error) {
	head, err := f.store.Head(ctx)
	if err != nil {
		return nil, err
	}
	query := `SELECT position, line, revision, type, schema, at, actor, cause, iif(?4, '{}', data), hash FROM events
		WHERE position > ?1 AND position <= ?2 AND (?3 = '' OR instr(?3, ' ' || type || ' '))`
	args := []any{f.after, head, spaced(f.interest.Types), f.interest.Brief}
	if f.interest.Line != "" {
		query, args = query+` AND line = ?5`, append(args, string(f.interest.Line))
	}
	entries, size := []Entry{}, 0
	err = each(ctx, f.store.readers, func(rows *sql.Rows) (bool, error) {
		e, err := scanEntry(rows)
		if entries, size = append(entries, e), size+len(e.Data); len(entries) >= limit || size >= maxPageBytes {
			head = e.Position
		}
		return e.Position < head, err
	}, query+` ORDER BY position`, args...)
	if err != nil {
		return nil, f.store.explain(err)
	}
	f.after = max(f.after, head)
	return entries, nil
}

// Lines returns the lines that have had an event since the last call, sorted. It is for a follower that reads states and not events.
func (f *Follower) Lines(ctx context.Context) ([]domain.LineID, error) {
	lines, err := f.store.Lines(ctx)
	if err != nil {
		return nil, err
	}
	maps.DeleteFunc(lines, func(_ domain.LineID, last int64) bool { return last <= f.after })
	for _, last := range lines {
		f.after = max(f.after, last)
	}
	return slices.Sorted(maps.Keys(lines)), nil
}
