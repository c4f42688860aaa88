package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
)

// mark is a set of the characters that could be the decimal mark.
type mark int

const (
	point mark = 1 << iota
	comma
)

var (
	withPoint = regexp.MustCompile(`^[-+]?(?:\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}(?:[ '’]\d{3})+)(?:\.\d*)?(?:[eE][-+]?\d+)?$`)
	withComma = regexp.MustCompile(`^[-+]?(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?:[ '’]\d{3})+)(?:,\d*)?(?:[eE][-+]?\d+)?$`)
	digitsIn  = regexp.MustCompile(`[\d.,]*\d`)

	asPoint = strings.NewReplacer(",", "", " ", "", "'", "", "’", "")
	asComma = strings.NewReplacer(".", "", " ", "", "'", "", "’", "", ",", ".")

	errNoNumber = errors.New("is not a number")
)

// marksOf returns the decimal marks under which a number is well formed.
func marksOf(number string) (m mark) {
	if withPoint.MatchString(number) {
		m |= point
	}
	if withComma.MatchString(number) {
		m |= comma
	}
	if m == point|comma && strings.ContainsAny(number, "eE") { // 1.100E+03 has no thousands
		if m = point; strings.Contains(number, ",") {
			m = comma
		}
	}
	return m
}

// Survey looks through some columns for a number, such as 12,5, that shows how to read 1,200.
func (t *Table) Survey(columns ...int) {
	for _, r := range t.Rows {
		if t.Cancelled() {
			return
		}
		for _, column := range columns {
			cell := r.Cell(column)
			// A workbook gives its true numbers with a point, whatever their author typed.
			if !strings.Contains(cell, ",") && (t.inWorkbook || !strings.Contains(cell, ".")) {
				continue
			}
			for _, number := range digitsIn.FindAllString(cell, -1) {
				if m := marksOf(number); m != point|comma {
					t.decimal |= m
				}
			}
		}
	}
}

// number reads a length that may have decimal and thousands marks. likelyLarge says that 1.200 cannot be assumed to mean 1.2.
func (t *Table) number(text string, r Row, column int, likelyLarge bool) (domain.Length, error) {
	plain, err := t.plain(text, r, column, likelyLarge)
	if err != nil {
		return 0, err
	}
	return domain.ParseLength(plain)
}

// plain returns a number with a decimal point, and no other marks.
func (t *Table) plain(text string, r Row, column int, likelyLarge bool) (string, error) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' }) && text != "" {
		return text, nil
	}
	m := marksOf(text)
	if m == point|comma && strings.ContainsAny(text, ".,") {
		m = t.decimalMarkOf(text, r, column, likelyLarge)
	}
	switch {
	case !strings.ContainsAny(text, "0123456789"), marksOf(text) == 0:
		return "", errNoNumber
	case m == comma:
		return asComma.Replace(text), nil
	case m == 0:
		return "", fmt.Errorf("could be %s or %s; say which with --decimal point or --decimal comma", asPoint.Replace(text), asComma.Replace(text))
	}
	return asPoint.Replace(text), nil
}

// float reads all or part of a cell. It returns 1 for a bad cell, so that later checks do not report the fault again.
func (t *Table) float(text string, r Row, column int) float64 {
	plain, err := t.plain(strings.TrimSpace(text), r, column, false)
	n, bad := strconv.ParseFloat(plain, 64)
	if err == nil && bad != nil {
		err = errNoNumber
	}
	if !t.check(r, column, err) {
		return 1
	}
	return n
}

// decimalMarkOf returns the decimal mark of a number that is well formed under both marks, or 0 if nothing tells.
func (t *Table) decimalMarkOf(text string, r Row, column int, likelyLarge bool) mark {
	couldBeThousands := likelyLarge && strings.Index(text, ".") <= 1 // 1.200 mm is more likely 1200 than 1.2
	switch {
	case r.numbers.has(column), t.options.Decimal == "point":
		return point
	case t.options.Decimal == "comma":
		return comma
	case t.decimal == point || t.decimal == comma:
		return t.decimal
	case t.comma == ',' && t.decimal == 0 && strings.Contains(text, ".") && !couldBeThousands:
		return point // where the comma is the decimal mark, files are saved with semicolons
	}
	return 0
}

var currency = regexp.MustCompile(`(?i)^'|[€$£]|\b(eur|usd|gbp|chf)\b`)

// Number reads an amount of money, or another plain number.
func (t *Table) Number(r Row, column int) float64 {
	return t.float(currency.ReplaceAllString(r.Cell(column), ""), r, column)
}

var percentSigns = strings.NewReplacer("%", "", "±", "", "+/-", "", "+-", "", "'", "")

// Percent reads 5, 5% and ±5 % alike. A workbook holds what it shows as 5% as 0.05.
func (t *Table) Percent(r Row, column int) float64 {
	n := t.float(percentSigns.Replace(r.Cell(column)), r, column)
	if r.percents.has(column) {
		return math.Round(n*1e11) / 1e9
	}
	return n
}

var countWords = regexp.MustCompile(`(?i)^['x×] ?| ?(x|×|pcs?|pieces?|off|st|stk|stück|pz|pzs|uds?)\.?$`)

// Whole reads a count.
func (t *Table) Whole(r Row, column int) (int, bool) {
	text := r.Cell(column)
	if strings.Trim(text, "0123456789") != "" {
		text = countWords.ReplaceAllString(text, "")
	}
	n, err := t.number(text, r, column, true)
	if err == nil && (n%domain.One != 0 || n < 0) {
		err = errors.New("is not a whole number")
	}
	return int(max(n, 0) / domain.One), t.check(r, column, err)
}

// check notes what is wrong with a cell, if anything, and reports whether all is well. An error such as "is not a number" gets the cell's text in front.
func (t *Table) check(r Row, column int, err error) bool {
	switch cell := r.Cell(column); {
	case err == nil:
	case cell == "":
		t.Faultf(r, column, "the cell is empty")
	case strings.HasPrefix(err.Error(), "is ") || strings.HasPrefix(err.Error(), "could "):
		t.Faultf(r, column, "%.40q %v", cell, err)
	default:
		t.Faultf(r, column, "%v", err)
	}
	return err == nil
}
