package planner

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

const today = domain.Date("2027-03-04")

var midnight = time.Date(2027, 3, 4, 0, 0, 0, 0, time.UTC) // at which today begins

// line is a line in a real store, with runs made in place.
type line struct {
	shoptest.Line
	now time.Time
}

// newLine returns a line that holds the job, and has a plan for it.
func newLine(t *testing.T, job domain.Job) (line, domain.Plan) {
	t.Parallel()
	store, _ := shoptest.Open(t)
	l := line{shoptest.NewLine(t, store, job), midnight}
	return l, l.run(domain.Full, quick)
}

func (l line) repair() domain.Plan { return l.run(domain.Repair, quick) }

func (l line) run(mode domain.Mode, opts Options) domain.Plan {
	l.Helper()
	var run domain.Run
	l.Do(func(s *domain.State) (events []domain.Event, err error) {
		events, run, err = s.StartOutsideRun(mode, 0)
		return events, err
	})
	l.Do(func(s *domain.State) ([]domain.Event, error) {
		task := Task{Situation: s.Situation(today), Mode: mode}
		task.Job.Start = s.Line().StartAt(l.now)
		plan, err := Replan(l.Context(), task, opts)
		if err != nil {
			return nil, err
		}
		return s.Publish(plan, domain.Provenance{Run: run.ID, BasedOn: s.Position(), Today: today, Start: task.Job.Start})
	})
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.EndRun(run.ID, domain.RunDone, "") })
	return l.Plan()
}

// changed returns the units of the layouts of after that before does not have.
func changed(before, after domain.Plan) (ids []domain.StockID) {
	for _, l := range after.Layouts {
		if !draft.SameWork(l, layoutOn(before.Layouts, l.Stock)) {
			ids = append(ids, l.Stock)
		}
	}
	return ids
}

// placeOf returns the index of the last layout that holds a piece, or -1.
func placeOf(plan domain.Plan, id domain.PieceID) int {
	for i, l := range slices.Backward(plan.Layouts) {
		if slices.ContainsFunc(l.Placements, func(p domain.Placement) bool { return p.Piece == id }) {
			return i
		}
	}
	return -1
}

// panes is a job of eight plates, each of which takes three panes in a row and has 300 to spare.
func panes() domain.Job {
	job := domain.Job{Rules: shoptest.GlassRules, Stock: []domain.Stock{sheet("P", 6000, 3210)}}
	job.Stock[0].Quantity = 12
	for i := range 24 {
		job.Items = append(job.Items, shoptest.Item(domain.PieceID(fmt.Sprint(i+1)), 1900, 3210-i%2*30))
	}
	inStack("trolley", job.Items...)
	return job
}

func TestARepairWithNothingToMendMakesNoVersion(t *testing.T) {
	l, before := newLine(t, panes())
	l.Defect("P~3", shoptest.Rect(5900, 100, 2, 2)) // in waste
	l.Do(func(s *domain.State) ([]domain.Event, error) {
		return s.ReceiveStock([]domain.Stock{sheet("Q", 6000, 3210)})
	})
	if after := l.repair(); after.Version != before.Version {
		t.Errorf("version %d changed %v", after.Version, changed(before, after))
	}
	l.Cut("P~1")
}

func TestADefectIsMovedIntoWasteWithinItsPlate(t *testing.T) {
	l, before := newLine(t, panes())
	l.Defect("P~3", shoptest.Rect(2000, 1500, 2, 2))
	if got := changed(before, l.repair()); !slices.Equal(got, []domain.StockID{"P~3"}) {
		t.Errorf("%v changed", got)
	}
}

func TestALayoutThatADefectRulesOutChangesFewOthers(t *testing.T) {
	job := panes()
	for i := range job.Items {
		job.Items[i].Stack = fmt.Sprint(i / 3)
	}
	l, before := newLine(t, job)
	l.Cut("P~1")
	l.Defect("P~5", shoptest.Rect(3000, 1500, 2, 2)) // no row of three can miss it
	after := l.repair()
	if got := changed(before, after); got[0] != "P~5" || len(got) > 4 || len(after.Unplaced) > 0 {
		t.Errorf("%v changed, and %v are unplaced", got, after.Unplaced)
	}
}

