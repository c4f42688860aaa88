package eventstore

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/cutplan/cutplan/domain"
)

// maxBatch bounds how long the first writer in a batch waits for the others.
const maxBatch = 128

// writer is the one connection that writes. Writes that arrive together share
// a transaction, and so a single sync to the disk.
type writer struct {
	db   *sql.DB
	conn *sql.Conn
	statements
	queue chan *operation
	// written holds a signal if a batch has ended since the last checkpoint began.
	written chan struct{}
}

type operation struct {
	ctx context.Context
	// run may return an error only before it has changed anything. A later failure must fail the whole batch.
	run  func(*batch) error
	err  error
	done chan struct{}
}

// batch is one transaction.
type batch struct {
	*writer
	lines   map[domain.LineID]*cachedLine // locked until the transaction ends
	head    *Entry                        // the last event, once read
	failure error
}

func openWriter(ctx context.Context, path string) (*writer, error) {
	db, err := openDB(path, fmt.Sprintf("_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)&_pragma=journal_size_limit(67108864)&_pragma=wal_autocheckpoint(%d)&_txlock=immediate", maxWALPages))
	if err != nil {
		return nil, err
	}
	w := &writer{db: db, queue: make(chan *operation), written: make(chan struct{}, 1)}
	if err = migrate(ctx, db); err == nil {
		w.conn, err = db.Conn(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	w.prepare = w.conn.PrepareContext
	return w, nil
}

func (w *writer) close() error {
	var errs []error
	for _, stmt := range w.prepared.Range {
		errs = append(errs, stmt.(*sql.Stmt).Close())
	}
	return errors.Join(append(errs, w.conn.Close(), w.db.Close())...)
}

func (w *writer) execute(query string, args ...any) error {
	stmt, err := w.get(query)
	if err == nil {
		_, err = stmt.Exec(args...)
	}
	return err
}

// exec runs a statement unless the batch has failed, and fails it on an error.
func (b *batch) exec(query string, args ...any) {
	if b.failure == nil {
		b.failure = b.execute(query, args...)
	}
}

func (b *batch) fail(err error) {
	if b.failure == nil {
		b.failure = err
	}
}

// transact runs an operation in the next batch, and returns once that is on the disk.
func (s *Store) transact(ctx context.Context, run func(*batch) error) error {
	if s.writer == nil {
		return fmt.Errorf("%s is open for reading only", s.path)
	}
	op := &operation{ctx: ctx, run: run, done: make(chan struct{})}
	select {
	case s.writer.queue <- op:
		<-op.done // even if ctx ends, the caller must learn what became of it
		return s.explain(op.err)
	case <-ctx.Done():
		return ctx.Err()
	case <-s.background.Done():
		return fmt.Errorf("%w: it is closed", ErrUnavailable)
	}
}

func (s *Store) writeBatches() {
	for {
		select {
		case <-s.background.Done():
			return
		case op := <-s.writer.queue:
			s.writeBatch(op)
		}
	}
}

func (s *Store) writeBatch(op *operation) {
	b := &batch{writer: s.writer, lines: map[domain.LineID]*cachedLine{}}
	b.exec("BEGIN IMMEDIATE")
	var ops []*operation
	for op != nil {
		if op.err = op.ctx.Err(); op.err == nil && b.failure == nil {
			b.perform(op)
		}
		if ops, op = append(ops, op), nil; len(ops) < maxBatch {
			select {
			case op = <-b.queue:
			default:
			}
		}
	}
	if b.exec("COMMIT"); b.failure != nil {
		_ = b.execute("ROLLBACK") // after some failures, SQLite has done so already
	}
	for id, line := range b.lines {
		if b.failure != nil {
			line.state, line.backlogs = nil, nil // they may hold events that were never committed
		} else {
			s.snapshotIfDue(id, line)
		}
		line.Unlock()
	}
	if b.failure != nil || b.head != nil {
		s.failing.Store(errors.Is(s.explain(b.failure), ErrUnavailable))
	}
	if b.failure == nil && b.head != nil {
		s.feed.advance(b.head.Position)
	}
	s.writer.askForCheckpoint()
	for _, op := range ops {
		if b.failure != nil {
			op.err = b.failure
		}
		close(op.done)
	}
}

func (b *batch) perform(op *operation) {
	defer func() {
		if r := recover(); r != nil {
			b.fail(fmt.Errorf("a write panicked: %v\n%s", r, debug.Stack()))
		}
	}()
	op.err = op.run(b)
}
