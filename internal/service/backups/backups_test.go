package backups

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestTheLastFewBackupsAreKeptAndOtherFilesLeftAlone(t *testing.T) {
	store, path := shoptest.Open(t)
	f := Folder{Dir: t.TempDir(), Database: path, Every: 24 * time.Hour, Keep: 2}
	for _, name := range []string{"monday.db", "shop-20990101-000000.db"} {
		if err := os.WriteFile(filepath.Join(f.Dir, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for hours := 0; hours < 80; hours += 12 {
		if err := f.tend(t.Context(), store, time.Date(2027, 3, 1, hours, 0, 0, 0, time.UTC)); err != nil {
			t.Fatal(err)
		}
	}
	var names string
	entries, _ := os.ReadDir(f.Dir)
	for _, entry := range entries {
		names += entry.Name() + " "
	}
	if names != "monday.db shop-20270303-000000.db shop-20270304-000000.db " {
		t.Errorf("the folder holds %s", names)
	}
}
