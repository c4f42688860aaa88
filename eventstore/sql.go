package eventstore

import (
	"context"
	"database/sql"
	"sync"
)

// querier is a source of rows: the readers, one view of theirs, or the writer.
type querier interface {
	query(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// statements prepares each query once, since parsing costs as much as running these queries.
type statements struct {
	prepare  func(context.Context, string) (*sql.Stmt, error)
	prepared sync.Map
}

func (c *statements) get(query string) (*sql.Stmt, error) {
	if stmt, ok := c.prepared.Load(query); ok {
		return stmt.(*sql.Stmt), nil
	}
	stmt, err := c.prepare(context.Background(), query)
	if err != nil {
		return nil, err
	}
	kept, raced := c.prepared.LoadOrStore(query, stmt)
	if raced {
		err = stmt.Close()
	}
	return kept.(*sql.Stmt), err
}

func (c *statements) query(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	stmt, err := c.get(query)
	if err != nil {
		return nil, err
	}
	return stmt.QueryContext(ctx, args...)
}

// pool is the read-only connections.
type pool struct {
	*sql.DB
	statements
}

// view sees the database as it was at its first query, whatever is written meanwhile.
type view struct{ statements }

func (p *pool) view(ctx context.Context, read func(*view) error) error {
	tx, err := p.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // it has only read
	return read(&view{statements{prepare: tx.PrepareContext}})
}

// each runs a query, and calls row for every row until it returns false or an error.
func each(ctx context.Context, q querier, row func(*sql.Rows) (bool, error), query string, args ...any) error {
	// A context that can end costs two goroutines a query, so it is checked here instead.
	rows, err := q.query(context.WithoutCancel(ctx), query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if more, err := row(rows); err != nil || !more {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return rows.Err()
}

// first scans a query's first row into dest, and reports whether there was one.
func first(ctx context.Context, q querier, dest []any, query string, args ...any) (found bool, err error) {
	err = each(ctx, q, func(rows *sql.Rows) (bool, error) {
		found = true
		return false, rows.Scan(dest...)
	}, query, args...)
	return found, err
}
