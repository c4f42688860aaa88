package intake

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/base/folder"
)

// source is one file as it was read. With an error, its contents are only its notes.
type source struct {
	File
	formats.Contents
	formats.Preview
	err error
}

func (f File) isDrawing() bool { return folder.IsDrawing(f.Name) }

// isBatch reports whether it is a ROADEF 2018 instance, which reads the files that belong to it by itself.
func (f File) isBatch() bool { return strings.HasSuffix(f.Name, "_batch.csv") }

func (f File) belongsTo(batch File) bool {
	return f.Name == strings.TrimSuffix(batch.Name, "batch.csv")+"defects.csv" || f.Name == filepath.Join(filepath.Dir(batch.Name), "global_param.csv")
}

// stem returns the file's name with no folder and no ending, fit for an id.
func (f File) stem() string {
	name := f.Name[strings.LastIndexAny(f.Name, `/\`)+1:]
	return strings.ReplaceAll(strings.TrimSuffix(name, filepath.Ext(name)), "~", "-")
}

func (s *source) hasItems() bool { return len(s.Job.Items) > 0 }

// readFiles reads the files one by one until the unit and the process are known, and the rest side by side.
// First, if set, is the kind of list that the first file is read as.
func (q Request) readFiles(ctx context.Context, first string) ([]*source, error) {
	reader := q.Reader
	if reader.Process == "" && (slices.ContainsFunc(q.Files[1:], File.isDrawing) || slices.ContainsFunc(q.Stock, folder.IsDrawing)) {
		reader.Process = domain.Nesting // the lists among the files must be read for this process too
	}
	sources, isNeeded := make([]*source, len(q.Files)), q.needed()
	group, shared := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var rows atomic.Int64
	read := func(ctx context.Context, reader formats.Reader, s *source, isFirst bool) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		if q.readFile(ctx, reader, s, isFirst); rows.Add(int64(len(s.Job.Items)+len(s.Job.Stock)+len(s.Defects))) > 3*domain.MaxPieces {
			return domain.Errorf(domain.TooLarge, "the files hold more than the limit of %d pieces", domain.MaxPieces)
		}
		return nil
	}
	isFirst := true
	for i, f := range q.Files {
		s, own := &source{File: f}, reader
		switch sources[i] = s; {
		case !isNeeded[i]:
		case isFirst || reader.Process == "" || reader.Unit == "":
			if isFirst {
				own.As = first
			}
			if err := read(ctx, own, s, isFirst); err != nil {
				return nil, err
			}
			reader.Unit, reader.Process = cmp.Or(reader.Unit, s.Job.Unit), cmp.Or(reader.Process, s.Job.Process)
			reader.Bars, isFirst = reader.Bars || isFirst && s.Job.Rules.Bars, false
		default:
			group.Go(func() error { return read(shared, own, s, false) })
		}
	}
	return sources, group.Wait()
}

// needed says of each file whether it is to be read: not if a batch reads it, nor if it was uploaded twice.
func (q Request) needed() []bool {
	batches := slices.DeleteFunc(slices.Clone(q.Files), func(f File) bool { return !f.isBatch() })
	needed, seen := make([]bool, len(q.Files)), map[string][]byte{}
	for i, f := range q.Files {
		isRepeat := f.Data != nil && f.Edits == nil && seen[f.Name] != nil && bytes.Equal(seen[f.Name], f.Data)
		needed[i], seen[f.Name] = !isRepeat && !slices.ContainsFunc(batches, f.belongsTo), f.Data
	}
	return needed
}

func (q Request) readFile(ctx context.Context, reader formats.Reader, s *source, isFirst bool) {
	advice := q.advice()
	if advice.Edits = s.Edits; isFirst {
		advice.Rows = q.Rows
	}
	if reader = reader.Advised(advice); q.Shown || s.Edits != nil {
		reader = reader.Into(&s.Preview)
	}
	if s.Supply {
		reader.As, reader.ListedIn, reader.Decimal, reader.Columns, reader.Bands = "stock", "", "", nil, nil
	}
	if s.Data != nil {
		reader.Open = func(name string) ([]byte, error) {
			if i := slices.IndexFunc(q.Files, func(f File) bool { return f.Name == name }); name != s.Name && i >= 0 {
				return q.Files[i].Data, nil
			} else if name != s.Name {
				return nil, fmt.Errorf("%s: %w", name, fs.ErrNotExist)
			}
			return s.Data, nil
		}
	}
	if isFirst {
		s.Contents, s.err = q.readFirst(ctx, reader, s.Name)
	} else if s.Contents, s.err = reader.ReadContext(ctx, s.Name); s.Job.Process != "" && reader.Process != "" && s.Job.Process != reader.Process {
		s.err = misusef("%s is for %s, and %s for %s", q.Files[0].Name, reader.Process, s.Name, s.Job.Process)
	}
	if len(q.Files) > 1 { // an answer about a layer goes for all the drawings, so it is no fault if one lacks that layer
		s.Notes = slices.DeleteFunc(s.Notes, func(note string) bool {
			return s.Edits != nil && strings.Contains(note, ": it has no layer or colour ")
		})
	}
	if s.err != nil {
		s.Contents = formats.Contents{Notes: s.Notes}
	}
}

// nameApart joins the files, with its file's name in front of each item's id if several files have items.
func nameApart(r *Reading) {
	defer r.join()
	if len(slices.DeleteFunc(slices.Clone(r.sources), func(s *source) bool { return !s.hasItems() })) < 2 {
		return
	}
	times := map[string]int{}
	for _, s := range r.sources {
		name := s.stem()
		if times[name]++; times[name] > 1 {
			name = fmt.Sprintf("%s (%d)", name, times[name])
		}
		for k := range s.Job.Items {
			s.Job.Items[k].ID = domain.PieceID(name) + ":" + s.Job.Items[k].ID
		}
	}
}
