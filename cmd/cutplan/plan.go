package main

import (
	"cmp"
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/jobs"
)

// closeTime is kept back from a run, to close the database.
const closeTime = 15 * time.Millisecond

func planCommand(started time.Time, config jobs.Config) *cobra.Command {
	var (
		db    database
		out   outputs
		full  bool
		limit time.Duration
	)
	cmd := &cobra.Command{
		Use:   "plan",
		Short: "Make one run on a line, for an outside scheduler",
		Long: `Repair a line's plan or, with --full, plan again all that is not yet started.
Ctrl-C keeps the best plan so far. The exit status is 3 if pieces are unplaced.`,
		Example: "  cutplan plan --line glass --full --time 30s --out plan.pdf",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if limit <= 0 || domain.Duration(limit) > domain.MaxTimeLimit {
				return usagef("--time must be above 0, and at most %s", time.Duration(domain.MaxTimeLimit))
			}
			if err := out.check(); err != nil {
				return err
			}
			req := jobs.Request{Line: db.line, Mode: domain.Repair, Actor: actor(), Cause: "plan"}
			if full {
				req.Mode = domain.Full
			}
			return db.with(cmd, eventstore.ReadWrite, func(store *eventstore.Store) error {
				return planLine(cmd, store, config, req, &out, started.Add(limit))
			})
		},
	}
	db.addWithLine(cmd)
	out.add(cmd)
	cmd.Flags().BoolVar(&full, "full", false, "plan again all that is not yet started")
	cmd.Flags().DurationVar(&limit, "time", 5*time.Second, "time for the whole command")
	return cmd
}

func planLine(cmd *cobra.Command, store *eventstore.Store, config jobs.Config, req jobs.Request, out *outputs, deadline time.Time) error {
	var job domain.Job
	err := store.Read(cmd.Context(), req.Line, func(s *domain.State) error {
		job = s.Situation(s.Today(time.Now())).Job
		return out.setCutter(s.Line().Cutter)
	})
	if err := cmp.Or(err, out.accept(job)); err != nil {
		return err
	}
	left := max(time.Until(deadline)-closeTime-out.reserve(job), time.Millisecond).Round(time.Millisecond)
	bar := newProgress(cmd.ErrOrStderr(), left)
	req.TimeLimit, req.Progress = domain.Duration(left), bar.show
	err = jobs.New(store, config).RunNow(cmd.Context(), req)
	if bar.close(); err != nil {
		return err
	}
	var plan domain.Plan
	err = store.Read(context.WithoutCancel(cmd.Context()), req.Line, func(s *domain.State) error {
		job, plan = s.AnsweredAt(time.Now())
		out.labelAs(s)
		return out.mayCut(s, plan)
	})
	if err != nil {
		return err
	}
	return out.deliver(cmd, job, plan)
}
