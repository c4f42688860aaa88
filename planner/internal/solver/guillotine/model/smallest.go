package model

import "slices"

// Smallest keeps, of the sizes that it is given, those that hold no other. It quickly rules out
// a sheet, which matters since a shop keeps many remnants that are too small for today's pieces.
type Smallest [][2]int64

// Add gives it a size.
func (s *Smallest) Add(size [2]int64) {
	if !s.FitIn(size) {
		*s = append(slices.DeleteFunc(*s, func(larger [2]int64) bool { return holds(larger, size) }), size)
	}
}

// FitIn reports whether any of the sizes fits in a room, either way round.
func (s *Smallest) FitIn(room [2]int64) bool {
	for _, size := range *s {
		if holds(room, size) {
			return true
		}
	}
	return false
}

func holds(outer, inner [2]int64) bool {
	return inner[0] <= outer[0] && inner[1] <= outer[1] || inner[1] <= outer[0] && inner[0] <= outer[1]
}
