// Package shaped frees convex pieces by straight cuts, at any angle.
//
// Every cut leaves convex parts, so a sheet is a tree of them (tree.go). A piece
// goes into a free part with one of its edges along one of the part's, pushed to
// either end, wherever one cut along the piece would leave the least waste on its side (place.go):
//
//	+--------------+---------+
//	|\  free      /          |
//	| \          /   free    |
//	|  +--------+            |
//	|  | piece /             |
//	+--+------+--------------+
//
// The cuts along its other edges then go in the order that keeps the largest parts free.
// Under min_waste, or among defects, a place counts only if some order of those cuts is allowed (sliver.go).
//
// Package sheets shares the pieces among the sheets. When it takes pieces off,
// those around them stay where they are, but their cuts are chosen again (cut.go),
// so that what is free comes together in new ways.
package shaped
