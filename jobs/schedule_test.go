package jobs

import (
	"strings"
	"testing"
	"time"
	_ "time/tzdata" // so that the test passes on any machine
)

func TestSchedulesKeepToTheWallClock(t *testing.T) {
	for _, c := range []struct{ name, spec, last, want string }{
		{"a plain night", "CRON_TZ=Europe/Paris 30 2 * * *", "2027-01-10T12:00:00Z", "2027-01-11T01:30 2027-01-12T01:30"},
		{"the skipped hour", "CRON_TZ=Europe/Paris 30 2 * * *", "2027-03-27T01:30:00Z", "2027-03-28T01:30 2027-03-29T00:30"},
		{"the skipped hour, in the west", "CRON_TZ=America/New_York 30 2 * * *", "2027-03-13T07:30:00Z", "2027-03-14T07:30 2027-03-15T06:30"},
		{"the repeated hour", "CRON_TZ=America/New_York 30 1 * * *", "2027-11-06T05:30:00Z", "2027-11-07T05:30 2027-11-08T06:30"},
		{"the repeated hour, in the east", "CRON_TZ=Europe/Paris 30 2 * * *", "2027-10-30T00:30:00Z", "2027-10-31T01:30 2027-11-01T01:30"},
		{"Sunday as 7", "CRON_TZ=UTC 0 2 * * 7", "2027-03-01T00:00:00Z", "2027-03-07T02:00 2027-03-14T02:00"},
		{"a range up to it", "CRON_TZ=UTC 0 2 * * 1,6-7", "2027-03-02T00:00:00Z", "2027-03-06T02:00 2027-03-07T02:00"},
		{"an interval", "@every 90m", "2027-03-28T00:00:00Z", "2027-03-28T01:30 2027-03-28T03:00"},
	} {
		s, err := parseSchedule(c.spec)
		if err != nil {
			t.Fatal(err)
		}
		last, _ := time.Parse(time.RFC3339, c.last)
		first := s.after(last)
		if got := first.UTC().Format("2006-01-02T15:04 ") + s.after(first).UTC().Format("2006-01-02T15:04"); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestBadSchedulesAreRefused(t *testing.T) {
	for spec := range strings.SplitSeq("|@every -4h|@every 0s|TZ=UTC @every 1ms|0 2 * * 8|nightly|61 * * * *|0 0 30 2 *|CRON_TZ=Europe/Paris|CRON_TZ=Mars/Olympus 0 2 * * *", "|") {
		if CheckSchedule(spec) == nil {
			t.Errorf("%q was accepted", spec)
		}
	}
}
