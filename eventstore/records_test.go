package eventstore_test

import (
	"fmt"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

func TestALongReplayKeepsItsOrderAndStopsAtADamagedEvent(t *testing.T) {
	const orders, damaged = 12_000, 1500 // more than is read ahead of the fold
	l, path := newLine(t)
	l.Do(func(s *domain.State) (all []domain.Event, _ error) {
		for n := range orders {
			events, _ := order(domain.OrderID(fmt.Sprint(n)))(s)
			all = append(all, events...)
		}
		return all, nil
	})
	var last int64
	follow := func() error {
		last = 0
		return l.Store.Follow(t.Context(), l.ID, 1, func(r domain.Record, _ *domain.State) {
			if last++; r.Position != last {
				t.Errorf("position %d came in place of %d", r.Position, last)
			}
		})
	}
	if err := follow(); err != nil || last != 3+orders {
		t.Fatalf("the replay ended at %d: %v", last, err)
	}

	db := shell(t, path)
	exec(t, db, `DROP TRIGGER events_no_update`)
	exec(t, db, fmt.Sprintf(`UPDATE events SET data = substr(data, 1, 30) WHERE position = %d`, damaged))
	if wantError(t, follow(), fmt.Sprintf("position %d: the event cannot be read", damaged)); last != damaged-1 {
		t.Errorf("the replay ended at %d", last)
	}
	_, err := l.Store.At(t.Context(), l.ID, eventstore.Moment{LogOnly: true})
	wantError(t, err, fmt.Sprint("position ", damaged))
}
