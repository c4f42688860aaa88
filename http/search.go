package http

import (
	"cmp"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

// maxFound bounds each kind of thing that a search gives.
const maxFound = 100

type searchView struct {
	Orders []domain.OrderProgress `json:"orders"`
	Pieces []domain.PieceProgress `json:"pieces"`
	Stock  []domain.UnitProgress  `json:"stock"`
}

func (s *Server) find(c echo.Context) (v searchView, err error) {
	ctx, line, text := c.Request().Context(), lineOf(c), strings.TrimSpace(c.QueryParam("q"))
	if text == "" {
		return v, invalid("q", "is required")
	}
	var errs [3]error
	v.Orders, errs[0] = eventstore.Find[domain.OrderProgress](ctx, s.store, line, text, maxFound)
	v.Pieces, errs[1] = eventstore.Find[domain.PieceProgress](ctx, s.store, line, text, maxFound)
	v.Stock, errs[2] = eventstore.Find[domain.UnitProgress](ctx, s.store, line, text, maxFound)
	return v, cmp.Or(errs[:]...)
}

func (s *Server) search(c echo.Context) error {
	v, err := s.find(c)
	return send(c, v, err)
}
