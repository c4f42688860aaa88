package domain

import (
	"testing"
	"time"
)

func (b *bench) request(mode Mode, limit time.Duration) RunID {
	b.Helper()
	events, id, err := b.RequestRun(mode, Duration(limit))
	b.do(events, err)
	return id
}

func (b *bench) begin(id RunID) {
	b.Helper()
	events, _, err := b.StartRun(id)
	b.do(events, err)
}

func TestQueuedRunsOfOneModeAreMerged(t *testing.T) {
	b := newBench(t)
	first := b.request(Full, time.Second)
	if merged := b.request(Full, time.Minute); merged != first || b.Runs()[0].TimeLimit != Duration(time.Minute) {
		t.Errorf("the runs are %+v", b.Runs())
	}
	b.begin(first)
	if b.request(Full, 0) == first || b.request(Repair, 0) == first || len(b.Runs()) != 3 {
		t.Errorf("the runs are %+v", b.Runs())
	}
}

func TestARunIsRetriedOnlyAFewTimes(t *testing.T) {
	b, tries := newBench(t), 0
	for b.request(Full, 0); len(b.Runs()) > 0 && tries < 10; tries++ {
		id := b.Runs()[0].ID
		b.begin(id)
		b.do(b.RetryRun(id, "a crash"))
	}
	if tries != 1+maxRetries {
		t.Errorf("it was tried %d times", tries)
	}
}

func TestACancelledRunCannotPublish(t *testing.T) {
	b := newBench(t)
	id := b.request(Full, 0)
	b.do(b.EndRun(id, RunCancelled, ""))
	b.refused(Conflict, "has ended")(b.Publish(Plan{}, Provenance{Run: id}))
}

func TestTodayIsThatOfTheLinesZone(t *testing.T) {
	b := newBench(t)
	b.line.Schedule = "CRON_TZ=Asia/Tokyo 0 2 * * *"
	if got := b.Today(time.Date(2027, 3, 3, 20, 0, 0, 0, time.UTC)); got != "2027-03-04" {
		t.Errorf("in Tokyo it is %s", got)
	}
}
