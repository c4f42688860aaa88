package guillotine_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/shoptest"
	"github.com/cutplan/cutplan/planner/internal/guillotine"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// BenchmarkThreads counts the steps that one thread and two take in the same time.
func BenchmarkThreads(b *testing.B) {
	for _, c := range []struct {
		name string
		job  domain.Job
	}{{"glass", shoptest.Glass(1, 400)}, {"panels", panels(1, 200)}} {
		for _, threads := range []int{1, 2} {
			b.Run(fmt.Sprintf("%s/threads=%d", c.name, threads), func(b *testing.B) {
				var work int64
				for b.Loop() {
					ctx, cancel := context.WithTimeout(b.Context(), 3*time.Second)
					work += guillotine.Solve(ctx, problemOf(c.job), search.Effort{Threads: threads}).Work
					cancel()
				}
				b.ReportMetric(float64(work)/b.Elapsed().Seconds(), "steps/s")
			})
		}
	}
}

// panels returns a job for a panel saw: no stacks, no defects and no limit on stages.
func panels(seed, pieces int) domain.Job {
	d := newDice(seed)
	job := domain.Job{
		Process: domain.Guillotine, Rules: domain.Rules{Kerf: shoptest.MM(3)},
		Stock: []domain.Stock{{ID: "board", Width: shoptest.MM(2800), Height: shoptest.MM(2070), Unlimited: true}},
	}
	for i := range pieces {
		job.Items = append(job.Items, domain.Item{ID: domain.PieceID(fmt.Sprint("i", i)), Width: d.length(200, 1500), Height: d.length(150, 900)})
	}
	return job
}
