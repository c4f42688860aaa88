package benchmarks

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/natstest"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/jobs"
	"github.com/cutplan/cutplan/planner"
)

// BenchmarkANight makes a full run on each of 200 lines of 300 pieces. The search is
// bounded by very little work, so what workers add to the time is the queue's overhead.
func BenchmarkANight(b *testing.B) {
	const lines = 200
	for _, workers := range []int{0, 2, 50} {
		b.Run(fmt.Sprint(workers, " workers"), func(b *testing.B) {
			store, _ := shoptest.Open(b)
			config := jobs.Config{Threads: 1, Work: 1000}
			runner, shop := jobs.New(store, config), make([]shoptest.Line, lines)
			for i := range shop {
				shop[i] = shoptest.Line{TB: b, Store: store, ID: domain.LineID(fmt.Sprint("L", i))}
				job := shoptest.Glass(uint64(i), 300)
				shop[i].Do(func(s *domain.State) ([]domain.Event, error) {
					return s.Import(job, []domain.Order{{ID: "A", Items: job.Items}}, nil)
				})
				shop[i].Set(func(l *domain.Line) { l.AutoRepair = false })
			}
			var running sync.WaitGroup
			ctx, stop := context.WithCancel(b.Context())
			if workers > 0 {
				nats := jobs.NATS{URL: natstest.Start(b).ClientURL()}
				disconnect, err := runner.UseWorkers(nats)
				if err != nil {
					b.Fatal(err)
				}
				defer disconnect()
				for range workers {
					running.Go(func() { _ = jobs.Work(ctx, nats, config) }) // one that fails is missed below
				}
				shoptest.Eventually(b, "the workers", func() bool { return runner.Workers() == workers })
			}
			defer running.Wait()
			defer stop()
			running.Go(func() { runner.Serve(ctx) })
			for b.Loop() {
				runAll(b, runner, shop)
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(lines*b.N), "ms/run")
		})
	}
}

func runAll(b *testing.B, runner *jobs.Runner, shop []shoptest.Line) {
	ids := make([]domain.RunID, len(shop))
	for i, line := range shop {
		line.Do(func(s *domain.State) (events []domain.Event, err error) {
			events, ids[i], err = s.RequestRun(domain.Full, 0)
			return events, err
		})
	}
	for i, line := range shop {
		if run, err := runner.Wait(b.Context(), line.ID, ids[i]); err != nil || run.State != domain.RunDone {
			b.Fatal(run, err)
		}
	}
}

// BenchmarkWorkerGain measures the waste of a run that 1, 2, 4 and 8 workers of one thread share: each has its
// own seed, and the best plan wins. They solve in turn here, so that each has a core, as on a machine of its own.
func BenchmarkWorkerGain(b *testing.B) {
	const most = 8
	best, patient := map[int]float64{}, 0.0
	for name := range strings.SplitSeq(*instances, ",") {
		job := readInstance(b, name)
		waste := func(seed uint64, limit time.Duration) float64 {
			plan, err := planner.Solve(b.Context(), job, planner.Options{Threads: 1, Seed: seed, Time: limit})
			if err != nil || len(plan.Unplaced) > 0 {
				b.Fatal(err, plan.Unplaced)
			}
			return plan.Totals.Waste
		}
		var wastes []float64
		for n := range uint64(most) {
			wastes = append(wastes, waste(n<<32, firstPlanTime))
		}
		for workers := 1; workers <= most; workers *= 2 {
			for team := range slices.Chunk(wastes, workers) { // the mean over the teams has less noise than one team
				best[workers] += slices.Min(team) * float64(workers) / most
			}
		}
		patient += waste(0, most*firstPlanTime)
	}
	for workers := 2; workers <= most; workers *= 2 {
		b.ReportMetric(best[workers]/best[1], fmt.Sprint("waste/", workers, "-workers"))
	}
	b.ReportMetric(patient/best[1], fmt.Sprint("waste/", most, "-times-as-long"))
}
