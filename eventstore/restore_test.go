package eventstore_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestARestoreOntoALinkReplacesWhatItLeadsTo(t *testing.T) {
	l, _ := newLine(t)
	backup, link, target := filepath.Join(t.TempDir(), "backup.db"), filepath.Join(t.TempDir(), "link.db"), filepath.Join(t.TempDir(), "shop.db")
	if err := l.Store.Backup(t.Context(), backup); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}
	for _, wantAside := range []bool{false, true} { // at first the link leads nowhere
		aside, err := eventstore.Restore(t.Context(), backup, link)
		if to, _ := os.Readlink(link); err != nil || to != target || (aside != "") != wantAside {
			t.Fatalf("the link leads to %q, and the old file is at %q: %v", to, aside, err)
		}
	}
	l.Store = shoptest.Reopen(t, target)
	wantClean(l)
}
