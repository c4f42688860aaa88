// Package guillotine plans sheets that are cut from edge to edge.
//
// A problem is split into groups that share no material and no stack. Each
// gets one quick pass, so that there is always an answer. Most of the budget then
// goes in rounds to the groups that are likeliest to save a sheet (turns.go).
// Last, each gets its share of the rest. A group uses the methods that suit it:
//
//	exact   up to nine pieces: tries every share of them among the sheets
//	beam    any job: builds sheets column by column, in the order of work
//	batch   few sizes in large quantities, and bars: plans patterns, and how often to cut each
//	strips  many sizes in no order, on like sheets: fills one sheet after another by knapsacks
//	ruin    pieces in no order, few defects: takes parts out and puts them back
//
// The beam runs in three phases (beams.go). Narrow passes learn a price for
// each piece. One pass, as wide as the budget allows, uses those prices. Then
// ends of the best answer are solved again with noise in the prices, for as long
// as the budget lasts. A window, where any answer that fits will do, first
// gets a wide pass that drops whatever wastes more than it can afford.
//
// Where ruin and recreate applies, it takes turns with the beam (group.go), and
// pursues its goals in the order in which they count (ruins.go): more pieces,
// less cost, then larger remnants.
//
// To save a sheet, passes of strips (strips.go) take turns with solving the worst few sheets
// again by those two methods (worst.go). A small job gets one long ruin and recreate instead.
//
// A large job of few sizes goes to batch instead, and only its last sheets to the others (patterns.go).
//
// Last of all, cuts and stages that gain only a trifle of remnant are taken out (plain.go).
//
// [Rework] is the beam with an old plan, and a price on each sheet that departs from it.
//
// The methods share nothing but package model, and meet only in
// [model.Answer.Better], which decides what is kept.
package guillotine
