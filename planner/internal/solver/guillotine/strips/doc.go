// Package strips plans hundreds or thousands of different sizes, whose pieces come off in any order, on like sheets with no defects.
//
// It builds a sheet from three levels, each a knapsack over the one below:
//
//	+-----+---+-+-------+---+
//	|  A  | B |/|       |///|    A and B are a row: pieces of one height, side by side (row.go)
//	+-----+---+-+   D   +---+    that row and C are a strip: rows of about one width (strip.go)
//	|     C     +-------+ F |    three strips are the sheet (sheet.go)
//	|           |   E   |   |
//	+-----------+-------+---+
//
// Rows are listed beforehand, in order of width, so a strip looks only at the few that nearly fill
// it. A table holds the best strip of each width. The values in the table can only fall as pieces are used up, so an entry
// is worked out again only when a sheet wants it. A sheet thus takes the same time however many sizes there are.
//
// A pass takes the most valuable sheet again and again, until no piece is left. By area alone, the awkward pieces
// would be left to the last sheets. So each size has a price, which rises after a pass in which it lay on a poor sheet
// and falls otherwise (price.go). This is the sequential value correction of Mukhacheva and Zalgaller.
//
// The last sheets of a pass have few pieces to choose from, and other methods fill them better.
package strips
