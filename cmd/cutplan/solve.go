package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/material"
	"github.com/cutplan/cutplan/planner"
)

func solveCommand(started time.Time) *cobra.Command {
	var (
		in   jobFlags
		out  outputs
		opts planner.Options
	)
	cmd := &cobra.Command{
		Use:   "solve FILE...",
		Short: "Plan a job, with no database",
		Long: `Plan a job and print a summary. Several lists or drawings make one job.
Ctrl-C keeps the best plan so far. The exit status is 3 if the plan leaves pieces unplaced.`,
		Example: `  cutplan solve examples/glass.json --out plan.svg --out plan.json
  cutplan solve list.csv --stock 2800x2070 --rule kerf=3 --out plan.pdf
  cutplan solve A1_batch.csv --time 30s --out A1_solution.csv`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if opts.Time <= 0 || opts.Threads < 0 || opts.Threads > maxThreads || opts.Work < 0 {
				return usagef("--time must be above 0, --threads from 1 to %d, and --work not negative", maxThreads)
			}
			if err := out.check(); err != nil {
				return err
			}
			job, err := in.job(cmd, args...)
			if err != nil {
				return err
			}
			job.Today = cmp.Or(job.Today, domain.DateOf(cmp.Or(job.Start, started)))
			job.Start = cmp.Or(job.Start, started)
			if len(job.Stock) == 0 && job.Line == "" {
				return usagef("%s lists no stock; give it as --stock WxH, such as 2800x2070, or as --stock FILE", args[0])
			}
			if len(job.Items) == 0 && job.Line == "" {
				return fmt.Errorf("%s lists no items; if it is a cut list, give --as items and --stock", args[0])
			}
			printNotes(cmd, lackingMaterials(job))
			if err := out.accept(job); err != nil {
				return err
			}
			if opts.Work > 0 && !cmd.Flags().Changed("time") {
				opts.Time = 0
			} else {
				opts.Time = max(opts.Time-time.Since(started)-out.reserve(job), time.Millisecond)
			}
			bar := newProgress(cmd.ErrOrStderr(), opts.Time)
			opts.Progress = bar.show
			plan, err := planner.Solve(cmd.Context(), job, opts)
			bar.close()
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			out.label.Customers = in.customers
			return out.deliver(cmd, job, plan)
		},
	}
	in.add(cmd)
	out.add(cmd)
	cmd.Flags().DurationVar(&opts.Time, "time", 5*time.Second, "time for the whole command")
	cmd.Flags().Int64Var(&opts.Work, "work", 0, "bound the search by steps instead of time, for a plan that repeats exactly")
	cmd.Flags().Uint64Var(&opts.Seed, "seed", 0, "seed of the search")
	cmd.Flags().IntVar(&opts.Threads, "threads", 0, "cores to use (default all)")
	return cmd
}

const maxThreads = 256

// lackingMaterials warns of the materials that some item has and no stock has.
func lackingMaterials(job domain.Job) (warnings []string) {
	wanted, stocked := map[string]bool{}, map[string]bool{}
	for _, it := range job.Items {
		wanted[it.Material] = true
	}
	for _, s := range job.Stock {
		stocked[s.Material] = true
	}
	for _, line := range material.Lacking(wanted, stocked) {
		warnings = append(warnings, "warning: "+line)
	}
	return warnings
}
