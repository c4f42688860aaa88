package list

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/formats/internal/table"
)

// wholeSheets are the usual sizes of stock, in millimetres or inches, with the longer side first.
var wholeSheets = [][2]float64{
	{2440, 1220}, {2438.4, 1219.2}, {2400, 1200}, {2500, 1250}, {2500, 1220}, {2800, 2070}, {2750, 1830}, {2750, 1850}, {2600, 1830}, {3050, 1220}, {3050, 1525},
	{1525, 1525}, {2000, 1000}, {3000, 1500}, {3210, 2250}, {6000, 3210}, {96, 48}, {60, 60},
}

func isWholeSheet(size [2]float64) bool {
	return slices.Contains(wholeSheets, [2]float64{max(size[0], size[1]), min(size[0], size[1])})
}

// dropOtherKinds takes out the rows that a column such as "Type" calls stock or hardware.
func (l *list) dropOtherKinds() {
	if l.kind != itemList || l.points != nil || len(l.Rows) < 2 {
		return
	}
	fields := l.fields()
	for _, c := range l.understood {
		isType := typeWords.MatchString(joined(l.Header[c.index]))
		isSpare := fields[c.index] == "" || fields[c.index] == materialField && isType // as in "Material type"
		if c.field != kindField && (c.mapped || !isSpare) {
			continue
		}
		others, rows := l.otherKinds(c, isType), []int(nil)
		kept := slices.DeleteFunc(slices.Clone(l.Rows), func(r table.Row) bool {
			isOther := slices.Contains(others, r.Cell(c.index))
			if isOther {
				rows = append(rows, r.Number)
			}
			return isOther
		})
		if len(rows) == 0 || len(kept) == 0 {
			continue
		}
		words := fmt.Sprintf("left out the rows whose %.40q is %s: %.100s", l.Header[c.index], quoted(others), joinNumbers(rows, ", "))
		if l.Rows = kept; c.mapped {
			l.Notef("%s", words)
		} else if fields[c.index] != "" {
			l.Warnf("%s", words)
		} else {
			l.columns[kindField] = c
			l.ask(words, choiceOf(ignoreField, c.index), choiceOf(kindField, c.index))
		}
		return
	}
}

// otherKinds returns the values in a column that mark a row as stock or hardware. A value counts as stock only if the largest row has it.
func (l *list) otherKinds(c column, isType bool) (others []string) {
	const most = 12
	values := distinct(l.cells(c.index))
	if len(values) < 2 || len(values) > most {
		return nil
	}
	are := func(words vocabulary) []string {
		return slices.DeleteFunc(slices.Clone(values), func(value string) bool { return !words[joined(value)] })
	}
	if isType || c.mapped {
		others = are(uncutWords)
	}
	stock, hasParts := are(stockWords), len(are(partWords)) > 0
	if hasParts {
		stock = append(stock, are(sheetWords)...)
	}
	if len(stock) == 0 && (len(values) > 2 || !isType && !c.mapped) {
		return others
	}
	largest := slices.MaxFunc(l.sample(), func(a, b table.Row) int {
		first, second := l.size(a), l.size(b)
		return cmp.Compare(first[0]*first[1], second[0]*second[1])
	}).Cell(c.index)
	if slices.Contains(stock, largest) {
		return append(others, stock...)
	}
	if !slices.ContainsFunc(l.sample(), func(r table.Row) bool { return (r.Cell(c.index) == largest) != isWholeSheet(l.size(r)) }) {
		return append(others, largest)
	}
	return others
}
