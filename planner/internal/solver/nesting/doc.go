// Package nesting places outlines on rolls and sheets.
//
// A first answer puts the pieces, large ones first, as far left as they go
// (first.go). The search then shortens the roll or the last sheet, lets the pieces
// overlap (shrink.go), and drives the overlap out (separate.go), after Umetani and others,
// and Gardeyn. Each overlapping piece in turn moves to where it overlaps least. Pairs
// that stay in conflict count for more and more (weight.go), until one of the two moves away.
//
// Pieces that are left out are tried again, alone or in exchange for others (admit.go). The parts of its box that an odd unit
// lacks are obstacles, like defects (odd.go). If odd remnants are kept, the pieces are last moved to where they spoil least (gather.go, skyline.go).
//
// That one search runs on either of two geometries.
//
// # Cells
//
// Cells suit outlines with few corners, at a few angles. Each outline is cut into
// convex parts. For two outlines, every pair of parts gives a convex cell: the places of
// the one, seen from the other, where those parts would overlap. Together the cells are
// the no-fit polygon (cell.go). Along a line, the best place is where it enters or leaves
// a cell, so exact fits are found (cell_move.go):
//
//	      +-----+   +------+
//	--o---|-----|-+-|------|--o--    o ends of the line's range
//	      +-----+ | +------+         + where a piece would just touch
//
// A linear programme takes up the last small gaps (cell_compact.go), and serves the
// branch and bound that proves small jobs optimal (cell_exact.go).
//
// # Fields
//
// Fields suit curves, any angle, and a gap that is round at a corner. Package field
// gives the depth and the direction of each contact between two outlines. A coarse picture
// of the layout proposes places (field_raster.go), and the contacts there push and turn the
// piece into its pocket (field_move.go, field_model.go). A piece also tries to lie as its copies do
// against their neighbours (field_copy.go). At the end, all pieces are pressed together at
// once, with their true outlines (field_compact.go).
package nesting
