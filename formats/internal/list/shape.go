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

// cells returns those of the sample's cells in a column that are not empty.
func (l *list) cells(column int) (cells []string) {
	for _, r := range l.sample() {
		if cell := r.Cell(column); cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

func countOf(cells []string, holds func(string) bool) int {
	return len(cells) - len(slices.DeleteFunc(slices.Clone(cells), holds))
}

func all(cells []string, holds func(string) bool) bool {
	return len(cells) > 0 && countOf(cells, holds) == len(cells)
}

// distinct returns each of some cells once, in the order in which they come.
func distinct(cells []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(cells), func(cell string) bool {
		cell = strings.ToLower(cell)
		defer func() { seen[cell] = true }()
		return seen[cell]
	})
}

var (
	countCell = regexp.MustCompile(`^(?i)[x×]? ?(\d{1,3})([.,]0+)? ?([x×]|pcs?|st[kü]?\pL*|szt|шт|ks|uds?|pz|off)?\.?$`)
	dateCell  = regexp.MustCompile(`^\d{1,4}[-./]\d\d?[-./]\d{1,4}`)
	// thicknessCell has the usual ones of boards, in millimetres and inches.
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
	if len(counts) == 0 || slices.Max(counts) <= 1 {
		return false
	}
	isRising := len(counts) > 1 && slices.IsSorted(counts) && len(slices.Compact(slices.Clone(counts))) == len(counts)
	return !isRising || len(counts) < 5 && (counts[0] > 1 && counts[0] != 10 || counts[len(counts)-1] != max(counts[0], 1)*len(counts)+min(counts[0]-1, 0))
}

// areCodes reports whether nearly every row has one of a few short values in a column.
func (l *list) areCodes(column int) bool {
	const longest, most = 40, 20
	cells := l.cells(column)
	values := distinct(cells)
	return 5*len(cells) >= 4*len(l.sample()) && len(values) > 1 && len(values) <= most && 4*len(values) <= 3*len(cells) &&
		all(values, func(value string) bool {
			return utf8.RuneCountInString(value) <= longest && !dateCell.MatchString(value)
		})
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
