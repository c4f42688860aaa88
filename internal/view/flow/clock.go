package flow

import (
	"math"
	"slices"
	"sort"
	"time"

	"github.com/cutplan/cutplan/domain/job"
)

// Clock counts the seconds of work from a start, day by day.
type Clock struct {
	start    time.Time
	calendar *job.Calendar
	first    job.Date         // the day of the start
	today    int              // the same, as [job.Date.Day] counts
	worked   []float64        // the seconds worked by the end of each day from the first, as far as has been asked
	shifts   [][][2]time.Time // of each of those days, in order
}

// maxDays bounds how far a clock looks ahead. Work beyond that counts as ending on the last day.
const maxDays = 36_500

func newClock(start time.Time, calendar *job.Calendar) *Clock {
	first := job.DateOf(start.In(calendar.Location()))
	return &Clock{start: start, calendar: calendar, first: first, today: first.Day()}
}

func (c *Clock) addDay() {
	total, shifts := c.last(), c.calendar.Shifts(c.first.PlusDays(len(c.worked)))
	shifts = slices.DeleteFunc(shifts, func(shift [2]time.Time) bool { return !shift[1].After(c.start) || !shift[1].After(shift[0]) })
	slices.SortFunc(shifts, func(a, b [2]time.Time) int { return a[0].Compare(b[0]) })
	for i := range shifts {
		if shifts[i][0].Before(c.start) {
			shifts[i][0] = c.start
		}
		total += shifts[i][1].Sub(shifts[i][0]).Seconds()
	}
	c.worked, c.shifts = append(c.worked, total), append(c.shifts, shifts)
}

func (c *Clock) last() float64 {
	if len(c.worked) == 0 {
		return 0
	}
	return c.worked[len(c.worked)-1]
}

// ByEndOf returns the seconds of work from the start to the end of a day.
func (c *Clock) ByEndOf(day int) float64 {
	switch n := day - c.today; {
	case n < 0:
		return 0
	case n >= maxDays:
		return math.Inf(1)
	default:
		for len(c.worked) <= n {
			c.addDay()
		}
		return c.worked[n]
	}
}

// rounding is the error that a sum of seconds may have.
const rounding = 1e-6

// DayOf returns the day on which so many seconds of work are done.
func (c *Clock) DayOf(seconds float64) int {
	for len(c.worked) == 0 || c.last() < seconds-rounding && len(c.worked) < maxDays {
		c.addDay()
	}
	return c.today + sort.SearchFloat64s(c.worked, seconds-rounding)
}

// Begin returns the moment at which work goes on after so many seconds of work. At a break, that is the start of the next shift.
func (c *Clock) Begin(seconds float64) time.Time { return c.moment(seconds, 10*rounding) }

// End returns the moment at which so many seconds of work are done. At a break, that is the end of the last shift.
func (c *Clock) End(seconds float64) time.Time { return c.moment(seconds, 0) }

func (c *Clock) moment(seconds, later float64) time.Time {
	day := min(c.DayOf(seconds+later)-c.today, maxDays-1)
	left, at := seconds-c.ByEndOf(c.today+day-1), c.start
	for _, shift := range c.shifts[day] {
		length := shift[1].Sub(shift[0]).Seconds()
		if at = shift[0].Add(time.Duration(min(left, length) * float64(time.Second))); left+later <= length+rounding {
			break
		}
		left -= length
	}
	return at.Round(time.Second).In(c.calendar.Location())
}
