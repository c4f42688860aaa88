// Package loading piles items on vehicles, and chooses the fleet.
//
// Every kind of item has a price: what it is thought to cost to carry. A pass
// (pass.go) then takes one vehicle after another, each time the one whose load
// is worth most for its cost. Items that end up on poor loads grow dearer for the
// next pass, which takes them sooner. This is sequential value correction, after
// Belov and Scheithauer, and its prices play the part of a linear programme's.
//
// A load is built from the front wall, on a [packing.Skyline] (floor.go). Each
// step makes the best pile of each footprint (pile.go), and takes the one that
// belongs to the best row across the vehicle. While the payload runs out faster
// than the floor, weight counts for more, so that the two run out together.
//
// The same passes then load a few vehicles at a time again (reload.go). A small
// instance is searched to the end (exact.go), with [packing.Fit] to judge its floors.
//
// The lower bound prices whole vehicles (price.go), and its prices start some of the passes.
package loading
