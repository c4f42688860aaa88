// Package guillotine plans sheets that are cut from edge to edge.
package guillotine
