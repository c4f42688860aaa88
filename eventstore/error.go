package eventstore

import (
	"errors"
	"fmt"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// ErrUnavailable marks a failure of the file or the disk, rather than of the request.
// Nothing was recorded, and the same request may succeed later.
var ErrUnavailable = errors.New("the database is unavailable")

// explain says what a failure of SQLite means for the person who must put it right.
func (s *Store) explain(err error) error {
	failure, ok := errors.AsType[*sqlite.Error](err)
	if !ok || errors.Is(err, ErrUnavailable) {
		return err
	}
	var meaning string
	switch failure.Code() & 0xff {
	case sqlite3.SQLITE_NOTADB:
		return fmt.Errorf("%s is not a cutplan database", s.path)
	case sqlite3.SQLITE_FULL:
		meaning = "is on a full disk"
	case sqlite3.SQLITE_IOERR:
		meaning = "cannot be read or written; the disk may be full or failing"
	case sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED:
		meaning = "is locked by another program"
	case sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM:
		meaning = "or its folder is read-only"
	case sqlite3.SQLITE_CANTOPEN:
		meaning = "cannot be opened; this user must be able to read and write both it and its folder"
	case sqlite3.SQLITE_CORRUPT:
		meaning = "is damaged; restore a backup"
	default:
		return fmt.Errorf("%s: %w", s.path, err)
	}
	return fmt.Errorf("%w: %s %s: %w", ErrUnavailable, s.path, meaning, failure)
}
