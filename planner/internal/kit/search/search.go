// Package search is the language that the planner and its solvers share, and
// the budget and the threads that every solver works with.
// A solver knows nothing of orders, dates or frozen layouts: the planner turns
// all of those into plain problems.
package search

import (
	"github.com/cutplan/cutplan/domain/job"
)

// Problem asks for layouts that place pieces on stock.
//
// The best answer places the most bulk, by [Piece.Priority]; then costs least;
// then wastes least; then has the fewest cuts and the largest remnant.
type Problem struct {
	Rules job.Rules
	// Stock holds single units and unlimited entries, in rack order.
	// The units of an unlimited entry are Unit(1), Unit(2) and so on.
	Stock []job.Stock
	// Pieces each fit some of the stock, defects aside.
	Pieces []Piece
	// Start, if set, is a valid answer, perhaps a partial one. The result is no worse.
	Start []job.Layout
	// Window says that other layouts follow the answer and that all the stock is
	// spent anyway. The last sheet then leaves no residual, and the first answer
	// that places every piece ends the search.
	Window bool
}

// Piece is one piece to place.
type Piece struct {
	ID job.PieceID
	// Item has the size to cut. Several pieces share an item, so its id may differ from the piece's.
	*job.Item
	// Bulk is the least that it takes of a unit: its area, or its volume.
	Bulk float64
	// Rank orders the pieces of a stack: lower first, and equal ones in any order.
	// It stands in for the item's sequence.
	Rank int
	// Priority matters only when not everything fits: any bulk of a higher
	// priority outweighs all bulk of a lower one. It never rises along a stack.
	Priority int
	// Wave, above 0, asks a [Rework] to place the piece as early as it can.
	Wave Wave
}

// Wave is a degree of urgency.
type Wave int

// Rework asks for layouts that place every piece, with the units taken in their
// order. Each old layout that is used again, just as it is, saves a price.
type Rework struct {
	Problem
	Old []OldLayout
	// Suits reports whether an old layout is valid on a unit.
	Suits func(job.Layout, job.StockID) bool
	// ChangePrice is the share of a unit that may be wasted to keep one more old layout.
	ChangePrice float64
}

// OldLayout is a layout of the plan that is being reworked. Some of its pieces may not be in the problem.
type OldLayout struct {
	job.Layout
	// Pinned says that it is worth any waste to keep it on its own unit.
	Pinned bool
}

// Effort bounds a search, beside the deadline of its context. However little
// there is of either, a solver finishes one quick pass, so it always has an answer.
type Effort struct {
	// Work, if above 0, limits the steps of the search, of which a core takes
	// some millions a second. With no deadline, the same Work, Seed and Threads
	// give the same result.
	Work    int64
	Seed    uint64
	Threads int // at least 1
	// Improved, if set, is called with some of the better answers and with the last, one call at a time.
	Improved func([]job.Layout)
}

// Result is a solver's answer. Pieces that are on none of its layouts are unplaced.
type Result struct {
	Layouts []job.Layout
	// Optimal is true only if no valid plan at all is better in bulk, cost or waste.
	Optimal bool
	// LowerBound is a cost below which the pieces cannot all be placed, or 0.
	LowerBound float64
	// Work counts the steps taken.
	Work int64
}

// Mix scatters the bits of a number, for a hash.
func Mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x ^= x >> 32
	return x * 0xd6e8feb86659fd93
}

// OneIf returns 1 for true, and 0 for false.
func OneIf(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
