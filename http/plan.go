package http

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/http/internal/request"
)

// readAt reads the line, its job and its plan at the version or time that the request asks for. It must have a plan by then.
func (s *Server) readAt(c echo.Context, read func(*domain.State, domain.Job, domain.Plan) error) error {
	q := request.QueryOf(c)
	moment := eventstore.Moment{Version: q.Version("version"), Time: q.Time("at")}
	if moment.Version > 0 && !moment.Time.IsZero() {
		q.Addf("at", "cannot be given with version")
	}
	if err := q.Err(); err != nil {
		return err
	}
	take := func(state *domain.State) error {
		if state.Version() == 0 {
			return domain.Errorf(domain.NotFound, "line %s has no plan yet", request.Line(c))
		}
		answer := state.Answered
		if moment.Version == 0 {
			answer = func() (domain.Job, domain.Plan) { return state.AnsweredAt(cmp.Or(moment.Time, time.Now())) }
		}
		job, plan := answer()
		return read(state, job, plan)
	}
	if !isHistory(c) {
		return request.Read(c, s.store, take)
	}
	state, err := s.store.At(c.Request().Context(), request.Line(c), moment)
	if err != nil {
		return err
	}
	return take(state)
}

func isHistory(c echo.Context) bool { return c.QueryParam("at") != "" || c.QueryParam("version") != "" }

func (s *Server) getJob(c echo.Context) error {
	var job domain.Job
	err := s.readAt(c, func(_ *domain.State, answered domain.Job, _ domain.Plan) error {
		job = answered
		return nil
	})
	return send(c, job, err)
}

// printedAt returns the line as it was at the version whose labels are already printed, or nil if the request names none.
func (s *Server) printedAt(c echo.Context, format formats.Format) (*domain.State, error) {
	q := request.QueryOf(c)
	since := q.Version("since")
	if since > 0 && !hasLabels(format) {
		q.Addf("since", "goes only with format=labels or zpl")
	}
	if err := q.Err(); err != nil || since == 0 {
		return nil, err
	}
	return s.store.At(c.Request().Context(), request.Line(c), eventstore.Moment{Version: since})
}

// formatOf returns the way in which a request wants a plan written.
func (s *Server) formatOf(c echo.Context, usual string) (format formats.Format, err error) {
	lang, err := request.Language(c)
	if err == nil {
		format, err = formats.Named(cmp.Or(c.QueryParam("format"), usual))
	}
	if err == nil {
		format, err = format.InLanguage(string(lang))
	}
	if err != nil {
		return format, err
	}
	return format.WithFont(s.font).OnLabelSheet(c.QueryParam("labels"))
}

func (s *Server) getPlan(c echo.Context) error {
	format, err := s.formatOf(c, "json")
	if err != nil {
		return err
	}
	printed, err := s.printedAt(c, format)
	wanted, invalid := selectionOf(c)
	if err := cmp.Or(err, invalid); err != nil {
		return err
	}
	var job domain.Job
	var plan domain.Plan
	err = s.readAt(c, func(state *domain.State, answered domain.Job, whole domain.Plan) (err error) {
		if format, err = withLabels(c, format, formats.Labels{Lines: state.Line().Label, Customers: state.Customers()}); err != nil {
			return err
		}
		if job, format = answered, format.WithCutter(state.Line().Cutter); printed != nil {
			format = format.OnlyLabelsOf(domain.Compare(printed, state, nil).Reprint)
		}
		if plan, err = wanted.of(state, job, whole); err != nil || !format.ForMachine || isHistory(c) {
			return err
		}
		return state.MayCut(plan.Layouts)
	})
	if err == nil && format.ForMachine && isHistory(c) {
		err = request.Read(c, s.store, func(now *domain.State) error {
			if now.Version() > plan.Version {
				return nil
			} else if c.QueryParam("at") == "" {
				format = format.WithCutter(now.Line().Cutter)
			}
			return now.MayCut(plan.Layouts) // the version that was asked for is still the line's plan
		})
	}
	if err != nil {
		return err
	}
	return sendPlan(c, format, job, plan)
}

func sendPlan(c echo.Context, format formats.Format, job domain.Job, plan domain.Plan) error {
	file, contentType, err := fileOf(c, format, job, plan)
	if err != nil {
		return err
	}
	header := c.Response().Header()
	header.Set(echo.HeaderContentType, contentType)
	header.Set("ETag", fmt.Sprintf(`"%d-%.8x"`, plan.Version, sha256.Sum256(file.Data)))
	if format.Name != "json" {
		header.Set(echo.HeaderContentDisposition, mime.FormatMediaType("inline", map[string]string{"filename": file.Name}))
	}
	http.ServeContent(c.Response(), c.Request(), "", time.Time{}, bytes.NewReader(file.Data))
	return nil
}

func (s *Server) getNext(c echo.Context) error {
	var next domain.Next
	var hasWork bool
	err := request.Read(c, s.store, func(state *domain.State) error {
		machine, err := state.Machine(c.QueryParam("machine"))
		next, hasWork = machine.Next()
		return err
	})
	if err == nil && !hasWork {
		return c.NoContent(http.StatusNoContent)
	}
	return send(c, next, err)
}

func (s *Server) listPlans(c echo.Context) error {
	plans, next, err := list[domain.PlanVersion](s, c)
	return send(c, struct {
		Plans []domain.PlanVersion `json:"plans"`
		Next  int64                `json:"next,omitzero"`
	}{plans, next}, err)
}

func (s *Server) getDiff(c echo.Context) error {
	q := request.Query{Values: url.Values{"a": {c.Param("a")}, "b": {c.Param("b")}}}
	a, b := q.Version("a"), q.Version("b")
	if err := q.Err(); err != nil {
		return err
	}
	comparison, err := request.Compare(c, s.store, a, b)
	return send(c, comparison.Diff, err)
}
