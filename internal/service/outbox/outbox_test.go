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
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/trouble"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/jobs"
)

func filesIn(t testing.TB, dir string) (names []string) {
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

// shop is a line that has a plan, and an outbox.
type shop struct {
	shoptest.Line
	dir string
	log bytes.Buffer
}

func newShop(t *testing.T, job domain.Job) *shop {
	store, _ := shoptest.Open(t)
	s := &shop{Line: shoptest.NewLine(t, store, job), dir: t.TempDir()}
	s.run(domain.Full)
	return s
}

func (s *shop) run(mode domain.Mode) {
	s.Helper()
	if err := jobs.New(s.Store, jobs.Config{Work: 2000}).RunNow(s.Context(), jobs.Request{Line: s.ID, Mode: mode, Actor: "tester"}); err != nil {
		s.Fatal(err)
	}
}

// want updates the line's folder, and checks the names of its files.
func (s *shop) want(names ...string) {
	s.Helper()
	box, err := Open(s.dir, s.Store, trouble.NewBoard(slog.New(slog.NewTextHandler(&s.log, nil)))) // a new one, as after a crash
	if err != nil {
		s.Fatal(err)
	}
	box.updateChanged(s.Context())
	if got := filesIn(s, filepath.Join(s.dir, "L")); !slices.Equal(got, names) {
		s.Fatalf("the folder has %q, want %q\n%s", got, names, &s.log)
	}
}

func TestTheFolderFollowsTheWork(t *testing.T) {
	line := newShop(t, shoptest.Glass(1, 60))
	dir, want := line.dir, line.want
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
	if !strings.Contains(line.log.String(), "is in the way") {
		t.Errorf("the log says %q", &line.log)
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

func TestAFileKeepsItsNameWhileTheSawHasIt(t *testing.T) {
	line := newShop(t, shoptest.Glass(1, 60))
	line.Set(func(l *domain.Line) { l.MaxStarted, l.LockAhead = 2, 1 })
	line.Start("P1")
	line.Start("P2")
	line.want("0000001_P1.ptx", "0000002_P2.ptx", "0000003_P3.ptx")
	line.Do(func(s *domain.State) ([]domain.Event, error) { return s.Finish("P2") })
	line.want("0000001_P1.ptx", "0000003_P3.ptx")
}

func TestNoFileIsOfferedAheadOfALayoutThatMustComeFirst(t *testing.T) {
	job := domain.Job{Stock: []domain.Stock{{ID: "S", Width: shoptest.MM(1000), Height: shoptest.MM(1000), Quantity: 4}}}
	for _, id := range []domain.PieceID{"1", "2", "3"} { // one to a sheet
		item := shoptest.Item(id, 900, 900)
		item.Stack = "trolley"
		job.Items = append(job.Items, item)
	}
	line := newShop(t, job)
	line.Set(func(l *domain.Line) { l.LockAhead = 3 })
	line.want("0000001_S~1.ptx", "0000002_S~2.ptx", "0000003_S~3.ptx")
	line.Defect("S~1", shoptest.Rect(500, 500, 2, 2))
	line.want()
	line.run(domain.Repair)
	line.want("0000001_S~4.ptx", "0000002_S~2.ptx", "0000003_S~3.ptx")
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

func TestEachMachineHasAFolder(t *testing.T) {
	glass := shoptest.Glass(1, 60)
	for i := range glass.Items {
		glass.Items[i].Stack, glass.Items[i].Sequence = "", nil
	}
	line := newShop(t, glass)
	name := func(machines job.Machines) {
		line.Set(func(l *domain.Line) { l.LockAhead, l.Rules.Machines = 4, machines })
	}
	count := func(folder string) int { return len(filesIn(t, filepath.Join(line.dir, "L", folder))) }
	name("a\n../b")
	line.want(safeName("../b"), "a")
	if a, b := count("a"), count(safeName("../b")); a != 2 || b != 2 {
		t.Errorf("the machines have %d and %d files, want 2 each", a, b)
	}
	name("a")
	if line.want(safeName("../b"), "a"); count("a") != 4 || count(safeName("../b")) > 0 {
		t.Errorf("the machine that is left has %d files, want all 4 to itself", count("a"))
	}
}

func TestAProgramFollowsTheCutter(t *testing.T) {
	line := newShop(t, domain.Job{
		Process: domain.Rectangles, Rules: domain.Rules{Gap: shoptest.MM(2)},
		Stock: []domain.Stock{{ID: "S", Width: shoptest.MM(200), Height: shoptest.MM(50)}}, Items: []domain.Item{{ID: "A", Width: shoptest.MM(60), Height: shoptest.MM(40), Quantity: 2}},
	})
	line.Set(func(l *domain.Line) { l.LockAhead, l.MachineFormat, l.Cutter.Kerf = 1, "gcode", domain.One })
	line.want("0000001_S.nc")
	if program, err := os.ReadFile(filepath.Join(line.dir, "L", "0000001_S.nc")); !bytes.Contains(program, []byte("(kerf 1,")) {
		t.Errorf("got %s %v", program, err)
	}
	line.Set(func(l *domain.Line) { l.Cutter.Kerf = 3 * domain.One })
	if line.want(); !strings.Contains(line.log.String(), "a gap of 3 would do") {
		t.Errorf("the log has %s", &line.log)
	}
}
