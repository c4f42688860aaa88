package http

import (
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// editView answers an edit by hand. Position is that of the event to undo.
type editView struct {
	pinView
	Position int64    `json:"position"`
	Before   stockUse `json:"before"`
	After    stockUse `json:"after"`
}

// stockUse is what the layouts that are not yet cut take.
type stockUse struct {
	NewStock     int           `json:"new_stock"`
	Remnants     int           `json:"remnants"`
	Waste        float64       `json:"waste"`
	WastePercent float64       `json:"waste_percent"`
	Unplaced     int           `json:"unplaced"`
	Money        drawing.Money `json:"money"`
}

func stockUseOf(job domain.Job, plan domain.Plan) stockUse {
	index, open := job.Index(), slices.DeleteFunc(slices.Clone(plan.Layouts), func(l domain.Layout) bool { return l.State == domain.StatusCut })
	t := index.Totals(open, 0)
	use := stockUse{NewStock: len(open), Waste: t.Waste, WastePercent: t.WastePercent(), Unplaced: len(plan.Unplaced), Money: drawing.MoneyOf(job.Rules, index, open)}
	for _, l := range open {
		if unit, _ := index.Unit(l.Stock); unit.Remnant {
			use.NewStock, use.Remnants = use.NewStock-1, use.Remnants+1
		}
	}
	return use
}

func (s *Server) fillUnit(c echo.Context) error {
	asked, err := decode[struct {
		seenIn
		Pieces []domain.PieceID `json:"pieces" validate:"required"`
	}](s, c)
	if err != nil {
		return err
	}
	return s.edit(c, domain.Edit{Stock: request.Unit(c), Pieces: asked.Pieces}, asked.version())
}

func (s *Server) moveLayout(c echo.Context) error {
	asked, err := decode[struct {
		seenIn
		Before domain.StockID `json:"before" validate:"required"`
	}](s, c)
	if err != nil {
		return err
	}
	return s.edit(c, domain.Edit{Stock: request.Unit(c), Before: asked.Before}, asked.version())
}

func (s *Server) edit(c echo.Context, e domain.Edit, seen domain.Version) error {
	var view editView
	var count int64
	return s.write(c, change{
		prepare: func() ([]domain.Event, error) {
			events, before, after, err := s.runner.Edit(c.Request().Context(), request.Line(c), e, seen)
			if err == nil {
				view.Before, view.After, count = stockUseOf(before.Job, before.Plan), stockUseOf(before.Job, after), int64(len(events))
			}
			return events, err
		},
		reply: func(state *domain.State, _ []domain.Row) reply {
			view.pinView, view.Position = pinView{e.Stock, true, state.Version()}, state.Position()-count+1
			return replyWith(http.StatusOK, "", view)
		},
	})
}
