// Package ruin improves answers by ruin and recreate, after Gardeyn and
// Wauters (2022). It suits pieces that may come off in any order.
//
// A sheet is a tree of parts that have sizes but no places (tree.go). Each part
// is as small as its pieces allow, and lies against the one before it, so taking
// a piece out never strands free area. A gap is the room that a piece would have
// at one place in the tree, were all around it to move over. Gaps overlap:
//
//	.............................
//	|  2                        |    1  beside B, in its row, which may grow
//	+-----+---+ . . . . . . . . |    2  in a new row of the strip, which may grow
//	|  A  +---+  1              |    3  in a new strip: all to the right of B
//	|     | B |                 |
//	+-----+---+..................
//
// A step takes a few parts out of the emptier sheets (ruin.go), and puts their
// pieces back, large ones first, each in the gap where it loses least
// (recreate.go). A piece that finds no gap is left over. The step is kept if
// what is left over weighs no more than before, give or take a little noise and
// a reward for gathering the free area in one place (package trial). A piece's weight
// grows for as long as it is left over, until it is placed instead of others.
//
// A goal takes some room away, such as a sheet or the end of the last one, and
// is met when nothing is left over (goal.go).
//
// Gaps allow for the kerf and the stages. The rarer rules, and defects, are
// checked on the finished tree by [model.Job.Valid].
package ruin
