package eventstore_test

import (
	"bytes"
	"database/sql"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// newLine returns a line of three events, and the path of its database.
func newLine(t *testing.T) (shoptest.Line, string) {
	t.Parallel()
	store, path := shoptest.Open(t)
	return shoptest.NewLine(t, store, shoptest.Glass(1, 6)), path
}

func order(id domain.OrderID) shoptest.Decision {
	return func(s *domain.State) ([]domain.Event, error) {
		return s.PlaceOrder(domain.Order{ID: id, Items: []domain.Item{shoptest.Item("1", 800, 600)}})
	}
}

// shell opens a database as any other program would.
func shell(t *testing.T, path string) *sql.DB {
	db, err := sql.Open("sqlite", path+"?_pragma=busy_timeout(5000)")
	if err != nil {
		t.Fatal(err)
	}
	db.SetMaxOpenConns(1)
	t.Cleanup(func() { db.Close() })
	return db
}

func exec(t *testing.T, db *sql.DB, query string) {
	t.Helper()
	if _, err := db.Exec(query); err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want %q", err, words)
	}
}

func wantHead(l shoptest.Line, want int64) {
	l.Helper()
	if head, err := l.Store.Head(l.Context()); head != want {
		l.Errorf("the log has %d events, want %d: %v", head, want, err)
	}
}

func wantClean(l shoptest.Line) {
	l.Helper()
	if _, err := l.Store.Audit(l.Context(), "", nil); err != nil {
		l.Error(err)
	}
}

func TestAKeyMakesARepeatHarmless(t *testing.T) {
	l, _ := newLine(t)
	write := func(key, fingerprint string, decide shoptest.Decision) (string, error) {
		answer, err := l.Store.Write(t.Context(), eventstore.Command{
			Line: l.ID, Actor: "a", Key: key, Fingerprint: fingerprint, Decide: decide,
			Answer: func(s *domain.State, _ []domain.Row) []byte { return fmt.Append(nil, s.Revision()) },
		})
		return string(answer), err
	}
	for range 2 {
		if answer, err := write("k", "B", order("B")); answer != "4" {
			t.Errorf("got %q, %v", answer, err)
		}
	}
	_, err := write("k", "C", order("C"))
	wantError(t, err, "Idempotency-Key")

	_, err = write("refused", "", order("B"))
	wantError(t, err, "already has order B")
	_, err = write("refused", "", order("D")) // by now it could succeed
	wantError(t, err, "already has order B")
	wantHead(l, 4)
}

func TestAnExpectedRevisionMustHold(t *testing.T) {
	l, _ := newLine(t)
	_, err := l.Store.Write(t.Context(), eventstore.Command{Line: l.ID, Expected: 2, Decide: order("B")})
	wantError(t, err, "at revision 3, not 2")
	if _, err := l.Store.Write(t.Context(), eventstore.Command{Line: l.ID, Expected: 3, Decide: order("B")}); err != nil {
		t.Error(err)
	}
}

func TestAPanicInAWriteLeavesTheStoreWhole(t *testing.T) {
	l, _ := newLine(t)
	_, err := l.Store.Write(t.Context(), eventstore.Command{
		Line: l.ID, Decide: order("B"), Answer: func(*domain.State, []domain.Row) []byte { panic("after the fold") },
	})
	wantError(t, err, "after the fold")
	l.Do(order("B"))
	wantHead(l, 4)
	wantClean(l)
}

func TestTheDatabaseRefusesToAlterAnEvent(t *testing.T) {
	_, path := newLine(t)
	for _, query := range []string{`UPDATE events SET actor = 'x'`, `DELETE FROM events`, `REPLACE INTO events SELECT * FROM events`} {
		_, err := shell(t, path).Exec(query)
		wantError(t, err, "events are never")
	}
}

func TestTwoStoresShareAFile(t *testing.T) {
	l, path := newLine(t)
	other := shoptest.Line{TB: t, Store: shoptest.Reopen(t, path), ID: l.ID}
	changed := l.Store.Changed()
	other.Do(order("first"))
	<-changed

	var writers sync.WaitGroup
	for _, line := range []shoptest.Line{l, l, other, other} {
		writers.Go(func() {
			for n := range 25 { // all try the same orders, and each is placed once
				if err := line.Try(order(domain.OrderID(fmt.Sprint(n)))); err != nil && domain.CodeOf(err) != domain.Conflict {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	wantHead(l, 4+25)
	wantClean(l)
}

func TestListsComeInPages(t *testing.T) {
	l, _ := newLine(t)
	var ids []string
	for q := (eventstore.Query{Line: l.ID, Limit: 2}); ; {
		units, next, err := eventstore.List[domain.UnitProgress](t.Context(), l.Store, q)
		if err != nil {
			t.Fatal(err)
		}
		for _, u := range units {
			ids = append(ids, string(u.ID))
		}
		if q.After = next; next == 0 {
			break
		}
	}
	if got := strings.Join(ids, " "); got != "P1 P2 P3 P4 P5" {
		t.Error(got)
	}
}

func TestSnapshotsChangeNoResult(t *testing.T) {
	l, path := newLine(t)
	l.Do(func(s *domain.State) (all []domain.Event, _ error) {
		for n := range 2100 {
			events, _ := order(domain.OrderID(fmt.Sprint(n)))(s)
			all = append(all, events...)
		}
		return all, nil
	})
	db := shell(t, path)
	shoptest.Eventually(t, "a snapshot", func() bool { return db.QueryRow(`SELECT 1 FROM snapshots`).Scan(new(int)) == nil })
	between := time.Now()
	time.Sleep(time.Millisecond)
	l.Do(order("last"))

	at := func(m eventstore.Moment) []byte {
		state, err := l.Store.At(t.Context(), l.ID, m)
		if err != nil {
			t.Fatal(err)
		}
		snapshot, _ := state.Snapshot()
		return snapshot
	}
	now, then := at(eventstore.Moment{LogOnly: true}), at(eventstore.Moment{LogOnly: true, Time: between})
	if bytes.Equal(now, then) || !bytes.Equal(now, at(eventstore.Moment{})) || !bytes.Equal(then, at(eventstore.Moment{Time: between})) {
		t.Error("a state from a snapshot differs from that of the log")
	}

	exec(t, db, `UPDATE snapshots SET data = CAST(replace(CAST(data AS TEXT), '"mm"', '"in"') AS BLOB)`)
	_, err := l.Store.Audit(t.Context(), "", nil)
	wantError(t, err, "snapshot of line L")
	exec(t, db, `UPDATE snapshots SET data = x'00'`)
	if !bytes.Equal(now, at(eventstore.Moment{})) {
		t.Error("an unreadable snapshot was not passed over")
	}
}

func TestRebuildMendsProjections(t *testing.T) {
	for _, damage := range []string{
		`DELETE FROM projections`,
		`UPDATE projections SET state = 'cut' WHERE id = 'P2'`,
		`INSERT INTO projections VALUES ('L', 'order', '', 999, 'ghost', 'open', '{}')`,
	} {
		t.Run(damage[:6], func(t *testing.T) {
			l, path := newLine(t)
			exec(t, shell(t, path), damage)
			_, err := l.Store.Audit(t.Context(), "", nil)
			wantError(t, err, "projections of line L differ")
			if corrected, err := l.Store.Rebuild(t.Context(), l.ID); corrected == 0 || err != nil {
				t.Errorf("%d rows were corrected: %v", corrected, err)
			}
			wantClean(l)
		})
	}
}
