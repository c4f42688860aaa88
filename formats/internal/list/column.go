package list

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
)

// column is a column of a table, with what its header means.
type column struct {
	meaning
	index  int
	unit   string // as the header gives it
	mapped bool   // by the user
	// guessed says that the header is not a known name, so the column counts only if its cells look right.
	guessed bool
	stage   stage
	// isHinted says that only a word of the header names the field.
	isHinted bool
	// isGrained says that a person mapped this column of rotations to the grain, which means that the stock has a grain.
	isGrained bool
	shown     field // the field that notes name, if it is not the field that the column is stored under
}

var countWords = []string{"qty", "quantity", "anzahl", "menge", "quantite", "cantidad", "quantita"}

var bracketed = regexp.MustCompile(`\s*[(\[]([^)\]]*)[)\]]`)

// headerWords returns the words of a header such as "Breite [mm]", "width_in" or "Qty (pcs)", and apart from them its unit of length.
func headerWords(header string) (words []string, unit string) {
	for _, m := range bracketed.FindAllStringSubmatch(header, -1) {
		unit = cmp.Or(unit, table.Unit(strings.TrimPrefix(strings.TrimSpace(m[1]), "in ")))
	}
	words = strings.Fields(table.Fold(bracketed.ReplaceAllString(header, " ")))
	if n := len(words); n > 1 && table.WeightUnit(words[n-1]) != "" {
		words = slices.DeleteFunc(words[:n-1], func(word string) bool { return word == "in" || word == "en" })
	} else if n > 1 && table.Unit(words[n-1]) != "" {
		unit, words = table.Unit(words[n-1]), words[:n-1]
		if n > 2 && (words[n-2] == "in" || words[n-2] == "en") {
			words = words[:n-2]
		}
	} else if strings.HasSuffix(header, `"`) {
		unit = "in"
	}
	return words, unit
}

// readHeader returns what one header means.
func readHeader(header string) column {
	words, unit := headerWords(header)
	c, name := column{unit: unit}, strings.Join(words, "")
	if bare, ok := strings.CutSuffix(name, "mm"); ok && isSide(meanings[bare].field) { // as in WidthMM
		name, c.unit = bare, "mm"
	}
	if _, known := meanings[name]; !known && len(words) > 1 && slices.Contains(countWords, words[0]) { // as in "Qty required"
		name = words[0]
	}
	if numbered := meanings[name+"no"]; numbered.field != "" && strings.HasSuffix(header, "#") { // as in "Part #"
		name += "no"
	}
	if c.meaning, c.stage = meanings[name], stageOf(header); c.field == "" {
		c.meaning, c.guessed = cmp.Or(guessEdge(header), guess(words)), true
	}
	if spaced := table.SplitCamelCase(header); c.field == "" && spaced != header {
		return readHeader(spaced)
	}
	return c
}

// readHeaders returns what each header of a row means. Headers that share their first word, as in item_id and item_num, are also tried without it.
func (r Reader) readHeaders(headers []string) []column {
	columns, prefix := make([]column, len(headers)), sharedPrefix(headers)
	remembered := r.Advice.Mappings.For(table.OwnHeaders(headers))
	for i, header := range headers {
		c := readHeader(header)
		if first, rest := cutWord(header); first == prefix && prefix != "" {
			if bare := readHeader(rest); c.field == "" || c.guessed && bare.field != "" {
				c.meaning, c.guessed = bare.meaning, bare.guessed
			}
		}
		c.index = i
		columns[i] = c.mappedTo(cmp.Or(answer(r.Columns, headers, i), answer(remembered, headers, i)))
	}
	return columns
}

// mappedTo returns the column with the field that a person gave it, if any.
func (c column) mappedTo(f field) column {
	if f == grainField && c.field == rotateField {
		f, c.isGrained = rotateField, true
	}
	if f != "" {
		c.meaning, c.mapped, c.guessed = meaning{f, -1}, true, false
	}
	return c
}

// answer returns the field that a person gave for a column, by its place or else by its header.
func answer(answers map[string]string, headers []string, i int) field {
	if len(answers) == 0 {
		return ""
	}
	if f, ok := answers[table.Numbered(i)]; ok {
		return field(f)
	}
	if f, ok := answers[headers[i]]; ok {
		return field(f)
	}
	name := bareName(headers[i])
	for _, given := range slices.Sorted(maps.Keys(answers)) {
		if strings.EqualFold(given, headers[i]) || name != "" && joined(given) == name {
			return field(answers[given])
		}
	}
	return ""
}

func bareName(header string) string {
	words, _ := headerWords(header)
	return strings.Join(words, "")
}

var firstWord = regexp.MustCompile(`^(\pL+)[ _.:-]+(.+)$`)

func cutWord(header string) (first, rest string) {
	if m := firstWord.FindStringSubmatch(table.SplitCamelCase(header)); m != nil {
		return strings.ToLower(m[1]), m[2]
	}
	return "", header
}

// sharedPrefix returns the word with which most headers begin, unless that word has a meaning, such as "edge" or "length".
func sharedPrefix(headers []string) string {
	times := map[string]int{}
	for _, header := range headers {
		first, _ := cutWord(header)
		times[first]++
		isShared := first != "" && times[first] > 2 && 2*times[first] > len(headers)
		if isShared && !unrelatedWords.MatchString(first) && !isSide(fieldOf(first)) {
			return first
		}
	}
	return ""
}

// isSide reports whether a field gives a side, or both sides at once.
func isSide(f field) bool { return isOneSide(f) || f == sizeField }

func isOneSide(f field) bool { return f == lengthField || f == widthField || f == heightField }

// scoreHeader counts the fields that a row names. The sides weigh most, since no list does without them.
// A row of numbers is no header, even if its piece is called "Panel".
func (r Reader) scoreHeader(cells []string) int {
	seen, sides, numbers := map[field]bool{}, 0, 0
	for i, c := range r.readHeaders(cells) {
		switch f, cell := c.field, cells[i]; {
		case f == "" && numberCell.MatchString(cell) && table.IsNumber(cell):
			numbers++
		case f != "" && !seen[f]:
			if seen[f] = true; isSide(f) {
				sides++
			}
		}
	}
	if sides == 0 && numbers == 0 && seen[drawingField] && seen[quantityField] {
		sides = 1
	}
	if isMostlyNumbers := numbers > 1 && numbers >= len(seen); numbers > 0 && sides == 0 || isMostlyNumbers && sides < 2 {
		return 0
	}
	return len(seen) + 2*sides
}
