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
	first    job.Date  // the day of the start
	today    int       // the same, as [job.Date.Day] counts
	worked   []float64 // by the end of each day from then, as far as has been asked
}

// maxDays bounds how far a clock looks ahead. Work beyond that counts as ending on the last day.
const maxDays = 36_500

func newClock(start time.Time, calendar *job.Calendar) *Clock {
	first := job.DateOf(start.In(calendar.Location()))
	return &Clock{start: start, calendar: calendar, first: first, today: first.Day()}
}

func (c *Clock) addDay() {
	total := c.last()
	for _, shift := range c.calendar.Shifts(c.first.PlusDays(len(c.worked))) {
		total += max(min(shift[1].Sub(shift[0]), shift[1].Sub(c.start)), 0).Seconds()
	}
	c.worked = append(c.worked, total)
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

// Times is when some steps end.
type Times struct {
	job.Timing
	Setups int
	// Ends holds the second of work at which each step ends, or 0 if it is cut.
	Ends []float64
	// Late holds the days by which each group is late. It is nil if there is no clock.
	Late []int
}

// Times follows the steps on one machine.
func (s *Shop) Times(steps []*Step) Times {
	t := Times{Ends: make([]float64, len(steps))}
	pattern, inBook := "", 0
	for i, step := range steps {
		if step.cut {
			continue
		}
		if inBook++; step.pattern != pattern || inBook > max(s.job.Rules.Book, 1) || pattern == "" {
			pattern, inBook = step.pattern, 1
			t.Seconds = max(t.Seconds, s.arrival(step)) + step.Seconds
		}
		if i > 0 && step.material != steps[i-1].material {
			if t.Setups++; inBook == 1 {
				t.Seconds += s.job.Rules.SetupTime
			}
		}
		t.Ends[i] = t.Seconds
	}
	if s.Clock != nil && t.Seconds > 0 {
		s.countLate(steps, &t)
	}
	t.Seconds = math.Round(t.Seconds*1e6) / 1e6
	return t
}

// arrival returns the second of work from which a step's stock is there.
func (s *Shop) arrival(step *Step) float64 {
	if s.Clock == nil || step.available <= s.Clock.first {
		return 0
	}
	return s.Clock.ByEndOf(min(step.available.Day(), s.Clock.today+maxDays) - 1)
}

func (s *Shop) countLate(steps []*Step, t *Times) {
	t.Late = make([]int, len(s.names))
	for i, step := range steps {
		if step.cut || step.Due == Undated {
			continue
		}
		day := s.Clock.DayOf(t.Ends[i])
		for _, share := range step.Shares {
			t.Late[share.Group] = max(t.Late[share.Group], day-share.Due)
		}
	}
	for _, days := range t.Late {
		t.LateOrders, t.LateDays = t.LateOrders+min(days, 1), t.LateDays+days
	}
}

// undatedLag is how many days after any dated piece an undated one counts as due.
const undatedLag = 10_000

// Disorder measures how far the steps are from the order of their dates. For each that is free to move, it adds
// the days by which it is due later than the most pressing one behind it.
func Disorder(steps []*Step) (days int) {
	soonest := Undated
	for _, step := range slices.Backward(steps) {
		if !step.Exempt && !step.urgent {
			soonest = min(soonest, step.Due)
			days += min(step.Due-soonest, undatedLag)
		}
	}
	return days
}
