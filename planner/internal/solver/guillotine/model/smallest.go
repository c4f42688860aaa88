package model

import "slices"

// Smallest is a list of sizes of which none fits inside another: a size that could contain a listed one is left out.
// It tells quickly that no piece fits a sheet, which matters since a shop keeps many remnants too small for today's pieces.
type Smallest [][2]int64

// Add lists a size, unless a listed one fits inside it, and drops the sizes that it fits inside.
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
