package benchmarks

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/audit"
	"github.com/cutplan/cutplan/internal/shoptest"
	"github.com/cutplan/cutplan/jobs"
	"github.com/cutplan/cutplan/planner"
)

var (
	glassDir  = flag.String("glass", "../../../shared/data/glass", "the folder of ROADEF 2018 instances")
	instances = flag.String("instances", "B1,B2,B3,B4,B5,B6,B7,B8,B9,B10,B11,B12,B13,B14,B15", "the instances to play, with commas between")
	defects   = flag.Int("defects", 4, "the defects that BenchmarkDefects places in each instance")
)

const firstPlanTime = 3 * time.Second

// shop is a line that holds one instance, planned in full.
type shop struct {
	shoptest.Line
	rand   *rand.Rand
	runner *jobs.Runner
	job    domain.Job
	orders []domain.OrderID // those placed during the day
}

func shops(b *testing.B, play func(*shop)) {
	for i, name := range strings.Split(*instances, ",") {
		job, err := formats.ReadJob(filepath.Join(*glassDir, name+"_batch.csv"))
		if errors.Is(err, fs.ErrNotExist) {
			b.Skip(err)
		} else if err != nil {
			b.Fatal(err)
		}
		store, _ := shoptest.Open(b)
		s := &shop{shoptest.NewLine(b, store, job), rand.New(rand.NewPCG(uint64(i), 2)), jobs.New(store, jobs.Config{}), job, nil}
		s.run(domain.Full, firstPlanTime)
		play(s)
		if _, err := audit.Run(b.Context(), store, ""); err != nil { // verifies every version
			b.Fatal(err)
		}
	}
}

func (s *shop) run(mode domain.Mode, limit time.Duration) {
	if err := s.runner.RunNow(s.Context(), jobs.Request{Line: s.ID, Mode: mode, TimeLimit: domain.Duration(limit)}); err != nil {
		s.Fatal(err)
	}
}

func waiting(plan domain.Plan) []domain.Layout {
	return slices.DeleteFunc(slices.Clone(plan.Layouts), domain.Layout.Frozen)
}

// waitingPiece returns a piece that is yet to be started, each as likely as any other.
func (s *shop) waitingPiece() (on domain.StockID, piece domain.Placement) {
	seen := 0
	for _, l := range waiting(s.Plan()) {
		for _, p := range l.Placements {
			if seen++; s.rand.IntN(seen) == 0 {
				on, piece = l.Stock, p
			}
		}
	}
	return on, piece
}

func (s *shop) defectInPiece() (domain.StockID, domain.Rect) {
	on, p := s.waitingPiece()
	at := func(side domain.Length) domain.Length { return shoptest.MM(s.rand.IntN(int(side/domain.One) - 3)) }
	return on, domain.Rect{X: p.X + at(p.Width), Y: p.Y + at(p.Height), Width: shoptest.MM(3), Height: shoptest.MM(3)}
}

// tally sums up repairs of one kind.
type tally struct {
	changed      float64 // the sum of the shares of waiting layouts
	behind       float64 // likewise, of those from the first that changed
	took         []time.Duration
	small        []time.Duration // of those that changed one layout only
	waste, fresh float64         // of the waiting layouts: as repaired, and as planned afresh in the same time
}

func (t *tally) add(before, after domain.Plan, took time.Duration) {
	old, changed, behind := waiting(before), 0, 0
	for i, l := range old {
		if !slices.ContainsFunc(after.Layouts, l.Equal) {
			changed, behind = changed+1, max(behind, len(old)-i)
		}
	}
	t.behind += float64(behind) / float64(len(old))
	if changed == 1 {
		t.small = append(t.small, took)
	}
	t.changed, t.took = t.changed+float64(changed)/float64(len(old)), append(t.took, took)
}

func (t *tally) compare(b testing.TB, now domain.Situation, repaired domain.Plan) {
	now.Plan.Layouts = slices.DeleteFunc(slices.Clone(now.Plan.Layouts), func(l domain.Layout) bool { return !l.Frozen() })
	fresh, err := planner.Replan(b.Context(), planner.Task{Situation: now, Mode: domain.Full}, planner.Options{Time: time.Second})
	if err != nil {
		b.Fatal(err)
	}
	index := now.Job.Index()
	t.waste, t.fresh = t.waste+index.Totals(waiting(repaired), 0).Waste, t.fresh+index.Totals(waiting(fresh), 0).Waste
}

func (t *tally) String() string {
	slices.Sort(t.took)
	text := fmt.Sprintf("%2d repairs, %3.0f%% of waiting layouts changed (of %3.0f%% behind the trouble), median %4d ms, longest %4d ms",
		len(t.took), 100*t.changed/float64(len(t.took)), 100*t.behind/float64(len(t.took)), t.took[len(t.took)/2].Milliseconds(), t.took[len(t.took)-1].Milliseconds())
	if slices.Sort(t.small); len(t.small) > 0 {
		text += fmt.Sprintf(", %d of one layout in a median of %d ms", len(t.small), t.small[len(t.small)/2].Milliseconds())
	}
	if t.fresh > 0 {
		text += fmt.Sprintf(", waste %.3f of a fresh plan's", t.waste/t.fresh)
	}
	return text
}

