package domain

import (
	"encoding/json"
	"fmt"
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

func (d Date) plusDays(days int) Date {
	t, _ := time.Parse(time.DateOnly, string(d))
	return DateOf(t.AddDate(0, 0, days))
}

func (d Date) validate(f *Faults, field string) {
	if _, err := time.Parse(time.DateOnly, string(d)); d != "" && err != nil {
		f.Addf(field, "%.40q is not a date such as 2027-03-04", d)
	}
}

// Duration is a span of time that JSON holds as text, such as "90s".
type Duration time.Duration

func (d Duration) String() string {
	return fmt.Sprintf("%gs", time.Duration(d).Seconds())
}

// MarshalJSON writes d in seconds, as "60s".
func (d Duration) MarshalJSON() ([]byte, error) { return json.Marshal(d.String()) }

// UnmarshalJSON reads what [time.ParseDuration] does, from a millisecond up.
func (d *Duration) UnmarshalJSON(data []byte) error {
	parsed, err := time.ParseDuration(unquote(data))
	if err != nil || parsed < time.Millisecond {
		return fmt.Errorf(`%.40s is not a time such as "500ms", "60s" or "5m"`, data)
	}
	*d = Duration(parsed)
	return nil
}
