// Package cad reads the outlines of pieces from DXF, SVG and ESICUP files.
//
// A parser turns a drawing into strokes. Each stroke gets a use from its layer
// or colour. Those to cut are joined into loops: a loop inside a piece is a hole
// in it, and a loop inside a hole is another piece. Marks and text go with the
// piece that they lie on.
package cad
