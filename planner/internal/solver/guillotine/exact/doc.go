// Package exact searches tiny jobs to the end, and proves answers optimal.
//
// It works at three levels. The search tries every sheet that could come next,
// with every set of pieces that may come off next (search.go). A cutter finds
// the best way to free such a set from a box: it chooses the pieces of the first
// part, where that part starts and where it ends, and remembers each box that it
// has solved (sheet.go):
//
//	+--+----------+-------------+
//	|  |  first:  |  the rest:  |    * a defect, which is the only reason
//	|* |  next    |  the same   |      to leave waste before a part
//	|  |  stage   |  stage      |
//	+--+----------+-------------+
//	   lo         hi
//
// Only places that some sum of sides reaches are tried, measured from an edge or
// a defect, with or without room for the least waste or the least remnant.
//
// A relaxation, which ignores defects and the limits on strips and waste, knows
// the least boxes that hold each set (relax.go). It prunes the cutter, and it
// alone gives proofs, so no proof rests on the choice of places.
package exact
