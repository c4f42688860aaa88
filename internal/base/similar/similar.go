// Package similar finds the name that someone probably meant.
package similar

import (
	"strings"
	"unicode"
)

// Nearest returns the name that is fewest edits from a word, whatever the case, spaces and punctuation, and how many edits that is.
func Nearest[T ~string](word T, names []T) (nearest T, edits int) {
	edits = -1
	for _, name := range names {
		if d := distance(letters(string(word)), letters(string(name))); edits < 0 || d < edits {
			nearest, edits = name, d
		}
	}
	return nearest, edits
}

// Mistyped returns the name of which a word could be a typing mistake. It allows an edit for every three letters, but at least one and at most two.
func Mistyped[T ~string](word T, names []T) (T, bool) {
	nearest, edits := Nearest(word, names)
	return nearest, edits >= 0 && edits <= min(max(len(letters(string(word)))/3, 1), 2)
}

func letters(s string) []rune {
	return []rune(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, s))
}

// distance counts the letters put in, left out, replaced, or swapped with a neighbour.
func distance(a, b []rune) int {
	var rows [2][]int // the last two
	for i := range len(a) + 1 {
		row := make([]int, len(b)+1)
		for k := range row {
			switch {
			case i == 0 || k == 0:
				row[k] = i + k
			case a[i-1] == b[k-1]:
				row[k] = rows[0][k-1]
			case i > 1 && k > 1 && a[i-1] == b[k-2] && a[i-2] == b[k-1]:
				row[k] = 1 + min(rows[1][k-2], rows[0][k], row[k-1])
			default:
				row[k] = 1 + min(rows[0][k-1], rows[0][k], row[k-1])
			}
		}
		rows = [2][]int{row, rows[0]}
	}
	return rows[0][len(b)]
}
