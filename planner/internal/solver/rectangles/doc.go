// Package rectangles places rectangles anywhere on sheets.
//
// Every piece and every sheet is made larger by the gap, so that pieces may simply
// touch (job.go). Package sheets shares the pieces among the sheets. Each of those
// knows its largest empty rooms, and puts a piece in the corner of the one that it
// fills best. When pieces are taken off, the others slide into a corner, to gather
// the room that is free (sheet.go).
//
// Whether everything goes on one sheet is a question for [packing.Fit] (fit.go).
package rectangles
