package list

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/view/grid"
)

var (
	sizeCell   = regexp.MustCompile(`^[\d.,]+ ?[xX×*] ?\d`)
	numberCell = regexp.MustCompile(`^[\d\s.,/'"½¼¾⅛⅜⅝⅞-]+(mm|cm|m|in|ft)?$`)
)

// refuseHeadless guesses what the columns of a table with no known sides mean, and asks for that to be confirmed.
// Numbers alone cannot tell 200 pieces of 600 x 50 from 50 pieces of 200 x 600. It is given any fields that are known.
func (l *list) refuseHeadless(cause error, known []field) error {
	l.guessed = make([]field, len(l.Header))
	var numbers []int
	words := slices.DeleteFunc([]field{labelField, materialField}, func(f field) bool { return slices.Contains(known, f) })
	sides := l.dialect.sides
	for i := range l.Header {
		switch cells := l.cells(i); {
		case len(cells) == 0:
		case known != nil && known[i] != "" && !isSide(known[i]):
			l.guessed[i] = known[i]
		case known != nil && isHarmless(l.Header[i]):
		case 2*countOf(cells, sizeCell.MatchString) > len(cells) && len(sides) == 2:
			l.guessed[i], sides = sizeField, nil
		case 2*countOf(cells, numberCell.MatchString) > len(cells):
			numbers = append(numbers, i)
		case 2*countOf(cells, materialWords.occursIn) > len(cells) && slices.Contains(words, materialField):
			l.guessed[i], words = materialField, words[:len(words)-1]
		case len(words) > 0 && (known == nil || words[0] == labelField):
			l.guessed[i], words = words[0], words[1:]
		}
	}
	l.guessNumbers(numbers, sides)
	guess := grid.Choice{Fields: map[int]string{}}
	for i, f := range l.guessed {
		if f != "" && (known == nil || known[i] == "" || isSide(f)) {
			guess.Fields[i] = string(f)
		}
	}
	if !slices.ContainsFunc(l.guessed, isSide) {
		return cause
	}
	return fmt.Errorf("%w; perhaps %s", cause, l.flags(guess))
}

// guessNumbers takes the columns of the largest numbers for the sides. The quantity is the one of the others that looks least like a position or a thickness.
func (l *list) guessNumbers(columns []int, sides []field) {
	sums, oddness := map[int]float64{}, map[int]int{}
	for _, i := range columns {
		cells, counts := l.cells(i), true
		for k, cell := range cells {
			sums[i], counts = sums[i]+l.peek(table.Row{}, column{index: -1}, cell)/float64(len(cells)), counts && cell == strconv.Itoa(k+1)
		}
		if len(cells) > 2 && len(distinct(cells)) == 1 && len(columns) > len(sides) && sums[i] > 100 { // that of the stock
			sums[i] = 0
		}
		switch {
		case !all(cells, countCell.MatchString):
			oddness[i] = 3
		case counts && len(cells) > 1:
			oddness[i] = 2
		case len(slices.Compact(cells)) == 1 && sums[i] > 2:
			oddness[i] = 1
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(sums[b], sums[a]) })
	n := min(len(sides), len(columns))
	for k, i := range slices.Sorted(slices.Values(columns[:n])) {
		l.guessed[i] = sides[k]
	}
	if others := columns[n:]; len(others) > 0 && !l.has(quantityField) {
		l.guessed[slices.MinFunc(others, func(a, b int) int { return cmp.Or(oddness[a]-oddness[b], cmp.Compare(sums[a], sums[b])) })] = quantityField
	}
}
