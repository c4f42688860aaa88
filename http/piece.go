package http

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

func (s *Server) getPiece(c echo.Context) error {
	piece, err := s.piece(c, param[string](c, "id"))
	return send(c, piece, err)
}

// piece finds the pieces of an item that is ordered by area too, which have no rows of their own.
func (s *Server) piece(c echo.Context, id string) (domain.PieceProgress, error) {
	piece, err := eventstore.Get[domain.PieceProgress](c.Request().Context(), s.store, lineOf(c), id)
	if domain.CodeOf(err) == domain.NotFound {
		err = s.read(c, func(state *domain.State) (err error) {
			piece, err = state.Partition(domain.PieceID(id))
			return err
		})
	}
	return piece, err
}

func (s *Server) getPieceStory(c echo.Context) error {
	story, err := s.pieceStory(c, param[string](c, "id"))
	return send(c, story, err)
}

func (s *Server) pieceStory(c echo.Context, id string) (*domain.Story, error) {
	ctx, line := c.Request().Context(), lineOf(c)
	piece, err := s.piece(c, id)
	if err != nil {
		return nil, err
	}
	order, err := eventstore.Get[domain.OrderProgress](ctx, s.store, line, string(piece.Order))
	if err != nil {
		return nil, err
	}
	story := domain.PieceStory(piece.ID)
	return story, s.store.Follow(ctx, line, order.Position, story.Note)
}

func (s *Server) reportBreakage(c echo.Context) error {
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) {
			return state.ReportBreakage(param[domain.PieceID](c, "id"))
		},
		reply: replyRow[domain.PieceProgress],
	})
}

type stackBody struct {
	Pieces []domain.PieceID `json:"pieces" validate:"required"`
}

func (s *Server) getStack(c echo.Context) error {
	var stack stackBody
	err := s.read(c, func(state *domain.State) (err error) {
		stack.Pieces, err = state.Stack(param[string](c, "id"))
		return err
	})
	return send(c, stack, err)
}

func (s *Server) reorderStack(c echo.Context) error {
	stack, err := decode[stackBody](s, c)
	if err != nil {
		return err
	}
	name := param[string](c, "id")
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) { return state.ReorderStack(name, stack.Pieces) },
		reply: func(state *domain.State, _ []domain.Row) reply {
			pieces, _ := state.Stack(name) // it cannot fail: the stack has just been found
			return replyWith(http.StatusOK, "", stackBody{pieces})
		},
	})
}
