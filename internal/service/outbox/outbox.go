// Package outbox keeps a folder in which machines find a file for each layout that they may cut.
package outbox

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/base/trouble"
)

const (
	// settle lets a burst of events end before the files are written.
	settle = 100 * time.Millisecond
	// recheck is how soon a failure is tried again, and a file that someone removed is put back.
	recheck = 30 * time.Second
)

// Outbox has a folder for each line and, inside it, a folder for each machine that the line names.
type Outbox struct {
	dir   string
	store *eventstore.Store
	log   *eventstore.Follower
	board *trouble.Board
}

// Open creates the folder if it must.
func Open(dir string, store *eventstore.Store, board *trouble.Board) (*Outbox, error) {
	return &Outbox{dir, store, store.Follower(0, eventstore.Interest{}), board}, os.MkdirAll(dir, 0o777)
}

// Serve keeps the files right until ctx ends.
func (o *Outbox) Serve(ctx context.Context) {
	ticker := time.NewTicker(recheck)
	defer ticker.Stop()
	for {
		o.updateChanged(ctx)
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			o.log = o.store.Follower(0, eventstore.Interest{})
		case <-o.log.News():
			time.Sleep(settle)
		}
	}
}

// updateChanged brings the folder of each line that has changed up to date. A line that fails does not hold up the others.
func (o *Outbox) updateChanged(ctx context.Context) {
	lines, err := o.log.Lines(ctx)
	o.report(ctx, "", err)
	for _, line := range lines {
		o.report(ctx, line, o.update(ctx, line))
	}
}

func (o *Outbox) report(ctx context.Context, line domain.LineID, err error) {
	if ctx.Err() == nil {
		o.board.Report(trouble.Task{Name: "outbox", Line: string(line)}, err)
	}
}

func (o *Outbox) update(ctx context.Context, line domain.LineID) error {
	var handovers []domain.Handover
	var cutter domain.Cutter
	err := o.store.Read(ctx, line, func(s *domain.State) error {
		handovers, cutter = s.Handovers(), s.Line().Cutter
		return nil
	})
	if err != nil {
		return err
	}
	files := map[string][]byte{}
	var errs []error
	for _, h := range handovers {
		if name, data, err := fileOf(h, cutter); err != nil {
			errs = append(errs, err)
		} else {
			files[filepath.Join(safeName(h.Layout.Machine), name)] = data
		}
	}
	// The root is opened each time, since a shared folder may have been mounted again.
	root, err := os.OpenRoot(o.dir)
	if err != nil {
		return err
	}
	defer root.Close()
	return errors.Join(append(errs, newFolder(root, line).hold(files))...)
}

func fileOf(h domain.Handover, cutter domain.Cutter) (name string, data []byte, err error) {
	format, err := formats.Named(h.Format)
	if err != nil {
		return "", nil, err
	}
	var file bytes.Buffer
	err = format.WithCutter(cutter).Write(&file, h.Job, domain.NewPlan(h.Job.Process, []domain.Layout{h.Layout}, nil))
	return fmt.Sprintf("%07d_%s%s", h.Number, safeName(string(h.Layout.Stock)), format.Ending), file.Bytes(), err
}
