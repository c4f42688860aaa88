// Package shoptest makes jobs, databases and servers for tests.
package shoptest

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

// Work is enough search for a fair plan of a small job, in a few milliseconds.
const Work = 30_000

// MM returns a whole length.
func MM(n int) domain.Length { return domain.Length(n) * domain.One }

// Rect returns a rectangle with whole measures.
func Rect(x, y, width, height int) domain.Rect {
	return domain.Rect{X: MM(x), Y: MM(y), Width: MM(width), Height: MM(height)}
}

// Item returns one piece with whole sides.
func Item(id domain.PieceID, width, height int) domain.Item {
	return domain.Item{ID: id, Width: MM(width), Height: MM(height)}
}

// Inside returns a small defect in the middle of a placement.
func Inside(p domain.Placement) domain.Rect {
	return domain.Rect{X: p.X + p.Width/MM(2)*domain.One, Y: p.Y + p.Height/MM(2)*domain.One, Width: MM(2), Height: MM(2)}
}

// GlassRules are those of a float glass table.
var GlassRules = domain.Rules{
	Stages: 3, TrimCut: true, FirstCut: domain.Vertical, StockOrder: domain.Fixed,
	MinStage1: MM(100), MaxStage1: MM(3500), MinStage2: MM(100), MinWaste: MM(20),
}

// Glass returns a job of about twelve pieces to a plate, in six stacks, on plates P1, P2, ... with a defect each.
func Glass(seed uint64, pieces int) domain.Job {
	r := rand.New(rand.NewPCG(seed, 0))
	job := domain.Job{Process: domain.Guillotine, Unit: "mm", Rules: GlassRules}
	for i := range pieces/6 + 4 {
		job.Stock = append(job.Stock, domain.Stock{
			ID: domain.StockID(fmt.Sprint("P", i+1)), Width: MM(6000), Height: MM(3210),
			Defects: []domain.Rect{Rect(r.IntN(5990), r.IntN(3200), 3, 3)},
		})
	}
	for i := range pieces {
		item := Item(domain.PieceID(fmt.Sprint(i+1)), 700+r.IntN(1500), 500+r.IntN(1000))
		item.Stack = fmt.Sprint("trolley-", i%6+1)
		job.Items = append(job.Items, item)
	}
	return job
}

// Strip returns a slitting item with whole measures.
func Strip(id domain.PieceID, width, minLength, maxLength int, minArea, maxArea float64) domain.Item {
	return domain.Item{ID: id, Width: MM(width), MinLength: MM(minLength), MaxLength: MM(maxLength), MinArea: minArea, MaxArea: maxArea}
}

// Coil returns a coil that is available on a day of March 2099, which no test will live to see.
func Coil(id domain.StockID, width, length, day int) domain.Stock {
	return domain.Stock{ID: id, Width: MM(width), Length: MM(length), Available: March(day)}
}

// Vehicle returns as many of a vehicle as are needed, with no limits on weight.
func Vehicle(id domain.StockID, length, width, height int, cost float64) domain.Stock {
	return domain.Stock{ID: id, Length: MM(length), Width: MM(width), Height: MM(height), Cost: &cost, Unlimited: true}
}

// Crate returns an item to load, which may share a pile with its like.
func Crate(id domain.PieceID, length, width, height, weight int) domain.Item {
	return domain.Item{ID: id, Length: MM(length), Width: MM(width), Height: MM(height), Weight: domain.Given(MM(weight)), PileCode: "crate"}
}

// March returns a day of March 2099.
func March(day int) domain.Date { return domain.Date(fmt.Sprintf("2099-03-%02d", day)) }

// Slitting returns a job of three treatments, with coils C1, C2, ..., three for each item.
func Slitting(seed uint64, items int) domain.Job {
	r := rand.New(rand.NewPCG(seed, 0))
	job := domain.Job{Process: domain.Slitting, Unit: "mm", Rules: domain.Rules{MaxPartitions: 6}}
	for i := range 3 * items {
		job.Stock = append(job.Stock, Coil(domain.StockID(fmt.Sprint("C", i+1)), 40+r.IntN(10), 300+r.IntN(200), 1+r.IntN(20)))
	}
	for i := range items {
		area := float64(5000 + r.IntN(15000))
		item := Strip(domain.PieceID(fmt.Sprint(i+1)), 4+r.IntN(12), 70+r.IntN(30), 100+r.IntN(30), area, area+3000)
		item.Treatment, item.Due = fmt.Sprint("t", i%3), March(10+r.IntN(15))
		job.Items = append(job.Items, item)
	}
	return job
}

