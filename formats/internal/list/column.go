package list

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
)

// column is a header that has been understood.
type column struct {
	meaning
	index  int
	unit   string // as the header gives it
	mapped bool   // by the user
	// guessed says that the header is not a known name, so the column counts only if its cells look right.
	guessed bool
	stage   stage
	shown   field // if set, what the user is told that it is read as
}

var countWords = []string{"qty", "quantity", "anzahl", "menge", "quantite", "cantidad", "quantita"}

var bracketed = regexp.MustCompile(`\s*[(\[]([^)\]]*)[)\]]`)

// understand reads a header such as "Breite [mm]", "width_in" or "Qty (pcs)".
func (r Reader) understand(header string) column {
	var c column
	for _, m := range bracketed.FindAllStringSubmatch(header, -1) {
		c.unit = cmp.Or(c.unit, table.Unit(strings.TrimPrefix(strings.TrimSpace(m[1]), "in ")))
	}
	words := strings.Fields(table.Fold(bracketed.ReplaceAllString(header, " ")))
	if n := len(words); n > 1 && table.WeightUnit(words[n-1]) != "" {
		words = slices.DeleteFunc(words[:n-1], func(word string) bool { return word == "in" || word == "en" })
	} else if n > 1 && table.Unit(words[n-1]) != "" {
		c.unit, words = table.Unit(words[n-1]), words[:n-1]
		if n > 2 && (words[n-2] == "in" || words[n-2] == "en") {
			words = words[:n-2]
		}
	} else if strings.HasSuffix(header, `"`) {
		c.unit = "in"
	}
	name := strings.Join(words, "")
	for given, f := range r.Columns {
		if strings.EqualFold(given, header) || name != "" && strings.ReplaceAll(table.Fold(given), " ", "") == name {
			c.field, c.rank, c.mapped = field(f), -1, true
			return c
		}
	}
	if bare, ok := strings.CutSuffix(name, "mm"); ok && isSide(meanings[bare].field) { // as in WidthMM
		name, c.unit = bare, "mm"
	}
	if _, known := meanings[name]; !known && len(words) > 1 && slices.Contains(countWords, words[0]) { // as in "Qty required"
		name = words[0]
	}
	if numbered := meanings[name+"no"]; numbered.field != "" && strings.HasSuffix(header, "#") { // as in "Part #"
		name += "no"
	}
	if c.meaning, c.stage = meanings[name], stageOf(table.Fold(header)); c.field == "" {
		c.meaning, c.guessed = cmp.Or(guessEdge(strings.Fields(table.Fold(header))), guess(words)), true
	}
	return c
}

func isSide(f field) bool {
	return f == lengthField || f == widthField || f == heightField || f == sizeField
}

// scoreHeader counts the fields that a row names. The sides weigh most, since no list does without them.
// A row of numbers is no header, even if its piece is called "Panel".
func (r Reader) scoreHeader(cells []string) int {
	seen, sides, numbers := map[field]bool{}, 0, 0
	for _, cell := range cells {
		switch f := r.understand(cell).field; {
		case f == "" && numberCell.MatchString(cell) && table.IsNumber(cell):
			numbers++
		case f != "" && !seen[f]:
			if seen[f] = true; isSide(f) {
				sides++
			}
		}
	}
	if numbers > 0 && sides == 0 || numbers > 1 && sides < 2 && numbers >= len(seen) {
		return 0
	}
	return len(seen) + 2*sides
}
