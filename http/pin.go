package http

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
)

type pinView struct {
	Stock   domain.StockID `json:"stock"`
	Pinned  bool           `json:"pinned"`
	Version domain.Version `json:"version"`
}

func (s *Server) pinLayout(c echo.Context) error {
	seen, err := decode[seenIn](s, c)
	if err != nil {
		return err
	}
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) { return state.Pin(request.Unit(c), seen.version()) },
		reply: func(state *domain.State, _ []domain.Row) reply {
			return replyWith(http.StatusOK, "", pinView{request.Unit(c), true, state.Version()})
		},
	})
}

func (s *Server) unpinLayout(c echo.Context) error {
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) { return state.Unpin(request.Unit(c)) },
		reply:  replyNothing,
	})
}
