// Package sheets shares pieces among sheets, and leaves it to a [Sheet] where they go on each.
//
// A first answer fills one sheet at a time, large pieces first (first.go). It is
// then improved by ruin and recreate (search.go). A step takes a few pieces off a
// few sheets, and puts them back, each where it loses least. A piece that finds no
// place is left over, and its weight grows at each step, until it is placed instead of
// others. A goal takes some room away, such as a sheet or the end of the last
// one, and is met when nothing is left over (goal.go).
//
// Here a stack asks only that no piece lies on a later sheet than a piece that follows it in the stack.
package sheets
