// Command bench solves jobs, verifies each plan, and prints the results and
// their totals. Given a peer's command line, it runs the peer on each job too,
// for the same time. The figures in docs/project/benchmarks.md come from it.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"time"

	"github.com/spf13/cobra"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := command().ExecuteContext(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func command() *cobra.Command {
	var b bench
	cmd := &cobra.Command{
		Use:   "bench [flags] FOLDER|FILE... [-- PEER [ARGUMENT]...]",
		Short: "Solve jobs, verify the plans, and compare them with a peer's",
		Long: `Solve jobs one after another, verify the plans, and print their figures.
A folder stands for its *.json and *_batch.csv files.

The words after -- are a peer's command line. It runs after each job, with
  {job}       the job's file
  {instance}  the same without _batch.csv or .json
  {seconds}   the time allowed
  {out}       where to write its plan: a plan file, or a ROADEF 2018 solution`,
		Example: `  bench --time 1s examples
  bench --time 3s instances -- ./peer -t {seconds} -p {instance} -o {out}`,
		DisableFlagsInUseLine: true,
		SilenceUsage:          true,
		SilenceErrors:         true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args, b.peer = args[:dash], args[dash:]
			}
			if len(args) == 0 {
				return errors.New("name a folder of jobs, or some job files")
			}
			if b.Time <= 0 || b.Work < 0 || b.Threads < 0 {
				return errors.New("--time must be above 0, and --work and --threads not negative")
			}
			paths, err := findJobs(args)
			if err != nil {
				return err
			}
			return b.run(cmd.Context(), paths, cmd.OutOrStdout())
		},
	}
	cmd.Flags().DurationVar(&b.Time, "time", 3*time.Second, "time for each job, reading it included")
	cmd.Flags().Int64Var(&b.Work, "work", 0, "bound our search by steps instead of time, for figures that repeat exactly")
	cmd.Flags().Uint64Var(&b.Seed, "seed", 0, "seed of the search")
	cmd.Flags().IntVar(&b.Threads, "threads", 0, "cores to use (default all)")
	return cmd
}
