// Package slitting assigns orders to coils.
//
// A coil is cut across into levels, and each level is slit into partitions,
// which all have its length:
//
//	    level 1     level 2   level 3
//	+------------+---------+-----------+--+
//	|     A      |    B    |     A     |  |
//	+------------+         +-----------+  |
//	|     A      +---------+     C     |  |
//	+------------+    B    +-----------+  |
//	|     C      |         |           |  |
//	+------------+---------+-----------+--+
//
// An order's width is fixed, so its range of area is a range of run: the
// lengths of all its partitions added up. Lengths are whole numbers of a grain
// that is fine beside them, so ranges are kept exactly.
//
// The search is ruin and recreate under simulated annealing. A move clears a
// few coils, wholly or in part: some of one treatment, and some that compete
// for one date (ruin.go). It fills them again (recreate.go), each level by a
// small knapsack (level.go), and then sets all their lengths together
// (stretch.go). No order ever gets more than its most. Getting less than its
// least has a price, which rises while the order is short and falls while it is
// not (anneal.go). So one search both finds a complete plan and improves it.
// Orders that stay short at any price are given up (complete.go).
//
// Treatments meet only in competing for coils. So in each round the threads
// share out the treatments and the spare coils at random, and work on one plan
// side by side. A job with few treatments gets a plan for each thread instead.
//
// The lower bound gives each order's area a price, at which the coils just meet the orders (price.go). A coil earns the value of its
// best levels (price_coil.go), but nothing for area beyond an order's most (price_mix.go). A small job is then branched
// (price_branch.go): on the treatment of a coil, and on its number of partitions of an order (price_decision.go), with exact prices for
// each branch (price_exact.go). A bound from area alone serves where there is no time for all that (bound.go).
package slitting
