package domain

import (
	"maps"
	"slices"
)

// Process is the way that a line works.
type Process string

// Guillotine frees rectangles by cuts that run from edge to edge.
const Guillotine Process = "guillotine"

// process is what sets one process apart from the others in this package.
type process struct {
	validateRules func(*Faults, Rules)
	validateStock func(*Faults, string, Stock)
	validateItem  func(*Faults, string, Item)
}

var processes = map[Process]process{
	Guillotine: {validateGuillotineRules, validateSheet, validateRectangle},
}

// lookUp returns p's entry in the table of processes, or notes that it has none.
func (p Process) lookUp(f *Faults) (process, bool) {
	found, ok := processes[p]
	if !ok {
		f.Addf("process", "%.40q is not one of %s", p, listOf(slices.Sorted(maps.Keys(processes))))
	}
	return found, ok
}

func validateSheet(f *Faults, at string, s Stock) {
	positive(f, at+"width", s.Width)
	positive(f, at+"height", s.Height)
}

func validateRectangle(f *Faults, at string, it Item) {
	positive(f, at+"width", it.Width)
	positive(f, at+"height", it.Height)
}
