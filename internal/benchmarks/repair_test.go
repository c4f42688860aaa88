package benchmarks

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/audit"
	"github.com/cutplan/cutplan/internal/shoptest"
	"github.com/cutplan/cutplan/jobs"
)

var (
	glassDir    = flag.String("glass", "../../../shared/data/glass", "the folder of ROADEF 2018 instances")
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

// BenchmarkDay plays the same kinds of disturbance with a repair after each, and
// with a full run after each. It compares the stock used up for each unit of area made.
func BenchmarkDay(b *testing.B) {
	for _, shop := range glassShops {
		b.Run(shop.name, func(b *testing.B) {
			for name := range strings.SplitSeq(*instances, ",") {
				job, err := formats.ReadJob(filepath.Join(*glassDir, name+"_batch.csv"))
				if errors.Is(err, fs.ErrNotExist) {
					b.Skip(err)
				} else if err != nil {
					b.Fatal(err)
				}
				shop.equip(&job)
				full := playDay(b, job, domain.Full, "")
				for cost := range strings.SplitSeq(*changeCosts, ",") {
					d := playDay(b, job, domain.Repair, cost)
					b.Logf("%s %s: %+.2f%% stock; %d of %d layouts changed, against %d", name, cost, 100*(d.use()/full.use()-1), d.changed, d.total, full.changed)
				}
			}
		})
	}
}

func playDay(b *testing.B, job domain.Job, mode domain.Mode, changeCost string) *day {
	store, _ := shoptest.Open(b)
	d := &day{Line: shoptest.NewLine(b, store, job), job: job, runner: jobs.New(store, jobs.Config{})}
	if cost, err := strconv.ParseFloat(changeCost, 64); err == nil {
		d.Set(func(l *domain.Line) { l.ChangeCost = cost })
	}
	d.run(domain.Full, firstPlanTime)
	disturbances := []func(int){d.defect, d.breakage, d.rush, d.defect, d.scrap, d.order}
	for n := range disturbancesADay {
		if n%2 == 0 && len(d.planned()) > 3 {
			d.cutNext()
		}
		before := d.planned()
		d.rand = rand.New(rand.NewPCG(uint64(n), 2))
		disturbances[n%len(disturbances)](n)
		d.run(mode, *runTime)
		for _, l := range d.planned() {
			if d.total++; !slices.ContainsFunc(before, l.SameWork) {
				d.changed++
			}
		}
	}
	if _, err := audit.Run(b.Context(), store, ""); err != nil || len(d.Plan().Unplaced) > 0 {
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
