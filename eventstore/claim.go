package eventstore

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// Claim makes this process the one server of a database, until it calls release or ends in any way.
// The claim is SQLite's own lock on an empty file beside the database, which works alike on every system.
func Claim(ctx context.Context, path string) (release func(), err error) {
	path = resolved(path)
	lock := path + "-lock"
	db, err := openDB(lock, "_pragma=journal_mode(OFF)&_txlock=exclusive")
	if err != nil {
		return nil, err
	}
	// It waits out the busy timeout, in which a server that is stopping lets go.
	tx, err := db.BeginTx(context.WithoutCancel(ctx), nil)
	if failure, ok := errors.AsType[*sqlite.Error](err); ok && failure.Code()&0xff == sqlite3.SQLITE_BUSY {
		err = fmt.Errorf("a server is already running on %s; stop it first", path)
	}
	if err != nil {
		return nil, errors.Join((&Store{path: path}).explain(err), db.Close())
	}
	_ = ownLike(lock, path) // or a restore as root would lock the server's own user out
	return func() { _, _ = tx.Rollback(), db.Close() }, nil
}

// resolved returns the file that a path leads to through any links, even if that file is lost.
func resolved(path string) string {
	const mostLinks = 40
	for range mostLinks {
		if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
			path = filepath.Join(folder, filepath.Base(path))
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		path = target
	}
	return path
}
