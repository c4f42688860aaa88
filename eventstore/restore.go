package eventstore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/cutplan/cutplan/domain"
)

// A backup has a user_version of 1 until it is first opened for writing, so that a restore is noticed however it was made.
func markAsBackup(ctx context.Context, path string) error {
	db, err := openDB(path, "")
	if err != nil {
		return err
	}
	_, err = db.ExecContext(ctx, `PRAGMA user_version = 1`)
	return errors.Join(err, db.Close())
}

// noteRestore records on each line of a backup that the versions after it are lost. If the database that it replaces cannot say how
// many there were, it skips more versions than a line can have made. That guess grows with the date, so that a second restore skips those since the first.
func (s *Store) noteRestore(ctx context.Context, lost map[domain.LineID]domain.Version) error {
	var isBackup bool
	if _, err := first(ctx, s.readers, []any{&isBackup}, `PRAGMA user_version`); err != nil || !isBackup {
		return err
	}
	const perHour = 1000
	guess := domain.Version(max(time.Since(time.Date(earliestYear, 12, 1, 0, 0, 0, 0, time.UTC)).Hours(), 100)) * perHour
	lines, err := s.Lines(ctx)
	for _, id := range slices.Sorted(maps.Keys(lines)) {
		_, failed := s.Write(ctx, Command{Line: id, Actor: "cutplan:restore", Cause: "a backup was opened", Decide: func(state *domain.State) ([]domain.Event, error) {
			if latest, known := lost[id]; known {
				return state.NoteRestore(latest), nil
			}
			return state.NoteRestore(max(guess, state.Version()+100*perHour)), nil
		}})
		err = cmp.Or(err, failed)
	}
	if err != nil {
		return err
	}
	return s.transact(ctx, func(b *batch) error {
		b.exec(`PRAGMA user_version = 0`)
		return nil
	})
}

// Restore puts a copy of a backup in the place of a database, which no server may be using. The copy gets the owner of that
// file, or else of its folder. The old database is moved aside, and Restore returns its new name, if there was one.
func Restore(ctx context.Context, backup, path string) (aside string, err error) {
	path = resolved(path)
	release, err := Claim(ctx, path)
	if err != nil {
		return "", err
	}
	defer release()
	source, err := Open(ctx, backup, ReadOnly)
	if err != nil {
		return "", err
	}
	fresh := fmt.Sprintf("%s.%d.restoring", path, os.Getpid())
	defer os.Remove(fresh)
	if err := errors.Join(source.Backup(ctx, fresh), source.Close()); err != nil {
		return "", err
	}
	restored, err := open(ctx, fresh, ReadWrite, latestVersions(ctx, path))
	if err != nil {
		return "", err
	}
	if err := errors.Join(restored.Close(), ownLike(fresh, path)); err != nil {
		return "", err
	}
	name := path + time.Now().Format(".before-20060102-150405")
	for _, suffix := range []string{"", "-wal", "-shm"} {
		if _, err := os.Lstat(name + suffix); err == nil {
			return "", fmt.Errorf("%s exists already; try again in a second", name+suffix)
		}
		if err := os.Rename(path+suffix, name+suffix); err == nil {
			aside = name
		} else if !errors.Is(err, fs.ErrNotExist) {
			return aside, err
		}
	}
	return aside, renameForGood(fresh, path)
}

// latestVersions returns the latest version of each line's plan, as far as the database can be read.
func latestVersions(ctx context.Context, path string) map[domain.LineID]domain.Version {
	versions := map[domain.LineID]domain.Version{}
	s, err := Open(ctx, path, ReadOnly)
	if err != nil {
		return nil
	}
	defer s.Close()
	lines, _ := s.Lines(ctx)
	for id := range lines {
		var latest domain.Version
		_, err := first(ctx, s.readers, []any{&latest}, `SELECT coalesce(max(data ->> 'version'), 0) FROM (
			SELECT data FROM events WHERE line = ? AND type = 'PlanPublished' ORDER BY position DESC LIMIT 1)`, string(id))
		var skipped domain.Version
		_, also := first(ctx, s.readers, []any{&skipped}, `SELECT coalesce(max(data ->> 'lost_up_to'), 0) FROM events WHERE line = ? AND type = 'LineRestored'`, string(id))
		if err == nil && also == nil {
			versions[id] = max(latest, skipped)
		}
	}
	return versions
}
