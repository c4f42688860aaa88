package job

import (
	"fmt"
	"regexp"
	"strings"
)

// RemnantID returns the id that the ith remnant of a layout on the unit will have once the layout is cut. It is empty for a
// remnant that is named after the original sheet (see [Stock.RemnantStem]), since the free numbers are known only then.
func (s Stock) RemnantID(l Layout, i int) StockID {
	if s.RemnantStem(l.Remnants[i]) != string(s.ID) {
		return ""
	}
	return StockID(fmt.Sprintf("%s.r%d", s.ID, i+1))
}

var generations = regexp.MustCompile(`(\.r\d+)+$`)

// maxGenerations bounds the ".r1" parts in the id of a remnant of a remnant.
const maxGenerations = 3

// RemnantStem returns what the id of a remnant begins with: the id of its unit. So that ids stay short, it is the
// id of the original sheet once the unit is a remnant of the third generation, and always that of the original roll.
func (s Stock) RemnantStem(r Rect) string {
	line := generations.FindString(string(s.ID))
	if s.Remnant && (r.Width == 0 || strings.Count(line, ".r") >= maxGenerations) {
		return strings.TrimSuffix(string(s.ID), line)
	}
	return string(s.ID)
}
