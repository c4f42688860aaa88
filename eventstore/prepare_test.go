package eventstore_test

import (
	"fmt"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestWritesGoOnWhileOneIsPrepared(t *testing.T) {
	l, _ := newLine(t)
	other := shoptest.Line{TB: t, Store: l.Store, ID: "M"}
	other.Set(func(*domain.Line) {})
	tries := 0
	_, err := l.Store.Write(t.Context(), eventstore.Command{Line: l.ID, Actor: "test", Prepare: func() (events []domain.Event, err error) {
		tries++
		other.Do(order(domain.OrderID(fmt.Sprint(tries))))
		if tries <= 2 { // after that, its own line waits for it
			l.Do(order(domain.OrderID(fmt.Sprint(tries))))
		}
		l.Read(func(s *domain.State) { events, err = order("prepared")(s) })
		return events, err
	}})
	if err != nil || tries != 3 {
		t.Errorf("after %d tries: %v", tries, err)
	}
	wantHead(l, 3+1+3+2+1)
	wantClean(l)
}

func TestTheRowsOfALargeWriteFollowItEvenAfterACrash(t *testing.T) {
	const pieces = 5000
	l, path := newLine(t)
	many := shoptest.Item("1", 80, 60)
	many.Quantity = pieces
	l.Order(domain.Order{ID: "B", Items: []domain.Item{many}})
	stored := func(store *eventstore.Store) int {
		rows, _, _ := eventstore.List[domain.PieceProgress](t.Context(), store, eventstore.Query{Line: l.ID, Parent: "B"})
		return len(rows)
	}
	if got := stored(l.Store); got != pieces {
		t.Fatalf("the writer reads %d of its pieces", got)
	}

	// A crash halfway leaves the mark, and only some of the rows.
	exec(t, shell(t, path), `DELETE FROM projections WHERE parent = 'B' AND rank > 2000; INSERT INTO projections VALUES ('L', 'behind', '', 4, '', '', '{}')`)
	wantClean(l)
	l.Store = shoptest.Reopen(t, path)
	l.Read(func(*domain.State) {})
	shoptest.Eventually(t, "the missing rows", func() bool { return stored(l.Store) == pieces })
	wantClean(l)
}
