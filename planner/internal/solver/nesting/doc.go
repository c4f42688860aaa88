// Package nesting places outlines on rolls and sheets.
//
// Each outline is cut into convex parts (form.go). For two outlines, every pair of
// parts gives a convex cell: the places of the one, seen from the other, where those
// parts would overlap. Together the cells are the no-fit polygon, holes and gap
// included, and how deep a place is in them says how bad an overlap is (clash.go).
//
// A first answer puts the pieces, large ones first, as far left as they go
// (first.go). The search then shortens the roll or the last sheet, lets the pieces
// overlap, and drives the overlap out (separate.go), after Umetani and others, and
// Gardeyn. Each overlapping piece in turn moves to where it overlaps least: the best
// of some random places, each improved along straight lines (move.go). Along a line
// the best place is where it enters or leaves a cell, so exact fits are found:
//
//	      +-----+   +------+
//	--o---|-----|-+-|------|--o--    o ends of the line's range
//	      +-----+ | +------+         + where a piece would just touch
//
// Pairs that stay in conflict count for more and more, until something else gives.
// A linear programme takes up the last of the play (compact.go), and serves the branch
// and bound that proves small jobs optimal (exact.go).
package nesting
