package job

import (
	"time"
)

// Date is a day written as 2027-03-04, so that dates compare as text.
// The empty Date means that there is none.
type Date string

// DateOf returns the day of t, in t's time zone.
func DateOf(t time.Time) Date { return Date(t.Format(time.DateOnly)) }

// Day counts the days from 1 January 1970 to a valid date.
func (d Date) Day() int {
	t, _ := time.Parse(time.DateOnly, string(d))
	return int(t.Unix() / (24 * 60 * 60))
}

// PlusDays returns a later date, or an earlier one if days is negative.
func (d Date) PlusDays(days int) Date {
	t, _ := time.Parse(time.DateOnly, string(d))
	return DateOf(t.AddDate(0, 0, days))
}
