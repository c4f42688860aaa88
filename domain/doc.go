// Package domain holds the nouns of a cutting shop and the rules by which they
// change. It does no I/O and reads no clock.
//
// A [Job] and its [Plan] have no history: they are what a solver is given and
// what it answers, and live in package job. A line has history. Its [State] is the fold of its events,
// and every command is a method that looks at the state and returns the events
// that follow, or an [Error]:
//
//	events, err := state.Start("P1", version) // decides, and changes nothing
//	state.Apply(record)                       // changes, and decides nothing
//
// Files group by subject: line_, order_, stock_, floor_, plan_ and history_.
package domain
