// Package sequence decides which orders are cut together, and in what order, so that a plan keeps the
// limits on open work and its dates. It decides that on an estimate, and asks a solver for sheets last.
//
// Time is a row of slots. Each parcel, which is as a rule one order (parcel.go), has a stay: the slots during
// which its pieces may be cut. In a timetable (timetable.go) the stays of any slot keep the limits together:
//
//	slot      0   1   2   3   4          with max_open_orders 2
//	order A   x   x   x                  oak, ash
//	order B   x   x                      oak
//	order C           x   x   x          ash, elm
//	order D               x   x          elm
//	visits    oak     ash elm
//
// The machine visits a material as seldom as the stays allow, since most of the loss is the last, part-filled
// sheet of each visit. So a timetable's sheets can be estimated from areas alone (estimate.go). Annealing moves
// the stays to lower that estimate (anneal.go), on a board that holds them to the room and to the time before
// each due day (board.go, pace.go).
//
// Then each material's visits are solved in turn, and the materials side by side (chain.go). A visit cuts the
// pieces whose stays end before the next, and fills its sheets up from those that could wait (visit.go).
//
// Layouts that exist already are only put in a better order (turn.go).
package sequence
