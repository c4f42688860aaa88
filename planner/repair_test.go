package planner

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/verify"
)

// patient is about a third of the work that a repair of one second does.
var patient = Options{Work: 600_000, Threads: 2}

var jumboRemnant = domain.Size{shoptest.MM(1000), shoptest.MM(3210)}

// rackShop has about twelve plates of glass in twelve stacks, on a rack with a defect on each plate.
func rackShop(seed uint64) domain.Job {
	job := shoptest.Glass(seed, 150)
	for i := range job.Items {
		job.Items[i].Stack = fmt.Sprint("trolley-", i%12+1)
	}
	return job
}

func reserveShop(seed uint64) domain.Job {
	job, recut := rackShop(seed), sheet("recut", 6000, 3210)
	recut.Quantity, recut.Reserve = 2, true
	job.Rules.MinRemnant, job.Stock = jumboRemnant, append(job.Stock, recut)
	return job
}

func plainShop(seed uint64) domain.Job {
	job := rackShop(seed)
	job.Rules.StockOrder, job.Rules.MinRemnant, job.Stock = "", jumboRemnant, []domain.Stock{sheet("jumbo", 6000, 3210)}
	job.Stock[0].Quantity = 40
	return job
}

// inProgress returns a line whose first layout is cut, and its plan.
func inProgress(t *testing.T, job domain.Job) (line, domain.Plan) {
	l, first := newLine(t, job)
	l.Cut(first.Layouts[0].Stock)
	return l, l.repair()
}

func (l line) breakFirstPiece(plan domain.Plan) domain.PieceID {
	id := plan.Layouts[0].Placements[0].Piece
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.ReportBreakage(id) })
	return id
}

func (l line) pin(id domain.StockID) {
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.Pin(id, 0) })
}

func (l line) version() domain.PlanVersion {
	versions, _, err := eventstore.List[domain.PlanVersion](l.Context(), l.Store, eventstore.Query{Line: l.ID, Limit: 1, NewestFirst: true})
	if err != nil {
		l.Fatal(err)
	}
	return versions[0]
}

// newWork counts the layouts of after whose work before does not have, on any unit.
func newWork(before, after domain.Plan) (n int) {
	for _, l := range after.Layouts {
		if !slices.ContainsFunc(before.Layouts, l.SameWork) {
			n++
		}
	}
	return n
}

// disturbances each strike the front of a plan, where a repair has the most to lose. They return the urgent piece, if any.
var disturbances = map[string]func(line, domain.Plan) domain.PieceID{
	"defect": func(l line, plan domain.Plan) domain.PieceID {
		l.Defect(plan.Layouts[2].Stock, shoptest.Inside(plan.Layouts[2].Placements[0]))
		return ""
	},
	"breakage": line.breakFirstPiece,
	"rush": func(l line, _ domain.Plan) domain.PieceID {
		l.Order(domain.Order{ID: "rush", Rush: true, Items: []domain.Item{shoptest.Item("1", 900, 700), shoptest.Item("2", 1100, 500)}})
		return "rush:2"
	},
	"scrap": func(l line, plan domain.Plan) domain.PieceID {
		l.Do(func(s *domain.State) ([]domain.Event, error) { return s.Scrap(plan.Layouts[2].Stock) })
		return ""
	},
	"order": func(l line, _ domain.Plan) domain.PieceID {
		l.Order(domain.Order{ID: "new", Items: []domain.Item{shoptest.Item("1", 900, 700), shoptest.Item("2", 1100, 500)}})
		return ""
	},
}

