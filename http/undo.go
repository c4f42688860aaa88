package http

import (
	"fmt"
	"math"
	"net/http"
	"net/url"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
)

type undoView struct {
	// Undone is the position of the event that was taken back, and Position that of the last that does so.
	Undone   int64  `json:"undone"`
	Type     string `json:"type"`
	Position int64  `json:"position"`
}

func (s *Server) undoEvent(c echo.Context) error {
	q := request.Query{Values: url.Values{"position": {c.Param("position")}}}
	position := q.Whole("position", 0, 1, math.MaxInt64)
	if err := q.Err(); err != nil {
		return err
	}
	record, err := s.store.Record(c.Request().Context(), request.Line(c), position)
	for err == nil && record.Type == "OrderCompleted" { // it follows the event that caused it, which is the one meant by "undo the last event"
		record, err = s.store.Record(c.Request().Context(), request.Line(c), record.Position-1)
	}
	if err != nil {
		return err
	}
	if !request.Token(c).Role.MayUndo(record, time.Now()) {
		return echo.NewHTTPError(http.StatusForbidden,
			fmt.Sprintf("a terminal may undo only the floor's events of the last %.0f minutes; ask a planner", domain.FloorUndoTime.Minutes()))
	}
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) { return state.Undo(record) },
		reply: func(state *domain.State, _ []domain.Row) reply {
			return replyWith(http.StatusOK, "", undoView{record.Position, record.Type, state.Position()})
		},
	})
}
