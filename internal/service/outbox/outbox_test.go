package outbox

import (
	"bytes"
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/jobs"
)

func filesIn(t *testing.T, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), ".") {
			names = append(names, e.Name())
		}
	}
	return names
}

func TestTheFolderFollowsTheWork(t *testing.T) {
	store, _ := shoptest.Open(t)
	line, dir := shoptest.NewLine(t, store, shoptest.Glass(1, 60)), t.TempDir()
	if err := jobs.New(store, jobs.Config{Work: 2000}).RunNow(t.Context(), jobs.Request{Line: line.ID, Mode: domain.Full, Actor: "tester"}); err != nil {
		t.Fatal(err)
	}
	var log bytes.Buffer
	want := func(names ...string) {
		t.Helper()
		box, err := Open(dir, store, slog.New(slog.NewTextHandler(&log, nil))) // a new one, as after a crash
		if err != nil {
			t.Fatal(err)
		}
		if box.Update(t.Context()); !slices.Equal(filesIn(t, filepath.Join(dir, "L")), names) {
			t.Fatalf("the folder has %q, want %q\n%s", filesIn(t, filepath.Join(dir, "L")), names, &log)
		}
	}
	want()
	line.Set(func(l *domain.Line) { l.LockAhead, l.MachineFormat = 2, "otd" })
	line.Do(func(s *domain.State) ([]domain.Event, error) { return s.Pin("P4", 0) })
	want("0000001_P1.otd", "0000002_P2.otd") // P4 must wait for P3

	other := filepath.Join(dir, "L", "0000003_P3.otd")
	if err := os.WriteFile(other, []byte("someone else's"), 0o600); err != nil {
		t.Fatal(err)
	}
	line.Start("P1")
	want("0000001_P1.otd", "0000002_P2.otd", "0000003_P3.otd", "0000004_P4.otd")
	if !strings.Contains(log.String(), "is in the way") {
		t.Errorf("the log says %q", &log)
	}

	line.Do(func(s *domain.State) ([]domain.Event, error) { return s.Finish("P1") })
	line.Set(func(l *domain.Line) { l.MachineFormat = "" })
	want("0000002_P2.ptx", "0000003_P3.otd", "0000003_P3.ptx", "0000004_P4.ptx")
	if data, _ := os.ReadFile(other); string(data) != "someone else's" {
		t.Errorf("another's file now holds %q", data)
	}
	if data, _ := os.ReadFile(filepath.Join(dir, "L", "0000004_P4.ptx")); !bytes.Contains(data, []byte(`BOARDS,1,1,"P4"`)) {
		t.Errorf("the file holds %q", data)
	}

	line.Defect("P2", shoptest.Inside(line.Plan().Layouts[1].Placements[0]))
	want("0000003_P3.otd") // the others follow P2 in its stacks
}

func TestNoIDLeadsOutsideTheFolder(t *testing.T) {
	seen := map[string]bool{}
	for _, id := range []string{"..", ".", "../x", `..\x`, "/etc", "C:", "a/b", "a%2Fb", ".cutplan", "saw 2.", strings.Repeat("ü/", 100), strings.Repeat("ü/", 99)} {
		name := safeName(id)
		if !filepath.IsLocal(name) || strings.ContainsAny(name, `/\:`) || strings.Trim(name, ". ") != name || len(name) > 120 || seen[name] {
			t.Errorf("%q is named %q", id, name)
		}
		seen[name] = true
	}
	if got := safeName("Säge 2.1"); got != "Säge 2.1" {
		t.Errorf("a plain id is named %q", got)
	}
}
