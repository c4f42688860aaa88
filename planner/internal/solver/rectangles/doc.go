// Package rectangles places rectangles anywhere on sheets.
//
// Every piece and every sheet is made larger by the gap, so that pieces may simply touch (instance.go). Package sheets shares the pieces
// among the sheets. Each sheet knows its largest empty rooms, and puts a piece in the corner of the room that the piece fills best. When
// pieces are taken off, the others slide into a corner, to gather the room that is free (sheet.go).
//
// Whether everything goes on one sheet is a question for [packing.Fit] (fit.go).
package rectangles
