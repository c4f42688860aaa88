package http

import (
	"net/http"
	"time"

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

type pinsView struct {
	Stock   []domain.StockID `json:"stock"`
	Version domain.Version   `json:"version"`
}

// planned returns the units of the selected layouts that are not yet started.
func (sel selection) planned(state *domain.State) ([]domain.StockID, error) {
	job, whole := state.AnsweredAt(time.Now())
	plan, err := sel.of(state, job, whole)
	units := []domain.StockID{}
	for _, l := range plan.Layouts {
		if !l.Frozen() {
			units = append(units, l.Stock)
		}
	}
	return units, err
}

func (s *Server) pinLayouts(c echo.Context) error {
	asked, err := decode[struct {
		seenIn
		selection
	}](s, c)
	if err != nil {
		return err
	}
	var units []domain.StockID
	return s.write(c, change{
		decide: func(state *domain.State) (_ []domain.Event, err error) {
			if units, err = asked.planned(state); err != nil {
				return nil, err
			}
			return state.PinAll(units, asked.version())
		},
		reply: func(state *domain.State, _ []domain.Row) reply {
			return replyWith(http.StatusOK, "", pinsView{units, state.Version()})
		},
	})
}

func (s *Server) unpinLayouts(c echo.Context) error {
	wanted, err := selectionOf(c)
	if err != nil {
		return err
	}
	return s.write(c, change{reply: replyNothing, decide: func(state *domain.State) (events []domain.Event, err error) {
		units, err := wanted.planned(state)
		for _, id := range units {
			own, _ := state.Unpin(id) // it is planned
			events = append(events, own...)
		}
		return events, err
	}})
}
