package http

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/base/similar"
	"github.com/cutplan/cutplan/internal/service/intake"
)

type importView struct {
	domain.Receipt
	DryRun bool `json:"dry_run"`
	// Summary is the receipt in words; Notes say how the files were read.
	Summary []string `json:"summary"`
	Notes   []string `json:"notes"`
}

// intakeOf reads a request's files with its options, as its line needs them.
func (s *Server) intakeOf(c echo.Context, shown bool) (*intake.Reading, error) {
	q := request.QueryOf(c)
	in := intake.Request{
		Reader: formats.Reader{
			Process: domain.Process(q.Get("process")), Unit: q.Get("unit"), ListedIn: q.Get("listed_in"), As: q.Get("as"),
			Decimal: q.Get("decimal"), Dates: q.Get("dates"), Encoding: q.Get("encoding"), Sheet: q.Get("sheet"),
			Mirror: q.Flag("mirror"), DrawnIn: q.Get("drawn_in"), Layers: q.Values["layer"], Join: q.Get("join"), Bands: q.Values["band"],
		},
		Order: domain.Order{ID: domain.OrderID(q.Get("order")), Customer: q.Get("customer"), Due: domain.Date(q.Get("due")), Rush: q.Flag("rush")},
		Mode:  intake.ModeOf(q.Flag("replace"), q.Flag("add")), Shown: shown,
	}
	if q.Flag("replace") && q.Flag("add") {
		q.Addf("add", "cannot be given with replace")
	}
	err := cmp.Or(q.Err(), in.Reader.MapColumns(q.Values["column"]), in.Reader.SetAngles(q.Get("angles")), in.Reader.Validate(), in.SetRows(q.Values["row"]), readUploads(c, &in))
	if err != nil {
		return nil, err
	}
	err = request.Read(c, s.store, func(state *domain.State) error {
		in.ForLine(state)
		return nil
	})
	if err != nil && domain.CodeOf(err) != domain.NotFound {
		return nil, err
	}
	return in.Orders(c.Request().Context())
}

func (s *Server) previewFiles(c echo.Context) error {
	q := request.QueryOf(c)
	isBrief := q.Flag("brief")
	reading, err := s.intakeOf(c, true)
	if err := cmp.Or(q.Err(), err); err != nil {
		return err
	}
	var preview intake.Preview
	err = request.Read(c, s.store, func(state *domain.State) error {
		preview = reading.Preview(state, state.Today(time.Now()), isBrief)
		return nil
	})
	if domain.CodeOf(err) == domain.NotFound && reading.Err() != nil { // the faults of a file are told whatever its line
		preview, err = reading.Preview(domain.NewState(request.Line(c)), "", isBrief), nil
	}
	preview.Retell(request.Teller(c, s.store))
	return send(c, preview, err)
}

func (s *Server) importFiles(c echo.Context) error {
	q := request.QueryOf(c)
	view := importView{DryRun: q.Flag("dry_run")}
	reading, err := s.intakeOf(c, false)
	lines, unlisted := request.LineIDs(c.Request().Context(), s.store, false)
	if err := cmp.Or(q.Err(), err, unlisted); err != nil {
		return err
	}
	view.Notes = append([]string{}, reading.Notes...)
	if meant, ok := similar.Mistyped(request.Line(c), lines); ok && !slices.Contains(lines, request.Line(c)) {
		view.Notes = append(view.Notes, fmt.Sprintf("line %s is new; did you mean %s?", request.Line(c), meant))
	}
	decide := func(state *domain.State) (events []domain.Event, err error) {
		events, view.Receipt, err = reading.Decide(state)
		view.Summary = view.Lines()
		return events, err
	}
	if !view.DryRun {
		return s.write(c, change{creates: true, decide: decide, reply: func(*domain.State, []domain.Row) reply {
			return replyWith(http.StatusCreated, "", view)
		}})
	}
	err = s.try(c, decide)
	return send(c, view, err)
}
