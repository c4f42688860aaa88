// Package eventstore keeps the log of events in one SQLite file, with the
// projections and snapshots that follow from it.
//
// Every write goes through [Store.Write]: a command is decided against its
// line's state, and its events and projections are committed together. States
// are cached, and are checked against the log at each use, so any number of
// processes may share the file.
package eventstore

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pressly/goose/v3"
	_ "modernc.org/sqlite" // the driver

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/migrations"
)

const (
	applicationID = 1129665616 // as the first migration sets it
	busyTimeout   = 5 * time.Second
	maxReaders    = 16
)

// Access is the way in which a database is opened.
type Access int

// Only Create makes a file that is not there.
const (
	Create Access = iota
	ReadWrite
	ReadOnly
)

// Store is an open database. It is safe for concurrent use.
type Store struct {
	path    string
	readers *pool
	writer  *writer // nil if read-only
	feed    feed
	failing atomic.Bool // the last write failed because of the file or the disk

	mu    sync.Mutex
	lines map[domain.LineID]*cachedLine

	background context.Context // ends when the store closes
	stop       context.CancelFunc
	tasks      sync.WaitGroup
}

// Open opens a database, and brings its tables up to date unless it is read-only.
// A file that is not cutplan's, or is from a newer version, is refused untouched.
func Open(ctx context.Context, path string, access Access) (*Store, error) {
	return open(ctx, path, access, nil)
}

// open is [Open] for a database that may be a backup. Lost holds each line's latest
// version in the database that it replaces, if that is known.
func open(ctx context.Context, path string, access Access, lost map[domain.LineID]domain.Version) (_ *Store, err error) {
	s := &Store{path: path, lines: map[domain.LineID]*cachedLine{}}
	s.background, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	defer func() {
		if err != nil {
			err = errors.Join(s.explain(err), s.Close())
		}
	}()
	if err := s.inspect(ctx, access); err != nil {
		return nil, err
	}
	if access != ReadOnly {
		if s.writer, err = openWriter(ctx, path); err != nil {
			return nil, err
		}
		s.tasks.Go(s.writeBatches)
		s.tasks.Go(s.makeCheckpoints)
	}
	db, err := openDB(path, "mode=ro")
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(maxReaders)
	db.SetMaxIdleConns(maxReaders)
	s.readers = &pool{db, statements{prepare: db.PrepareContext}}
	s.tasks.Go(s.poll)
	if access != ReadOnly {
		if err := s.noteRestore(ctx, lost); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Close ends the store's work. Writes that are under way finish first.
func (s *Store) Close() error {
	s.mu.Lock()
	s.stop()
	s.mu.Unlock()
	s.tasks.Wait()
	var errs []error
	if s.readers != nil {
		errs = append(errs, s.readers.Close())
	}
	// The writer goes last, since the last connection to close folds the WAL into the file.
	if s.writer != nil {
		errs = append(errs, s.writer.close())
	}
	return errors.Join(errs...)
}

// openDB puts the pragmas in the DSN, since each holds for one connection only.
// The busy timeout comes first, so that the others wait for a lock rather than fail.
// On macOS, only with fullfsync does a sync reach the disk itself; other systems ignore it.
func openDB(path, params string) (*sql.DB, error) {
	abs, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	uri := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(abs), "/"),
		RawQuery: fmt.Sprintf("_pragma=busy_timeout(%d)&_pragma=fullfsync(1)&_error_rc=1&%s", busyTimeout.Milliseconds(), params),
	}
	return sql.Open("sqlite", uri.String())
}

// inspect looks at a file before anything is written to it.
func (s *Store) inspect(ctx context.Context, access Access) error {
	info, err := os.Stat(s.path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && access == Create:
		return nil
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("there is no database %s; import and serve create one", s.path)
	case err != nil:
		return err
	case info.IsDir():
		return fmt.Errorf("%s is a folder, not a database", s.path)
	}
	db, err := openDB(s.path, "mode=ro")
	if err != nil {
		return err
	}
	defer db.Close()
	var id, tables, version int64
	err = db.QueryRowContext(ctx, `SELECT application_id, (SELECT count(*) FROM sqlite_schema
		WHERE tbl_name NOT IN ('goose_db_version', 'sqlite_sequence')) FROM pragma_application_id`).Scan(&id, &tables)
	switch {
	case err != nil:
		return err
	case id == 0 && tables == 0 && access == Create:
		return nil
	case id != applicationID:
		return fmt.Errorf("%s is not a cutplan database", s.path)
	}
	if err := db.QueryRowContext(ctx, `SELECT max(version_id) FROM goose_db_version`).Scan(&version); err != nil {
		return err
	}
	files, _ := fs.Glob(migrations.FS, "*.sql")
	if known := int64(len(files)); version > known {
		return fmt.Errorf("%s is from a newer cutplan: it has had migration %d, and this one knows up to %d", s.path, version, known)
	}
	return nil
}

// migrate brings the tables up to date. It retries, since two processes that create one file at
// the same moment get in each other's way, and goose has no lock for SQLite.
func migrate(ctx context.Context, db *sql.DB) (err error) {
	for started, attempt := time.Now(), 0; attempt < 5 && time.Since(started) < busyTimeout; attempt++ {
		time.Sleep(time.Duration(attempt) * 20 * time.Millisecond)
		var provider *goose.Provider
		if provider, err = goose.NewProvider(goose.DialectSQLite3, db, migrations.FS); err != nil {
			return err
		}
		if _, err = provider.Up(ctx); err == nil {
			return nil
		}
	}
	return err
}

// inBackground runs a task that the store can do without, unless it is closing.
func (s *Store) inBackground(name string, task func(context.Context) error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.background.Err() != nil {
		return
	}
	s.tasks.Go(func() {
		if err := task(s.background); err != nil && s.background.Err() == nil {
			slog.Warn(name+" failed", "error", err)
		}
	})
}

// Check returns an error if the database cannot be read, or if its last write failed and one more does too.
func (s *Store) Check(ctx context.Context) error {
	if _, err := s.Head(ctx); err != nil || !s.failing.Load() {
		return err
	}
	err := s.transact(ctx, func(b *batch) error {
		// The trial write is larger than a usual one, so that a nearly full disk does not pass.
		b.exec(`INSERT OR REPLACE INTO snapshots VALUES ('', 0, 0, randomblob(262144))`)
		b.exec(`DELETE FROM snapshots WHERE line = ''`)
		return nil
	})
	if err == nil {
		s.failing.Store(false)
	}
	return err
}
