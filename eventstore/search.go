package eventstore

import (
	"context"
	"database/sql"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cutplan/cutplan/domain"
)

// Find returns up to limit rows of the projection of T, the newest first, that have some text
// in their id, label, customer or material. Capitals do not matter.
func Find[T domain.RowValue](ctx context.Context, s *Store, line domain.LineID, text string, limit int) (values []T, err error) {
	if _, err := s.lastOf(ctx, line); err != nil {
		return nil, err
	}
	var zero T
	if err := s.awaitRows(ctx, line, zero.Kind()); err != nil {
		return nil, err
	}
	values, text = []T{}, strings.ToLower(text)
	// SQLite knows the capitals only of ASCII, so the rows are sifted here: roughly as JSON, and then exactly.
	quoted, _ := json.Marshal(text)
	rough := strings.Trim(string(quoted), `"`)
	err = each(ctx, s.readers, func(rows *sql.Rows) (bool, error) {
		var data sql.RawBytes
		if err := rows.Scan(&data); err != nil || !strings.Contains(strings.ToLower(string(data)), rough) {
			return true, err
		}
		var names struct {
			ID, Label, Customer, Material, Location string
			Fields                                  map[string]string
		}
		err := json.Unmarshal(data, &names)
		texts := slices.AppendSeq([]string{names.ID, names.Label, names.Customer, names.Material, names.Location}, maps.Values(names.Fields))
		if err != nil || !strings.Contains(strings.ToLower(strings.Join(texts, "\n")), text) {
			return true, err
		}
		values = append(values, zero)
		return len(values) < limit, json.Unmarshal(data, &values[len(values)-1])
	}, `SELECT data FROM projections WHERE line = ? AND kind = ? AND state != 'removed' ORDER BY parent DESC, rank DESC`, string(line), string(zero.Kind()))
	return values, s.explain(err)
}

// LogQuery selects a line's events, the newest first. Each field that is set narrows them.
type LogQuery struct {
	Line domain.LineID
	// After and Before are positions.
	After, Before int64
	Types         []string
	Actor         string
	// Order keeps the events about an order, its items and its pieces.
	Order domain.OrderID
	// Text keeps those whose data has it. Plans, which name everything, are then left out.
	Text  string
	Limit int
}

// Log returns a page of events, and the Before of the next page, or 0 if this is the last. A plan comes without its layouts.
func (s *Store) Log(ctx context.Context, q LogQuery) (records []domain.Record, next int64, err error) {
	if _, err := s.lastOf(ctx, q.Line); err != nil {
		return nil, 0, err
	}
	if q.Before == 0 {
		q.Before = math.MaxInt64
	}
	quoted, _ := json.Marshal(q.Text)
	e := Entry{Line: q.Line}
	err = each(ctx, s.readers, func(rows *sql.Rows) (bool, error) {
		if q.Limit > 0 && len(records) == q.Limit {
			next = e.Position
			return false, nil
		}
		if err := rows.Scan(&e.Position, &e.Type, &e.Schema, &e.At, &e.Actor, &e.Cause, (*sql.RawBytes)(&e.Data)); err != nil {
			return false, err
		}
		record, err := e.record()
		records = append(records, record)
		return true, err
	}, `SELECT position, type, schema, at, actor, cause,
			iif(type = 'PlanPublished', json_object('version', data ->> 'version', 'cause', data ->> 'cause'), data)
		FROM events WHERE line = ?1 AND position > ?2 AND position < ?3
			AND (?4 = '' OR instr(?4, ' ' || type || ' ')) AND (?5 = '' OR actor = ?5)
			AND (?6 = '' OR type != 'PlanPublished' AND instr(lower(data), lower(?6)))
			AND (?7 = '' OR type != 'PlanPublished' AND
				(data ->> iif(type = 'OrderPlaced', 'id', 'order') = ?7 OR instr(data ->> 'piece', ?7 || ':') = 1))
		ORDER BY position DESC`,
		string(q.Line), q.After, q.Before, spaced(q.Types), q.Actor, string(quoted[1:len(quoted)-1]), string(q.Order))
	return records, next, s.explain(err)
}

func spaced(words []string) string {
	if len(words) == 0 {
		return ""
	}
	return " " + strings.Join(words, " ") + " "
}

// PositionBefore returns the position of the last event before a time, or 0. Times rise along the log, so it takes few
// reads. Where a clock was once ahead, the position may be an earlier one.
func (s *Store) PositionBefore(ctx context.Context, t time.Time) (int64, error) {
	head, err := headOf(ctx, s.readers)
	low, high := int64(0), head.Position
	for low < high && err == nil {
		middle, at := (low+high+1)/2, ""
		if _, err = first(ctx, s.readers, []any{&at}, `SELECT at FROM events WHERE position = ?`, middle); at < stamp(t) {
			low = middle
		} else {
			high = middle - 1
		}
	}
	return low, s.explain(err)
}
