package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
)

// noValue stands in a cell for a formula that cannot be worked out. It is a fault only if the cell is used.
const noValue = "#FORMULA"

// shownSheet turns a sheet's stored values into the values that Excel shows.
type shownSheet struct {
	*workbook
	markup
	name                      string
	values                    [][]string
	numbers, percents, filled map[int]columnSet // by row
}

func (s *shownSheet) set(row, column int, value string) {
	for len(s.values) <= row {
		s.values = append(s.values, nil)
	}
	s.values[row] = append(s.values[row], make([]string, max(column+1-len(s.values[row]), 0))...)
	s.values[row][column] = value
}

func (s *shownSheet) value(row, column int) string {
	if row >= len(s.values) {
		return ""
	}
	return Row{Cells: s.values[row]}.Cell(column)
}

func addTo(sets map[int]columnSet, row, column int) {
	set := sets[row]
	set.add(column)
	sets[row] = set
}

func (s *shownSheet) showValues() {
	s.numbers, s.percents, s.filled = make(map[int]columnSet, len(s.values)), map[int]columnSet{}, map[int]columnSet{}
	canCalculate := sync.OnceValue(func() bool { return areCheap(s.formulas) })
	for _, c := range s.cells {
		row, column := int(c.row), int(c.column)
		if row >= maxSheetRows {
			continue
		}
		value := s.value(row, column)
		if c.lacksValue {
			value = noValue
		}
		if (c.lacksValue || c.hasZero && !s.isCalculated) && canCalculate() {
			cell, _ := excelize.CoordinatesToCellName(column+1, row+1)
			if result, err := s.CalcCellValue(s.name, cell, excelize.Options{RawCellValue: true}); err == nil {
				value = result
			}
		}
		if n, err := strconv.ParseFloat(value, 64); err == nil {
			f := s.format(int(c.style))
			addTo(s.numbers, row, column)
			if value = f.show(value, n); f.percent {
				addTo(s.percents, row, column)
			}
		}
		s.set(row, column, value)
	}
}

var (
	quotedText  = regexp.MustCompile(`"[^"]*"`)
	formulaPart = regexp.MustCompile(`([A-Z]{1,3}\d+):([A-Z]{1,3}\d+)|[A-Z]{1,3}\d+\b|([A-Z_][\w.]*|[:!\[^])`)
	// emptyTest is answered wrongly by the library, which takes an empty cell for 0.
	emptyTest = regexp.MustCompile(`[=>] *""|"" *[=<]`)
	// cheapFunctions take no longer than reading their arguments does.
	cheapFunctions = strings.Fields("SUM PRODUCT MIN MAX AVERAGE COUNT COUNTA ABS INT ROUND ROUNDUP ROUNDDOWN CEILING FLOOR MOD SQRT " +
		"IF IFERROR AND OR NOT TRUE FALSE VLOOKUP UPPER LOWER TRIM ^")
)

// areCheap reports whether the library can work out all of a sheet's formulas quickly and correctly. It sets no limit of its own.
func areCheap(formulas []string) bool {
	const mostFormulas, mostCells = 5000, 500_000
	cells := 0
	for _, formula := range formulas {
		if emptyTest.MatchString(formula) {
			return false
		}
		for _, m := range formulaPart.FindAllStringSubmatch(strings.ToUpper(strings.ReplaceAll(quotedText.ReplaceAllString(formula, ""), "$", "")), -1) {
			left, top, _ := excelize.CellNameToCoordinates(m[1])
			right, bottom, _ := excelize.CellNameToCoordinates(m[2])
			if cells += (max(left-right, right-left) + 1) * (max(top-bottom, bottom-top) + 1); cells > mostCells || m[3] != "" && !slices.Contains(cheapFunctions, m[3]) {
				return false
			}
		}
	}
	return len(formulas) <= mostFormulas
}

// fillMerged copies a merged cell to each of its rows that has something else in it.
func (s *shownSheet) fillMerged() error {
	work := 0
	for _, cells := range s.merged {
		from, to, _ := strings.Cut(cells, ":")
		column, first, err := excelize.CellNameToCoordinates(from)
		_, last, _ := excelize.CellNameToCoordinates(to)
		if err != nil || column > maxColumns {
			continue
		}
		for row := first; row < min(last, len(s.values)); row++ {
			if work++; work > maxCells {
				return tooManyCells(s.name, row)
			}
			if slices.ContainsFunc(s.values[row], func(cell string) bool { return cell != "" }) {
				addTo(s.filled, row, column-1)
				if s.set(row, column-1, s.value(first-1, column-1)); s.numbers[first-1].has(column - 1) {
					addTo(s.numbers, row, column-1)
				}
			}
		}
	}
	return nil
}

// format is what a cell's number format adds to its meaning.
type format struct {
	digits  int // to fill with leading zeros
	unit    string
	percent bool
}

var (
	formatColour = regexp.MustCompile(`\[[^\]]*\]|[_*].`)
	formatParts  = regexp.MustCompile(`^(0*)([#0?,./ %]*)(.*)$`)
)

func (w *workbook) format(style int) format {
	f, known := w.formats[style]
	if known {
		return f
	}
	const percent, finePercent = 9, 10 // built in
	if s, err := w.GetStyle(style); err == nil && s.CustomNumFmt != nil {
		code, _, _ := strings.Cut(formatColour.ReplaceAllString(*s.CustomNumFmt, ""), ";")
		if m := formatParts.FindStringSubmatch(strings.Replace(code, "General", "#", 1)); m != nil {
			words := strings.TrimSpace(strings.NewReplacer(`\"`, "in", `"`, "", `\`, "").Replace(m[3]))
			if f.digits, f.percent = min(len(m[1]), 30), strings.Contains(m[2], "%"); Unit(words) != "" || WeightUnit(words) != "" {
				f.unit = words
			}
		}
	} else if err == nil {
		f.percent = s.NumFmt == percent || s.NumFmt == finePercent
	}
	w.formats[style] = f
	return f
}

// show returns a number to the 15 digits that Excel works with, though it stores 17.
func (f format) show(stored string, n float64) string {
	if len(stored) > 15 && math.Abs(n) < 1e15 {
		n, _ = strconv.ParseFloat(strconv.FormatFloat(n, 'g', 15, 64), 64)
		stored = strconv.FormatFloat(n, 'f', -1, 64)
	}
	if n >= 0 && n == math.Trunc(n) && len(stored) < f.digits {
		stored = strings.Repeat("0", f.digits-len(stored)) + stored
	}
	if f.unit != "" {
		return stored + " " + f.unit
	}
	return stored
}
