package benchmarks

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/service/audit"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/jobs"
	"github.com/cutplan/cutplan/planner"
)

var (
	glassDir    = flag.String("glass", "../../../../shared/data/glass", "the folder of ROADEF 2018 instances")
	instances   = flag.String("instances", "B3,B8,B9,B13", "the instances to play, with commas between")
	changeCosts = flag.String("costs", "", "the values of change_cost to play each day with, if not the default")
	runTime     = flag.Duration("runtime", time.Second, "the time of each run after a disturbance")
)

const (
	firstPlanTime    = 3 * time.Second
	disturbancesADay = 30
)

// glassShops turn a challenge instance into the job of a kind of shop.
var glassShops = []struct {
	name  string
	equip func(*domain.Job)
}{
	{"rack", func(*domain.Job) {}},
	{"reserve", func(j *domain.Job) {
		j.Rules.MinRemnant = domain.Size{shoptest.MM(1000), shoptest.MM(3210)}
		j.Stock = append(j.Stock, domain.Stock{ID: "recut", Width: shoptest.MM(6000), Height: shoptest.MM(3210), Quantity: 3, Reserve: true})
	}},
	{"plain", func(j *domain.Job) {
		j.Rules.StockOrder, j.Rules.MinRemnant = "", domain.Size{shoptest.MM(1000), shoptest.MM(3210)}
		j.Stock = []domain.Stock{{ID: "jumbo", Width: shoptest.MM(6000), Height: shoptest.MM(3210), Quantity: 100}}
	}},
}

// day is a line that is disturbed again and again while it cuts.
type day struct {
	shoptest.Line
	job    domain.Job
	rand   *rand.Rand
	runner *jobs.Runner

	cut            domain.Totals // of the layouts cut so far
	changed, total int           // layouts, summed over the runs
}

func readInstance(b *testing.B, name string) domain.Job {
	job, err := formats.ReadJob(filepath.Join(*glassDir, name+"_batch.csv"))
	if errors.Is(err, fs.ErrNotExist) {
		b.Skip(err)
	} else if err != nil {
		b.Fatal(err)
	}
	return job
}

// eachShop calls play with each instance as each kind of shop has it, and then done.
func eachShop(b *testing.B, play func(*testing.B, domain.Job), done func(*testing.B)) {
	for _, shop := range glassShops {
		b.Run(shop.name, func(b *testing.B) {
			for name := range strings.SplitSeq(*instances, ",") {
				job := readInstance(b, name)
				shop.equip(&job)
				play(b, job)
			}
			done(b)
		})
	}
}

// means holds sums of two figures, and their count, by name.
type means map[string][3]float64

func (m means) add(name string, changed, stock float64) {
	m[name] = [3]float64{m[name][0] + changed, m[name][1] + stock, m[name][2] + 1}
}

func (m means) print(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(m)) {
		fmt.Printf("%s %s: %.0f%% of layouts changed, %+.2f%% stock\n", b.Name(), name, 100*m[name][0]/m[name][2], 100*m[name][1]/m[name][2])
	}
	clear(m)
}

// BenchmarkRepair repairs one disturbance of each kind in a first plan, and compares its stock with a full run's from the same state.
func BenchmarkRepair(b *testing.B) {
	results := means{}
	eachShop(b, func(b *testing.B, job domain.Job) {
		first := newDay(b, job, "")
		first.cutNext()
		for kind, disturb := range map[string]func(*day, int){"defect": (*day).defect, "breakage": (*day).breakage, "rush": (*day).rush, "scrap": (*day).scrap} {
			d, path := *first, filepath.Join(b.TempDir(), "copy.db")
			if err := first.Store.Backup(b.Context(), path); err != nil {
				b.Fatal(err)
			}
			d.Store, d.rand = shoptest.Reopen(b, path), rand.New(rand.NewPCG(uint64(len(job.Items)), uint64(len(kind))))
			disturb(&d, 0)
			_, full := d.replan(domain.Full, "")
			for cost := range strings.SplitSeq(*changeCosts, ",") {
				layouts, used := d.replan(domain.Repair, cost)
				results.add(cost+" "+kind, float64(newWork(first.planned(), layouts))/float64(len(first.planned())), used/full-1)
			}
		}
	}, results.print)
}

// replan returns the planned layouts that a run would give, and the stock that they use up.
func (d *day) replan(mode domain.Mode, changeCost string) (layouts []domain.Layout, used float64) {
	task := planner.Task{Mode: mode}
	d.Read(func(s *domain.State) { task.Situation = s.Situation(domain.DateOf(time.Now())) })
	setChangeCost(&task.Line, changeCost)
	plan, err := planner.Replan(d.Context(), task, planner.Options{Time: *runTime})
	if err != nil {
		d.Fatal(err)
	}
	layouts = slices.DeleteFunc(plan.Layouts, domain.Layout.Frozen)
	t := task.Job.Index().Totals(layouts, 0)
	return layouts, t.Area + t.Waste
}

