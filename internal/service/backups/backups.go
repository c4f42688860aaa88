// Package backups takes a server's backups on a schedule, and keeps the last few.
package backups

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/base/trouble"
)

// retryTime is how soon a backup that failed is tried again, and how soon a jump of the clock is noticed.
const retryTime = time.Minute

const timeLayout = "-20060102-150405.db"

// Folder holds the backups of one database. Files with other names are left alone.
type Folder struct {
	Dir string
	// Database is the path of the database. The name of each backup begins with its name.
	Database string
	Every    time.Duration
	Keep     int
}

func (f Folder) pathAt(t time.Time) string {
	return filepath.Join(f.Dir, f.stem()+t.UTC().Format(timeLayout))
}

func (f Folder) stem() string { return strings.TrimSuffix(filepath.Base(f.Database), ".db") }

// taken returns the times of the backups, the oldest first. Any that a wrong clock put in the future count as the oldest.
func (f Folder) taken(now time.Time) (times []time.Time, err error) {
	entries, err := os.ReadDir(f.Dir)
	var future []time.Time
	for _, entry := range entries {
		rest, ours := strings.CutPrefix(entry.Name(), f.stem())
		switch t, err := time.Parse(timeLayout, rest); {
		case !ours || err != nil:
		case t.After(now):
			future = append(future, t)
		default:
			times = append(times, t)
		}
	}
	return append(future, times...), err
}

// Serve takes a backup whenever the last is old enough, until ctx ends.
func (f Folder) Serve(ctx context.Context, store *eventstore.Store, board *trouble.Board) {
	for {
		if err := f.tend(ctx, store, time.Now()); ctx.Err() == nil {
			board.Report(trouble.Task{Name: "backup"}, err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(min(f.Every, retryTime)):
		}
	}
}

// isDue reports whether there is no backup from the last period, given the times that [Folder.taken] returns.
func (f Folder) isDue(times []time.Time, now time.Time) bool {
	n := len(times)
	return n == 0 || times[n-1].After(now) || now.Sub(times[n-1]) >= f.Every
}

// tend takes a backup if one is due. It deletes old backups only once the new one is whole.
func (f Folder) tend(ctx context.Context, store *eventstore.Store, now time.Time) error {
	times, err := f.taken(now)
	if err != nil || !f.isDue(times, now) {
		return err
	}
	if err := store.Backup(ctx, f.pathAt(now)); err != nil {
		return err
	}
	for _, old := range times[:max(len(times)+1-f.Keep, 0)] {
		err = errors.Join(err, os.Remove(f.pathAt(old)))
	}
	return err
}
