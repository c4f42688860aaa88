package guillotine_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine"
)

// BenchmarkThreads counts the steps that one thread and two take in the same time.
func BenchmarkThreads(b *testing.B) {
	for _, c := range []struct {
		name string
		job  domain.Job
	}{{"glass", newDice(1).glass(400)}, {"panels", newDice(1).panels(200)}} {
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

// BenchmarkSize plans ever larger jobs: as fast as it can, and then with two seconds.
func BenchmarkSize(b *testing.B) {
	for _, pieces := range []int{700, 7000, 70_000} {
		job := newDice(1).glass(pieces)
		for _, limit := range []time.Duration{time.Nanosecond, 2 * time.Second} {
			b.Run(fmt.Sprintf("pieces=%d/time=%v", pieces, limit), func(b *testing.B) {
				for b.Loop() {
					plan, err := planner.Solve(b.Context(), job, planner.Options{Time: limit})
					if err != nil || len(plan.Unplaced) > 0 {
						b.Fatalf("%d pieces are unplaced; error: %v", len(plan.Unplaced), err)
					}
					b.ReportMetric(plan.Totals.WastePercent(), "%waste")
				}
			})
		}
	}
}
