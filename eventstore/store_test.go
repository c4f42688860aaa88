package eventstore_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestAFileThatIsNotOursIsRefusedUntouched(t *testing.T) {
	for name, c := range map[string]struct {
		want string
		make func(t *testing.T, path string)
	}{
		"text": {"is not a cutplan database", func(_ *testing.T, path string) {
			_ = os.WriteFile(path, bytes.Repeat([]byte("Name,Width\n"), 100), 0o600)
		}},
		"another program's": {"is not a cutplan database", func(t *testing.T, path string) {
			exec(t, shell(t, path), `CREATE TABLE events (id)`)
		}},
		"newer": {"from a newer cutplan", func(t *testing.T, path string) {
			shoptest.Reopen(t, path).Close()
			db := shell(t, path)
			exec(t, db, `INSERT INTO goose_db_version (version_id, is_applied) VALUES (999, 1)`)
			db.Close()
		}},
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "some.db")
			c.make(t, path)
			before, _ := os.ReadFile(path)
			_, err := eventstore.Open(t.Context(), path, eventstore.Create)
			wantError(t, err, c.want)
			if after, _ := os.ReadFile(path); len(before) == 0 || !bytes.Equal(before, after) {
				t.Error("the file was changed")
			}
		})
	}
}

func TestOnlyCreateMakesAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "100% odd? #name.db")
	_, err := eventstore.Open(t.Context(), path, eventstore.ReadWrite)
	wantError(t, err, "there is no database")
	shoptest.Reopen(t, path)
	if _, err := os.Stat(path); err != nil {
		t.Error(err)
	}
}

func TestALockedFileRefusesAWriteAndThenRecovers(t *testing.T) {
	l, path := newLine(t)
	db := shell(t, path)
	exec(t, db, `BEGIN IMMEDIATE`)
	err := l.Try(order("B"))
	if wantError(t, err, "is locked by another program"); !errors.Is(err, eventstore.ErrUnavailable) {
		t.Errorf("%v is not marked as passing", err)
	}
	l.Plan() // reading goes on
	exec(t, db, `ROLLBACK`)
	l.Do(order("B"))
}

func TestAReadOnlyFileIsNamedAsSuch(t *testing.T) {
	l, path := newLine(t)
	l.Store.Close()
	// SQLite takes a file of a later write version for read-only, which holds even for root.
	data, _ := os.ReadFile(path)
	data[18] = 3
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	store, err := eventstore.Open(t.Context(), path, eventstore.ReadWrite)
	if err == nil {
		defer store.Close()
		l.Store = store
		err = l.Try(order("B"))
	}
	wantError(t, err, "is read-only")
}

func TestAFullDiskLosesNothing(t *testing.T) {
	l, _ := newLine(t)
	eventstore.LimitPages(t, l.Store, 1)
	placed, err := 0, error(nil)
	for ; err == nil && placed < 1000; placed++ {
		err = l.Try(order(domain.OrderID(fmt.Sprint(placed))))
	}
	wantError(t, err, "is on a full disk")
	wantHead(l, int64(3+placed-1))
	wantError(t, l.Store.Check(t.Context()), "is on a full disk")

	eventstore.LimitPages(t, l.Store, 1<<20)
	if err := l.Store.Check(t.Context()); err != nil {
		t.Errorf("with room again: %v", err)
	}
	l.Do(order(domain.OrderID(fmt.Sprint(placed - 1))))
	wantClean(l)
}

func TestABackupMadeUnderWritesIsAWholeDatabase(t *testing.T) {
	l, path := newLine(t)
	var writing sync.WaitGroup
	writing.Go(func() {
		for n := range 100 {
			l.Do(order(domain.OrderID(fmt.Sprint(n))))
		}
	})
	copyPath := path + ".copy"
	if err := l.Store.Backup(t.Context(), copyPath); err != nil {
		t.Error(err)
	}
	writing.Wait()
	wantError(t, l.Store.Backup(t.Context(), copyPath), "never replaces a file")

	backup, err := eventstore.Open(t.Context(), copyPath, eventstore.ReadOnly)
	if err != nil {
		t.Fatal(err)
	}
	defer backup.Close()
	copied, err := backup.Audit(t.Context(), "", nil)
	if _, inOriginal := l.Store.Audit(t.Context(), copied.Head, nil); err != nil || inOriginal != nil || copied.Events < 3 {
		t.Errorf("the copy has %d events: %v, %v", copied.Events, err, inOriginal)
	}
	shoptest.Line{TB: t, Store: shoptest.Reopen(t, copyPath), ID: l.ID}.Do(order("after"))
}

func TestTokens(t *testing.T) {
	l, path := newLine(t)
	ctx, store := t.Context(), l.Store
	secret, err := store.CreateToken(ctx, "table-1", domain.Terminal)
	if token, ok, _ := store.Authenticate(ctx, secret); err != nil || !ok || token.Name != "table-1" || token.Role != domain.Terminal {
		t.Fatalf("got %+v, %v", token, err)
	}
	_, err = store.CreateToken(ctx, "table-1", domain.Planner)
	wantError(t, err, "is in use")

	if err := shoptest.Reopen(t, path).RevokeToken(ctx, "table-1"); err != nil {
		t.Fatal(err)
	}
	_, ok, _ := store.Authenticate(ctx, secret)
	if guarded, _ := store.Guarded(ctx); ok || !guarded {
		t.Errorf("after revoking, the token works: %t; the database is guarded: %t", ok, guarded)
	}
	for _, file := range []string{path, path + "-wal"} {
		if data, _ := os.ReadFile(file); bytes.Contains(data, []byte(secret)) {
			t.Errorf("%s holds the secret", file)
		}
	}
}