func TestRepairsStaySmall(t *testing.T) {
	type most = map[string]int // layouts changed, of about twelve
	for name, shop := range map[string]struct {
		job  func(uint64) domain.Job
		most most
	}{
		"panels":  {shoptest.Panels, most{"defect": 0, "breakage": 1, "rush": 2, "scrap": 0, "order": 2}},
		"plain":   {plainShop, most{"defect": 0, "breakage": 2, "rush": 2, "scrap": 0, "order": 2}},
		"reserve": {reserveShop, most{"defect": 5, "breakage": 2, "rush": 2, "scrap": 9, "order": 2}},
		"rack":    {rackShop, most{"defect": 5, "breakage": 6, "rush": 6, "scrap": 9, "order": 2}},
	} {
		for kind, disturb := range disturbances {
			t.Run(name+"/"+kind, func(t *testing.T) {
				l, before := inProgress(t, shop.job(1))
				urgent := disturb(l, before)
				after := l.run(domain.Repair, patient)
				if got := newWork(before, after); got > shop.most[kind] || len(after.Unplaced) > 0 || len(before.Layouts) < 12 {
					t.Errorf("%d of %d layouts changed, and %v are unplaced", got, len(before.Layouts), after.Unplaced)
				}
				if at := placeOf(after, urgent); urgent != "" && at != 1 {
					t.Errorf("the urgent piece is on layout %d", at)
				}
				if len(after.Layouts) > len(before.Layouts)+1 {
					t.Errorf("%d layouts became %d", len(before.Layouts), len(after.Layouts))
				}
				if said := l.version().Changes.Layouts.Count; said != newWork(before, after) {
					t.Errorf("the version says that %d layouts changed", said)
				}
			})
		}
	}
}

func TestOtherProcessesRepairARushOrderInAFewLayouts(t *testing.T) {
	for _, process := range []domain.Process{domain.Rectangles, domain.Nesting, domain.Shaped} {
		t.Run(string(process), func(t *testing.T) {
			job := plainShop(2)
			job.Process, job.Rules = process, domain.Rules{}
			l, before := inProgress(t, job)
			urgent := disturbances["rush"](l, before)
			if after := l.run(domain.Repair, patient); newWork(before, after) > 5 || placeOf(after, urgent) != 1 || len(after.Unplaced) > 0 {
				t.Errorf("%d of %d layouts changed, and the rush piece is on %d", newWork(before, after), len(before.Layouts), placeOf(after, urgent))
			}
		})
	}
}

func TestLayoutsMoveUpAFlawlessRack(t *testing.T) {
	l, before := inProgress(t, panes())
	disturbances["scrap"](l, before)
	if after, changes := l.repair(), l.version().Changes; newWork(before, after) > 0 || changes.Moved.Count != 6 || changes.Reprint.Count != 18 {
		t.Errorf("%d layouts changed: %+v", newWork(before, after), changes)
	}
}

func TestReserveStockIsKeptForUrgentPieces(t *testing.T) {
	job := panes()
	job.Stock[0].Quantity = 7
	job.Stock = append(job.Stock, domain.Stock{ID: "R", Width: shoptest.MM(6000), Height: shoptest.MM(3210), Reserve: true})
	job.Rules.MinRemnant = jumboRemnant
	for i := range job.Items {
		job.Items[i].Stack = fmt.Sprint(i)
	}
	l, before := inProgress(t, job)
	if len(before.Unplaced) != 3 || !strings.Contains(before.Unplaced[0].Detail, "reserve") {
		t.Fatalf("%v are unplaced", before.Unplaced)
	}
	broken := l.breakFirstPiece(before)
	after := l.repair()
	if at := placeOf(after, broken); after.Layouts[at].Stock != "R" || at != 1 || newWork(before, after) > 1 {
		t.Fatalf("the remake is on %s, and %d layouts changed", after.Layouts[at].Stock, newWork(before, after))
	}
}

func TestTheRemnantOfReserveStockIsReserveToo(t *testing.T) {
	l, before := inProgress(t, reserveShop(1))
	l.breakFirstPiece(before)
	l.Cut(l.repair().Layouts[1].Stock)
	l.Order(domain.Order{ID: "calm", Items: []domain.Item{shoptest.Item("1", 900, 700)}})
	l.Order(domain.Order{ID: "rush", Rush: true, Items: []domain.Item{shoptest.Item("1", 1500, 3000)}})
	plan := l.repair()
	if on := plan.Layouts[placeOf(plan, "rush:1")].Stock; on != "recut~1.r1" {
		t.Errorf("the rush piece is on %s", on)
	}
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.ChangeOrder("rush", nil, new(false)) })
	if plan := l.repair(); slices.ContainsFunc(plan.Layouts, func(l domain.Layout) bool { return l.Stock == "recut~1.r1" }) || len(plan.Unplaced) > 0 {
		t.Errorf("with no rush, the reserve is still in use, or %v are unplaced", plan.Unplaced)
	}
}

