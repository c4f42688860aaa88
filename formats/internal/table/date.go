package table

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/cutplan/cutplan/domain"
)

// months holds how the name of each month begins in English, German, French, Spanish and Italian.
var months = [][]string{
	{"jan", "ene", "gen"}, {"feb", "fev"}, {"mar", "mrz"}, {"apr", "avr", "abr"}, {"may", "mai", "mag"}, {"jun", "juin", "giu"},
	{"jul", "juil", "lug"}, {"aug", "aou", "ago"}, {"sep", "set"}, {"oct", "okt", "ott"}, {"nov"}, {"dec", "dez", "dic"},
}

var (
	timeOfDay  = regexp.MustCompile(`(?i)[t ,]+\d{1,2}:\d\d.*$`)
	numeric    = regexp.MustCompile(`^(\d{1,4})([-/.]) ?(\d{1,2})[-/.] ?(\d{1,4})\.?$`)
	compact    = regexp.MustCompile(`^(20\d\d)(\d\d)(\d\d)$`)
	serial     = regexp.MustCompile(`^([3-7]\d{4})([.,]\d+)?$`)
	dayFirst   = regexp.MustCompile(`^(?:[a-z]+ )?(\d{1,2})(?:st|nd|rd|th|er)? (?:de |of )?([a-z]+) (?:de )?(\d{2}|\d{4})$`)
	monthFirst = regexp.MustCompile(`^(?:[a-z]+ )?([a-z]+) (\d{1,2})(?:st|nd|rd|th)? (\d{2}|\d{4})$`)

	errNoDate   = errors.New("is not a date such as 2027-03-04")
	errTwoDates = errors.New("could have the day or the month first; say which with --dates dmy or --dates mdy")
)

// Dates returns a reader of a column's dates. A date such as 25/03/2027 shows how to read 03/04/2027 in the same column.
func (t *Table) Dates(column int) func(Row) domain.Date {
	var mustBeDayFirst, mustBeMonthFirst bool
	for _, r := range t.Rows {
		if !strings.ContainsAny(r.Cell(column), "/-") {
			continue
		}
		if m := numeric.FindStringSubmatch(timeOfDay.ReplaceAllString(r.Cell(column), "")); m != nil && len(m[1]) < 4 {
			mustBeDayFirst, mustBeMonthFirst = mustBeDayFirst || atoi(m[1]) > 12, mustBeMonthFirst || atoi(m[3]) > 12
		}
	}
	order := t.options.Dates
	if mustBeDayFirst && !mustBeMonthFirst {
		order = cmp.Or(order, "dmy")
	} else if mustBeMonthFirst && !mustBeDayFirst {
		order = cmp.Or(order, "mdy")
	}
	known := map[string]domain.Date{"": "", "-": ""}
	return func(r Row) domain.Date {
		date, ok := known[r.Cell(column)]
		if !ok {
			var err error
			if date, err = t.date(r.Cell(column), order); t.check(r, column, err) {
				known[r.Cell(column)] = date
			}
		}
		return date
	}
}

func (t *Table) date(text, order string) (domain.Date, error) {
	text = timeOfDay.ReplaceAllString(strings.TrimPrefix(text, "'"), "")
	if m := serial.FindStringSubmatch(text); m != nil {
		epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if t.from1904 {
			epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		return domain.DateOf(epoch.AddDate(0, 0, atoi(m[1]))), nil
	}
	if m := compact.FindStringSubmatch(text); m != nil {
		return dateOf(atoi(m[1]), atoi(m[2]), atoi(m[3]))
	}
	if m := numeric.FindStringSubmatch(text); m != nil {
		a, b, c := atoi(m[1]), atoi(m[3]), atoi(m[4])
		switch {
		case len(m[1]) == 4:
			return dateOf(a, b, c)
		case m[2] == "-" && len(m[4]) < 4 && t.options.Dates == "": // the year could be first, too
			return "", errTwoDates
		case order == "mdy" && (m[2] != "." || t.options.Dates != ""):
			return dateOf(c, a, b)
		case order == "dmy", m[2] == ".", a == b:
			return dateOf(c, b, a)
		}
		return "", errTwoDates
	}
	words := Fold(text)
	if m := dayFirst.FindStringSubmatch(words); m != nil {
		return dateOf(atoi(m[3]), monthOf(m[2]), atoi(m[1]))
	}
	if m := monthFirst.FindStringSubmatch(words); m != nil {
		return dateOf(atoi(m[3]), monthOf(m[1]), atoi(m[2]))
	}
	return "", errNoDate
}

func monthOf(name string) int {
	for i, beginnings := range months {
		for _, beginning := range beginnings {
			if strings.HasPrefix(name, beginning) {
				return i + 1
			}
		}
	}
	return 0
}

func dateOf(year, month, day int) (domain.Date, error) {
	if year < 100 {
		year += 2000
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if year < 1900 || int(t.Month()) != month || t.Day() != day {
		return "", errNoDate
	}
	return domain.DateOf(t), nil
}

// atoi reads digits that a pattern has matched.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
