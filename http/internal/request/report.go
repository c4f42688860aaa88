package request

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

// Report returns the rows that a query asks for.
func Report(c echo.Context, store *eventstore.Store, q *Query) ([]domain.ReportRow, error) {
	report := domain.Report{From: domain.Date(q.Get("from")), To: domain.Date(q.Get("to"))}
	err := Read(c, store, func(state *domain.State) error {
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
	if ways := []string{"day", "week", "material", "order", "customer", "reason"}; !slices.Contains(ways, by) {
		q.Addf("by", "%.40q is not one of %s", by, strings.Join(ways, ", "))
	}
	before, err := store.PositionBefore(c.Request().Context(), from)
	if err := cmp.Or(q.Err(), err); err != nil {
		return nil, err
	}
	err = store.Follow(c.Request().Context(), Line(c), before+1, report.Note)
	return report.Rows(by), err
}

// Waste returns the area of a row's stock that is neither good, remnant, broken nor scrapped.
func Waste(r domain.ReportRow) float64 {
	return max(r.StockArea-r.GoodArea-r.RemnantArea-r.BrokenArea-r.ScrappedArea, 0)
}
