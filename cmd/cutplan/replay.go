package main

import (
	"fmt"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/eventstore"
)

// replayGCPercent trades memory for time: a replay makes much garbage, and keeps little.
const replayGCPercent = 300

func replayCommand() *cobra.Command {
	var (
		db  database
		out outputs
		at  string
	)
	moment := eventstore.Moment{LogOnly: true}
	cmd := &cobra.Command{
		Use:   "replay",
		Short: "Show a line's plan as it was at any moment, from the log alone",
		Example: `  cutplan replay --line glass --version 1 --out first.json
  cutplan replay --line glass --at "2027-03-04 14:30" --out then.pdf`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if cmd.Flags().Changed("version") && moment.Version < 1 {
				return usagef("--version must be at least 1")
			}
			if cmd.Flags().Changed("at") {
				if moment.Time, err = parseTime(at); err != nil {
					return err
				}
			}
			if err := out.check(); err != nil {
				return err
			}
			defer debug.SetGCPercent(debug.SetGCPercent(replayGCPercent))
			return db.with(cmd, eventstore.ReadOnly, func(store *eventstore.Store) error {
				state, err := store.At(cmd.Context(), db.line, moment)
				if err != nil {
					return err
				}
				job, plan := state.Answered()
				if plan.Version == 0 {
					return fmt.Errorf("line %s had no plan at that moment", db.line)
				}
				if err := out.setCutter(state.Line().Cutter); err != nil {
					return err
				}
				if moment.Version == 0 && moment.Time.IsZero() {
					if err := out.mayCut(state, plan); err != nil {
						return err
					}
				}
				out.labelAs(state)
				return out.write(cmd, job, plan)
			})
		},
	}
	db.addWithLine(cmd)
	out.add(cmd)
	cmd.Flags().StringVar(&at, "at", "", "the `TIME`, as 2027-03-04T14:30:00Z or, in local time, 2027-03-04 14:30 (default now)")
	cmd.Flags().IntVar((*int)(&moment.Version), "version", 0, "the version, as it was published")
	cmd.MarkFlagsMutuallyExclusive("at", "version")
	return cmd
}

func parseTime(text string) (time.Time, error) {
	for _, layout := range []string{time.RFC3339, time.DateTime, "2006-01-02T15:04:05", "2006-01-02 15:04", "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.ParseInLocation(layout, text, time.Local); err == nil {
			return t, nil
		}
	}
	return time.Time{}, usagef("--at: %q is not a time such as 2027-03-04T14:30:00Z or 2027-03-04 14:30", text)
}
