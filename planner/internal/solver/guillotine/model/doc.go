// Package model holds what the guillotine solver's methods share: a problem in
// small whole numbers, and the cut tree of a sheet.
//
// Every piece and every sheet is made one kerf wider and higher. Pieces then
// touch, no kerf is lost at an edge, and a line at b stands for the cut from
// b - kerf to b:
//
//	as it is cut   |    A    |//|   B   |
//	in the model   |    A       |   B      |
//	                            b
//
// A sheet is seen through a [Frame], which drops its trimmed edges and turns it
// so that stage 1 always divides axis 0. The methods need then know nothing of
// kerf, trim, decimals or the direction of the first cut.
package model