func setChangeCost(l *domain.Line, text string) {
	if cost, err := strconv.ParseFloat(text, 64); err == nil {
		l.ChangeCost = cost
	}
}

func newWork(before, after []domain.Layout) int {
	return len(slices.DeleteFunc(slices.Clone(after), func(l domain.Layout) bool { return slices.ContainsFunc(before, l.SameWork) }))
}

// BenchmarkDay plays the same kinds of disturbance with a repair after each, and
// with a full run after each. It compares the stock used up for each unit of area made.
func BenchmarkDay(b *testing.B) {
	results := means{}
	eachShop(b, func(b *testing.B, job domain.Job) {
		full := playDay(b, job, domain.Full, "")
		results.add("full runs", float64(full.changed)/float64(full.total), 0)
		for cost := range strings.SplitSeq(*changeCosts, ",") {
			d := playDay(b, job, domain.Repair, cost)
			results.add(cost+" repairs", float64(d.changed)/float64(d.total), d.use()/full.use()-1)
		}
	}, results.print)
}

func newDay(b *testing.B, job domain.Job, changeCost string) *day {
	store, _ := shoptest.Open(b)
	d := &day{Line: shoptest.NewLine(b, store, job), job: job, runner: jobs.New(store, jobs.Config{})}
	d.Set(func(l *domain.Line) { setChangeCost(l, changeCost) })
	d.run(domain.Full, firstPlanTime)
	return d
}

func playDay(b *testing.B, job domain.Job, mode domain.Mode, changeCost string) *day {
	d := newDay(b, job, changeCost)
	disturbances := []func(int){d.defect, d.breakage, d.rush, d.defect, d.scrap, d.order}
	for n := range disturbancesADay {
		if n%2 == 0 && len(d.planned()) > 3 {
			d.cutNext()
		}
		before := d.planned()
		d.rand = rand.New(rand.NewPCG(uint64(n), 2))
		disturbances[n%len(disturbances)](n)
		d.run(mode, *runTime)
		d.changed, d.total = d.changed+newWork(before, d.planned()), d.total+len(d.planned())
	}
	if _, err := audit.Run(b.Context(), d.Store, "", nil); err != nil || len(d.Plan().Unplaced) > 0 {
		b.Fatal(err, d.Plan().Unplaced)
	}
	return d
}

func (d *day) run(mode domain.Mode, limit time.Duration) {
	if err := d.runner.RunNow(d.Context(), jobs.Request{Line: d.ID, Mode: mode, TimeLimit: domain.Duration(limit)}); err != nil {
		d.Fatal(err)
	}
}

func (d *day) planned() []domain.Layout {
	return slices.DeleteFunc(d.Plan().Layouts, domain.Layout.Frozen)
}

// with returns the totals of what is cut, with those of some planned layouts.
func (d *day) with(layouts []domain.Layout) (t domain.Totals) {
	d.Read(func(s *domain.State) {
		job, _ := s.Answered()
		t = job.Index().Totals(layouts, 0)
	})
	return domain.Totals{Waste: d.cut.Waste + t.Waste, Area: d.cut.Area + t.Area}
}

// use returns the stock used up, cut or planned, for each unit of area made.
func (d *day) use() float64 {
	t := d.with(d.planned())
	return (t.Area + t.Waste) / t.Area
}

func (d *day) cutNext() {
	next := d.planned()[:1]
	d.cut = d.with(next)
	d.Cut(next[0].Stock)
}

func (d *day) somePlanned() domain.Layout {
	layouts := d.planned()
	return layouts[int(d.rand.Float64()*float64(len(layouts)-1))]
}

func (d *day) defect(int) {
	l := d.somePlanned()
	d.Defect(l.Stock, shoptest.Inside(l.Placements[d.rand.IntN(len(l.Placements))]))
}

func (d *day) scrap(int) {
	id := d.somePlanned().Stock
	d.Do(func(s *domain.State) ([]domain.Event, error) { return s.Scrap(id) })
}

func (d *day) breakage(int) {
	d.Do(func(s *domain.State) ([]domain.Event, error) {
		last, _, _ := s.LastCut()
		return s.ReportBreakage(last.Placements[d.rand.IntN(len(last.Placements))].Piece)
	})
}

func (d *day) rush(n int)  { d.place(n, 2, true) }
func (d *day) order(n int) { d.place(n, 12, false) }

// place orders copies of some of the instance's pieces, in no stack.
func (d *day) place(n, pieces int, rush bool) {
	o := domain.Order{ID: domain.OrderID(fmt.Sprint("new-", n)), Rush: rush}
	for i := range pieces {
		item := d.job.Items[d.rand.IntN(len(d.job.Items))]
		o.Items = append(o.Items, domain.Item{ID: domain.PieceID(fmt.Sprint(i)), Width: item.Width, Height: item.Height})
	}
	d.Order(o)
}
