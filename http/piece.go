package http

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
)

func (s *Server) getPiece(c echo.Context) error {
	piece, err := request.Piece(c, s.store, request.Param[string](c, "id"))
	return send(c, piece, err)
}

func (s *Server) getPieceStory(c echo.Context) error {
	story, err := request.PieceStory(c, s.store, request.Param[string](c, "id"))
	return send(c, story, err)
}

func (s *Server) reportBreakage(c echo.Context) error {
	asked, err := decode[struct {
		Reason string `json:"reason"`
		Rush   *bool  `json:"rush"`
		Block  bool   `json:"block"`
	}](s, c)
	if err != nil {
		return err
	}
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) {
			return state.ReportBreakageAs(request.Param[domain.PieceID](c, "id"), domain.Breakage{Reason: asked.Reason, Waits: asked.Rush != nil && !*asked.Rush, Block: asked.Block})
		},
		reply: replyRow[domain.PieceProgress],
	})
}

type stackBody struct {
	Pieces []domain.PieceID `json:"pieces" validate:"required"`
}

func (s *Server) getStack(c echo.Context) error {
	var stack stackBody
	err := request.Read(c, s.store, func(state *domain.State) (err error) {
		stack.Pieces, err = state.Stack(request.Param[string](c, "id"))
		return err
	})
	return send(c, stack, err)
}

func (s *Server) reorderStack(c echo.Context) error {
	stack, err := decode[stackBody](s, c)
	if err != nil {
		return err
	}
	name := request.Param[string](c, "id")
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) { return state.ReorderStack(name, stack.Pieces) },
		reply: func(state *domain.State, _ []domain.Row) reply {
			pieces, _ := state.Stack(name) // it cannot fail: the stack has just been found
			return replyWith(http.StatusOK, "", stackBody{pieces})
		},
	})
}
