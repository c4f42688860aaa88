// Package cad reads the outlines of pieces from DXF, SVG and ESICUP files.
//
// A parser turns a drawing into strokes. Each stroke gets a use from its layer
// or colour. Those to cut are joined into loops: a loop inside a piece is a hole
// in it, and a loop inside a hole is another piece. Marks and text go with the
// piece that they lie on. A garment's pieces are first moved apart, since its
// file draws them on one another.
//
// Libraries parse CSS and match its selectors. None in Go gives an SVG file's
// true curves with their layers and styles, so the rest is done here.
package cad
