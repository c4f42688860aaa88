package eventstore_test

import (
	"testing"
	"time"

	"github.com/cutplan/cutplan/eventstore"
)

func TestAClockThatWasOnceAheadDoesNotDateLaterEvents(t *testing.T) {
	l, path := newLine(t)
	db := shell(t, path)
	var trigger string
	if err := db.QueryRow(`SELECT name FROM sqlite_schema WHERE type = 'trigger' AND sql LIKE '%UPDATE%'`).Scan(&trigger); err != nil {
		t.Fatal(err)
	}
	exec(t, db, `DROP TRIGGER `+trigger+`; UPDATE events SET at = '2999-01-01T00:00:00.000000Z' WHERE position = 3`)
	l.Do(order("B"))
	latest, err := l.Store.Record(t.Context(), l.ID, 4)
	if err != nil || latest.At.After(time.Now()) {
		t.Errorf("the new event is dated %s: %v", latest.At, err)
	}
	if state, err := l.Store.At(t.Context(), l.ID, eventstore.Moment{Time: time.Now()}); err != nil || state.Position() != 4 {
		t.Errorf("the present is not the latest event: %v", err)
	}
}
