// Package repair turns an old plan and a disturbance into a new plan that
// differs from it as little as is worth while. Every choice is made by one
// score, [draft.Score]: pins kept, then pieces left out, then the wait of urgent
// pieces, then the stock used plus a price for each layout changed.
//
// A repair first salvages all that it can of the old layouts (salvage.go). That
// gives a schedule: valid layouts in order, and loose pieces that are on none.
// A loose piece has an interval, the layouts between its neighbours in its stack:
//
//	layout    0      1      2      3      4
//	stack A   a1     .      .      a3     a4     a2 is loose: it may go on 0 to 3
//	stack B   b1     b2     .      .      .      b3 is loose: it may go on 1 or later
//
// A best-first search (search.go) then takes the loose pieces that are needed
// soonest, and tries each move on them:
//
//	move_unit.go     move a layout whole to a like unit
//	move_waste.go    put them into the waste or a remnant of a layout
//	move_insert.go   put a unit in for them
//	move_window.go   solve a layout again together with them, on more units
//	move_push.go     solve a layout again, pushing out the pieces that can wait longest
//
// Pieces that are pushed out are loose in their turn, with later intervals, so
// the search moves away from the trouble and ends when nothing is loose. Room
// that is left in the changed layouts is filled from the last one (move_gather.go).
//
// Each of these asks a solver about one or two units, for some milliseconds. Only
// if the result is poor is the rest of the plan solved again (move_rest.go).
package repair
