package eventstore

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/cutplan/cutplan/domain"
)

// Decoding is half of a replay's work, so other goroutines do it, for chunksAhead chunks of chunkBytes ahead of the fold.
const chunkBytes, chunksAhead = 64 << 10, 4

// chunk is some entries that follow one another.
type chunk struct {
	entries []Entry
	bytes   int

	decoded chan struct{}
	records []domain.Record // up to the first that cannot be read
	err     error
}

func newChunk() *chunk { return &chunk{decoded: make(chan struct{})} }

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

// records calls visit with each of a line's events after a position, until it returns false.
func records(ctx context.Context, q querier, line domain.LineID, after int64, visit func(domain.Record) (bool, error)) error {
	var ahead []*chunk
	last, more := newChunk(), true
	err := each(ctx, q, func(rows *sql.Rows) (_ bool, err error) {
		e := Entry{Line: line}
		if err := rows.Scan(&e.Position, &e.Type, &e.Schema, &e.At, &e.Actor, &e.Cause, (*[]byte)(&e.Data)); err != nil {
			return false, err
		}
		if last.entries, last.bytes = append(last.entries, e), last.bytes+len(e.Data); last.bytes >= chunkBytes {
			go last.decode()
			ahead, last = append(ahead, last), newChunk()
		}
		if len(ahead) > chunksAhead {
			more, err = ahead[0].visit(visit)
			ahead = ahead[1:]
		}
		return more, err
	}, `SELECT position, type, schema, at, actor, cause, data FROM events WHERE line = ? AND position > ? ORDER BY position`, string(line), after)
	if err != nil || !more {
		return err
	}
	last.decode()
	for _, c := range append(ahead, last) {
		if more, err := c.visit(visit); !more {
			return err
		}
	}
	return nil
}
