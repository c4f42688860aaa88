package http

import (
	"cmp"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
)

func (s *Server) listOrders(c echo.Context) error {
	orders, next, err := list[domain.OrderProgress](s, c, "open", "done", "cancelled")
	return send(c, struct {
		Orders []domain.OrderProgress `json:"orders"`
		Next   int64                  `json:"next,omitzero"`
	}{orders, next}, err)
}

func (s *Server) getOrder(c echo.Context) error {
	order, err := request.Get[domain.OrderProgress](c, s.store)
	if err != nil {
		return err
	}
	pieces, _, err := eventstore.List[domain.PieceProgress](c.Request().Context(), s.store, eventstore.Query{Line: request.Line(c), Parent: string(order.ID)})
	return send(c, struct {
		domain.OrderProgress
		Pieces []domain.PieceProgress `json:"pieces"`
	}{order, pieces}, err)
}

func (s *Server) placeOrder(c echo.Context) error {
	order, err := decode[domain.Order](s, c)
	if err != nil {
		return err
	}
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) { return state.PlaceOrder(order) },
		reply: func(_ *domain.State, rows []domain.Row) reply {
			return replyWith(http.StatusCreated, request.APIPath(request.Line(c), "orders", string(order.ID)), rowOf[domain.OrderProgress](rows))
		},
	})
}

func (s *Server) changeOrder(c echo.Context) error {
	patch, err := decode[struct {
		Due  **domain.Date `json:"due"`
		Rush *bool         `json:"rush"`
	}](s, c)
	if err != nil {
		return err
	}
	var due *domain.Date
	if patch.Due != nil {
		due = cmp.Or(*patch.Due, new(domain.Date)) // null takes the date away
	}
	return s.onOrder(c, http.StatusOK, func(state *domain.State, id domain.OrderID) ([]domain.Event, error) {
		return state.ChangeOrder(id, due, patch.Rush)
	})
}

func (s *Server) cancelOrder(c echo.Context) error {
	only, err := decode[struct {
		Items **[]domain.PieceID `json:"items"`
	}](s, c)
	if err != nil {
		return err
	}
	return s.onOrder(c, http.StatusOK, func(state *domain.State, id domain.OrderID) ([]domain.Event, error) {
		if only.Items != nil { // a null is a list of none, and must not cancel them all
			return state.CancelItems(id, *cmp.Or(*only.Items, new([]domain.PieceID)))
		}
		return state.CancelOrder(id)
	})
}

// onOrder makes a command that answers with its order.
func (s *Server) onOrder(c echo.Context, status int, command func(*domain.State, domain.OrderID) ([]domain.Event, error)) error {
	id := request.Param[domain.OrderID](c, "id")
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) { return command(state, id) },
		reply:  func(state *domain.State, _ []domain.Row) reply { return replyWith(status, "", state.Progress(id)) },
	})
}
