// Package intake turns files and pasted lists into a job, or into orders and stock on a line. The command line, the API
// and the pages all come this way: they fill in a [Request], and preview, record or solve its [Reading].
package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/base/folder"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// MaxFiles is how many can be read together.
const MaxFiles = folder.MaxFiles

// Request says what to read, and how.
type Request struct {
	Reader formats.Reader
	Files  []File
	// Stock takes the place of the files' own. Each is a size, such as 2800x2070, or the name of a file. Defects names files.
	Stock, Defects []string
	// WantsItems has the first file read as items, even if it looks like stock, when no other file has items.
	WantsItems bool
	// Order gives the orders their id, and whatever else the files leave out.
	Order domain.Order
	Mode  Mode
	// Shown keeps the tables and the layers, for a preview.
	Shown bool
	// Mappings holds earlier answers about columns. Rows says which rows of the first file are kept or left out.
	Mappings *domain.Mappings
	Rows     map[int]bool

	bands map[string]domain.Length
	// lineStock is what the line already has.
	lineStock []domain.Stock
	answers   *answers
	folder    *folder.Folder
}

// Mode says what becomes of an order that the line already has.
type Mode int

// The modes. With the first, such an order is refused.
const (
	Place Mode = iota
	Replace
	Add
)

// ModeOf returns the mode that one of two flags asks for.
func ModeOf(replace, add bool) Mode {
	if replace {
		return Replace
	} else if add {
		return Add
	}
	return Place
}

// File is one file, with what a person has corrected in it.
type File struct {
	Name string `json:"-"`
	// Data is nil for a file that the reader is to open.
	Data  []byte      `json:"-"`
	Edits []grid.Edit `json:"edits"`
	// Supply says that the file lists sizes of stock. Each material that has no stock gets an unlimited
	// entry of the size in its own row or, if it has no row, in the first.
	Supply bool `json:"supply"`

	// given and upload are the name and the index of the uploaded file: this one, or the zip that it came in.
	given  string
	upload int
}

// Named returns files that the reader is to open.
func Named(names ...string) []File {
	files := make([]File, len(names))
	for i, name := range names {
		files[i].Name = name
	}
	return files
}

// MisuseError is a fault in the request, and not in a file.
type MisuseError struct{ error }

func (e MisuseError) Unwrap() error { return e.error }

func misusef(format string, args ...any) error {
	return MisuseError{domain.Errorf(domain.Invalid, format, args...)}
}

// ForLine has the files read in a line's process and unit, and with its earlier answers. It does nothing for a new line.
func (q *Request) ForLine(state *domain.State) {
	if state.Revision() == 0 {
		return
	}
	line, r := state.Line(), &q.Reader
	r.Unit, r.Bars = cmp.Or(r.Unit, line.Unit), line.Rules.Bars
	if slices.ContainsFunc(q.Files, func(f File) bool { return !strings.EqualFold(filepath.Ext(f.Name), ".json") }) {
		r.Process = cmp.Or(r.Process, line.Process)
	}
	q.Mappings, q.lineStock = line.Mappings.With(q.Mappings.All()...), state.Kinds()
	if q.Mode == Place {
		return
	}
	// A list that corrects an order names its bands, but seldom says again how thick they are.
	job, _ := state.Answered()
	own, _ := state.Items(q.Order.ID)
	items := slices.Clip(job.Items)
	for _, it := range own {
		items = append(items, it.Item)
	}
	q.bands = map[string]domain.Length{}
	for _, it := range items {
		for _, e := range []domain.Edge{it.Edges.Left, it.Edges.Right, it.Edges.Bottom, it.Edges.Top} {
			q.bands[e.Name] = e.Allowance
		}
	}
}

// Reading is what the files of a request hold, and what is wrong with each.
type Reading struct {
	// Contents is what the files with no faults hold, with the notes of all the files.
	formats.Contents
	request Request
	sources []*source
	// madeUp holds the indexes of the stock that has no ids of its own.
	madeUp map[int]bool
	supply []domain.Stock
}

// Job reads the files as one job. The job is not validated.
func (q Request) Job(ctx context.Context) (*Reading, error) { return q.read(ctx, nameApart) }

// Orders reads the files for a line. A fault in a file is no error here: it is told by [Reading.Err].
func (q Request) Orders(ctx context.Context) (*Reading, error) {
	return q.read(ctx, (*Reading).gatherOrders)
}

func (q Request) read(ctx context.Context, gather func(*Reading)) (*Reading, error) {
	notes, err := q.unzip(ctx)
	if err != nil {
		return nil, err
	} else if len(q.Files) > MaxFiles {
		return nil, domain.Errorf(domain.TooLarge, "at most %d files can be read together", MaxFiles)
	}
	q.inferFromStock()
	q.answers = &answers{}
	q.Reader = q.Reader.Advised(q.advice())
	sources, err := q.readFiles(ctx, q.Reader.As)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	if first := sources[0]; q.WantsItems && q.Reader.As == "" && len(first.Job.Stock) > 0 && !slices.ContainsFunc(sources, (*source).hasItems) {
		if again, err := q.readFiles(ctx, "items"); err == nil && again[0].err == nil && again[0].hasItems() {
			sources = again
		}
	}
	q.leaveDrawingsToLists(sources)
	r := &Reading{request: q, sources: sources}
	gather(r)
	if r.Err() == nil {
		err = r.addStock(ctx)
	}
	if err == nil && r.Err() == nil {
		err = r.addDefects(ctx)
	}
	r.doubtUnit()
	r.Notes = slices.Concat(notes, r.Notes, q.folder.Warnings(q.Stock...))
	return r, cmp.Or(ctx.Err(), err)
}

// join makes one whole of the files that have no faults.
func (r *Reading) join() {
	var rest formats.Contents
	r.madeUp = map[int]bool{}
	for i, s := range r.sources {
		if !s.Supply {
			r.noteMadeUp(s.Contents, len(r.Job.Stock)+len(rest.Job.Stock))
		}
		switch {
		case s.Supply:
			r.supply = s.Job.Stock
		case i == 0:
			r.Contents = s.Contents
		default: // adding each by itself would match all the materials again
			job := &rest.Job
			job.Process, job.Rules, job.Unit = cmp.Or(job.Process, s.Job.Process), cmp.Or(job.Rules, s.Job.Rules), cmp.Or(job.Unit, s.Job.Unit)
			job.Start, job.Calendar = cmp.Or(job.Start, s.Job.Start), cmp.Or(job.Calendar, s.Job.Calendar)
			job.Items, job.Stock, rest.Orders = append(job.Items, s.Job.Items...), append(job.Stock, s.Job.Stock...), append(rest.Orders, s.Orders...)
			rest.Defects, rest.Notes, rest.Turned = append(rest.Defects, s.Defects...), append(rest.Notes, s.Notes...), append(rest.Turned, s.Turned...)
		}
	}
	if len(r.sources) > 1 {
		r.Add(rest)
	}
}

// Err returns the faults of the first files that have any.
func (r *Reading) Err() error {
	const most = 20
	var errs []error
	for _, s := range r.sources {
		if s.err != nil {
			errs = append(errs, s.err)
		}
	}
	if len(errs) > most {
		errs = append(errs[:most], fmt.Errorf("%d more files have faults", len(errs)-most))
	}
	return errors.Join(errs...)
}
