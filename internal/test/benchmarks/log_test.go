package benchmarks

import (
	"database/sql"
	"flag"
	"fmt"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

var (
	logEvents = flag.Int64("events", 1_000_000, "the length of the long log")
	logFile   = flag.String("log", "", "a file to keep the long log in, so that it is made only once")
)

// longLog returns a database in which one line has done round after round of
// work: an order and ten plates arrive, each plate with a defect reported; a run
// plans them; and each is started and finished.
func longLog(b *testing.B) string {
	path := *logFile
	if path == "" {
		path = filepath.Join(b.TempDir(), "long.db")
	}
	store := shoptest.Reopen(b, path)
	line := shoptest.Line{TB: b, Store: store, ID: "L"}
	line.Set(func(l *domain.Line) { l.AutoRepair = false })
	for head := int64(0); head < *logEvents; head, _ = store.Head(b.Context()) {
		playRound(line)
	}
	if err := store.Close(); err != nil {
		b.Fatal(err)
	}
	return path
}

func playRound(line shoptest.Line) {
	const plates = 10
	var name string
	line.Read(func(s *domain.State) { name = fmt.Sprint("R", s.Revision()) })
	pane := shoptest.Item("pane", 2900, 3210)
	pane.Quantity = 2 * plates
	plate := domain.Stock{ID: domain.StockID(name), Width: shoptest.MM(6000), Height: shoptest.MM(3210), Quantity: plates}
	line.Do(func(s *domain.State) ([]domain.Event, error) {
		return s.Import(domain.Job{Stock: []domain.Stock{plate}}, []domain.Order{{ID: domain.OrderID(name), Items: []domain.Item{pane}}}, nil)
	})
	var plan domain.Plan
	var defects []domain.UnitDefect
	for i := range plates {
		l := domain.Layout{Stock: plate.Unit(i + 1).ID}
		for k := range 2 {
			x := shoptest.MM(2900 * (k + 1))
			l.Placements = append(l.Placements, domain.Placement{
				Piece: domain.PieceID(fmt.Sprintf("%s:pane~%d", name, 2*i+k+1)), Rect: shoptest.Rect(2900*k, 0, 2900, 3210),
			})
			l.Cuts = append(l.Cuts, domain.Cut{Stage: 1, X1: x, X2: x, Y2: plate.Height})
		}
		plan.Layouts, defects = append(plan.Layouts, l), append(defects, domain.UnitDefect{Stock: l.Stock, Rect: shoptest.Rect(5900, 100*i, 3, 3)})
	}
	var run domain.Run
	line.Do(func(s *domain.State) (events []domain.Event, err error) {
		reported, _ := s.Import(domain.Job{}, nil, defects)
		events, run, err = s.StartOutsideRun(domain.Repair, 0)
		return append(reported, events...), err
	})
	line.Do(func(s *domain.State) ([]domain.Event, error) {
		published, err := s.Publish(plan, domain.Provenance{Run: run.ID, Cause: s.Disturbances(), BasedOn: s.Position(), Today: "2027-01-01"})
		ended, _ := s.EndRun(run.ID, domain.RunDone, "")
		return append(published, ended...), err
	})
	for _, l := range plan.Layouts {
		line.Cut(l.Stock)
	}
}

// BenchmarkLongLog times the built program on the long log, and then writes to it and to an empty one.
func BenchmarkLongLog(b *testing.B) {
	path, program := longLog(b), shoptest.Build(b)
	started := time.Now()
	replay := program.Command("replay", "--db", path, "--line", "L")
	if out, err := replay.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	b.Logf("replay from the first event: %.1f s, %d MB", time.Since(started).Seconds(), peakMegabytes(replay.ProcessState))

	started = time.Now()
	server := program.Serve("--db", path)
	server.Expect(204, "GET", "/api/v1/lines/L/next", "")
	b.Logf("from starting the server to the line's first answer: %.2f s", time.Since(started).Seconds())
	server.Stop()

	long := shoptest.Line{TB: b, Store: shoptest.Reopen(b, path), ID: "L"}
	empty, _ := shoptest.Open(b)
	rates := sideBySide(1, orders(long), orders(shoptest.NewLine(b, empty, domain.Job{})))
	b.Logf("one write: %.0f µs on the long log, %.0f µs on an empty one", 1e6/rates[0], 1e6/rates[1])
}

// orders returns a write that places an order of one piece.
func orders(line shoptest.Line) func() {
	var n atomic.Int64
	line.Read(func(s *domain.State) { n.Store(s.Revision()) })
	return func() {
		line.Order(domain.Order{ID: domain.OrderID(fmt.Sprint("W", n.Add(1))), Items: []domain.Item{shoptest.Item("1", 800, 600)}})
	}
}

// sideBySide returns each write's rate a second. They take turns, so that noise falls on all alike.
func sideBySide(clients int, writes ...func()) []float64 {
	const turns, each = 8, 400
	rates := make([]float64, len(writes))
	took := make([]time.Duration, len(writes))
	for range turns {
		for i, write := range writes {
			var running sync.WaitGroup
			started := time.Now()
			for range clients {
				running.Go(func() {
					for range each / clients {
						write()
					}
				})
			}
			running.Wait()
			took[i] += time.Since(started)
			rates[i] = turns * each / took[i].Seconds()
		}
	}
	return rates
}

// BenchmarkWrites sets acknowledged writes beside bare inserts of a row as
// large, each in a transaction of its own, with the same driver and durability.
func BenchmarkWrites(b *testing.B) {
	for _, clients := range []int{1, 8} {
		db, err := sql.Open("sqlite", filepath.Join(b.TempDir(), "bare.db")+"?_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)")
		if err != nil {
			b.Fatal(err)
		}
		db.SetMaxOpenConns(1)
		insert := func(query string, args ...any) {
			if _, err := db.Exec(query, args...); err != nil {
				b.Error(err)
			}
		}
		insert(`CREATE TABLE events (position INTEGER PRIMARY KEY, data TEXT)`)
		bare := func() { insert(`INSERT INTO events (data) VALUES (?)`, fmt.Sprintf("%250d", clients)) }

		store, _ := shoptest.Open(b)
		server := shoptest.Build(b).Serve("--db", filepath.Join(b.TempDir(), "served.db"), "--rate-limit", "1000000")
		server.Expect(201, "PUT", "/api/v1/lines/L", `{"auto_repair": false}`)
		var n atomic.Int64
		overHTTP := func() {
			server.Expect(201, "POST", "/api/v1/lines/L/orders", fmt.Sprintf(`{"id": "W%d", "items": [{"id": "1", "width": 800, "height": 600}]}`, n.Add(1)))
		}
		rates := sideBySide(clients, bare, orders(shoptest.NewLine(b, store, domain.Job{})), overHTTP)
		b.Logf("%d at once, a second: %.0f bare inserts; %.0f orders in the process (%.2f); %.0f orders over HTTP (%.2f)",
			clients, rates[0], rates[1], rates[1]/rates[0], rates[2], rates[2]/rates[0])
		server.Stop()
		db.Close()
	}
}
