// Package sheets shares pieces among sheets, and leaves it to a [Sheet] where they go on each.
//
// A first answer fills one sheet at a time, large pieces first (first.go). It is
// then improved by ruin and recreate (search.go). A step takes a few pieces off a
// few sheets, and puts them back, each where it loses least. A piece that finds no
// place is left over, and grows heavier for as long as it is, until it pushes
// others out. A goal takes some room away, such as a sheet or the end of the last
// one, and is met when nothing is left over (goal.go).
//
// Here a stack asks only that none of its pieces is on a later sheet than one behind it.
package sheets
