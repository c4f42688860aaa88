package draft

import (
	"context"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Process is what planning by the piece needs to know of one process.
type Process struct {
	Search func(context.Context, search.Problem, search.Effort) search.Result
	// Fits reports whether the item could be made from such a unit, were it flawless.
	Fits func(domain.Rules, domain.Stock, domain.Item) bool
	// Misfit says why the item fits none of the stock, which is of its material and has the largest first.
	Misfit func(domain.Item, []domain.Stock) string
	// Size writes an item's sides for a message.
	Size func(domain.Item) string
	// Bulk is the least that an item takes of a unit's Room: an area, or a volume.
	Bulk func(domain.Item) float64
	Room func(domain.Stock) float64

	// Yield is the share of a unit's Room that a large job fills. Only processes whose work can be limited need it exactly.
	Yield float64
	// CutsBooks says that equal layouts are cut faster together.
	CutsBooks bool
	// InStages says that a layout lists cuts from edge to edge, in stages that take turns to run along x and y.
	InStages bool

	// Rework, if set, solves the rest of a plan again with a price on each layout that it changes.
	Rework func(context.Context, search.Rework, search.Effort) search.Result
	// Settle, if set, makes a layout valid again after pieces have been taken from it.
	Settle func(domain.Index, domain.Layout) domain.Layout
}
