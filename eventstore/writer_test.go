package eventstore

import (
	"path/filepath"
	"testing"
)

// No test can cut the power, so this holds the writer to the settings with which SQLite survives that.
func TestACommitIsSynced(t *testing.T) {
	s, err := Open(t.Context(), filepath.Join(t.TempDir(), "shop.db"), Create)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	var journal string
	var synchronous int
	err = s.transact(t.Context(), func(b *batch) error {
		_, err := first(t.Context(), b, []any{&journal, &synchronous}, `SELECT * FROM pragma_journal_mode, pragma_synchronous`)
		return err
	})
	if full := 2; err != nil || journal != "wal" || synchronous != full {
		t.Errorf("the journal is %q, and synchronous is %d: %v", journal, synchronous, err)
	}
}
