package http

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
)

func (s *Server) addItems(c echo.Context) error {
	request, err := decode[struct {
		Items []domain.Item `json:"items"`
	}](s, c)
	if err != nil {
		return err
	}
	return s.onOrder(c, http.StatusCreated, func(state *domain.State, id domain.OrderID) ([]domain.Event, error) {
		return state.AddItems(id, request.Items)
	})
}

func (s *Server) changeItem(c echo.Context) error {
	patch, err := decodePatch[domain.Item](s, c)
	if err != nil {
		return err
	}
	return s.onOrder(c, http.StatusOK, func(state *domain.State, id domain.OrderID) ([]domain.Event, error) {
		return state.ChangeItem(id, param[domain.PieceID](c, "item"), patch)
	})
}
