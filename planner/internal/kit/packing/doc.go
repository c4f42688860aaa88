// Package packing puts rectangles on one floor, at any places. It serves both
// the sheets of the rectangles process and the vehicles of loading.
//
// It has two views of what is free. A [Space] lists every largest empty
// rectangle, so it knows of holes and defects. A [Skyline] knows only the outline
// of what lies below, and is much the quicker:
//
//	+-----------+-------+
//	|           |       |
//	+---+       |       |
//	| A | valley+---+ C |
//	|   +-------+ B |   |
//	+---+-------+---+---+
//
// [Fit] says whether all the pieces go on the floor. A yes comes mostly from a
// beam search over skylines (beam.go). A no comes only from a bound (bound.go),
// or from one of two searches that miss nothing: for floors with no area to
// spare (perfect.go), and for all others (stairs.go).
package packing
