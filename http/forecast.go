package http

import (
	"cmp"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/base/spreadsheet"
)

func (s *Server) getForecast(c echo.Context) error {
	q := request.QueryOf(c)
	asCSV, from := wantsCSV(q), cmp.Or(q.Time("from"), time.Now())
	if from.Year() < 1970 || from.Year() > 9000 {
		q.Addf("from", "must be in a year from 1970 to 9000")
	}
	var f domain.Forecast
	err := cmp.Or(q.Err(), request.Read(c, s.store, func(state *domain.State) (err error) {
		f, err = state.Forecast(from)
		return err
	}))
	if err != nil || !asCSV {
		return send(c, f, err)
	}
	clock := func(t *time.Time) string {
		if t == nil || t.IsZero() {
			return ""
		}
		return t.Format(time.RFC3339)
	}
	rows := [][]string{{"kind", "id", "machine", "start", "end", "due", "late_days"}}
	for _, o := range f.Orders {
		rows = append(rows, []string{"order", spreadsheet.Inert(o.ID), "", clock(&o.Start), clock(o.Ready), string(*cmp.Or(o.Due, new(domain.Date))), strconv.Itoa(o.LateDays)})
	}
	for _, l := range f.Layouts {
		rows = append(rows, []string{"layout", spreadsheet.Inert(l.Stock), spreadsheet.Inert(*cmp.Or(l.Machine, new(string))), clock(&l.Start), clock(&l.End), "", ""})
	}
	return sendCSV(c, "forecast", rows)
}

// timedFinishes is how many of the latest finishes the times are learned from.
const timedFinishes = 2000

type timingView struct {
	// Rules and Error are null if there are too few layouts, and Reason then says so.
	Rules   *domain.Rules `json:"rules"`
	Layouts int           `json:"layouts"`
	Error   *float64      `json:"error"`
	Reason  string        `json:"reason,omitzero"`
}

func (s *Server) getTiming(c echo.Context) error {
	ctx, line := c.Request().Context(), request.Line(c)
	var watch domain.Stopwatch
	_, from, err := s.store.Log(ctx, eventstore.LogQuery{Line: line, Types: []string{"UnitFinished"}, Limit: timedFinishes})
	if err == nil {
		err = s.store.Follow(ctx, line, max(from, 1), watch.Note)
	}
	rules, layouts, medianError, tooFew := watch.Times()
	if tooFew != nil {
		return send(c, timingView{Layouts: layouts, Reason: request.Teller(c, s.store)(tooFew.Error())}, err)
	}
	return send(c, timingView{Rules: &rules, Layouts: layouts, Error: &medianError}, err)
}
