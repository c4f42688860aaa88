package http

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
)

func (s *Server) addItems(c echo.Context) error {
	asked, err := decode[struct {
		Items []domain.Item `json:"items"`
	}](s, c)
	if err != nil {
		return err
	}
	return s.onOrder(c, http.StatusCreated, func(state *domain.State, id domain.OrderID) ([]domain.Event, error) {
		return state.AddItems(id, asked.Items)
	})
}

func (s *Server) changeItem(c echo.Context) error {
	patch, err := decodePatch[domain.Item](s, c)
	if err != nil {
		return err
	}
	return s.onOrder(c, http.StatusOK, func(state *domain.State, id domain.OrderID) ([]domain.Event, error) {
		return state.ChangeItem(id, request.Param[domain.PieceID](c, "item"), patch)
	})
}

func (s *Server) listItems(c echo.Context) error {
	var view struct {
		Items []domain.ItemProgress `json:"items"`
	}
	err := request.Read(c, s.store, func(state *domain.State) (err error) {
		view.Items, err = state.Items(request.Param[domain.OrderID](c, "id"))
		return err
	})
	return send(c, view, err)
}