func (s *shop) situation() (now domain.Situation) {
	s.Read(func(state *domain.State) { now = state.Situation(domain.DateOf(time.Now())) })
	return now
}

// BenchmarkDefects repairs single defects: each in the first plan of its
// instance, and then one after another, each in the plan that the last one left.
func BenchmarkDefects(b *testing.B) {
	var t, successive tally
	shops(b, func(s *shop) {
		for range *defects {
			now := s.situation()
			on, defect := s.defectInPiece()
			unit := &now.Job.Stock[slices.IndexFunc(now.Job.Stock, func(u domain.Stock) bool { return u.ID == on })]
			unit.Defects = append(slices.Clip(unit.Defects), defect)
			started := time.Now()
			repaired, err := planner.Replan(b.Context(), planner.Task{Situation: now, Mode: domain.Repair}, planner.Options{Time: time.Second})
			if err != nil {
				b.Fatal(err)
			}
			t.add(now.Plan, repaired, time.Since(started))
			t.compare(b, now, repaired)
		}
		for range *defects {
			s.Defect(s.defectInPiece())
			now, started := s.situation(), time.Now()
			s.run(domain.Repair, time.Second)
			successive.add(now.Plan, s.Plan(), time.Since(started))
			successive.compare(b, now, s.Plan())
		}
	})
	b.Log("in the first plan:", &t)
	b.Log("one after another:", &successive)
}

var disturbances = []struct {
	name   string
	happen func(*shop)
}{
	{"defect", func(s *shop) { s.Defect(s.defectInPiece()) }},
	{"scrapped plate", func(s *shop) {
		on, _ := s.waitingPiece()
		s.Do(func(state *domain.State) ([]domain.Event, error) { return state.Scrap(on) })
	}},
	{"broken piece", func(s *shop) {
		s.Do(func(state *domain.State) ([]domain.Event, error) {
			last, _, _ := state.LastCut()
			return state.ReportBreakage(last.Placements[s.rand.IntN(len(last.Placements))].Piece)
		})
	}},
	{"new order", func(s *shop) { s.order(15, false) }},
	{"rush order", func(s *shop) { s.order(3, true) }},
	{"cancellation", func(s *shop) {
		s.order(15, false)
		s.run(domain.Repair, time.Second)
		s.Do(func(state *domain.State) ([]domain.Event, error) { return state.CancelOrder(s.orders[len(s.orders)-1]) })
	}},
	{"reordered stack", func(s *shop) {
		_, p := s.waitingPiece()
		item, _ := s.situation().Job.Index().Piece(p.Piece)
		s.Do(func(state *domain.State) ([]domain.Event, error) {
			pieces, _ := state.Stack(item.Stack)
			i := slices.Index(pieces, p.Piece)
			slices.Reverse(pieces[i:min(i+3, len(pieces))])
			return state.ReorderStack(item.Stack, pieces)
		})
	}},
	{"new stock", func(s *shop) {
		s.Do(func(state *domain.State) ([]domain.Event, error) { return state.ReceiveStock(s.job.Stock[:5]) })
	}},
	{"changed rules", func(s *shop) { s.Set(func(l *domain.Line) { l.Rules.MinWaste += shoptest.MM(2) }) }},
}

// order places copies of some of the instance's items, in a stack of their own.
func (s *shop) order(pieces int, rush bool) {
	o := domain.Order{ID: domain.OrderID(fmt.Sprint("new-", len(s.orders))), Rush: rush}
	for i := range pieces {
		item := s.job.Items[s.rand.IntN(len(s.job.Items))]
		item.ID, item.Stack, item.Sequence = domain.PieceID(fmt.Sprint(i)), string(o.ID), nil
		o.Items = append(o.Items, item)
	}
	s.Order(o)
	s.orders = append(s.orders, o.ID)
}

// BenchmarkDay cuts plate after plate. After each comes one of the disturbances,
// in a seeded order, and after every other one a defect too. Each is repaired in a second.
func BenchmarkDay(b *testing.B) {
	tallies := make([]tally, len(disturbances))
	shops(b, func(s *shop) {
		disturb := func(kind int) {
			disturbances[kind].happen(s)
			now, started := s.situation(), time.Now()
			s.run(domain.Repair, time.Second)
			if tallies[kind].add(now.Plan, s.Plan(), time.Since(started)); kind == 0 {
				tallies[kind].compare(b, now, s.Plan())
			}
		}
		for i, kind := range s.rand.Perm(len(disturbances)) {
			if layouts := waiting(s.Plan()); len(layouts) > 3 {
				s.Cut(layouts[0].Stock)
				s.run(domain.Repair, time.Second)
			}
			if disturb(kind); i%2 == 0 {
				disturb(0)
			}
		}
	})
	for kind, d := range disturbances {
		b.Logf("%-16s %s", d.name, &tallies[kind])
	}
}
