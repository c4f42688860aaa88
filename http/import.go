package http

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/base/similar"
)

const maxUploads = 20

type importView struct {
	domain.Receipt
	DryRun bool `json:"dry_run"`
	// Summary is the receipt in words; Notes say how the files were read.
	Summary []string `json:"summary"`
	Notes   []string `json:"notes"`
}

type upload struct {
	name string
	data []byte
}

// readerOf returns a reader with the options of a request, and the unit and the process of
// its line. If the line is new, it also returns the lines that exist.
func (s *Server) readerOf(c echo.Context, q *request.Query) (reader formats.Reader, others []domain.LineID, err error) {
	reader = formats.Reader{
		Process: domain.Process(q.Get("process")),
		Unit:    q.Get("unit"), As: q.Get("as"), Decimal: q.Get("decimal"), Dates: q.Get("dates"), Encoding: q.Get("encoding"), Sheet: q.Get("sheet"),
		Mirror: q.Flag("mirror"), DrawnIn: q.Get("drawn_in"), Layers: q.Values["layer"], Join: q.Get("join"), Bands: q.Values["band"],
	}
	if err := cmp.Or(q.Err(), reader.MapColumns(q.Values["column"]), reader.SetAngles(q.Get("angles"))); err != nil {
		return reader, nil, err
	}
	err = request.Read(c, s.store, func(state *domain.State) error {
		line := state.Line()
		reader.Unit, reader.Process, reader.Bars = cmp.Or(reader.Unit, line.Unit), cmp.Or(reader.Process, line.Process), line.Rules.Bars
		return nil
	})
	if domain.CodeOf(err) == domain.NotFound {
		others, err = request.LineIDs(c.Request().Context(), s.store, false)
	}
	return reader, others, err
}

// recorder is [domain.State.Import] or [domain.State.Replace].
type recorder func(*domain.State, domain.Job, []domain.Order, []domain.UnitDefect) ([]domain.Event, error)

func recorderOf(q *request.Query) recorder {
	if q.Flag("replace") {
		return (*domain.State).Replace
	}
	return (*domain.State).Import
}

func (s *Server) importFiles(c echo.Context) error {
	q := request.QueryOf(c)
	view, record := importView{DryRun: q.Flag("dry_run")}, recorderOf(q)
	reader, lines, err := s.readerOf(c, q)
	uploads, unread := uploadsOf(c)
	if err := cmp.Or(err, unread); err != nil {
		return err
	}
	contents, err := readUploads(reader, uploads, domain.OrderID(q.Get("order")))
	if err := cmp.Or(err, describeOrders(q, contents.Orders)); err != nil {
		return err
	}
	if meant, ok := similar.Mistyped(request.Line(c), lines); ok {
		contents.Notes = append(contents.Notes, fmt.Sprintf("line %s is new; did you mean %s?", request.Line(c), meant))
	}
	decide := func(state *domain.State) ([]domain.Event, error) {
		events, err := record(state, contents.Job, contents.Orders, contents.Defects)
		view.Receipt = state.Receipt(events)
		view.Summary, view.Notes = view.Lines(), append([]string{}, contents.Notes...)
		return events, err
	}
	if !view.DryRun {
		return s.write(c, change{creates: true, decide: decide, reply: func(*domain.State, []domain.Row) reply {
			return replyWith(http.StatusCreated, "", view)
		}})
	}
	state, err := s.store.At(c.Request().Context(), request.Line(c), eventstore.Moment{})
	if domain.CodeOf(err) == domain.NotFound {
		state, err = domain.NewState(request.Line(c)), nil
	}
	if err == nil {
		_, err = decide(state)
	}
	return send(c, view, err)
}

// describeOrders gives the orders that were read the customer, the date and the rush of a request, where they have none.
func describeOrders(q *request.Query, orders []domain.Order) error {
	rush := q.Flag("rush")
	for i := range orders {
		o := &orders[i]
		o.Customer, o.Due, o.Rush = cmp.Or(o.Customer, q.Get("customer")), cmp.Or(o.Due, domain.Date(q.Get("due"))), o.Rush || rush
	}
	return q.Err()
}

// uploadsOf returns the files of a form, or else the body as one file.
func uploadsOf(c echo.Context) (uploads []upload, err error) {
	data, err := body(c)
	if err != nil {
		return nil, err
	}
	kind, params, _ := mime.ParseMediaType(c.Request().Header.Get(echo.HeaderContentType))
	if kind != echo.MIMEMultipartForm {
		if c.QueryParam("name") == "" && c.QueryParam("order") == "" {
			return nil, request.Invalid("name", "is required, unless the files come as multipart/form-data")
		}
		return []upload{{cmp.Or(c.QueryParam("name"), "the upload"), data}}, nil
	}
	for form := multipart.NewReader(bytes.NewReader(data), params["boundary"]); len(uploads) <= maxUploads; {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) && len(uploads) > 0 {
			return uploads, nil
		}
		var file []byte
		if err == nil {
			file, err = io.ReadAll(part)
		}
		if err != nil {
			return nil, domain.Errorf(domain.Unreadable, "the form holds no file that can be read: %v", err)
		}
		if part.FileName() == "" {
			return nil, request.Invalid(part.FormName(), "is not a file; options go in the query")
		}
		uploads = append(uploads, upload{part.FileName(), file})
	}
	return nil, domain.Errorf(domain.TooLarge, "at most %d files can be imported together", maxUploads)
}

// readUploads reads every file, except those that a ROADEF 2018 batch takes as its own.
func readUploads(reader formats.Reader, uploads []upload, order domain.OrderID) (all formats.Contents, err error) {
	opened := map[string]bool{}
	reader.Open = func(name string) ([]byte, error) {
		i := slices.IndexFunc(uploads, func(u upload) bool { return u.name == name })
		if i < 0 {
			return nil, fmt.Errorf("%s: %w", name, fs.ErrNotExist)
		}
		opened[name] = true
		return uploads[i].data, nil
	}
	for _, batches := range []bool{true, false} {
		for _, u := range uploads {
			if strings.HasSuffix(u.name, "_batch.csv") != batches || opened[u.name] {
				continue
			}
			c, err := reader.Read(u.name)
			if err != nil {
				return all, err
			}
			c.NameOrders(u.name, order)
			all.Add(c)
			reader.Unit, reader.Process = all.Job.Unit, cmp.Or(reader.Process, all.Job.Process)
		}
	}
	return all, nil
}
