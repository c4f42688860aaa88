package eventstore

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"

	"github.com/cutplan/cutplan/domain"
)

// Reading, decoding and folding take about equal shares of a replay, so they run side by side. Reading stays at most
// chunksAhead chunks of chunkBytes ahead of the fold.
const chunkBytes, chunksAhead = 64 << 10, 8

// chunk is some entries that follow one another.
type chunk struct {
	entries []Entry
	bytes   int

	decoded chan struct{}
	records []domain.Record // up to the first that cannot be read
	err     error
}

func newChunk(room int) *chunk {
	return &chunk{entries: make([]Entry, 0, room), decoded: make(chan struct{})}
}

func (c *chunk) decode() {
	defer close(c.decoded)
	c.records = make([]domain.Record, 0, len(c.entries))
	for _, e := range c.entries {
		var r domain.Record
		if r, c.err = e.record(); c.err != nil {
			return
		}
		c.records = append(c.records, r)
	}
}

// visit turns a panic of the fold, which only a damaged log causes, into a [Fault].
func (c *chunk) visit(visit func(domain.Record) (bool, error)) (more bool, err error) {
	<-c.decoded
	var r domain.Record
	defer func() {
		if cause := recover(); cause != nil {
			more, err = false, &Fault{r.Position, fmt.Sprintf("%s does not follow from the events before it: %v", r.Type, cause)}
		}
	}()
	for _, r = range c.records {
		if more, err := visit(r); err != nil || !more {
			return false, err
		}
	}
	return c.err == nil, c.err
}

// fold visits chunks in their order, on a goroutine of its own.
type fold struct {
	ahead chan *chunk
	ended chan struct{}
	err   error
}

func startFold(visit func(domain.Record) (bool, error)) *fold {
	f := &fold{ahead: make(chan *chunk, chunksAhead), ended: make(chan struct{})}
	go func() {
		defer close(f.ended)
		for c := range f.ahead {
			var more bool
			if more, f.err = c.visit(visit); !more {
				return
			}
		}
	}()
	return f
}

// add reports whether the fold wants more.
func (f *fold) add(c *chunk) bool {
	go c.decode()
	select {
	case f.ahead <- c:
		return true
	case <-f.ended:
		return false
	}
}

func (f *fold) wait() error {
	close(f.ahead)
	<-f.ended
	return f.err
}

// detail says whether records come with their actors and causes. The fold needs neither, and they are a fifth of the reading.
type detail bool

const forFold, forPeople detail = false, true

// records calls visit with each of a line's events after a position, until it returns false.
// The calls come one at a time, but may come from another goroutine.
func records(ctx context.Context, q querier, line domain.LineID, after int64, d detail, visit func(domain.Record) (bool, error)) error {
	var f *fold // nil until a chunk is full: most reads find a few events, or none
	last := newChunk(0)
	e := Entry{Line: line}
	names, columns := `position, type, schema, at, data`, []any{&e.Position, &e.Type, &e.Schema, &e.At, (*[]byte)(&e.Data)}
	if d == forPeople {
		names, columns = names+`, actor, cause`, append(columns, &e.Actor, &e.Cause)
	}
	err := each(ctx, q, func(rows *sql.Rows) (bool, error) {
		if err := rows.Scan(columns...); err != nil {
			return false, err
		}
		if last.entries, last.bytes = append(last.entries, e), last.bytes+len(e.Data); last.bytes < chunkBytes {
			return true, nil
		}
		if f == nil {
			f = startFold(visit)
		}
		full := last
		last = newChunk(len(full.entries))
		return f.add(full), nil
	}, `SELECT `+names+` FROM events WHERE line = ? AND position > ? ORDER BY position`, string(line), after)
	switch {
	case f != nil && err == nil:
		f.add(last)
		return f.wait()
	case f != nil:
		return cmp.Or(f.wait(), err)
	case err == nil:
		last.decode()
		_, err = last.visit(visit)
	}
	return err
}

// applyNew applies the line's events that a state has not had.
func applyNew(ctx context.Context, q querier, line domain.LineID, state *domain.State) error {
	return records(ctx, q, line, state.Position(), forFold, func(r domain.Record) (bool, error) {
		state.Apply(r)
		return true, nil
	})
}
