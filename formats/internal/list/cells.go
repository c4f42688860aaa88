package list

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cutplan/cutplan/formats/internal/table"
)

// sampled bounds the rows by which columns are judged.
const sampled = 2000

func (l *list) sample() []table.Row { return l.Rows[:min(len(l.Rows), sampled)] }

// cells returns the sample's cells in a column, less the empty cells.
func (l *list) cells(column int) (cells []string) {
	for _, r := range l.sample() {
		if cell := r.Cell(column); cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

func countOf(cells []string, holds func(string) bool) (n int) {
	for _, cell := range cells {
		if holds(cell) {
			n++
		}
	}
	return n
}

// mostly reports whether a test holds for more than half of the cells.
func mostly(cells []string, holds func(string) bool) bool {
	return 2*countOf(cells, holds) > len(cells)
}

func all(cells []string, holds func(string) bool) bool {
	return len(cells) > 0 && countOf(cells, holds) == len(cells)
}

// distinct returns each value once, whatever its case, in the order in which the values first come.
func distinct(cells []string) (values []string) {
	seen := map[string]bool{}
	for _, cell := range cells {
		if key := strings.ToLower(cell); !seen[key] {
			seen[key], values = true, append(values, cell)
		}
	}
	return values
}

var (
	countCell = regexp.MustCompile(`^(?i)[x×]? ?(\d{1,3})([.,]0+)? ?([x×]|pcs?|st[kü]?\pL*|szt|шт|ks|uds?|pz|off)?\.?$`)
	dateCell  = regexp.MustCompile(`^\d{1,4}[-./]\d\d?[-./]\d{1,4}`)
	// thicknessCell matches the usual thicknesses of boards, in millimetres and inches.
	thicknessCell = regexp.MustCompile(`^(([3-689]|1[025689]|2[258]|3[08]|40)([.,]0+)? ?(mm)?|(0?\.(125|25|375|5|625|75)0*|[1357]/[248])"?)$`)
)

// areCounts reports whether a column has small whole numbers that are not all 1, and do not just number the rows.
func (l *list) areCounts(column int) bool {
	var counts []int
	for _, cell := range l.cells(column) {
		m := countCell.FindStringSubmatch(cell)
		if m == nil {
			return false
		}
		n, _ := strconv.Atoi(m[1])
		counts = append(counts, n)
	}
	return len(counts) > 0 && slices.Max(counts) > 1 && !arePositions(counts)
}

// arePositions reports whether numbers just number the rows. They must rise throughout. A few quantities may do so by chance, so a
// short run must also count in ones from 0 or 1, or in tens from 10.
func arePositions(numbers []int) bool {
	const shortRun = 4
	n, first, last := len(numbers), numbers[0], numbers[len(numbers)-1]
	switch {
	case n < 2 || !slices.IsSorted(numbers) || len(slices.Compact(slices.Clone(numbers))) < n:
		return false
	case n > shortRun:
		return true
	case first == 10:
		return last == 10*n
	}
	return first <= 1 && last == first+n-1
}

// areCodes reports whether nearly every row has one of a few short values in a column.
func (l *list) areCodes(column int) bool {
	const longest, most = 40, 20
	cells := l.cells(column)
	values := distinct(cells)
	isFilled := 5*len(cells) >= 4*len(l.sample())
	areFew := len(values) > 1 && len(values) <= most && 4*len(values) <= 3*len(cells)
	isCode := func(value string) bool {
		return utf8.RuneCountInString(value) <= longest && !dateCell.MatchString(value)
	}
	return isFilled && areFew && all(values, isCode)
}

// tellsApart reports whether a column differs between rows that have one material and one thickness.
func (l *list) tellsApart(column int) bool {
	seen, known := map[string]string{}, append(slices.Clone(l.all(materialField)), l.at(thicknessField))
	return slices.ContainsFunc(l.Rows, func(r table.Row) bool {
		cells := make([]string, len(known))
		for k, i := range known {
			cells[k] = r.Cell(i)
		}
		key := strings.Join(cells, "\x00")
		seen[key] = cmp.Or(seen[key], r.Cell(column))
		return r.Cell(column) != "" && !strings.EqualFold(seen[key], r.Cell(column))
	})
}
