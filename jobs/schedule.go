package jobs

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// schedule is a cron expression that keeps to the wall clock. robfig/cron alone
// never runs a time that daylight saving skips, and runs a repeated one twice.
type schedule struct {
	cron cron.Schedule
	zone *time.Location // nil for @every, which needs no time zone
}

const noSchedule = "off"

// CheckSchedule returns an error unless spec is "off", or a cron expression that ever comes due.
func CheckSchedule(spec string) error {
	if spec == noSchedule {
		return nil
	}
	_, err := parseSchedule(spec)
	return err
}

func parseSchedule(spec string) (schedule, error) {
	if strings.Contains(spec, "TZ=") && !strings.Contains(spec, " ") {
		return schedule{}, errors.New("a time zone must be followed by a schedule") // the parser would panic
	}
	if _, every, ok := strings.Cut(spec, "@every "); ok {
		if period, err := time.ParseDuration(every); err == nil && period < time.Second {
			return schedule{}, errors.New("the time after @every must be at least a second")
		}
	}
	parsed, err := cron.ParseStandard(withSundayAsZero(spec))
	if err != nil {
		return schedule{}, err
	}
	s := schedule{cron: parsed}
	if fields, ok := parsed.(*cron.SpecSchedule); ok {
		s.zone, fields.Location = fields.Location, time.UTC
	}
	if s.cron.Next(time.Now()).IsZero() {
		return schedule{}, errors.New("that date never comes")
	}
	return s, nil
}

var upToSeven = regexp.MustCompile(`^(?:([0-7])-)?7(?:/([1-7]))?$`)

// withSundayAsZero spells out the days of the week that reach 7, which cron takes for Sunday and the parser refuses.
func withSundayAsZero(spec string) string {
	cut := strings.LastIndexByte(strings.TrimRight(spec, " "), ' ') + 1
	days := strings.Split(strings.TrimSpace(spec[cut:]), ",")
	for i, part := range days {
		if m := upToSeven.FindStringSubmatch(part); m != nil {
			var list []string
			for day := cmp.Or(m[1], "7")[0] - '0'; day <= 7; day += cmp.Or(m[2], "1")[0] - '0' {
				list = append(list, strconv.Itoa(int(day%7)))
			}
			days[i] = strings.Join(list, ",")
		}
	}
	return spec[:cut] + strings.Join(days, ",")
}

// after returns when the next run is due, given when the last one was. However many
// runs were missed, one makes up for them all, since the next is counted from it.
func (s schedule) after(last time.Time) time.Time {
	if s.zone == nil {
		return s.cron.Next(last)
	}
	// The wall clock's time is worked out as if in UTC, where no hour is skipped or repeated.
	for face := sameFace(last.In(s.zone), time.UTC); ; {
		if face = s.cron.Next(face); face.IsZero() {
			return last.AddDate(1, 0, 0) // the parser looks only five years ahead
		}
		due := sameFace(face, s.zone)
		if skipped := face.Sub(sameFace(due, time.UTC)); skipped > 0 {
			due = due.Add(skipped)
		}
		if due.After(last) {
			return due
		}
	}
}

// sameFace returns the moment at which a wall clock in zone shows the same date and time as t.
func sameFace(t time.Time, zone *time.Location) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, zone)
}
