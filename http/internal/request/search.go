package request

import (
	"cmp"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

// maxFound bounds each kind of thing that a search gives.
const maxFound = 100

// Found is the result of a search.
type Found struct {
	Orders []domain.OrderProgress `json:"orders"`
	Pieces []domain.PieceProgress `json:"pieces"`
	Stock  []domain.UnitProgress  `json:"stock"`
}

// Search finds the text of the parameter q in a line.
func Search(c echo.Context, store *eventstore.Store) (v Found, err error) {
	ctx, line, text := c.Request().Context(), Line(c), strings.TrimSpace(c.QueryParam("q"))
	if text == "" {
		return v, Invalid("q", "is required")
	}
	var errs [3]error
	v.Orders, errs[0] = eventstore.Find[domain.OrderProgress](ctx, store, line, text, maxFound)
	v.Pieces, errs[1] = eventstore.Find[domain.PieceProgress](ctx, store, line, text, maxFound)
	v.Stock, errs[2] = eventstore.Find[domain.UnitProgress](ctx, store, line, text, maxFound)
	return v, cmp.Or(errs[:]...)
}
