package request

import (
	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

// Piece returns a piece from its projection or, for a piece of an item that is ordered by area, which has no row, from the state.
func Piece(c echo.Context, store *eventstore.Store, id string) (domain.PieceProgress, error) {
	piece, err := eventstore.Get[domain.PieceProgress](c.Request().Context(), store, Line(c), id)
	if domain.CodeOf(err) == domain.NotFound {
		err = Read(c, store, func(state *domain.State) (err error) {
			piece, err = state.Partition(domain.PieceID(id))
			return err
		})
	}
	return piece, err
}

// PieceStory returns all that has happened to a piece.
func PieceStory(c echo.Context, store *eventstore.Store, id string) (*domain.Story, error) {
	ctx, line := c.Request().Context(), Line(c)
	piece, err := Piece(c, store, id)
	if err != nil {
		return nil, err
	}
	order, err := eventstore.Get[domain.OrderProgress](ctx, store, line, string(piece.Order))
	if err != nil {
		return nil, err
	}
	story := domain.PieceStory(piece.ID)
	return story, store.Follow(ctx, line, order.Position, story.Note)
}

// UnitStory returns all that has happened to a stock unit.
func UnitStory(c echo.Context, store *eventstore.Store, id string) (*domain.Story, error) {
	unit, err := eventstore.Get[domain.UnitProgress](c.Request().Context(), store, Line(c), id)
	if err != nil {
		return nil, err
	}
	story := domain.UnitStory(unit.ID)
	return story, store.Follow(c.Request().Context(), Line(c), unit.Position, story.Note)
}