// Open returns a store in a new file, which closes when the test ends.
func Open(t testing.TB) (store *eventstore.Store, path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "shop.db")
	return Reopen(t, path), path
}

// Reopen returns another store on a file, as a second process would have.
func Reopen(t testing.TB, path string) *eventstore.Store {
	t.Helper()
	store, err := eventstore.Open(t.Context(), path, eventstore.Create)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = store.Close() }) // the test may have closed it
	return store
}

// Decision is a command with its arguments bound.
type Decision = func(*domain.State) ([]domain.Event, error)

// Line is one line of a store. Its methods end the test on any error but Try's.
type Line struct {
	testing.TB
	Store *eventstore.Store
	ID    domain.LineID
}

// NewLine returns a line named "L" that holds the job's stock, and its items as order "A".
func NewLine(t testing.TB, store *eventstore.Store, job domain.Job) Line {
	t.Helper()
	l := Line{t, store, "L"}
	var orders []domain.Order
	if len(job.Items) > 0 {
		orders = []domain.Order{{ID: "A", Items: job.Items}}
	}
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.Import(job, orders, nil) })
	return l
}

// Try makes a write, and returns its error.
func (l Line) Try(decide Decision) error {
	_, err := l.Store.Write(l.Context(), eventstore.Command{Line: l.ID, Actor: "tester", Cause: "a test", Creates: true, Decide: decide})
	return err
}

// Do makes a write.
func (l Line) Do(decide Decision) {
	l.Helper()
	if err := l.Try(decide); err != nil {
		l.Fatal(err)
	}
}

// Read looks at the state.
func (l Line) Read(read func(*domain.State)) {
	l.Helper()
	err := l.Store.Read(l.Context(), l.ID, func(s *domain.State) error {
		read(s)
		return nil
	})
	if err != nil {
		l.Fatal(err)
	}
}

// Plan returns the plan as it is now.
func (l Line) Plan() (plan domain.Plan) {
	l.Helper()
	l.Read(func(s *domain.State) { plan = s.Plan() })
	return plan
}

// Set changes the line's settings.
func (l Line) Set(change func(*domain.Line)) {
	l.Helper()
	l.Do(func(s *domain.State) ([]domain.Event, error) {
		line := s.Line()
		change(&line)
		return s.Define(line)
	})
}

// Order places an order.
func (l Line) Order(o domain.Order) {
	l.Helper()
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.PlaceOrder(o) })
}

// Defect reports a defect.
func (l Line) Defect(id domain.StockID, r domain.Rect) {
	l.Helper()
	l.Do(func(s *domain.State) ([]domain.Event, error) {
		events, _, err := s.ReportDefect(id, r)
		return events, err
	})
}

// Start starts a unit.
func (l Line) Start(id domain.StockID) {
	l.Helper()
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.Start(id, 0) })
}

// Cut starts and finishes a unit.
func (l Line) Cut(id domain.StockID) {
	l.Helper()
	l.Start(id)
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.Finish(id) })
}

// Panels returns a job for a panel saw: about twenty boards of two materials, and no stacks.
func Panels(seed uint64) domain.Job {
	r := rand.New(rand.NewPCG(seed, 0))
	job := domain.Job{Rules: domain.Rules{Stages: 3, TrimCut: true, Kerf: MM(4), MinRemnant: domain.Size{MM(600), MM(400)}}}
	for _, material := range []string{"", "oak"} {
		board := domain.Stock{ID: domain.StockID("board" + material), Width: MM(2800), Height: MM(2070), Material: material, Unlimited: true}
		job.Stock = append(job.Stock, board)
		for i := range 40 {
			item := Item(domain.PieceID(fmt.Sprint(material, i)), 400+r.IntN(1200), 300+r.IntN(400))
			item.Material, item.Quantity = material, 2
			job.Items = append(job.Items, item)
		}
	}
	return job
}
