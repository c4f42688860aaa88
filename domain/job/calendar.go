package job

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// Calendar says when a shop works. With none, or with no Week, work goes on round the clock.
type Calendar struct {
	Zone   string `json:"zone,omitzero"` // such as "Europe/Warsaw"; by default UTC
	Week   *Week  `json:"week,omitzero"`
	Closed []Date `json:"closed,omitempty"`
}

// Week holds the shifts of each day by the wall clock, such as "06:00-14:00".
type Week struct {
	Mon []string `json:"mon,omitempty"`
	Tue []string `json:"tue,omitempty"`
	Wed []string `json:"wed,omitempty"`
	Thu []string `json:"thu,omitempty"`
	Fri []string `json:"fri,omitempty"`
	Sat []string `json:"sat,omitempty"`
	Sun []string `json:"sun,omitempty"`
}

const (
	maxShifts     = 24 // in a day
	maxClosedDays = 5000
	minutesInDay  = 24 * 60
)

var dayNames = [...]string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}

func (w *Week) on(day time.Weekday) []string {
	if w == nil {
		return []string{"00:00-24:00"}
	}
	return [...][]string{w.Sun, w.Mon, w.Tue, w.Wed, w.Thu, w.Fri, w.Sat}[day]
}

// zones spares each plan from reading a zone's file again.
var zones sync.Map

func loadZone(name string) (*time.Location, error) {
	if zone, ok := zones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	zone, err := time.LoadLocation(name)
	if err == nil {
		zones.Store(name, zone)
	}
	return zone, err
}

// Location returns the zone of a valid calendar, which may be nil.
func (c *Calendar) Location() *time.Location {
	zone, _ := loadZone(cmp.Or(c, &Calendar{}).Zone)
	return cmp.Or(zone, time.UTC)
}

// Shifts returns when work begins and ends on a day of a valid calendar, which may be nil.
func (c *Calendar) Shifts(day Date) (shifts [][2]time.Time) {
	if c = cmp.Or(c, &Calendar{}); slices.Contains(c.Closed, day) {
		return nil
	}
	midnight, _ := time.Parse(time.DateOnly, string(day))
	at := func(minute int) time.Time {
		return whenClockShows(midnight.Add(time.Duration(minute)*time.Minute), c.Location())
	}
	for _, text := range c.Week.on(midnight.Weekday()) {
		minutes, _ := parseShift(text)
		shifts = append(shifts, [2]time.Time{at(minutes[0]), at(minutes[1])})
	}
	return shifts
}

// whenClockShows returns the moment at which a zone's clock shows the date and time of face, which is in UTC. Where daylight
// saving repeats that time it returns the first, and where it skips it, it uses the offset before the change. [time.Date] promises neither.
func whenClockShows(face time.Time, zone *time.Location) time.Time {
	offsetAt := func(t time.Time) time.Duration {
		_, seconds := t.In(zone).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offsetAt(face.AddDate(0, 0, -1)), offsetAt(face.AddDate(0, 0, 1))
	if offsetAt(face.Add(-before)) != before && offsetAt(face.Add(-after)) == after {
		return face.Add(-after).In(zone)
	}
	return face.Add(-before).In(zone)
}

var shiftForm = regexp.MustCompile(`^(\d\d):([0-5]\d)-(\d\d):([0-5]\d)$`)

// parseShift returns the minutes of the day at which a shift begins and ends.
func parseShift(text string) (minutes [2]int, ok bool) {
	m := shiftForm.FindStringSubmatch(text)
	for i := 0; m != nil && i < 2; i++ {
		hour, _ := strconv.Atoi(m[1+2*i])
		minute, _ := strconv.Atoi(m[2+2*i])
		minutes[i] = 60*hour + minute
	}
	return minutes, m != nil && max(minutes[0], minutes[1]) <= minutesInDay
}

func (c *Calendar) validate(f *fault.Faults) {
	if _, err := loadZone(c.Zone); err != nil || c.Zone == "Local" {
		f.Addf("calendar.zone", "%.40q is not a time zone such as Europe/Warsaw", c.Zone)
	}
	if len(c.Closed) > maxClosedDays {
		f.Addf("calendar.closed", "has more than the limit of %d days", maxClosedDays)
	}
	for i, day := range c.Closed {
		fault.Date(f, fmt.Sprintf("calendar.closed[%d]", i), cmp.Or(day, "none"))
	}
	shifts := 0
	for day, name := range dayNames {
		shifts += len(c.Week.on(time.Weekday(day)))
		validateShifts(f, "calendar.week."+name, c.Week.on(time.Weekday(day)))
	}
	if shifts == 0 {
		f.Addf("calendar.week", "has no work in it; give some day a shift, or leave the week out to work round the clock")
	}
}

func validateShifts(f *fault.Faults, at string, shifts []string) {
	if len(shifts) > maxShifts {
		f.Addf(at, "has more than the limit of %d shifts", maxShifts)
		return
	}
	for i, text := range shifts {
		own, ok := parseShift(text)
		overlapped := slices.IndexFunc(shifts[:i], func(text string) bool {
			other, _ := parseShift(text)
			return max(own[0], other[0]) < min(own[1], other[1])
		})
		switch field := fmt.Sprintf("%s[%d]", at, i); {
		case !ok:
			f.Addf(field, "%.40q is not a shift such as 06:00-14:00", text)
		case own[1] <= own[0]:
			f.Addf(field, "%s does not end after it begins; end a night shift at 24:00, and go on from 00:00 on the next day", text)
		case overlapped >= 0:
			f.Addf(field, "%s overlaps %s", text, shifts[overlapped])
		}
	}
}
