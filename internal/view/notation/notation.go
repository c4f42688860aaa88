// Package notation writes numbers, lengths, dates and messages as the people of one shop read them.
package notation

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/words"
)

// Notation is a language, and the way in which a line measures. The zero value writes English, and knows no unit.
type Notation struct {
	words.Language
	Unit string
	Bars bool
	// ForMachine keeps lengths as decimals, dates as in ISO 8601, and materials under their bare names.
	ForMachine bool
}

// For returns the notation of a job.
func For(job domain.Job, lang words.Language) Notation {
	return Notation{Language: lang, Unit: job.Unit, Bars: job.Rules.Bars}
}

// custom is how a language writes figures.
type custom struct{ decimal, thousands, percent, date string }

const noBreak = "\u00a0"

var customs = map[words.Language]custom{
	"en": {".", ",", "%", "2 Jan 2006"},
	"de": {",", ".", noBreak + "%", "02.01.2006"},
	"fr": {",", noBreak, noBreak + "%", "02/01/2006"},
	"es": {",", ".", noBreak + "%", "02/01/2006"},
	"it": {",", ".", "%", "02/01/2006"},
	"pl": {",", noBreak, "%", "02.01.2006"},
}

func (n Notation) custom() custom { return customs[cmp.Or(n.Language, "en")] }

// DecimalMark returns the point or the comma.
func (n Notation) DecimalMark() string { return n.custom().decimal }

// decimal replaces a number's point with the language's mark. Thousands get no mark, so that no size can be misread.
func (n Notation) decimal(number string) string {
	return strings.Replace(number, ".", n.DecimalMark(), 1)
}

// Number writes a number with as many decimals as it has.
func (n Notation) Number(x float64) string { return n.decimal(strconv.FormatFloat(x, 'f', -1, 64)) }

// Percent writes a percentage with so many decimals.
func (n Notation) Percent(x float64, decimals int) string {
	return n.decimal(strconv.FormatFloat(x, 'f', decimals, 64)) + n.custom().percent
}

// Amount writes a number with two decimals, and marks between its thousands.
func (n Notation) Amount(x float64) string {
	text := n.decimal(strconv.FormatFloat(math.Abs(x), 'f', 2, 64))
	for i := len(text) - len("000.00"); i > 0; i -= 3 {
		text = text[:i] + n.custom().thousands + text[i:]
	}
	if x <= -0.005 {
		return "-" + text
	}
	return text
}

// Hours writes a time of work, to the minute unless it is shorter.
func (Notation) Hours(seconds float64) string {
	switch minutes := int64(math.Round(seconds / 60)); {
	case seconds < 60:
		return fmt.Sprintf("%.0f s", seconds)
	case minutes < 60:
		return fmt.Sprintf("%d min", minutes)
	default:
		return fmt.Sprintf("%d h %02d min", minutes/60, minutes%60)
	}
}

// Date writes a day. Text that is not a date stays as it is.
func (n Notation) Date(day domain.Date) string {
	t, err := time.Parse(time.DateOnly, string(day))
	if err != nil || n.ForMachine {
		return string(day)
	}
	return t.Format(n.custom().date)
}

// Time writes a moment to the second, in the zone that it has.
func (n Notation) Time(t time.Time) string { return t.Format(n.custom().date + ", 15:04:05") }

// Retell puts a message that was made in English into the language, with its figures in the notation.
func (n Notation) Retell(message string) string {
	return n.Language.Retell(message, func(verb, text string) string {
		if length, err := domain.ParseLength(text); verb == "l" && err == nil {
			return n.Length(length)
		} else if verb == "t" {
			return n.Date(domain.Date(text))
		}
		return n.decimal(text)
	})
}
