package eventstore

import (
	"context"
	"database/sql"
	"encoding/json"
	"math"

	"github.com/cutplan/cutplan/domain"
)

func (b *batch) project(line domain.LineID, row domain.Row) {
	data, err := json.Marshal(row.Value)
	b.fail(err)
	b.exec(`INSERT INTO projections VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET state = excluded.state, data = excluded.data`,
		string(line), string(row.Value.Kind()), row.Parent, row.Rank, row.ID, row.State, string(data))
}

// Query selects rows of a projection, in the order in which they came to be.
type Query struct {
	Line   domain.LineID
	Parent string // the order, for pieces
	State  string // if set, only rows in this state; otherwise all but those that were removed
	// After is the cursor that the page before ended with, or 0.
	After       int64
	Limit       int // 0: no limit
	NewestFirst bool
}

// List returns a page of the projection of T, and the cursor of the next page, or 0 if this is the last.
func List[T domain.RowValue](ctx context.Context, s *Store, q Query) (values []T, next int64, err error) {
	if _, err := s.lastOf(ctx, q.Line); err != nil {
		return nil, 0, err
	}
	const selected = `SELECT rank, data FROM projections WHERE line = ?1 AND kind = ?2 AND parent = ?3 AND (?4 = state OR ?4 = '' AND state != 'removed') AND `
	query := selected + `rank > ?5 ORDER BY rank`
	if q.NewestFirst {
		if query = selected + `rank < ?5 ORDER BY rank DESC`; q.After == 0 {
			q.After = math.MaxInt64
		}
	}
	var zero T
	var rank int64
	if err := s.awaitRows(ctx, q.Line, zero.Kind()); err != nil {
		return nil, 0, err
	}
	values = []T{}
	err = each(ctx, s.readers, func(rows *sql.Rows) (bool, error) {
		if q.Limit > 0 && len(values) == q.Limit {
			next = rank
			return false, nil
		}
		var data sql.RawBytes
		if err := rows.Scan(&rank, &data); err != nil {
			return false, err
		}
		values = append(values, zero)
		return true, json.Unmarshal(data, &values[len(values)-1])
	}, query, string(q.Line), string(zero.Kind()), q.Parent, q.State, q.After)
	return values, next, s.explain(err)
}

// Get returns one row of the projection of T. If its id was used again, that is the latest.
func Get[T domain.RowValue](ctx context.Context, s *Store, line domain.LineID, id string) (value T, err error) {
	var data []byte
	if err := s.awaitRows(ctx, line, value.Kind()); err != nil {
		return value, err
	}
	found, err := first(ctx, s.readers, []any{&data},
		`SELECT data FROM projections INDEXED BY projections_by_id WHERE line = ? AND kind = ? AND id = ? ORDER BY rank DESC`, string(line), string(value.Kind()), id)
	if err != nil {
		return value, s.explain(err)
	}
	if !found {
		if _, err := s.lastOf(ctx, line); err != nil {
			return value, err
		}
		return value, domain.Errorf(domain.NotFound, "line %s has no %s %.200s", line, value.Kind(), id)
	}
	return value, json.Unmarshal(data, &value)
}
