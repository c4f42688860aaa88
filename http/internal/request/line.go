package request

import (
	"context"
	"maps"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

// LineIDs returns the ids of the lines that are archived, or of those that are not.
func LineIDs(ctx context.Context, store *eventstore.Store, archived bool) (ids []domain.LineID, err error) {
	lines, err := store.Lines(ctx)
	if err != nil {
		return nil, err
	}
	for _, id := range slices.Sorted(maps.Keys(lines)) {
		rows, _, err := eventstore.List[domain.Line](ctx, store, eventstore.Query{Line: id, State: "archived"})
		if err != nil {
			return nil, err
		}
		if len(rows) > 0 == archived {
			ids = append(ids, id)
		}
	}
	return ids, nil
}

// Read calls read with the state of the line in the path.
func Read(c echo.Context, store *eventstore.Store, read func(*domain.State) error) error {
	return store.Read(c.Request().Context(), Line(c), read)
}

// Get returns the row whose id is in the path.
func Get[T domain.RowValue](c echo.Context, store *eventstore.Store) (T, error) {
	return eventstore.Get[T](c.Request().Context(), store, Line(c), Param[string](c, "id"))
}