func TestANewOrderGoesAtTheEnd(t *testing.T) {
	l, before := newLine(t, shoptest.Glass(1, 70))
	l.Order(domain.Order{ID: "B", Items: inStack("trolley-1", shoptest.Item("1", 900, 700), shoptest.Item("2", 1200, 700))})
	after, last := l.repair(), len(before.Layouts)-1
	if got := changed(before, after); got[0] != before.Layouts[last].Stock && placeOf(after, "B:1") <= last || len(after.Unplaced) > 0 {
		t.Errorf("%v changed, and %v are unplaced", got, after.Unplaced)
	}
}

func TestUrgentPiecesGoOnTheEarliestPlateThatTheirStacksAllow(t *testing.T) {
	l, first := newLine(t, shoptest.Glass(2, 70))
	l.Cut("P1")
	broken := first.Layouts[0].Placements[0].Piece
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.ReportBreakage(broken) })
	l.Order(domain.Order{ID: "free", Rush: true, Items: []domain.Item{shoptest.Item("1", 900, 700)}})
	l.Order(domain.Order{ID: "held", Rush: true, Items: inStack("trolley-1", shoptest.Item("1", 900, 700))})
	plan := l.repair()
	// The eleven or so pieces ahead in rack-1 take little more than one plate.
	if placeOf(plan, broken) != 1 || placeOf(plan, "free:1") != 1 || placeOf(plan, "held:1") > 3 {
		t.Errorf("they are on layouts %d, %d and %d", placeOf(plan, broken), placeOf(plan, "free:1"), placeOf(plan, "held:1"))
	}
}

func TestLockedLayoutsChangeOnlyIfInvalid(t *testing.T) {
	l, before := newLine(t, shoptest.Glass(3, 70))
	l.Set(func(line *domain.Line) { line.LockAhead = 2 })
	l.Order(domain.Order{ID: "B", Rush: true, Items: []domain.Item{shoptest.Item("1", 900, 700)}})
	if after := l.run(domain.Full, Options{Work: 10 * shoptest.Work, Threads: 1}); changed(before, after)[0] != "P3" || placeOf(after, "B:1") != 2 {
		t.Errorf("%v changed, and the rush piece is on layout %d", changed(before, after), placeOf(after, "B:1"))
	}
	l.Defect("P2", shoptest.Inside(before.Layouts[1].Placements[0]))
	if got := changed(before, l.repair()); got[0] != "P2" {
		t.Errorf("%v changed", got)
	}
}

func TestACancellationLeavesOtherLayoutsAlone(t *testing.T) {
	l, _ := newLine(t, panes())
	l.Order(domain.Order{ID: "B", Rush: true, Items: []domain.Item{shoptest.Item("1", 200, 3000)}})
	before := l.repair()
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.CancelOrder("B") })
	if after := l.repair(); placeOf(before, "B:1") != 0 || len(changed(before, after)) > 1 || after.Totals.Placed != 24 {
		t.Errorf("%v changed", changed(before, after))
	}
}

func TestTheLayoutOfAScrappedSheetMovesToASpareOne(t *testing.T) {
	job := panes()
	job.Rules.StockOrder = ""
	l, before := newLine(t, job)
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.Scrap(before.Layouts[2].Stock) })
	if after := l.repair(); len(changed(before, after)) != 1 || len(after.Layouts) != len(before.Layouts) {
		t.Errorf("%v changed", changed(before, after))
	}
}

func TestNewStockPlacesWhatWasShort(t *testing.T) {
	job := panes()
	job.Stock[0].Quantity = 6
	l, before := newLine(t, job)
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.ReceiveStock(job.Stock) })
	if after := l.repair(); len(before.Unplaced) != 6 || len(after.Unplaced) > 0 || len(changed(before, after)) > 3 {
		t.Errorf("%d and then %d are unplaced, and %v changed", len(before.Unplaced), len(after.Unplaced), changed(before, after))
	}
}

func TestRemnantsAreUsedFirst(t *testing.T) {
	job := panes()
	job.Items = job.Items[:1]
	l, _ := newLine(t, job)
	l.Cut("P~1")
	l.Order(domain.Order{ID: "B", Items: panes().Items[:5]})
	if plan := l.repair(); plan.Layouts[0].Stock != "P~1.r1" || len(plan.Layouts) != 2 {
		t.Errorf("the plan begins with %s, and has %d layouts", plan.Layouts[0].Stock, len(plan.Layouts))
	}
}

