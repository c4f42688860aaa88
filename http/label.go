package http

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/http/internal/request"
)

const maxUnitLabels = 200 // few enough for a terminal, whose requests do not wait their turn

func hasLabels(format formats.Format) bool { return format.Name == "labels" || format.Name == "zpl" }

// withLabels adds the printer's resolution, if the request gives one.
func withLabels(c echo.Context, format formats.Format, labels formats.Labels) (formats.Format, error) {
	q := request.QueryOf(c)
	if labels.DPI = int(q.Whole("dpi", 0, 1, 600)); labels.DPI > 0 && format.Name != "zpl" {
		q.Addf("dpi", "goes only with format=zpl")
	}
	format, err := format.WithLabels(labels)
	return format, cmp.Or(q.Err(), err)
}

// getUnitLabels prints the labels of some stock units, such as the remnants that have just been put away.
func (s *Server) getUnitLabels(c echo.Context) error {
	format, err := s.formatOf(c, "labels")
	ids := c.QueryParams()["stock"]
	switch {
	case err != nil:
		return err
	case !hasLabels(format):
		return request.Invalid("format", "%.40q is not one of %s", format.Name, "labels, zpl")
	case len(ids) == 0:
		return request.Invalid("stock", "is required")
	case len(ids) > maxUnitLabels:
		return request.Invalid("stock", "there are more than %d", maxUnitLabels)
	}
	var labels formats.Labels
	for _, id := range ids {
		unit, err := eventstore.Get[domain.UnitProgress](c.Request().Context(), s.store, request.Line(c), id)
		if err != nil {
			return err
		}
		labels.Units = append(labels.Units, unit.Stock)
	}
	var job domain.Job
	var plan domain.Plan
	err = request.Read(c, s.store, func(state *domain.State) (err error) {
		line := state.Line()
		job, plan.Version = domain.Job{Line: line.ID, Process: line.Process, Unit: line.Unit, Rules: line.Rules}, state.Version()
		format, err = withLabels(c, format, labels)
		return err
	})
	if err != nil {
		return err
	}
	return sendPlan(c, format, job, plan)
}
