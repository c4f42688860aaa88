// Package batch plans patterns rather than pieces, for few sizes in large quantities.
//
// A linear programme chooses how often to cut each pattern (relax.go). Its prices say what
// a piece of each size is worth, and a knapsack finds the pattern that is worth most at those
// prices (knapsack.go), until none is worth more than its sheet. This is the column generation of
// Gilmore and Gomory. The knapsack works from the deepest stage upwards:
//
//	pieces      rows           strips         sheet
//	+--+        +--+--+--+     +----+----+    +---------+------+
//	|A |        |A |A |A |     | B  | B  |    |         |      |
//	+--+-+  ->  +--+-++--++ -> +--+-++--++ -> |  strip  | strip|
//	| B  |      | B  | B  |    |A |A |A ||    |         |      |
//	+----+      +----+----+    +--+--+--++    +---------+------+
//
// The programme's amounts are fractions. A dive (dive.go) fixes the largest, rounded down, and
// solves what is left again, until nothing is left. For few cycles it first fixes whole books,
// then smaller ones, and keeps those that save more saw time than they waste stock.
// The search (search.go) then frees a few runs of its best plan at a time, and dives again.
//
// The same prices give a lower bound (bound.go), from a knapsack that misses nothing.
package batch
