package jobs

import (
	"errors"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// schedule is a cron expression that keeps to the wall clock. robfig/cron alone
// never runs a time that daylight saving skips, and runs a repeated one twice.
type schedule struct {
	cron cron.Schedule
	zone *time.Location // nil for @every, which needs no clock face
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
	parsed, err := cron.ParseStandard(spec)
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

// after returns the first time that a run is due, given the last. However many
// were missed, one run makes up for them, since it becomes the last.
func (s schedule) after(last time.Time) time.Time {
	if s.zone == nil {
		return s.cron.Next(last)
	}
	// The clock face is worked out in UTC, where no hour is skipped or repeated.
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

// sameFace returns the time at which a clock in zone shows what t's does.
func sameFace(t time.Time, zone *time.Location) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, zone)
}
