package http

import (
	"cmp"
	"slices"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/spreadsheet"
)

// day reads a date, and returns when it begins in a zone. It is zero if there is none.
func (q *query) day(name string, zone *time.Location) time.Time {
	t, err := time.ParseInLocation(time.DateOnly, q.Get(name), zone)
	if err != nil && q.Get(name) != "" {
		q.Addf(name, "%.40q is not a date such as 2027-03-04", q.Get(name))
	}
	return t
}

// report returns the rows that a query asks for.
func (s *Server) report(c echo.Context, q *query) ([]domain.ReportRow, error) {
	report := domain.Report{From: domain.Date(q.Get("from")), To: domain.Date(q.Get("to"))}
	err := s.read(c, func(state *domain.State) error {
		report.Zone = state.Line().Zone(time.Local)
		return nil
	})
	if err != nil {
		return nil, err
	}
	from, to, by := q.day("from", report.Zone), q.day("to", report.Zone), cmp.Or(q.Get("by"), "day")
	if !to.IsZero() && to.Before(from) {
		q.Addf("to", "is before from")
	}
	if !slices.Contains([]string{"day", "week", "material", "order"}, by) {
		q.Addf("by", "%.40q is not one of day, week, material, order", by)
	}
	before, err := s.store.PositionBefore(c.Request().Context(), from)
	if err := cmp.Or(q.Err(), err); err != nil {
		return nil, err
	}
	err = s.store.Follow(c.Request().Context(), lineOf(c), before+1, report.Note)
	return report.Rows(by), err
}

func (s *Server) getReport(c echo.Context) error {
	q := queryOf(c)
	asCSV := wantsCSV(q)
	rows, err := s.report(c, q)
	if err != nil || !asCSV {
		return send(c, struct {
			Rows []domain.ReportRow `json:"rows"`
		}{rows}, err)
	}
	table := [][]string{{"key", "stock_area", "good_area", "remnant_area", "broken_area", "scrapped_area", "yield"}}
	for _, r := range rows {
		table = append(table, []string{
			spreadsheet.Inert(r.Key), decimal(r.StockArea), decimal(r.GoodArea), decimal(r.RemnantArea), decimal(r.BrokenArea), decimal(r.ScrappedArea), decimal(r.Yield),
		})
	}
	return sendCSV(c, "report", table)
}
