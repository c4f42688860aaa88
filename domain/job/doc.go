// Package job holds what a solver is given and what it gives back: lengths, rules, stock, items and plans.
// None of it has a history, and none of it can reach a line's state. Package domain gives most of these names too.
package job