func TestOrdersBeyondTheHorizonOnlyFillWaste(t *testing.T) {
	l, _ := newLine(t, panes())
	l.Set(func(line *domain.Line) { line.HorizonDays = new(7) })
	l.Order(domain.Order{ID: "B", Due: "2027-04-01", Items: []domain.Item{shoptest.Item("small", 250, 3000), shoptest.Item("large", 2000, 2000)}})
	plan := l.run(domain.Full, quick)
	if placeOf(plan, "B:small") < 0 || reasons(plan)["B:large"] != domain.ReasonNotDue || len(plan.Layouts) != 8 {
		t.Errorf("%v are unplaced, with %d layouts", plan.Unplaced, len(plan.Layouts))
	}
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.ChangeOrder("B", new(today), nil) })
	if plan := l.repair(); len(plan.Unplaced) > 0 {
		t.Errorf("%v are still unplaced", plan.Unplaced)
	}
}

func TestAFullRunNeverMakesAPlanWorse(t *testing.T) {
	l, good := newLine(t, shoptest.Glass(4, 90))
	for seed := range uint64(5) {
		if plan := l.run(domain.Full, Options{Work: 1, Seed: seed, Threads: 1}); plan.Totals.Waste > good.Totals.Waste {
			t.Fatalf("the waste rose from %v to %v", good.Totals.Waste, plan.Totals.Waste)
		}
	}
}

func TestAScheduledRunNeedsTheLeastSaving(t *testing.T) {
	t.Parallel()
	store, _ := shoptest.Open(t)
	l := line{Line: shoptest.NewLine(t, store, shoptest.Glass(5, 90))}
	rough := l.run(domain.Full, Options{Work: 1, Threads: 1})
	l.Set(func(line *domain.Line) { line.MinSaving = 50 })
	if plan := l.run(domain.Scheduled, quick); plan.Version != rough.Version {
		t.Error("a small saving replaced the plan")
	}
	l.Set(func(line *domain.Line) { line.MinSaving = 0.25 })
	if plan := l.run(domain.Scheduled, quick); plan.Totals.Waste >= rough.Totals.Waste {
		t.Errorf("the waste went from %v to %v", rough.Totals.Waste, plan.Totals.Waste)
	}
}

func TestChangeCostWeighsWasteAgainstChanges(t *testing.T) {
	// Cancelling order B leaves a hole on the second plate. Closing it saves a plate, but moves every later piece.
	for cost, layouts := range map[float64]int{0: 7, 100: 8} {
		t.Run(fmt.Sprint(cost), func(t *testing.T) {
			job := panes()
			all := job.Items
			job.Items = all[:3]
			l, _ := newLine(t, job)
			l.Set(func(line *domain.Line) { line.ChangeCost = cost })
			l.Order(domain.Order{ID: "B", Items: all[3:5]})
			l.Order(domain.Order{ID: "C", Items: all[5:23]})
			l.run(domain.Full, quick)
			l.Do(func(s *domain.State) ([]domain.Event, error) { return s.CancelOrder("B") })
			if got := len(l.repair().Layouts); got != layouts {
				t.Errorf("the plan has %d layouts, want %d", got, layouts)
			}
		})
	}
}

func layoutOn(layouts []domain.Layout, id domain.StockID) domain.Layout {
	return draft.ByStock(layouts)[id]
}

func TestAPieceForWhichOnlyARemnantIsLeftIsOutOfStock(t *testing.T) {
	job := panes()
	job.Items, job.Stock[0].Quantity = job.Items[:2], 1
	l, _ := newLine(t, job)
	l.Cut("P")
	l.Order(domain.Order{ID: "B", Items: []domain.Item{shoptest.Item("large", 3400, 3000), shoptest.Item("huge", 7000, 3000)}})
	if got := reasons(l.repair()); got["B:large"] != domain.ReasonOutOfStock || got["B:huge"] != domain.ReasonTooLarge {
		t.Errorf("the reasons are %v", got)
	}
}

func TestEqualLayoutsStayTogetherThroughARepair(t *testing.T) {
	job := domain.Job{Rules: domain.Rules{Book: 5, CycleCost: 50}, Stock: []domain.Stock{sheet("P", 2000, 1000)}, Items: []domain.Item{times(40, shoptest.Item("door", 990, 480))}}
	job.Stock[0].Quantity = 10
	l, plan := newLine(t, job)
	if plan.Totals.Patterns != 1 || plan.Totals.Cycles != 2 {
		t.Fatalf("at first: %+v", plan.Totals)
	}
	l.Defect(plan.Layouts[3].Stock, shoptest.Rect(0, 0, 3, 3))
	if after := l.repair().Totals; after.Patterns != 2 || after.Cycles != 3 || after.Unplaced > 0 {
		t.Errorf("after a defect on the fourth sheet: %+v", after)
	}
}
