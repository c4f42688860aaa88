package job

import (
	"fmt"
	"regexp"
	"strings"
)

// RemnantID returns the id that the ith remnant of a layout on the unit will have once that is cut.
// It is empty for a remnant of many generations, whose number is known only then.
func (s Stock) RemnantID(l Layout, i int) StockID {
	if s.RemnantStem(l.Remnants[i]) != string(s.ID) {
		return ""
	}
	return StockID(fmt.Sprintf("%s.r%d", s.ID, i+1))
}

var generations = regexp.MustCompile(`(\.r\d+)+$`)

// maxGenerations bounds the ".r1" parts in the id of a remnant of a remnant.
const maxGenerations = 3

// RemnantStem returns what the id of a remnant begins with. That is the id of its unit or, to keep it
// short, of the original sheet. The rest of a roll always takes the original roll's.
func (s Stock) RemnantStem(r Rect) string {
	line := generations.FindString(string(s.ID))
	if s.Remnant && (r.Width == 0 || strings.Count(line, ".r") >= maxGenerations) {
		return strings.TrimSuffix(string(s.ID), line)
	}
	return string(s.ID)
}
