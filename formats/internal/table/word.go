package table

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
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

var (
	yes = strings.Fields("1 1.0 x y yes t true on j ja wahr o oui vrai s si sí sì verdadero vero ✓ ✔ ☑")
	no  = strings.Fields("0 0.0 - – n no f false off none nein kein keine falsch non aucun faux falso ninguno nessuna ✗ ✘ ☐")
)

// YesNo reads a cell as yes or no. It returns nil for an empty one.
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
