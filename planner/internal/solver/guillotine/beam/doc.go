// Package beam builds answers in the order in which their pieces come off, and
// keeps only the most promising partial ones at each step. The moves are after
// Libralesso and Fontan, "An anytime tree search algorithm for the 2018
// ROADEF/EURO challenge glass cutting problem".
//
// # Nodes
//
// A node is the pieces placed, as a position in each chain (chain.go), and the
// front on its open sheet (front.go). All that lies behind the front is settled:
//
//	   +--------+- - - - - - - -+-------------+
//	   |        |                             |
//	y1 |        +---+---+ - - - +             |
//	   | closed | A +---+ open                |
//	   | strips |   | B | row   |             |
//	y0 |        +---+---+-------+             |
//	   |        |  closed rows  |             |
//	   +--------+---------------+-------------+
//	            x0      x       x1
//
// A move adds a column, of one piece or of two that are equally wide: to the
// open row, a new row, a new strip or a new sheet, or with more than three
// stages, on top of the last column. The row and the strip grow to hold it, and
// on until their cuts miss the defects and leave sound waste. So every node is a
// valid partial answer, and none needs correcting afterwards.
//
// # Scores
//
// A node's score is the waste behind its front, plus the waste that the shape
// of the front is likely to lead to (guide.go), less the prices of the pieces
// that it has placed (price.go). The guide sees to the end of the sheet; the
// prices stand for all the sheets to come.
//
// # Layers
//
// Nodes compete only with those that have come about as far. A large piece
// takes a node several layers on and a small one a single layer, so the layers
// in reach are kept in a ring. A child is scored first, and built only if it is
// among the best of its layer, and no better node with the same pieces has a
// front wholly behind its own (rivals.go). Once a layer leaves the ring, only the
// moves that lead to living nodes are remembered (trail.go).
//
// Threads share each layer by the hash of the pieces placed, so that rivals
// meet without a lock. The width of each layer is set from the measured pace,
// so that one pass takes just the budget that it is given (pace.go).
//
// # Reworking
//
// [Rework] repairs a plan whose stacks tie its sheets together. An old layout
// can be kept whenever its pieces are next in their stacks, however far the
// other stacks lag. So a piece can be put off past sheets that stay unchanged:
//
//	sheet      1      2      3      4
//	old        a1 b1  b2 c1  b3 c2  a2 c3
//	new        r  b1  b2 c1  b3 c2  a1 a2      r comes first; 2 and 3 are kept
//
// The search goes one sheet at a time, with a beam of states between sheets
// (rework.go). A state either keeps an old layout at no price, or pays for a change
// and is a root of a pass that fills just that sheet (rework_fill.go). States are
// ranked by their cost and by the changes that are likely to follow (rework_forecast.go).
package beam
