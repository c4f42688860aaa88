package eventstore

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"time"

	quickjson "github.com/segmentio/encoding/json"

	"github.com/cutplan/cutplan/domain"
)

// schema is the latest version of the form of events. Each event is written in the earliest version that can express it.
const schema = 2

// Entry is one row of the log, with its event still as JSON.
type Entry struct {
	Position int64           `json:"position"`
	Line     domain.LineID   `json:"line"`
	Revision int64           `json:"revision"`
	Type     string          `json:"type"`
	Schema   int             `json:"schema"`
	At       string          `json:"at"`
	Actor    string          `json:"actor"`
	Cause    string          `json:"cause"`
	Data     json.RawMessage `json:"data"`
	Hash     string          `json:"hash"`
}

const entryColumns = `position, line, revision, type, schema, at, actor, cause, data, hash`

func scanEntry(rows *sql.Rows) (e Entry, err error) {
	err = rows.Scan(&e.Position, (*string)(&e.Line), &e.Revision, &e.Type, &e.Schema, &e.At, &e.Actor, &e.Cause, (*[]byte)(&e.Data), &e.Hash)
	return e, err
}

// stamp writes times with a fixed width, so that they sort as text.
func stamp(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000000Z") }

func (e Entry) hashAfter(previous string) string {
	h := sha256.New()
	fmt.Fprintf(h, "%s\n%d\n%s\n%d\n%s\n%d\n%s\n%s\n%s\n", previous, e.Position, e.Line, e.Revision, e.Type, e.Schema, e.At, e.Actor, e.Cause)
	h.Write(e.Data) // it may be too large to copy
	h.Write([]byte{'\n'})
	return hex.EncodeToString(h.Sum(nil))
}

func (e Entry) record() (domain.Record, error) {
	event, known := domain.NewEvent(e.Type)
	if !known || e.Schema > schema {
		return domain.Record{}, &Fault{e.Position, fmt.Sprintf("%s of schema %d is from a newer cutplan", e.Type, e.Schema)}
	}
	at, err := time.Parse(time.RFC3339, e.At)
	if err == nil {
		err = decode(e.Data, event)
	}
	if err != nil {
		return domain.Record{}, &Fault{e.Position, "the event cannot be read: " + err.Error()}
	}
	return domain.Record{Position: e.Position, Line: e.Line, Type: e.Type, At: at, Actor: e.Actor, Cause: e.Cause, Event: event}, nil
}

// decode reads an event. This library takes a third of the standard one's time, which would be nearly
// half of a replay's. A test in package domain holds it to the same results, for every field of every event.
func decode(data []byte, event domain.Event) error { return quickjson.Unmarshal(data, event) }

// Fault is something wrong with the log, at a position.
type Fault struct {
	Position int64
	Message  string
}

func (f *Fault) Error() string { return fmt.Sprintf("position %d: %s", f.Position, f.Message) }

// headOf returns the position, time and hash of the last event, or zeroes.
func headOf(ctx context.Context, q querier) (e Entry, err error) {
	_, err = first(ctx, q, []any{&e.Position, &e.At, &e.Hash}, `SELECT position, at, hash FROM events ORDER BY position DESC LIMIT 1`)
	return e, err
}

// Entries returns up to limit events after a position, of one line or, if that is empty, of all.
func (s *Store) Entries(ctx context.Context, line domain.LineID, after int64, limit int) ([]Entry, error) {
	return s.Follower(after, Interest{Line: line}).Events(ctx, limit)
}

// Lines returns every line's id, from the log itself, with the position of its last event.
func (s *Store) Lines(ctx context.Context) (map[domain.LineID]int64, error) {
	lines, err := linesOf(ctx, s.readers)
	return lines, s.explain(err)
}

func linesOf(ctx context.Context, q querier) (map[domain.LineID]int64, error) {
	lines := map[domain.LineID]int64{}
	// DISTINCT would read the whole index; this hops from each line to the next.
	return lines, each(ctx, q, func(rows *sql.Rows) (bool, error) {
		var id string
		var last int64
		err := rows.Scan(&id, &last)
		lines[domain.LineID(id)] = last
		return true, err
	}, `WITH RECURSIVE lines (id) AS (
			SELECT min(line) FROM events
			UNION ALL SELECT (SELECT min(line) FROM events WHERE line > id) FROM lines WHERE id IS NOT NULL)
		SELECT id, (SELECT max(position) FROM events WHERE line = id) FROM lines WHERE id IS NOT NULL`)
}

// Record returns the event at a position, which must be one of the line's.
func (s *Store) Record(ctx context.Context, line domain.LineID, position int64) (domain.Record, error) {
	entries, err := s.Entries(ctx, line, position-1, 1)
	if err != nil {
		return domain.Record{}, err
	}
	if len(entries) == 0 || entries[0].Position != position {
		return domain.Record{}, domain.Errorf(domain.NotFound, "line %.200s has no event at position %d", line, position)
	}
	return entries[0].record()
}
