package table

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cutplan/cutplan/domain"
)

// Fold returns the words of text in lower case, without accents or punctuation.
func Fold(text string) string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case unicode.IsLetter(r), unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return ' '
	}, norm.NFKD.String(text))
	return strings.ReplaceAll(strings.Join(strings.Fields(plain), " "), "ß", "ss")
}

var camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

// SplitCamelCase puts spaces between the words of a name such as "partLength".
func SplitCamelCase(name string) string { return camelCase.ReplaceAllString(name, "$1 $2") }

var (
	yes = strings.Fields("1 1.0 x y yes t true tak да sim on j ja wahr o oui vrai s si sí sì verdadero vero ✓ ✔ ☑")
	no  = strings.Fields("0 0.0 - – n no nie нет não nee f false off none nein kein keine falsch non aucun faux falso ninguno nessuna ✗ ✘ ☐")
)

// IsYesOrNo reports whether a cell says yes or no.
func IsYesOrNo(cell string) bool {
	word := strings.ToLower(cell)
	return slices.Contains(yes, word) || slices.Contains(no, word)
}

// errorValue matches what a spreadsheet shows for a formula that fails, in several languages.
var errorValue = regexp.MustCompile(`^(#(N/A|NV|N/D|N/B|[¡¿]?[A-ZÚÑ/0_]{3,12}[!?])|Err:\d{3}|#{3,})$`)

// FormulaErrors reports the cells of some columns that hold a spreadsheet's error, or a formula that has no value.
// They are added to Spots, but not to Faults.
func (t *Table) FormulaErrors(columns []int) error {
	defer func(earlier domain.Faults) { t.Faults = earlier }(t.Faults)
	t.Faults = domain.Faults{}
	for _, column := range columns {
		for _, r := range t.Rows {
			if cell := r.Cell(column); cell == noValue {
				t.Faultf(r, column, "its formula was saved with no value, and cannot be worked out here; open the workbook in a spreadsheet, and save it again")
			} else if cell != "" && (cell[0] == '#' || cell[0] == 'E') && errorValue.MatchString(cell) {
				t.Faultf(r, column, "%s is a spreadsheet's error; correct its formula", cell)
			}
		}
	}
	return t.Faults.Err()
}

// YesNo reads a cell as yes or no. It returns nil for an empty or a bad cell.
func (t *Table) YesNo(r Row, column int) *bool {
	switch word := strings.ToLower(r.Cell(column)); {
	case word == "":
	case slices.Contains(yes, word):
		return new(true)
	case slices.Contains(no, word):
		return new(false)
	default:
		t.check(r, column, errors.New("is not yes or no"))
	}
	return nil
}
