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

// refuseHeadless adds to an error a guess at what the columns of a table with no known sides mean. A person must confirm the guess,
// since numbers alone cannot tell 200 pieces of 600 x 50 from 50 pieces of 200 x 600. known holds the fields found so far, if any.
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
		case mostly(cells, sizeCell.MatchString) && len(sides) == 2:
			l.guessed[i], sides = sizeField, nil
		case mostly(cells, numberCell.MatchString):
			numbers = append(numbers, i)
		case mostly(cells, materialWords.occursIn) && slices.Contains(words, materialField):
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

// guessNumbers takes the columns with the largest numbers for the sides. Of the other columns, it takes for the quantity the column
// that looks least like a position or a thickness.
func (l *list) guessNumbers(columns []int, sides []field) {
	sums, unlikeness := map[int]float64{}, map[int]int{}
	for _, i := range columns {
		cells, counts := l.cells(i), true
		for k, cell := range cells {
			sums[i], counts = sums[i]+l.peek(table.Row{}, column{index: -1}, cell)/float64(len(cells)), counts && cell == strconv.Itoa(k+1)
		}
		if len(cells) > 2 && len(distinct(cells)) == 1 && len(columns) > len(sides) && sums[i] > 100 { // the same large number in every row is a side of the stock
			sums[i] = 0
		}
		switch {
		case !all(cells, countCell.MatchString):
			unlikeness[i] = 3
		case counts && len(cells) > 1:
			unlikeness[i] = 2
		case len(slices.Compact(cells)) == 1 && sums[i] > 2:
			unlikeness[i] = 1
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(sums[b], sums[a]) })
	n := min(len(sides), len(columns))
	for k, i := range slices.Sorted(slices.Values(columns[:n])) {
		l.guessed[i] = sides[k]
	}
	if others := columns[n:]; len(others) > 0 && !l.has(quantityField) {
		l.guessed[slices.MinFunc(others, func(a, b int) int { return cmp.Or(unlikeness[a]-unlikeness[b], cmp.Compare(sums[a], sums[b])) })] = quantityField
	}
}
