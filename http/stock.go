package http

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
)

type stockList struct {
	Stock []domain.UnitProgress `json:"stock"`
	Next  int64                 `json:"next,omitzero"`
}

func (s *Server) listStock(c echo.Context) error {
	stock, next, err := list[domain.UnitProgress](s, c, "available", "started", "cut", "scrapped", "removed")
	return send(c, stockList{stock, next}, err)
}

func (s *Server) getUnit(c echo.Context) error {
	unit, err := request.Get[domain.UnitProgress](c, s.store)
	return send(c, unit, err)
}

func (s *Server) getUnitStory(c echo.Context) error {
	story, err := request.UnitStory(c, s.store, request.Param[string](c, "id"))
	return send(c, story, err)
}

func (s *Server) receiveStock(c echo.Context) error {
	delivery, err := decode[struct {
		Stock []domain.Stock `json:"stock" validate:"required"`
	}](s, c)
	if err != nil {
		return err
	}
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) { return state.ReceiveStock(delivery.Stock) },
		reply: func(_ *domain.State, rows []domain.Row) reply {
			return replyWith(http.StatusCreated, "", stockList{Stock: rowsOf[domain.UnitProgress](rows)})
		},
	})
}

// corrected answers a correction of stock: the unit that it names, or an entry's first, and all the units that it changed.
type corrected struct {
	domain.UnitProgress
	Units []domain.StockID `json:"units"`
}

func (s *Server) correctStock(c echo.Context) error {
	patch, err := decodePatch[domain.Stock](s, c)
	if err != nil {
		return err
	}
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) { return state.CorrectStock(request.Unit(c), patch) },
		reply: func(_ *domain.State, rows []domain.Row) reply {
			if len(rows) == 0 {
				return reply{Status: http.StatusNoContent}
			}
			view := corrected{UnitProgress: rowOf[domain.UnitProgress](rows)}
			for _, unit := range rowsOf[domain.UnitProgress](rows) {
				view.Units = append(view.Units, unit.ID)
			}
			return replyWith(http.StatusOK, "", view)
		},
	})
}

func (s *Server) removeStock(c echo.Context) error {
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) { return state.RemoveStock(request.Unit(c)) },
		reply:  replyNothing,
	})
}

// seenIn names the version in which a client read a layout.
type seenIn struct {
	Version *domain.Version `json:"version" validate:"omitnil,min=1"`
}

func (s seenIn) version() domain.Version { return *cmp.Or(s.Version, new(domain.Version)) }

// inBook says how many sheets are cut together.
type inBook struct {
	Book *int `json:"book" validate:"omitnil,min=1"`
}

func (b inBook) sheets() int { return *cmp.Or(b.Book, new(1)) }

func (s *Server) startUnit(c echo.Context) error {
	asked, err := decode[struct {
		seenIn
		inBook
		Ahead   bool   `json:"ahead"`
		Machine string `json:"machine"`
	}](s, c)
	if err != nil {
		return err
	}
	return s.onUnit(func(state *domain.State, id domain.StockID) ([]domain.Event, error) {
		machine, err := state.Machine(asked.Machine)
		if err != nil {
			return nil, err
		}
		return machine.StartBook(id, asked.version(), asked.sheets(), asked.Ahead)
	})(c)
}

func (s *Server) finishUnit(c echo.Context) error {
	asked, err := decode[struct {
		inBook
		Remnants []domain.Storage `json:"remnants"`
		// These are accepted so that a terminal can send the same body as for the start.
		seenIn
		Machine string `json:"machine"`
	}](s, c)
	if err != nil {
		return err
	}
	return s.onUnit(func(state *domain.State, id domain.StockID) ([]domain.Event, error) {
		return state.FinishStoring(id, asked.sheets(), asked.Remnants)
	})(c)
}

// onUnit returns the handler of a command that answers with its unit.
func (s *Server) onUnit(command func(*domain.State, domain.StockID) ([]domain.Event, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		return s.write(c, change{
			decide: func(state *domain.State) ([]domain.Event, error) { return command(state, request.Unit(c)) },
			reply: func(_ *domain.State, rows []domain.Row) reply {
				units := rowsOf[domain.UnitProgress](rows)
				named := slices.IndexFunc(units, func(u domain.UnitProgress) bool { return u.ID == request.Unit(c) })
				return replyWith(http.StatusOK, "", units[max(named, 0)])
			},
		})
	}
}

func (s *Server) reportDefect(c echo.Context) error {
	rect, err := decode[domain.Rect](s, c)
	if err != nil {
		return err
	}
	defect := domain.Defect{Rect: rect}
	return s.write(c, change{
		decide: func(state *domain.State) (events []domain.Event, err error) {
			events, defect.ID, err = state.ReportDefect(request.Unit(c), rect)
			return events, err
		},
		reply: func(*domain.State, []domain.Row) reply {
			return replyWith(http.StatusCreated, request.APIPath(request.Line(c), "stock", string(request.Unit(c)), "defects", string(defect.ID)), defect)
		},
	})
}

func (s *Server) withdrawDefect(c echo.Context) error {
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) {
			return state.WithdrawDefect(request.Unit(c), request.Param[domain.DefectID](c, "defect"))
		},
		reply: replyNothing,
	})
}
