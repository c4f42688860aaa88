package eventstore_test

import (
	"errors"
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

	// Another process that crashes halfway leaves the mark, and only some of the rows.
	exec(t, shell(t, path), `DELETE FROM projections WHERE parent = 'B' AND rank > 2000; INSERT INTO projections VALUES ('L', 'behind', '', 4, '', '', '{}')`)
	wantClean(l)
	if got := stored(l.Store); got != pieces {
		t.Errorf("after the crash, a reader gets %d pieces", got)
	}
	wantClean(l)
}

func TestALargeWriteDoesNotStoreItsRowsOverLaterOnes(t *testing.T) {
	l, _ := newLine(t)
	many := shoptest.Item("many", 80, 60)
	many.Quantity = 10_000
	cancelled := make(chan error)
	_, err := l.Store.Write(t.Context(), eventstore.Command{
		Line: l.ID, Actor: "test",
		Decide: func(s *domain.State) ([]domain.Event, error) {
			return s.PlaceOrder(domain.Order{ID: "B", Items: []domain.Item{many, shoptest.Item("last", 80, 60)}})
		},
		Answer: func(*domain.State, []domain.Row) []byte { // the last item's row is still several batches away
			go func() {
				cancelled <- l.Try(func(s *domain.State) ([]domain.Event, error) { return s.CancelItems("B", []domain.PieceID{"last"}) })
			}()
			return nil
		},
	})
	if err := errors.Join(err, <-cancelled); err != nil {
		t.Fatal(err)
	}
	if piece, err := eventstore.Get[domain.PieceProgress](t.Context(), l.Store, l.ID, "B:last"); piece.State != domain.StatusCancelled {
		t.Errorf("the piece is %s: %v", piece.State, err)
	}
	wantClean(l)
}
