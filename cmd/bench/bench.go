package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/planner"
	"github.com/cutplan/cutplan/planner/verify"
)

// bench is the settings of one benchmark.
type bench struct {
	planner.Options
	peer []string // a command line, or empty
}

// result is what one program made of a job.
type result struct {
	domain.Totals
	took time.Duration
	err  error // why there is no valid plan
}

// run goes through all the jobs. It fails if one of them gets no valid plan from us.
func (b bench) run(ctx context.Context, paths []string, out io.Writer) error {
	r := newReport(out, len(b.peer) > 0)
	for _, path := range paths {
		job, ours := b.solve(ctx, path)
		var theirs result
		if ours.err == nil && len(b.peer) > 0 {
			theirs = b.runPeer(ctx, path, job)
		}
		if ctx.Err() != nil {
			break // a job that was cut short would spoil the totals
		}
		r.add(filepath.Base(stem(path)), ours, theirs)
	}
	r.finish()
	if r.failed > 0 {
		return fmt.Errorf("%d of %d jobs have no valid plan", r.failed, len(paths))
	}
	return ctx.Err()
}

func (b bench) solve(ctx context.Context, path string) (domain.Job, result) {
	started := time.Now()
	job, err := formats.ReadJob(path)
	if err != nil {
		return job, result{err: err}
	}
	opts := b.Options
	if opts.Time = max(opts.Time-time.Since(started), time.Millisecond); opts.Work > 0 {
		opts.Time = 0
	}
	plan, err := planner.Solve(ctx, job, opts)
	if err != nil {
		return job, result{err: err}
	}
	return job, judge(job, plan, time.Since(started))
}

// judge holds every plan to the same rules, whoever made it.
func judge(job domain.Job, plan domain.Plan, took time.Duration) result {
	return result{plan.Totals, took, verify.Check(job, plan)}
}