func TestARemakeTakesReserveStockBeforeItBreaksAPin(t *testing.T) {
	for _, withReserve := range []bool{true, false} {
		t.Run(fmt.Sprint(withReserve), func(t *testing.T) {
			job := panes()
			if withReserve {
				job.Stock = append(job.Stock, domain.Stock{ID: "R", Width: shoptest.MM(6000), Height: shoptest.MM(3210), Reserve: true})
			}
			l, before := inProgress(t, job)
			l.Set(func(line *domain.Line) { line.ChangeCost = 0 })
			l.pin("P~2")
			broken := l.breakFirstPiece(before)
			after, version := l.repair(), l.version()
			kept := slices.ContainsFunc(after.Layouts, func(l domain.Layout) bool { return l.Pinned && l.Equal(before.Layouts[1]) })
			said := strings.Contains(version.Cause, "P~2 lost its pin, since only that keeps stack trolley in order")
			if placeOf(after, broken) != 1 || kept != withReserve || said == withReserve || version.Changes.Unpinned.Count == 0 != withReserve {
				t.Errorf("the pin is kept: %t; the cause is %q", kept, version.Cause)
			}
		})
	}
}

func TestAPinInTheMiddleOutlastsEveryRun(t *testing.T) {
	for name, job := range map[string]domain.Job{"rack": rackShop(3), "plain": plainShop(3), "panels": shoptest.Panels(3)} {
		t.Run(name, func(t *testing.T) {
			l, before := inProgress(t, job)
			pinned := before.Layouts[6]
			l.pin(pinned.Stock)
			disturbances["rush"](l, before)
			for _, mode := range []domain.Mode{domain.Repair, domain.Full} {
				plan := l.run(mode, patient)
				if !slices.ContainsFunc(plan.Layouts, func(l domain.Layout) bool { return l.Pinned && l.Stock == pinned.Stock && l.SameWork(pinned) }) {
					t.Fatalf("a %s run broke the pin: %s", mode, l.version().Cause)
				}
			}
			l.Defect(pinned.Stock, shoptest.Inside(pinned.Placements[0]))
			if plan := l.repair(); slices.ContainsFunc(plan.Layouts, func(l domain.Layout) bool { return l.Pinned }) || !strings.Contains(l.version().Cause, "lost its pin") {
				t.Errorf("a defect left the pin; the cause is %q", l.version().Cause)
			}
		})
	}
}

// A new min_waste spoils most layouts. Pieces that no longer fit may go into the waste of valid ones, which otherwise stay.
func TestNewRulesChangeOnlyTheLayoutsThatBreakThem(t *testing.T) {
	t.Parallel()
	var saved atomic.Int64
	t.Cleanup(func() {
		if saved.Load() <= 0 {
			t.Errorf("with no price on changes, the repairs save %d sheets, though moving more pieces makes room", saved.Load())
		}
	})
	for seed := range uint64(4) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			l, before := inProgress(t, shoptest.Panels(seed))
			l.Set(func(line *domain.Line) { line.Rules.MinWaste, line.ChangeCost = shoptest.MM(6), 100 })
			task := Task{Mode: domain.Repair}
			l.Read(func(s *domain.State) { task.Situation = s.Situation(today) })
			after, spoiled, pieces, stayed := l.run(domain.Repair, patient), 0, 0, 0
			for _, old := range before.Layouts[1 : len(before.Layouts)-1] {
				now := after.Layouts[slices.IndexFunc(after.Layouts, func(l domain.Layout) bool { return l.Stock == old.Stock })]
				isNew := func(p domain.Placement) bool { return before.Layouts[placeOf(before, p.Piece)].Stock != old.Stock }
				if verify.Layout(task.Job, task.Job.Index(), old) != nil {
					spoiled++
				} else if !now.Equal(old) && !slices.ContainsFunc(now.Placements, isNew) {
					t.Errorf("%s was valid, and changed with no piece to take in", old.Stock)
				}
				pieces, stayed = pieces+len(old.Placements), stayed+len(slices.DeleteFunc(slices.Clone(now.Placements), isNew))
			}
			if spoiled < 3 || 3*stayed < 2*pieces {
				t.Errorf("%d layouts were spoiled, and %d of %d pieces kept their units", spoiled, stayed, pieces)
			}
			task.Line.ChangeCost = 0
			thrifty, err := Replan(t.Context(), task, patient)
			if err != nil {
				t.Fatal(err)
			}
			saved.Add(int64(len(after.Layouts) - len(thrifty.Layouts)))
		})
	}
}
