// Package field measures how two outlines overlap, at any angles, in a time that hardly grows with their corners.
//
// A [Body] holds an outline in three ways. A grid gives the distance to its edges from any place, and which edges are
// nearest (grid.go). Probes are points along its edges, in a tree of circles (probe.go). Cores are a few large circles
// within it (core.go).
//
//	. . . . . . . .
//	. o---o---o . .      .  the centres of the grid's cells
//	. | (   )  \  .      o  probes
//	. o (___) () o       () cores
//	. o---o---o--o
//
// One look at a body's grid shows that a whole circle of another's probes is clear of it. Only the few probes
// that are close get their exact distance, which comes with the direction in which to push. Cores alone give a
// rough measure, which is enough to rank places.
//
// Probes can miss the crossing of two very thin spikes, so a layout is valid only if [Gauge.Apart] agrees.
package field
